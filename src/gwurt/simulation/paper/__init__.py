"""The Monte Carlo experiments of Arnold and Reinschlüssel (2024). Each gives a table for one length."""
