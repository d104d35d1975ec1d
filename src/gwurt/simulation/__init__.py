"""The paper's experiments, the null tables, the calibration and the simulated portal."""
