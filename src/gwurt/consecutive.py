"""Splitting years or row numbers where one is skipped. Imports no numeric stack."""

from collections.abc import Iterable
from itertools import groupby


def consecutive_runs(ascending: Iterable[int]) -> list[list[int]]:
    """[1, 2, 3, 7] gives [1, 2, 3] and [7]."""
    runs = groupby(enumerate(ascending), key=lambda item: item[1] - item[0])
    return [[number for _place, number in run] for _offset, run in runs]
