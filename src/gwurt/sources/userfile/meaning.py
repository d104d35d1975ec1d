"""What a column's numbers mean: their unit, and whether they rise or fall with the water."""

import re
from dataclasses import replace
from functools import reduce

from gwurt.errors import InputError
from gwurt.sources.userfile.headings import TIME_ROLES, Heading, Quantity, Role, interpret
from gwurt.sources.userfile.messages import listing, setting
from gwurt.sources.userfile.table import Column, Table
from gwurt.sources.userfile.vocabulary import COLUMN, REFERENCE_KEY, words

METRES_PER_UNIT = {"m": 1.0, "dm": 0.1, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "inch": 0.0254}
FROM_THE_GROUND = (Quantity.DEPTH, Quantity.DOWNWARD, Quantity.FROM_GROUND, Quantity.ABOVE_GROUND)
# A note with a measurement of its own, such as "depth: 25 m", describes the well and not the values.
MEASUREMENT = (
    r"(?i)\d[.,]\d+(?![\d.])(?<!\d{4})|\d ?(?:[cm]?m|ft|feet)\b|[:=] ?-?\d{1,3}\s*$|\| -?\d{1,4}(?: |$)"
)
SILENT = Heading(Role.UNKNOWN)


def with_notes(table: Table) -> tuple[Table, Heading]:
    """The table with each legend put into the column that it names, and what the other notes say of all."""
    lines = [(" " if table.separator == " " else " | ").join(cells) for cells in table.notes]
    clauses = [part.strip("#*% ") for line in lines for part in re.split(r";|[,|] (?=[^,|:=]+[:=])", line)]
    subjects = {text: _named_columns(text, table) for text in clauses if not re.search(MEASUREMENT, text)}
    legends = [(column, _said(text)) for text, columns in subjects.items() for column in columns]
    headings = {column: column.heading for column in table.columns}
    for column, said in legends:
        if said.role != Role.OTHER:
            headings[column] = merged(headings[column], said)
        elif column.role == Role.VALUE or (
            column.role == Role.UNKNOWN and any(s.quantity for _, s in legends)
        ):
            headings[column] = said
    is_legend = any(columns and _key(text) for text, columns in subjects.items())
    general = [
        _said(text)
        for text, columns in subjects.items()
        if not columns and _is_general(text, table, is_legend)
    ]
    table = replace(table, columns=[replace(column, heading=heading) for column, heading in headings.items()])
    return table, reduce(merged, [said for said in reversed(general) if said.role != Role.OTHER], SILENT)


def _key(clause: str) -> str:
    key = re.match(r"([^:=|]+)[:=]|(\w+_\w+) |([^|]+)\|[^|]+$", clause)
    return key[key.lastindex or 0] if key else ""


def _said(clause: str) -> Heading:
    return interpret(as_reference(key := _key(clause)) + clause[len(key) if as_reference(key) else 0 :])


def as_reference(key: str) -> str:
    """The words to put before what stands under or beside this key, so that "GOK" reads as a reference."""
    return "relative to " if re.fullmatch(REFERENCE_KEY, words(key)) else ""


def _named_columns(clause: str, table: Table) -> list[Column]:
    """A legend opens with its column's name, or calls it a column. "A and B, in cm" speaks for both."""
    names = {column: words(re.split(r"[(\[]", column.name)[0]) for column in table.columns}
    names = {
        c: name
        for c, name in names.items()
        if name and c.role not in (*TIME_ROLES, Role.STATION, Role.PARAMETER)
    }
    text = words(clause)
    mentioned = [column for column, name in names.items() if f" {name} " in f" {text} "]
    leading = [column for column in mentioned if re.search(rf"(?:^|{COLUMN} ){names[column]}\b", text)]
    if not leading:
        return []
    key = f" {words(_key(clause)) or text} "
    listed = [column for column in mentioned if column.role == Role.UNKNOWN and f" {names[column]} " in key]
    listed = [c for c in listed if not any(f" {names[c]} " in f" {names[o]} " for o in listed if o is not c)]
    return listed or [max(leading, key=lambda column: len(names[column]))]


def _is_general(clause: str, table: Table, is_legend: bool) -> bool:
    """A line of a legend may be about a column that was left out of this table."""
    if not (key := _key(clause)) or interpret(key).role == Role.PARAMETER:
        return True
    own = {column.heading.quantity for column in table.columns} - {None}
    defines_another = own and interpret(key).role == Role.MEASURE and interpret(key).quantity not in own
    return not (is_legend or "_" in key or defines_another)


def merged(own: Heading, more: Heading) -> Heading:
    """`more` fills the gaps. It may also tell that a "Wasserstand" is a depth, as the word is said of both."""
    quantity = own.quantity or more.quantity
    if own.quantity == Quantity.LEVEL and not own.datum and more.quantity in FROM_THE_GROUND:
        quantity = more.quantity
    return replace(own, quantity=quantity, unit=own.unit or more.unit, datum=own.datum or more.datum)


def meaning_of(column: Column, hint: str, notes: Heading, unit: str | None) -> Heading:
    """The heading counts first, with a `hint` from the row, such as its unit. The notes fill the gaps."""
    said = interpret(hint)
    if not unit and len(units := {column.heading.unit, said.unit} - {None}) > 1:
        raise InputError(f"{column.label} has values in {listing(sorted(map(str, units)))}. Use one unit.")
    own = merged(column.heading, said)
    meaning = merged(own, notes)
    # Only a note that gives the unit too is plain enough to turn a level into a depth.
    if own.quantity and own.quantity != meaning.quantity and (notes.unit or "none") != meaning.unit:
        meaning = replace(meaning, quantity=Quantity.UNCLEAR)
    if meaning.quantity == Quantity.DEPTH and not own.quantity and notes.datum and not notes.unit:
        meaning = replace(meaning, quantity=Quantity.UNCLEAR)
    return Heading(Role.MEASURE, meaning.quantity, unit or meaning.unit, meaning.datum)


def is_depth(column: Column, quantity: Quantity | None, negative: bool) -> bool:
    choice = f"Give {setting('quantity', 'level')} if a larger number means more water, or else depth."
    if quantity == Quantity.UNCLEAR:
        raise InputError(f"it is not clear whether {column.label} holds levels or depths. {choice}")
    if quantity == Quantity.DEPTH and negative:
        raise InputError(
            f"{column.label} is called a depth, but is mostly negative, as if already turned over. {choice}"
        )
    return quantity in (Quantity.DEPTH, Quantity.DOWNWARD) or (
        quantity == Quantity.FROM_GROUND and not negative
    )
