"""What a heading says of the weather, in German, Dutch, French, English, Italian and Spanish."""

import re
from typing import NamedTuple

from gwurt.sources.userfile.vocabulary import words

# Searched for in the plain words of a heading. The first that is found counts.
NAMES = {
    "evaporation": r"evap|verdunst|verdamp|makkink|penman|haude"
    r"|\b(?:pet|etp|et ?[0o]|et ?ref|et ?pot|epot)\b",
    "precipitation": r"precip|niederschl|neerslag|\bregen|\brain|pluie|pluvi|pioggia|lluvia"
    r"|\b(?:prec|prcp|ppt)\b",
    "temperature": r"temp(?:erat\w*)?\b|\bt ?(?:mean|avg|ave|mit|mittel|gem|moy|min|max|luft|air)\b",
}
# A whole heading but for its unit. These yield to a name.
SYMBOLS = {
    "evaporation": r"e|et|ep|ev|pe|pev|ev ?24|v|vpgb",
    "precipitation": r"p|pr|n|ns|nd|rr|rd|r|tp|nied",
    "temperature": r"t|ta|tt|tm|tg|tn|tx|lt|tas|t ?2 ?m",
}
SOMETHING_ELSE = (
    r"durat|dauer|duur|duree|\bform\b|form$|\b(?:art|type|typ|ind|id|qn|code|days|jours|hours|std|sd|eta)\b|tage\b"
    r"|dagen\b|qualit|kwalit|flag|status|attribut|bemerk|remark|comment|anomal|abweich|cumul\w*(?:ed|ive)|kumul"
    r"|snow|schnee|sneeuw|neige|soil|boden|bodem|\bsol\b|erdb|water|wasser|\beau\b|dew|taupunkt|dauwpunt"
    r"|actual|aktuell|actuele|tatsaech|\breal|reel|percent|intens|apparent|gefuehlt|feels|stundensumme|uursom"
)
LOWEST, HIGHEST = (
    r"\b(?:t ?)?min(?:\b|im)|minimum|tiefst|^tn\b",
    r"\b(?:t ?)?max(?:\b|im)|maximum|hoechst|^tx\b",
)
MEAN_OR_SUM = r"mean|av(?:era)?ge?\b|mittel|mittl|gemidd|moy|medi[ao]|sum|som|total|precip|niederschl"
UNIT_WORDS = (
    r"\b(?:mm|cm|m|in|inch(?:es)?|l|kg|m ?2|qm|0 1|1 10|per|pro|d|day|tag|dag|month|monat|maand"
    r"|deg ?[cf]?|grad|[cfk]|celsius)\b"
)
# Searched for in the heading itself, in lower case.
_TENTH = r"(?:0[.,]1|1/10|(?:tenths?|zehntel|tienden?|dixi[eè]mes?)(?: of| de| van)?(?: an?)?) ?"
_END = r"(?![^\W_])"
DEPTH_UNITS = {
    "0.1mm": rf"{_TENTH}m(?:m|illim)",
    "mm": rf"(?<![a-z])mm{_END}|millim|(?:l|kg|liter) ?/? ?(?:q?m|m-?[2²])",
    "cm": rf"(?<![a-z])cm{_END}|[cz]entim",
    "in": r"inch|zoll|[ _(\[]in(?:/\w+)?[)\]]?$",
    "m": r"(?:[(\[_]|\bin |(?<!\d) )m(?:/\w+|et(?:er|re)s?)?[)\]]?$",
}
TEMPERATURE_UNITS = {
    "0.1C": rf"{_TENTH}(?:°|º|c\b|deg|grad)",
    "F": rf"fahrenheit|℉|(?:[°º(\[_ ]|deg|grad)f{_END}",
    "K": rf"kelvin|[°º(\[_ ]k{_END}",
    "C": rf"celsius|℃|(?:[°º(\[_ ]|deg|grad)c{_END}",
}
PER_DAY = r"(?:/ ?|per[ _]|pro[ _]|par[ _]|mm[ _])(?:d|day|tag|dag|j|jour)(?![a-z])"


class Meaning(NamedTuple):
    quantity: str
    extreme: str  # "lowest", "highest" or ""
    rank: int  # of several columns of one quantity, the highest is taken
    unit: str | None
    per_day: bool


def meaning_of(heading: str) -> Meaning | None:
    text = words(heading)
    if re.search(SOMETHING_ELSE, text):
        return None
    symbol = " ".join(re.sub(UNIT_WORDS, " ", re.sub(r"^t 2 ?m\b", "t", text)).split()) or text
    named = [quantity for quantity, pattern in NAMES.items() if re.search(pattern, text)]
    signed = [quantity for quantity, pattern in SYMBOLS.items() if re.fullmatch(pattern, symbol)]
    if not (named or signed):
        return None
    return meaning_as((named or signed)[0], heading)._replace(
        extreme="lowest" if re.search(LOWEST, text) else "highest" if re.search(HIGHEST, text) else "",
        rank=2 * bool(named) + bool(re.search(MEAN_OR_SUM, text)),
    )


def meaning_as(quantity: str, heading: str) -> Meaning:
    """Of a column that is known to hold `quantity`."""
    typed = heading.lower().strip()
    units = TEMPERATURE_UNITS if quantity == "temperature" else DEPTH_UNITS
    unit = next((unit for unit, pattern in units.items() if re.search(pattern, typed)), None)
    return Meaning(quantity, "", 0, unit, bool(re.search(PER_DAY, typed)))
