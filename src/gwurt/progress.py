"""Telling the user what is going on. This is standard output: standard error is Snakemake's."""

import io
import sys
from typing import Any

from tqdm import tqdm


def tolerate_any_console() -> None:
    """A console that cannot show − or ü gets a stand-in, not a traceback."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")


def say(message: str) -> None:
    print(message, flush=True)


def progress_bar(label: str, total: int | None, unit: str) -> "tqdm[Any]":
    """Drawn on a terminal only, so that a cron mail or a log stays readable."""
    return tqdm(
        desc=label, total=total, unit=unit, unit_scale=unit == "B", file=sys.stdout, disable=None, leave=False
    )
