"""Telling the user what is going on. This is standard output: standard error is Snakemake's."""

import sys
from typing import Any

from tqdm import tqdm


def say(message: str) -> None:
    print(message, flush=True)


def progress_bar(label: str, total: int | None, unit: str) -> "tqdm[Any]":
    """Drawn on a terminal only, so that a cron mail or a log stays readable."""
    return tqdm(
        desc=label, total=total, unit=unit, unit_scale=unit == "B", file=sys.stdout, disable=None, leave=False
    )
