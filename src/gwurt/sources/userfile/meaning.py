"""What a column's numbers mean: their unit, and whether they rise or fall with the water."""

import re
from dataclasses import dataclass

import numpy as np

from gwurt.errors import InputError
from gwurt.sources.userfile.headings import METRES_PER_UNIT, Heading, Quantity, Role, interpret
from gwurt.sources.userfile.messages import listing, quote, setting
from gwurt.sources.userfile.options import FileOptions
from gwurt.sources.userfile.table import Column, Table

# A title with a measurement of its own, such as "depth: 25 m", describes the well and not the values.
MEASUREMENT = re.compile(
    r"(?i)\d[.,]\d+(?![\d.])(?<!\d{4})|\d ?(?:[cm]?m|ft)\b|[:=] ?-?\d{1,3}\s*$|\| -?\d{1,4}(?: |$)"
)
FROM_THE_GROUND = (Quantity.DEPTH, Quantity.FROM_GROUND, Quantity.ABOVE_GROUND)


@dataclass(frozen=True)
class Meaning:
    unit: str | None
    quantity: Quantity | None
    datum: str | None


@dataclass(frozen=True)
class Conversion:
    factor: float
    label: str
    remark: str


def read_titles(table: Table) -> Heading:
    lines = [" | ".join(cells) for cells in table.titles[: table.title_count]]
    telling = [line for line in lines if not MEASUREMENT.search(line) and interpret(line).role != Role.OTHER]
    return interpret(" ; ".join(telling))


def find_meaning(column: Column, hints: list[str], titles: Heading, options: FileOptions) -> Meaning:
    """The heading counts first, with `hints` from the rows, such as a unit column. Titles fill the gaps."""
    own = interpret(" ".join([column.text, *hints]))
    units = {interpret(text).unit for text in [column.text, *hints]} - {None}
    if len(units) > 1 and (not options.unit or len({interpret(hint).unit for hint in hints} - {None}) > 1):
        raise InputError(f"{column.label} has values in {listing(sorted(map(str, units)))}. Use one unit.")
    quantity = own.quantity or titles.quantity
    if own.quantity == Quantity.LEVEL and not own.datum and titles.quantity in FROM_THE_GROUND:
        # "Wasserstand" is also said of depths.
        quantity = Quantity.UNCLEAR
    return Meaning(options.unit or own.unit or titles.unit, quantity, own.datum or titles.datum)


def find_conversion(
    column: Column, meaning: Meaning, numbers: np.ndarray, declared: str | None
) -> Conversion:
    """`numbers` are all the values of this meaning, so that one artesian well among many does not decide."""
    negative = bool(2 * np.sum(numbers < 0) > np.sum(np.abs(numbers) > 0))
    is_depth = declared == "depth" if declared else _is_depth(column, meaning.quantity, negative)
    from_ground = is_depth or meaning.quantity in FROM_THE_GROUND
    datum = f" {meaning.datum}" if meaning.datum and not from_ground else ""
    unit = f"in {meaning.unit}{datum}" if meaning.unit else f"in m{datum} (no unit is given)"
    if meaning.unit not in (None, "m"):
        unit += ", converted to m"
    if is_depth:
        remark = f"Depths {unit}, turned over so that falling means less water."
        remark += " Most depths are negative, which puts the water above ground." if negative else ""
    else:
        remark = f"Levels {'relative to ground ' if from_ground else ''}{unit}."
    return Conversion(
        factor=METRES_PER_UNIT[meaning.unit or "m"] * (-1 if is_depth else 1),
        label="Level relative to ground (m)" if from_ground else f"Level (m{datum})",
        remark=remark,
    )


def _is_depth(column: Column, quantity: Quantity | None, negative: bool) -> bool:
    choice = f"Give {setting('quantity', 'level')} if a larger number means more water, or else depth."
    if quantity == Quantity.UNCLEAR:
        raise InputError(f"it is not clear whether {column.label} holds levels or depths. {choice}")
    if quantity == Quantity.DEPTH and negative:
        raise InputError(
            f"{column.label} is called a depth, but is mostly negative, as if already turned over. {choice}"
        )
    return quantity == Quantity.DEPTH or (quantity == Quantity.FROM_GROUND and not negative)


def row_hints(table: Table) -> list[str]:
    """What columns such as "unit" or "parameter" say of every row."""
    hints = []
    for column in (column for column in table.with_role(Role.PARAMETER) if column != table.anchor):
        texts = [text for text in table.rows[column.number].unique() if text]
        if len(texts) > 1:
            raise InputError(f"{quote(column.name)} mixes {listing(texts)}. Keep the rows of one of them.")
        hints += texts
    return hints
