from pathlib import Path

import numpy as np

from gwurt.analysis.assessment import assess
from gwurt.analysis.settings import AnalysisSettings
from gwurt.progress import progress_bar, say
from gwurt.series.stations import StationSeries
from gwurt.tables import read_tables, write_tables
from gwurt.unitroot.kernels.jit import FIRST_USE_NOTICE, is_compiled
from gwurt.unitroot.robust import robust_test
from gwurt.unitroot.single import unit_root_tests


def compile_kernels() -> None:
    """Fill Numba's cache in one job, before several would do it side by side."""
    if not is_compiled():
        say(FIRST_USE_NOTICE)
    walk = np.random.default_rng(0).standard_normal(50).cumsum()
    unit_root_tests(walk, bootstrap=19)
    robust_test(walk)


def batch(alpha: float, bootstrap: int, seed: int, adjusted: Path, output: Path) -> None:
    data = read_tables(StationSeries, adjusted)
    settings = AnalysisSettings(alpha=alpha, bootstrap=bootstrap, seed=seed)
    with progress_bar(f"Testing {output.name}", sum(data.stations["reason"] == ""), unit=" wells") as bar:
        assessment = assess(data, settings, bar.update)
    write_tables(assessment, output)
    tested = sum(assessment.stations["reason"] == "")
    say(f"Tested {output.name}: {tested:,} of {len(data.stations):,} stations")
