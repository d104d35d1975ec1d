"""The colours and symbols that the page and the figure files share."""

from typing import Literal, NamedTuple

import pandas as pd

from gwurt.report.language import N_

INK = "#1d2730"
MUTED = "#5a6570"
WATER = "#17557f"
WEATHER = "#4ba582"
BAND = "#c5d9e8"
# Vermilion and blue after Okabe and Ito stay apart under every common colour blindness.
LOWER, HIGHER = "#c4500a", "#0072b2"


class Symbol(NamedTuple):
    marker: str  # matplotlib's
    edge: str
    face: str
    filling: Literal["full", "left"] = "full"
    scale: float = 1.0
    edge_width: float = 1.5  # in fourteenths of its size


# A verdict shows its trend as shape and colour, and its recovery as filling.
DIRECTIONS = {"falling": N_("Falling trend"), "none": N_("No trend shown"), "rising": N_("Rising trend")}
RECOVERIES = {
    "yes": N_("Recovers"),
    "probably": N_("Probably recovers"),
    "no_evidence": N_("No evidence of recovery"),
}
NOT_TESTED = "not_tested"
VERDICT_SYMBOLS = {
    f"{direction}-{recovery}": Symbol(
        marker,
        colour,
        "white" if recovery == "no_evidence" else colour,
        "left" if recovery == "probably" else "full",
    )
    for direction, marker, colour in (
        ("falling", "v", LOWER),
        ("none", "o", "#667079"),
        ("rising", "^", HIGHER),
    )
    for recovery in RECOVERIES
} | {NOT_TESTED: Symbol("x", MUTED, "none", scale=0.8)}


def symbol_keys(summary: pd.DataFrame) -> pd.Series:
    """Such as "falling-yes", or "not_tested"."""
    return (summary["direction"] + "-" + summary["recovery"]).where(summary["status"] == "tested", NOT_TESTED)
