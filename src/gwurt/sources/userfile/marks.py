"""What people write where there is no number."""

import pandas as pd

NUMBER = r"(?i)[-+–]? ?(?:\d[\d.,' ’]*|[.,]\d+)(?:e[-+]?\d+)?(?: ?(?:[cm]?m|ft)\b.*)?"
MISSING = (
    r"(?i)[-–—_.,?*/x ]*|n[./ ]*(?:a|an|v|b|d|g|v\.?t)\.?|k\. ?[aw]\.?|ka|<na>|nat|null|none|nil|\\n|#.*[!?]"
    r"|#(?:n/a|nv|n/b|na)|missing|no ?data|no value|not measured|gap|fehlt|fehlwert|lücke|luecke|ausfall"
    r"|keine? (?:messung|wert|daten|angabe)|nicht (?:gemessen|messbar)|ontbreekt|geen (?:meting|data|waarde)"
    r"|niet gemeten"
)
DRY = (
    r"(?i)\(?(?:(?:messstelle|brunnen|pegel|well|peilbuis|put|filter) (?:is |ist |staat )?)?"
    r"(?:trocken(?: ?gefallen)?|tr\.|droog(?: ?gevallen)?|dry(?: well)?)(?:[.!)]|[,;:] .*| \(.*| (?:bei|at|op) .*)?"
)
SUMMARY = (
    r"(?i)#.*|(?:total|summe?|gesamt|totaal|mean|average|median|mittel|jahresmittel|gemiddeld|min|max|anzahl"
    r"|count|std).*"
)


def matches(cells: pd.Series, pattern: str) -> pd.Series:
    """Which cells match as a whole. A pattern that opens with `(?i)` ignores letter case."""
    bare = pattern.removeprefix("(?i)")
    return cells.str.fullmatch(f"(?:{bare})", case=bare == pattern).astype(bool)


def mostly(cells: pd.Series, pattern: str) -> bool:
    """Whether most of the filled cells match."""
    return bool(2 * matches(cells, pattern).sum() > (cells != "").sum())
