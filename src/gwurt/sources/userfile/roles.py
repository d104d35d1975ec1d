"""Stage 4: which columns hold the values, name the wells, and mark the readings."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from gwurt.errors import InputError
from gwurt.remarks import Remark, remark
from gwurt.sources.userfile.cells import DATE, NUMBER, SERIAL, YEAR_CELL, Cells
from gwurt.sources.userfile.dates import Times
from gwurt.sources.userfile.headings import Heading, Mark, Quantity, Role, interpret, read_mark
from gwurt.sources.userfile.meaning import METRES_PER_UNIT, SILENT, with_notes
from gwurt.sources.userfile.messages import listing, quote, setting
from gwurt.sources.userfile.numbers import rough_numbers
from gwurt.sources.userfile.options import FileOptions
from gwurt.sources.userfile.table import Column, Table
from gwurt.sources.userfile.vocabulary import DRY, MISSING, words
from gwurt.sources.userfile.wells import divides_wells, named_station, same_well, well_names

VALUE_ROLES = (Role.MEASURE, Role.VALUE, Role.STATION, Role.UNKNOWN)
MARK_ROLES = (Role.QUALITY, Role.REMARK)
FEWEST_TO_COMPARE = 8
SCALES = np.unique([one / other for one in METRES_PER_UNIT.values() for other in METRES_PER_UNIT.values()])


@dataclass(frozen=True)
class Roles:
    values: list[Column]
    """One column, or one for each well."""
    names: Cells | None
    """The well of each row, in a long table."""
    marks: dict[Column, list[Column]]
    """For each column of values, those with its quality marks and remarks."""
    unused: list[Column]
    notes: Heading
    """What the notes say of all values."""
    remarks: list[Remark]


def find_roles(table: Table, times: Times, options: FileOptions, wanted: list[str]) -> Roles:
    table, notes = with_notes(table)
    timed = {column.number for column in times.columns}
    chosen = table.named(options.value_column, "value_column") if options.value_column else None
    if chosen and chosen.number in timed:
        raise InputError(f"{setting('value_column', quote(options.value_column))} names the dates.")
    given = options.station_column
    station = table.named(given, "station_column") if given and given.casefold() != "none" else None
    free = [_by_content(c) for c in table.columns if c.number not in timed and c not in (chosen, station)]
    station = station if given else named_station(free)
    candidates = [column for column in free if column is not station and _may_hold_values(column, options)]
    if station and not (candidates or chosen or given) and station.cells.mostly(NUMBER):
        # With nothing else to be the values, "Pegel" is the level.
        candidates, station = [station], None
    names = well_names(table, station) if station else None
    for column in [] if given else free:
        probes = [chosen] if chosen else [other for other in candidates if other is not column]
        if probes and column is not station and column.role not in (*MARK_ROLES, Role.PARAMETER):
            probe = min(probes, key=lambda other: VALUE_ROLES.index(other.role) if other is not chosen else 0)
            if not table.settled and divides_wells(column, names, times.stamps, probe):
                names = names.joined(column.cells, "-") if names else well_names(table, column)
                station, candidates = (
                    station or column,
                    [other for other in candidates if other is not column],
                )
    values, remarks = ([chosen], []) if chosen else _choose_values(table, candidates, names, options, wanted)
    unused = [column for column in free if column is not station and column not in values]
    if len(values) > 1 and any(column.role == Role.DATE and column.cells.mostly(DATE) for column in unused):
        raise InputError(
            "the wells seem to have a column of dates each. Read one at a time, "
            f"with {setting('date_column', 'NUMBER')} and {setting('value_column', 'NUMBER')}."
        )
    if station and station.number:
        remarks.append(remark("wells_from", column=station.key))
    told = [*VALUE_ROLES, Role.LABEL, *[Role.OTHER] * (len(values) > 1)]
    if passed := [column.key for column in unused if column.role in told and column.number > 0]:
        remarks.append(remark("columns_not_used", columns=passed))
    if (
        any(column.heading.quantity == Quantity.DEPTH for column in unused)
        and notes.quantity == Quantity.DEPTH
    ):
        notes = SILENT if any(column.heading.quantity == Quantity.LEVEL for column in values) else notes
    marks = {c: [mark for mark in unused if _marks(mark, c, [*free, c], len(values) > 1)] for c in values}
    return Roles(values, names, marks, unused, notes, remarks)


def _by_content(column: Column) -> Column:
    """Under any heading, the cells can show that they are units, parameters or quality marks."""
    if column.role not in (Role.UNKNOWN, Role.VALUE) or column.cells.mostly(rf"{NUMBER}|.*\d"):
        return column
    if not 0 < len(texts := column.cells.unique()) <= 20 or column.cells.match(NUMBER).any():
        return column
    said = [interpret(text) for text in texts]
    measures = all(heading.role in (Role.MEASURE, Role.VALUE, Role.OTHER) for heading in said)
    if measures and any(heading.unit or heading.quantity for heading in said):
        differ = (
            len(
                {
                    (heading.role == Role.OTHER, heading.quantity)
                    for heading in said
                    if heading.role != Role.VALUE
                }
            )
            > 1
        )
        return column.as_a(Role.PARAMETER) if differ or all(heading.unit for heading in said) else column
    marks = [read_mark(text, column.name, column.heading) for text in texts]
    known = Mark.REJECTED in marks and 2 * marks.count(Mark.UNKNOWN) <= len(marks)
    return column.as_a(Role.QUALITY) if known and column.number else column


def _marks(mark: Column, values: Column, columns: list[Column], wide: bool) -> bool:
    """A mark belongs to the column that it names. One of several alike belongs to the column before it."""
    if mark.role not in MARK_ROLES:
        return False
    measured = [column for column in columns if column.role in (*VALUE_ROLES, Role.OTHER) and column.name]
    named = [column for column in measured if f" {words(column.name)} " in f" {words(mark.name)} "]
    if named and any(column.role == Role.UNKNOWN or column.heading.names_a_well for column in named):
        return values is max(named, key=lambda column: len(column.name))
    if sum(column.name == mark.name for column in columns) > 1:
        before = [column for column in measured if column.number < mark.number]
        return values is max(before, key=lambda column: column.number, default=None)
    # A remark on a row of many wells does not say which it means.
    return mark.role == Role.QUALITY or not wide


def _may_hold_values(column: Column, options: FileOptions) -> bool:
    if column.role not in (VALUE_ROLES if column.number else (Role.MEASURE, Role.VALUE)):
        return False
    cells = column.cells[:100_000]
    cells = cells[~cells.match(f"{MISSING}|{DRY}")][:1_000]
    cells = cells[~np.isin(cells.tolist(), options.missing)]
    if not cells:
        return bool(column.name)
    if column.role == Role.MEASURE:
        return bool(cells.match(r".*\d.*").any())
    return cells.mostly(NUMBER) and (column.role == Role.VALUE or not _is_running_number(cells))


def _is_running_number(cells: Cells) -> bool:
    if len(cells) < 3 or not cells.match(r"\d{1,15}").all():
        return False
    # Rows may have been sorted or exported twice after they were numbered.
    numbers = cells.map(int)
    distinct = len(np.unique(numbers))
    return bool(np.mean(np.diff(numbers) == 1) > 0.8 or 0.9 * len(cells) < distinct == np.ptp(numbers) + 1)


def _choose_values(
    table: Table, candidates: list[Column], names: Cells | None, options: FileOptions, wanted: list[str]
) -> tuple[list[Column], list[Remark]]:
    if not candidates:
        raise InputError(
            f"found no column of levels or depths among {listing(column.key for column in table.columns)}. "
            f"Name it with {setting('value_column', 'NAME')}."
        )
    declared = {"all", *(same_well(column.name) for column in candidates)} & set(map(same_well, wanted))
    if len(candidates) == 1 or (declared and not names):
        return _distinct(candidates), []
    numbered = sorted(int(column.name) for column in candidates if column.name.isdecimal())
    if not names and numbered == list(range(1, 13)) and table.dates.cells.mostly(YEAR_CELL):
        raise InputError(
            f"the columns 1 to 12 could be months or wells. Call them Jan to Dec, or give {setting('well', 'all')}."
        )
    wells = len(names.unique()) if names else 1
    candidates = [column for column in candidates if not _is_bookkeeping(column, wells)] or candidates
    candidates, remarks = _without_twins(candidates, options)
    if not names and len(candidates) > 1 and _are_wells(candidates):
        return _distinct(candidates), remarks
    best = _most_likely([c for c in candidates if c.cells.match(NUMBER).any()] or candidates[:1], options)
    if len(best) > 1:
        as_wells = "" if names else f", or read each as a well with {setting('well', 'all')}"
        raise InputError(
            f"the columns {listing(column.key for column in best)} could each be the values. "
            f"Choose one with {setting('value_column', 'NAME')}{as_wells}."
        )
    return best, remarks


def _is_bookkeeping(column: Column, wells: int) -> bool:
    """A code or the height of a pipe hardly changes. Day numbers beside the dates only ever rise."""
    numbers = rough_numbers(column.cells.sample())
    numbers = numbers[~np.isnan(numbers)]
    distinct = len(np.unique(numbers))
    if (
        column.role == Role.UNKNOWN
        and column.cells.mostly(rf"{SERIAL}|7\d{{5}}|{YEAR_CELL}")
        and distinct > 3
    ):
        return bool((np.diff(numbers) >= 0).mean() > 0.98)
    few = 8 if (numbers % 1 == 0).all() else 4
    return 0 < distinct <= few * wells and len(numbers) >= max(4 * distinct, FEWEST_TO_COMPARE)


def _without_twins(columns: list[Column], options: FileOptions) -> tuple[list[Column], list[Remark]]:
    """Columns that mirror each other or differ by a constant, in whatever units, are one well."""
    numbers = np.array([rough_numbers(column.cells.sample()) for column in columns]).T
    alike = pd.DataFrame(numbers[:: 1 + len(columns) // 100]).corr(min_periods=FEWEST_TO_COMPARE).abs()
    alike = np.tril(alike.fillna(0), -1)
    kept, remarks = dict(enumerate(columns)), []
    for later in np.flatnonzero(alike.max(axis=1) > 0.5):
        earlier = max((place for place in kept if place < later), key=alike[later].__getitem__, default=later)
        if earlier == later or not (sign := _twin_sign(numbers[:, earlier], numbers[:, later])):
            continue
        pair = {columns[place]: numbers[:, place] for place in (earlier, later)}
        best = _best_twin(pair, sign, options)
        other = columns[later if best is columns[earlier] else earlier]
        del kept[columns.index(other)]
        remarks.append(remark("twin_column", column=other.key, twin=best.key, mirrored=sign < 0))
    return list(kept.values()), remarks


def _twin_sign(one: np.ndarray, other: np.ndarray) -> int:
    """1 or -1 if the two move as one, but for rounding and a few changes of the reference. Otherwise 0."""
    both = ~np.isnan(one + other)
    steps, other_steps = np.diff(one[both]), np.diff(other[both])
    if len(steps) < FEWEST_TO_COMPARE - 1 or not (moved := steps * other_steps != 0).any():
        return 0
    ratio = np.median(steps[moved] / other_steps[moved])
    scale = np.sign(ratio) * SCALES[np.argmin(np.abs(SCALES - abs(ratio)) / SCALES)]
    misfit = np.quantile(np.abs(steps - scale * other_steps), 0.9)
    return int(np.sign(scale)) * (
        misfit <= min(0.0101 * max(1, abs(scale), 100 * (steps % 1 == 0).all()), 0.25 * np.abs(steps).mean())
    )


def _best_twin(pair: dict[Column, np.ndarray], sign: int, options: FileOptions) -> Column:
    """The one that says most of itself. Of two mirrored ones that say nothing, one is a depth."""
    counts = {column: np.count_nonzero(~np.isnan(numbers)) for column, numbers in pair.items()}
    telling = [column for column in pair if column.heading.quantity]
    if (
        sign < 0
        and len({column.heading.quantity for column in pair}) == 1
        and not any(c.heading.datum for c in pair)
    ):
        raise InputError(
            f"the columns {listing(column.key for column in pair)} mirror each other: they are the level and the "
            f"depth of one well. Name the level with {setting('value_column', 'NAME')}."
        )
    return max(
        pair,
        key=lambda column: (
            2 * counts[column] > max(counts.values()),
            column in _most_likely(telling, options),
            column.heading.datum is not None,
            column.heading.unit is not None,
        ),
    )


def _are_wells(columns: list[Column]) -> bool:
    """Each heading is a bare name, or adds a well's name to one and the same quantity."""
    headings = [column.heading for column in columns]
    measures = [heading for heading in headings if heading.role != Role.UNKNOWN]
    if not all(column.name for column in columns) or not measures:
        return all(column.name for column in columns)
    one_beside_a_word = (
        len(headings) == 2 and len(measures) == 1 and not all(h.names_a_well for h in headings)
    )
    alike = len({heading.quantity for heading in measures}) == 1
    return alike and all(heading.names_a_well for heading in measures) and not one_beside_a_word


def _distinct(columns: list[Column]) -> list[Column]:
    names = pd.Index([column.name for column in columns if column.name])
    if names.has_duplicates:
        raise InputError(
            f"several columns are called {listing(names[names.duplicated()].unique())}. "
            f"Rename them, or choose one with {setting('value_column', 'NUMBER')}."
        )
    return columns


def _most_likely(columns: list[Column], options: FileOptions) -> list[Column]:
    """A level goes before a depth, and either before a column that says nothing of itself."""
    measures = [column for column in columns if column.role == Role.MEASURE]
    levels = [column for column in measures if column.heading.quantity == Quantity.LEVEL]
    depths = [column for column in measures if column not in levels]
    preferred = (depths or levels) if options.quantity == "depth" else (levels or depths)
    vague = [column for column in columns if column.role in (Role.VALUE, Role.STATION)]
    wells = [column for column in columns if column.role == Role.UNKNOWN and column.heading.names_a_well]
    return preferred + vague + wells if preferred or vague else columns
