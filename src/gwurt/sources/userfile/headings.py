"""What a German, Dutch or English column heading says."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

from gwurt.sources.userfile.vocabulary import (
    ABOVE_GROUND,
    BELOW_DATUM,
    BELOW_GROUND,
    DATE,
    DATUM,
    DEPTH,
    FROM_GROUND,
    IDENTIFIER,
    LEVEL,
    REMARK,
    SOMETHING_ELSE,
    UNITS,
    VALUE,
    WATER_DEPTH,
    WELL,
    WELL_NAME,
    words,
)


class Role(Enum):
    DATE = auto()
    CLOCK = auto()
    YEAR = auto()
    WATER_YEAR = auto()
    MONTH = auto()
    DAY = auto()
    STATION = auto()
    LABEL = auto()  # "id" or "name": of the well, or of the row
    SCREEN = auto()  # one of several filters in a borehole
    PARAMETER = auto()  # says in each row what the value is
    REMARK = auto()
    MEASURE = auto()  # a level or a depth
    VALUE = auto()  # a number, of who knows what
    OTHER = auto()  # known to be none of these
    UNKNOWN = auto()  # such as a well's name


class Quantity(Enum):
    LEVEL = auto()
    DEPTH = auto()
    FROM_GROUND = auto()  # measured from the ground, without a word on the direction
    ABOVE_GROUND = auto()
    UNCLEAR = auto()


TIME_ROLES = {Role.DATE, Role.CLOCK, Role.YEAR, Role.WATER_YEAR, Role.MONTH, Role.DAY}
METRES_PER_UNIT = {"m": 1.0, "dm": 0.1, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "inch": 0.0254}

# These must match the whole heading, without what it has in brackets.
WHOLE_HEADINGS = {
    Role.WATER_YEAR: r"wwj|wy|hj|(?:hydro?\w*|hyd|water|wasserwirtschafts|abfluss) ?(?:jahr|year|jaar)",
    Role.YEAR: r"(?:kalender|calendar|mess)? ?(?:jahre?|years?|jaar|jaren|jaartal|yr|yyyy|jjjj)",
    Role.MONTH: r"monat|month|maand|mon",
    Role.DAY: r"tag|day|dag",
    Role.CLOCK: r"(?:mess|peil|meet)?(?:zeit|uhrzeit|time|tijd|hour|stunde|uur)(?: utc| mez| cet| gmt)?",
    Role.STATION: rf"(?:(?:{IDENTIFIER}) (?:der |of )?)?(?:{WELL})(?: ?(?:{IDENTIFIER}|code))?",
    Role.LABEL: rf"(?:lgd |bro )?(?:{IDENTIFIER})",
    Role.SCREEN: r"(?:filter|tube|buis|screen) ?(?:nummer|nr|no|number)?",
    Role.PARAMETER: r"einheit|units?|eenheid|parameter|variable|messgroesse|grootheid|quantity",
}


@dataclass(frozen=True)
class Heading:
    role: Role
    quantity: Quantity | None = None
    unit: str | None = None
    datum: str | None = None
    """Such as NHN."""
    names_a_well: bool = False


@lru_cache(maxsize=4096)
def interpret(heading: str) -> Heading:
    # The portal's own heading leaves out its datum.
    text = re.sub(r"^wasserstd m$", "wasserstd m nhn", words(heading))
    rest = re.sub(f"{BELOW_GROUND}|{ABOVE_GROUND}|{FROM_GROUND}|{DATUM}", " ", text).strip()
    datum = re.search(DATUM, text)
    quantity = _quantity(text, rest, has_datum=bool(datum))
    unit = _unit(text)
    return Heading(
        role=_named_role(heading) or _role(text, rest, quantity, unit),
        quantity=quantity,
        unit=unit,
        datum=(datum[1] or "asl").upper().replace("ASL", "a.s.l.") if datum else None,
        names_a_well=bool(re.search(WELL_NAME, rest)),
    )


def _named_role(heading: str) -> Role | None:
    bare = words(re.sub(r"\(.*?\)|\[.*?\]", " ", heading))
    return next((role for role, pattern in WHOLE_HEADINGS.items() if re.fullmatch(pattern, bare)), None)


def _role(text: str, rest: str, quantity: Quantity | None, unit: str | None) -> Role:
    if re.search(REMARK, text):
        return Role.REMARK
    if re.search(SOMETHING_ELSE, rest):
        return Role.OTHER
    if re.match(DATE, text) or (re.search(DATE, text) and not quantity and not unit):
        return Role.DATE
    if re.search(f"{DEPTH}|{LEVEL}", rest) or (quantity and _says_only_a_unit(rest)):
        return Role.MEASURE
    if re.search(VALUE, rest) or (unit and _says_only_a_unit(rest)):
        return Role.MEASURE if quantity else Role.VALUE
    return Role.UNKNOWN


def _says_only_a_unit(rest: str) -> bool:
    filler = {"in", "ue", "u", "ueber", "above", "t", "o", "v", "tov", "boven"}
    return all(word in filler or _unit(word) for word in rest.split())


def _quantity(text: str, rest: str, has_datum: bool) -> Quantity | None:
    if re.search(BELOW_GROUND, text):
        return Quantity.UNCLEAR if has_datum else Quantity.DEPTH
    if re.search(DEPTH, rest):
        # A water depth may be the water above a sensor, and a depth above sea level is no depth.
        return Quantity.UNCLEAR if has_datum or re.search(WATER_DEPTH, rest) else Quantity.DEPTH
    if re.search(BELOW_DATUM, text):
        return Quantity.UNCLEAR
    if re.search(ABOVE_GROUND, text):
        return Quantity.ABOVE_GROUND
    if re.search(FROM_GROUND, text):
        return Quantity.FROM_GROUND
    return Quantity.LEVEL if has_datum or re.search(LEVEL, rest) else None


def _unit(text: str) -> str | None:
    """The last unit named. The M of a name such as M 12 is none."""
    text = re.sub(r"\bhh mm\b|\b(?:dd|tt|yyyy|jjjj) mm\b|\bmm (?:dd|yyyy)\b", "", text)
    found = [
        (match.start(), unit)
        for unit, pattern in UNITS.items()
        for match in re.finditer(rf"\b(?!m \d{{1,3}}\b)(?:{pattern})\b", text)
    ]
    return max(found)[1] if found else None
