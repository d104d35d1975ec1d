"""The patterns of `vocabulary.toml`, and the plain words that they are matched against."""

import re
import tomllib
import unicodedata
from functools import lru_cache
from pathlib import Path
from types import SimpleNamespace

_DATA = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
MONTHS, UNITS, SYSTEMS = _DATA["months"], _DATA["units"], _DATA["systems"]
SPELLINGS = {"ä": "ae", "ö": "oe", "ü": "ue", "°c": " degc", "%": " percent", "n°": " no ", "-sous-": "sous"}


def _patterns() -> dict[str, str]:
    patterns: dict[str, str] = {}
    for section, edge in (("patterns", ""), ("words", r"\b")):
        for name, lines in _DATA[section].items():
            text = lines if isinstance(lines, str) else "|".join(lines)
            text = re.sub(r"<(\w+)>", lambda part: patterns.get(part[1], part[0]), text)
            patterns[name] = f"{edge}(?:{text}){edge}"
    return patterns


known = SimpleNamespace(**_patterns())


@lru_cache(maxsize=4096)
def words(text: str) -> str:
    """Lower-case words without accents or punctuation: `GW-Höhe2 (müNN)` gives `gw hoehe 2 m ue nn`."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", unicodedata.normalize("NFC", text)).casefold()
    for letters, spelling in SPELLINGS.items():
        text = text.replace(letters, spelling)
    # The sign between a unit and its reference gives the direction: m-mv is below ground.
    for sign, word in (("[-–−]", "minus"), (r"\+", "plus")):
        text = re.sub(rf"(?<![a-z])([cm]?m) ?{sign} ?(?={known.marks}\b|maaiv|ref)", rf"\1 {word} ", text)
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    text = " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z]{3})(?=\d)", " ", text)))
    glued = rf"\b([cm]?m|ft)(?:(ue?|b)({known.datums}|{known.marks}|[amd]|rp|ref)?|({known.datums}|gok))\b"
    return re.sub(glued, lambda parts: " ".join(filter(None, parts.groups())), text)
