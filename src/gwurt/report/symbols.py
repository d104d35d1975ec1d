"""How a verdict looks: the trend as shape and colour, the recovery as filling."""

from typing import NamedTuple

import pandas as pd


class Direction(NamedTuple):
    label: str
    colour: str
    marker: str  # matplotlib's


# Vermilion and blue after Okabe and Ito stay apart under every common colour blindness.
DIRECTIONS = {
    "falling": Direction("Falling", "#c4500a", "v"),
    "none": Direction("No trend shown", "#667079", "o"),
    "rising": Direction("Rising", "#0072b2", "^"),
}
RECOVERIES = {"yes": "Recovers", "probably": "Probably recovers", "no_evidence": "No evidence"}
NOT_TESTED = "not_tested"


def symbol_keys(summary: pd.DataFrame) -> pd.Series:
    """Such as "falling-yes", or "not_tested"."""
    return (summary["direction"] + "-" + summary["recovery"]).where(summary["status"] == "tested", NOT_TESTED)
