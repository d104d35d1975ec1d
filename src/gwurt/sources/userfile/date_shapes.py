"""What dates look like. The patterns serve both Python's `re` and Arrow, and ignore letter case."""

import re

FIRST_YEAR, LAST_YEAR = 1800, 2099
MONTH_NAMES = (
    "jan|januar|january|januari|jän|jänner",
    "feb|februar|february|februari",
    "mar|march|mär|märz|maerz|mrz|mrt|maart",
    "apr|april",
    "may|mai|mei",
    "jun|june|juni",
    "jul|july|juli",
    "aug|august|augustus",
    "sep|sept|september",
    "oct|october|okt|oktober",
    "nov|november",
    "dec|december|dez|dezember",
)
MONTH_NUMBERS = {name: number for number, names in enumerate(MONTH_NAMES, 1) for name in names.split("|")}

YEAR = r"(?:18|19|20)\d\d"
YEAR_SPAN = rf"({YEAR}) ?[-–/] ?({YEAR}|\d\d)"
WEEKDAY = r"(?:mo|di|mi|do|fr|sa|so|tu|we|th|su|ma|wo|vr|za|zo)[a-z]*\.?,? "
CLOCK = r"\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.?m\.?)?"
ZONE = r" ?(?:z|uhr|uur|utc|gmt|me[s]?[zt]|[a-z]{1,3}t)? ?(?:[-+]\d\d?(?::?\d\d)?)?"

_MONTH = r"(?:0?[1-9]|1[0-2])"
_NAME = rf"(?:{'|'.join(MONTH_NAMES)})\.?"
_DAY = r"\d{1,2}(?:st|nd|rd|th)?"
_GAP = r"(?:[-./] ?|,? )"
_DAYS = "|".join(
    [
        r"\d{4}[-./]\d\d?[-./]\d\d?",
        r"\d\d?[-./] ?\d\d?[-./] ?(?:\d{4}|\d\d)",
        rf"(?:{_DAY}{_GAP}?)?{_NAME}{_GAP}?(?:\d{{4}}|\d\d)",
        rf"{_NAME}{_GAP}{_DAY}{_GAP}(?:\d{{4}}|\d\d)",
        rf"{YEAR}{_GAP}{_NAME}(?:{_GAP}{_DAY})?",
        rf"{YEAR}[-/m]{_MONTH}|{_MONTH}[-./]{YEAR}",
        rf"{YEAR}(?:0[1-9]|1[0-2])(?:[0-3]\d(?:[t_ ]?(?:\d\d){{1,3}}z?)?)?",
        rf"[0-3]?\d[0-3]\d{YEAR}",
    ]
)

# From the surest sign of a date to the weakest.
DATE_CELL = rf"(?i)(?:{WEEKDAY})?(?:{_DAYS})(?:[t ,_]+{CLOCK}{ZONE}| \d\d?\.\d\d)?"
YEAR_CELL = rf"(?i)(?:(?:wwj|wy|hj) ?)?(?:{YEAR}(?:[.,]\d+)?|{YEAR_SPAN})"
SERIAL_CELL = r"[1-7]\d{4}(?:[.,]\d+)?"
BARE_NUMBER = r"\d{1,6}(?:[.,]\d+)?"

_ANY_TIME = [re.compile(pattern) for pattern in (DATE_CELL, YEAR_CELL, SERIAL_CELL)]


def looks_like_time(text: str) -> bool:
    return any(pattern.fullmatch(text) for pattern in _ANY_TIME)


def month_number(name: str) -> int | None:
    return MONTH_NUMBERS.get(name.lower().rstrip("."))
