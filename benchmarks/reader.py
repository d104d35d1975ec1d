"""Time and memory of the reader on an hourly logger file of ten years, and on ten times that.

Run `python benchmarks/reader.py`. Each file is read in a fresh process, so that peaks do not carry over.
"""

import multiprocessing
import resource
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

from gwurt.sources.userfile.reader import read_user_file

HOURS_A_YEAR = 8_766
RUNS = 3


def write_logger_file(path: Path, years: int) -> None:
    """As a German logger exports it: semicolons, decimal commas, and a temperature beside the level."""
    rng = np.random.default_rng(0)
    hours = pd.date_range("1921-01-01", periods=years * HOURS_A_YEAR, freq="h")
    columns = {
        "Datum": hours,
        "Wasserstand [m NHN]": (32 + rng.normal(0, 0.002, len(hours)).cumsum()).round(3),
        "Temperatur [°C]": rng.normal(10, 0.3, len(hours)).round(2),
    }
    table = pd.DataFrame(columns)
    if path.suffix == ".xlsx":
        table.to_excel(path, index=False)
    else:
        table.to_csv(path, sep=";", decimal=",", index=False, date_format="%d.%m.%Y %H:%M")


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6  # Linux counts in KiB


def measure(path: Path) -> tuple[float, float, int]:
    """CPU seconds, growth of the peak memory, and rows."""
    memory, start = peak_megabytes(), time.process_time()
    rows = len(read_user_file(path).readings)
    return time.process_time() - start, peak_megabytes() - memory, rows


def in_fresh_process(function: Callable, *arguments: object) -> tuple:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def main() -> None:
    print("| file | rows | size (MB) | CPU time (s) | extra memory (MB) |")
    print("| --- | ---: | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as folder:
        for suffix, years in [(".csv", 10), (".csv", 100), (".xlsx", 10), (".xlsx", 100)]:
            path = Path(folder, "logger" + suffix)
            in_fresh_process(write_logger_file, path, years)
            seconds, memory, rows = np.median([in_fresh_process(measure, path) for _ in range(RUNS)], axis=0)
            size = path.stat().st_size / 1e6
            print(f"| {years} years, {suffix} | {rows:,.0f} | {size:.1f} | {seconds:.1f} | {memory:.0f} |")


if __name__ == "__main__":
    main()
