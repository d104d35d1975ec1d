"""Stage 5: from the cells of the values to levels in metres, without what the file itself sets aside."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from gwurt.errors import InputError
from gwurt.remarks import Remark, remark
from gwurt.sources.userfile.cells import Cells
from gwurt.sources.userfile.dates import Times
from gwurt.sources.userfile.headings import Heading, Mark, Quantity, Role, interpret, read_mark
from gwurt.sources.userfile.meaning import (
    FROM_THE_GROUND,
    METRES_PER_UNIT,
    as_reference,
    is_depth,
    meaning_of,
)
from gwurt.sources.userfile.messages import listing
from gwurt.sources.userfile.numbers import checked_cells, read_numbers, unit_suffixes
from gwurt.sources.userfile.options import FileOptions
from gwurt.sources.userfile.roles import Roles
from gwurt.sources.userfile.table import Column, Table
from gwurt.sources.userfile.vocabulary import DRY
from gwurt.sources.userfile.wells import by_well, pick_wells


@dataclass
class Account:
    """What the user is told, as the stages add to it."""

    wells: list[str]
    remarks: list[Remark] = field(default_factory=list)
    doubts: dict[int, list[Remark]] = field(default_factory=lambda: defaultdict(list))
    label: Remark = field(default_factory=lambda: remark("level_axis"))
    without_unit: set[int] = field(default_factory=set)


@dataclass(frozen=True)
class Entries:
    """One for each cell that should hold a value."""

    cells: Cells
    well: np.ndarray
    date: np.ndarray
    level: np.ndarray
    """NaN for a dry well."""

    def __getitem__(self, rows: np.ndarray | slice) -> Self:
        if isinstance(rows, np.ndarray) and rows.dtype == bool and rows.all():
            return self
        return type(self)(self.cells[rows], self.well[rows], self.date[rows], self.level[rows])


def name_wells(table: Table, roles: Roles, stem: str) -> tuple[list[str], list[np.ndarray]]:
    """The wells, and for each column of values the well of each row."""
    if roles.names:
        wells, which = by_well(roles.names)
        return wells, [which]
    names = [column.name or f"column {column.number}" for column in roles.values]
    if len(names) == 1 and not (roles.values[0].role == Role.UNKNOWN and len(roles.values[0].name) > 2):
        names = [stem]
    wells, which = by_well(table.dates.cells[np.zeros(len(names), int)].holding(names, np.arange(len(names))))
    return wells, [np.broadcast_to(well, len(table.dates.cells)) for well in which]


def read_readings(
    table: Table, times: Times, roles: Roles, options: FileOptions, wells: list[np.ndarray], account: Account
) -> Entries:
    """`wells` is negative in the rows of wells that are not wanted."""
    hints = _hints(table, roles)
    parts, kinds = [], []
    for column, well in zip(roles.values, wells, strict=True):
        if not (used := well >= 0).any():
            continue
        cells = checked_cells(column)
        # The gaps in a wide table are mostly dates of other wells, and not missing values.
        dry, rejected = _marked(column, roles, options, well, account)
        used &= cells.filled() | dry | (len(roles.values) == 1)
        used &= _of_the_water(hints, well, options, account) & ~rejected
        level = np.where(dry, np.nan, 0)
        parts.append(Entries(cells, well, times.stamps, level)[used])
        kinds.append((column, hints.joined(unit_suffixes(cells), " ")[used]))
    return _levels(parts, kinds, table, roles, options, account)


def _hints(table: Table, roles: Roles) -> Cells:
    """What columns such as "unit" or "parameter" say of each row."""
    hints = table.dates.cells.holding([""])
    for column in roles.unused:
        if column.role == Role.PARAMETER:
            hints = hints.joined(column.cells.replace("^(.)", rf"{as_reference(column.name)}\1"), " ")
    return hints


def _of_the_water(hints: Cells, wells: np.ndarray, options: FileOptions, account: Account) -> np.ndarray:
    """Not the rows of another parameter, nor the depths of a well that has levels too."""
    texts, which = hints.distinct()
    said = [interpret(text) for text in texts.tolist()]
    kept = np.array([heading.role != Role.OTHER for heading in said])[which]
    if len(said) > 1:
        level = np.array([heading.quantity == Quantity.LEVEL for heading in said])[which] & kept
        depth = np.array([heading.quantity in FROM_THE_GROUND for heading in said])[which] & kept
        better, worse = (depth, level) if options.quantity == "depth" else (level, depth)
        kept &= ~(worse & np.isin(wells, wells[better]))
        vague = hints.map(lambda text: bool(text.strip()) and interpret(text).role == Role.UNKNOWN) & kept
        for well in np.unique(wells[vague & (wells >= 0)]):
            if len(mixed := {text.strip() for text in hints[kept & (wells == well)].unique()} - {""}) > 1:
                raise InputError(f"the table mixes {listing(sorted(mixed))}. Keep the rows of one of them.")
    if others := hints[~kept & (wells >= 0)]:
        names = [text.strip() for text in others.unique()]
        if not kept.any():
            raise InputError(f"the table holds {listing(names)}, and no levels or depths.")
        account.remarks.append(remark("other_parameters", count=len(others), names=names[:6]))
    return kept


def _marked(
    column: Column, roles: Roles, options: FileOptions, wells: np.ndarray, account: Account
) -> tuple[np.ndarray, np.ndarray]:
    """Which cells are dry, and which are left out for their quality mark."""
    dry, rejected = column.cells.match(DRY), np.zeros(len(wells), bool)
    numbered = column.cells.match(r".*\d.*")
    declared = {text.casefold() for text in options.reject}
    for other in roles.unused if len(roles.values) == 1 and not numbered.all() else []:
        # A mark overrules the value beside it. Any other column, such as the weather, only fills a gap.
        dry[~numbered] |= other.cells[~numbered].match(DRY)
    for other in roles.marks[column]:
        texts, which = other.cells.distinct()
        marks = np.array(
            [
                Mark.REJECTED if t.casefold() in declared else read_mark(t, other.name, other.heading)
                for t in texts.tolist()
            ]
        )
        dry |= (marks == Mark.DRY)[which]
        counted = numbered & ~dry & ~rejected & (wells >= 0)
        refused, unknown = (counted & (marks == mark)[which] for mark in (Mark.REJECTED, Mark.UNKNOWN))
        rejected |= refused
        if refused.any():
            kept = options.marked == "keep"
            account.remarks.append(remark("marked_readings", marks=_tally(other.cells[refused]), kept=kept))
        if unknown.any():
            account.remarks.append(
                remark("unknown_marks", column=other.key, marks=_tally(other.cells[unknown]))
            )
            # A mark that all readings have sets none of them apart.
            for well in np.unique(wells[unknown]) if len(texts) > 1 else []:
                marks_of_well = _tally(other.cells[unknown & (wells == well)])
                account.doubts[well].append(remark("unknown_marks", column=other.key, marks=marks_of_well))
    return dry, rejected & (options.marked != "keep")


def _tally(cells: Cells) -> list[tuple[str, int]]:
    texts, which = cells.distinct()
    return Counter(dict(zip(texts.tolist(), np.bincount(which).tolist(), strict=True))).most_common(12)


def _levels(
    parts: list[Entries],
    hints: list[tuple[Column, Cells]],
    table: Table,
    roles: Roles,
    options: FileOptions,
    account: Account,
) -> Entries:
    cells = Cells.concat([part.cells for part in parts])
    well, date, level = (
        _joined([getattr(part, name) for part in parts]) for name in ("well", "date", "level")
    )
    meanings: dict[Heading, list[Column]] = defaultdict(list)
    kinds = _joined([_kinds(column, texts, roles.notes, options, meanings) for column, texts in hints])
    units = {meaning.unit for meaning in meanings}
    wet = slice(None) if not np.isnan(level).any() else ~np.isnan(level)
    level[wet], remarks = read_numbers(
        cells[wet], table, options, units.pop() if len(units) == 1 else "", well[wet]
    )
    missing = np.zeros(len(level), bool)
    missing[wet] = np.isnan(level[wet])
    account.remarks += remarks
    labels = []
    for kind, (meaning, columns) in enumerate(meanings.items()):
        theirs = slice(None) if len(meanings) == 1 else kinds == kind
        # One artesian well among many must not decide for itself.
        negative = bool(np.count_nonzero(level[theirs] < 0) > np.count_nonzero(level[theirs] > 0))
        turned = (
            options.quantity == "depth"
            if options.quantity
            else is_depth(columns[0], meaning.quantity, negative)
        )
        factor = METRES_PER_UNIT[meaning.unit or "m"]
        # Rounding makes 1927 cm the very same number as 19.27 m, and adding zero turns -0.0 into 0.0.
        level[theirs] = (level[theirs] if factor == 1 else (level[theirs] * factor).round(10)) * (
            1 - 2 * turned
        ) + 0.0
        from_ground = turned or meaning.quantity in FROM_THE_GROUND
        labels.append(
            remark("level_axis", datum="" if from_ground else meaning.datum or "", from_ground=from_ground)
        )
        whose = [column.key for column in columns] if len(columns) < len(hints) else []
        facts = {"unit": meaning.unit, "turned": turned, "negative": negative, "columns": whose}
        account.remarks.append(remark("values_mean", **facts, **labels[-1].facts))
        if not meaning.unit:
            account.without_unit.update(np.flatnonzero(np.bincount(well[theirs])).tolist())
    if labels and labels.count(labels[0]) == len(labels):
        account.label = labels[0]
    if missing.any():
        account.remarks.append(
            remark("missing_values", count=int(missing.sum()), marks=cells[missing].unique()[:4])
        )
    return Entries(cells, well, date, level)[~missing]


def _joined(arrays: list[np.ndarray]) -> np.ndarray:
    return arrays[0] if len(arrays) == 1 else np.concatenate(arrays)


def _kinds(
    column: Column, hints: Cells, notes: Heading, options: FileOptions, meanings: dict[Heading, list[Column]]
) -> np.ndarray:
    """Add the meanings of the column's cells to `meanings`, and give each cell's position among them."""
    texts, which = hints.distinct()
    found = [meaning_of(column, text, notes, options.unit) for text in texts.tolist()]
    # A unit that stands beside some values counts for those without one.
    stated = {meaning for meaning, text in zip(found, texts.tolist(), strict=True) if interpret(text).unit}
    if len({meaning.unit for meaning in stated}) > 1 and options.unit:
        stated = set()
    for place, text in enumerate(texts.tolist()):
        if stated and not interpret(text).unit:
            found[place] = next(iter(stated)) if len(stated) == 1 else found[place]
    for meaning in dict.fromkeys(found):
        meanings[meaning].append(column)
    return np.array([list(meanings).index(meaning) for meaning in found], np.int16)[which]
