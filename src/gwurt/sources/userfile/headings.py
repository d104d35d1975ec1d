"""What a heading, a note or a quality mark says, in the words of `vocabulary`."""

import re
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import lru_cache

from gwurt.sources.userfile import vocabulary as known
from gwurt.sources.userfile.vocabulary import words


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
    PARAMETER = auto()  # says in each row what the value is, or its unit
    QUALITY = auto()
    REMARK = auto()
    MEASURE = auto()  # a level or a depth
    VALUE = auto()  # a number, of who knows what
    OTHER = auto()  # known to be none of these
    UNKNOWN = auto()  # such as a well's name


class Quantity(Enum):
    LEVEL = auto()
    DEPTH = auto()
    DOWNWARD = auto()  # a depth by a provider's definition, even if it is negative
    FROM_GROUND = auto()  # measured from the ground, without a word on the direction
    ABOVE_GROUND = auto()
    UNCLEAR = auto()


class Mark(Enum):
    GOOD = auto()
    REJECTED = auto()  # or doubted
    DRY = auto()
    UNKNOWN = auto()


TIME_ROLES = (Role.DATE, Role.CLOCK, Role.YEAR, Role.WATER_YEAR, Role.MONTH, Role.DAY)
NAMED_ROLES = {
    Role.WATER_YEAR: known.WATER_YEAR,
    Role.YEAR: known.YEAR,
    Role.MONTH: known.MONTH,
    Role.DAY: known.DAY,
    Role.CLOCK: known.CLOCK,
    Role.STATION: known.STATION,
    Role.LABEL: known.LABEL,
    Role.SCREEN: known.SCREEN,
    Role.PARAMETER: known.PARAMETER,
}


@dataclass(frozen=True)
class Heading:
    role: Role
    quantity: Quantity | None = None
    unit: str | None = None
    datum: str | None = None
    """Such as NHN."""
    names_a_well: bool = False
    marks: dict[Mark, str] = field(default_factory=dict, compare=False)
    """A provider's own quality codes, as patterns."""


@lru_cache(maxsize=4096)
def interpret(heading: str) -> Heading:
    text = words(heading)
    datum = re.search(known.DATUM, text)
    # The reference is no part of the subject: a level below the casing is not the casing's height.
    subject = re.sub(known.DATUM, " ", text)
    if re.search(f"{known.BELOW}|{known.ABOVE}|{known.FROM_GROUND}", text):
        subject = re.sub(known.DATUM, " ", re.sub(known.REFERENCE, "", text))
    quantity, unit = _quantity(text, subject, bool(datum)), _unit(text)
    bare = words(re.sub(r"\(.*?\)|\[.*?\]", " ", heading))
    named = (role for role, pattern in NAMED_ROLES.items() if re.fullmatch(pattern, bare))
    return Heading(
        role=next(named, None) or _role(text, subject.strip(), quantity, unit),
        quantity=quantity,
        unit=unit,
        datum=(datum[1] or "asl").upper().replace("ASL", "a.s.l.") if datum else None,
        names_a_well=bool(re.search(known.WELL_NAME, re.sub(known.DATUM, " ", text))),
    )


def _role(text: str, subject: str, quantity: Quantity | None, unit: str | None) -> Role:
    measured = re.search(f"{known.DEPTH}|{known.LEVEL}", subject)
    if re.search(known.SOMETHING_ELSE, subject):
        return Role.OTHER
    if re.search(known.REMARK, text):
        return Role.REMARK
    if re.search(known.QUALITY, text) and not (measured and unit):
        return Role.QUALITY
    if re.match(known.DATE, text) or (re.search(known.DATE, text) and not quantity and not unit):
        return Role.DATE
    if re.search(known.NUMBERING, text) and not unit:
        return Role.UNKNOWN
    only_a_unit = all(map(_unit, re.sub(f"{known.FILLERS}|{known.BELOW}", "", subject).split()))
    if measured or (quantity and only_a_unit):
        return Role.MEASURE
    if re.search(known.VALUE, subject) or (unit and only_a_unit):
        return Role.MEASURE if quantity else Role.VALUE
    return Role.UNKNOWN


def _quantity(text: str, subject: str, has_datum: bool) -> Quantity | None:
    if re.search(known.BELOW, text):
        return Quantity.UNCLEAR if has_datum and not re.search(known.BELOW_DATUM, text) else Quantity.DEPTH
    if re.search(known.WATER_DEPTH, subject):
        # This may be the water above a sensor.
        return Quantity.LEVEL if re.search(known.ABOVE, text) else Quantity.UNCLEAR
    if re.search(known.DEPTH, subject):
        return Quantity.UNCLEAR if has_datum else Quantity.DEPTH
    if re.search(known.ABOVE_GROUND, text):
        return Quantity.ABOVE_GROUND
    if re.search(known.FROM_GROUND, text):
        return Quantity.FROM_GROUND
    return Quantity.LEVEL if has_datum or re.search(known.LEVEL, subject) else None


def _unit(text: str) -> str | None:
    """The last unit named. The M of a name such as M 12, or of "cm ü. M.", is none."""
    text = re.sub(r"\b(?:hh|dd|tt|jj|yyyy|jjjj) mm\b|\bmm (?:dd|yyyy)\b|\bue? m\b|\bm \d{1,3}\b", "", text)
    for word in reversed(text.split()):
        for unit, pattern in known.UNITS.items():
            if re.fullmatch(pattern, word):
                return unit
    return None


def read_mark(text: str, name: str, heading: Heading) -> Mark:
    """What a cell in the column `name` says of the reading beside it."""
    for mark, pattern in (*heading.marks.items(), (Mark.DRY, known.DRY)):
        if re.fullmatch(pattern, text, re.IGNORECASE):
            return mark
    said = words(text)
    if re.search(known.REJECTED, said) and not re.search(f"{known.NEGATION} {known.REJECTED}", said):
        return Mark.REJECTED
    if heading.role == Role.REMARK or not text.strip("-") or re.search(known.UNCHECKED, said):
        return Mark.GOOD
    # Under a heading such as "valid" or "suspect", the cells say yes or no.
    negated = bool(re.fullmatch(known.NO, said))
    if negated or re.fullmatch(known.YES, said):
        said = words(name)
    elif re.search(known.NEGATION, said):
        return Mark.UNKNOWN
    if re.search(f"{known.REJECTED}|{known.POOR}", said):
        return Mark.GOOD if negated else Mark.REJECTED
    if re.search(known.GOOD, said) and not (negated and not re.match(known.VALID, said)):
        return Mark.REJECTED if negated else Mark.GOOD
    return (
        Mark.GOOD if re.fullmatch(known.MISSING, text, re.IGNORECASE) and text not in "?*xX" else Mark.UNKNOWN
    )
