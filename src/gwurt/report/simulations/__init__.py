"""The report on the paper's Monte Carlo experiments."""
