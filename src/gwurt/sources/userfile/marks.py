"""What people write where there is no number."""

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

NUMBER = r"(?i)[-+–]? ?(?:\d[\d.,' ’]*|[.,]\d+)(?:e[-+]?\d+)?(?: ?(?:[cm]?m|ft)\b.*)?"
DECIMAL = r"-?\d+[.,]\d+"
MISSING = (
    r"(?i)[-–—_.,?*/x ]*|n[./ ]*(?:a|an|v|b|d|g|v\.?t)\.?|k\. ?[aw]\.?|ka|<na>|nat|null|none|nil|\\n|#.*[!?]"
    r"|#(?:n/a|nv|n/b|na)|missing|no ?data|no value|not measured|gap|fehlt|fehlwert|lücke|luecke|ausfall"
    r"|keine? (?:messung|wert|daten|angabe)|nicht (?:gemessen|messbar)|ontbreekt|geen (?:meting|data|waarde)"
    r"|niet gemeten"
)
DRY = (
    r"(?i)\(?(?:(?:messstelle|brunnen|pegel|well|peilbuis|put|filter) (?:is |ist |staat )?)?"
    r"(?:trocken(?: ?gefallen)?|tr\.|droog(?: ?gevallen)?|dry(?: well)?)"
    r"(?:[.!)]|[,;:] .*| \(.*| (?:bei|at|op) .*)?"
)
SUMMARY = (
    r"(?i)(?:total|summe?|gesamt|totaal|mean|average|median|mittel|jahresmittel|gemiddeld|min|max|anzahl"
    r"|count|std).*"
)


def matches(cells: pd.Series, pattern: str) -> pd.Series:
    """Which cells match as a whole. `Series.str` would take milliseconds to inspect the pattern."""
    found = pc.match_substring_regex(pa.array(cells, pa.large_string()), f"^(?:{pattern})$")
    return pd.Series(found.to_numpy(zero_copy_only=False), cells.index)


def mostly(cells: pd.Series, pattern: str) -> bool:
    """Whether most of the filled cells match."""
    return bool(2 * matches(cells, pattern).sum() > (cells != "").sum())
