"""Time and memory of `gwurt.read_levels` on simulated files of a German logger, against pandas.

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

import gwurt

HOURLY_ROWS = 876_600  # a hundred years
LARGE_ROWS = 8_600_000  # 250 MB
RUNS = 3
READERS: dict[str, Callable[[Path], pd.DataFrame]] = {
    "gwurt.read_levels": lambda path: gwurt.read_levels(path),
    "pandas' read_csv, told the format": lambda path: pd.read_csv(
        path, sep=";", decimal=",", parse_dates=[0], date_format="%d.%m.%Y %H:%M"
    ),
    "the same, leaving the dates as text": lambda path: pd.read_csv(path, sep=";", decimal=","),
}


def write_logger_file(path: Path, rows: int, minutes: int) -> None:
    """Semicolons, decimal commas, and a temperature beside the level."""
    rng = np.random.default_rng(0)
    clocks = [f" {minute // 60:02}:{minute % 60:02}" for minute in range(0, 24 * 60, minutes)]
    days = pd.date_range("1921-01-01", periods=rows // len(clocks) + 1).strftime("%d.%m.%Y")
    times = (day + clock for day in days for clock in clocks)
    levels, temperatures = 32 + rng.normal(0, 0.002, rows).cumsum(), rng.normal(10, 0.3, rows)
    with path.open("w", encoding="utf-8") as file:
        file.write("Datum;Wasserstand [m NHN];Temperatur [°C]\n")
        for moment, level, temperature in zip(times, levels, temperatures, strict=False):
            file.write(moment + f";{level:.3f};{temperature:.2f}\n".replace(".", ","))


def cpu_seconds(reader: str, path: Path) -> float:
    """Without the imports, which a file of two rows has paid for."""
    READERS[reader](path.with_name("small.csv"))
    start = time.process_time()
    rows = len(READERS[reader](path))
    seconds = time.process_time() - start
    assert rows == HOURLY_ROWS
    return seconds


def peak_bytes(path: Path) -> int:
    """Of the whole process, with Python and its libraries."""
    assert len(gwurt.read_levels(path)) == LARGE_ROWS
    return 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss  # Linux counts in KiB


def in_fresh_process(function: Callable, *arguments: object) -> float:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "logger.csv")
        write_logger_file(path.with_name("small.csv"), 2, 60)
        in_fresh_process(write_logger_file, path, HOURLY_ROWS, 60)
        runs = [
            {reader: in_fresh_process(cpu_seconds, reader, path) for reader in READERS} for _ in range(RUNS)
        ]
        seconds = pd.DataFrame(runs).median()
        print(
            f"| {HOURLY_ROWS:,} rows, {path.stat().st_size / 1e6:.0f} MB | CPU time (s) | read_levels takes |"
        )
        print("| --- | ---: | ---: |")
        for reader, taken in seconds.items():
            print(f"| {reader} | {taken:.2f} | {seconds.iloc[0] / taken:.2f} × |")

        in_fresh_process(write_logger_file, path, LARGE_ROWS, 5)
        size, peak = path.stat().st_size, in_fresh_process(peak_bytes, path)
        print(f"\nPeak memory for {size / 1e6:.0f} MB: {peak / 1e6:.0f} MB, {peak / size:.1f} × the file.")


if __name__ == "__main__":
    main()
