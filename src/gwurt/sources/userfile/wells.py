"""Which well each row of a long table belongs to."""

import numpy as np
import pandas as pd

from gwurt.errors import InputError
from gwurt.sources.userfile.cells import DATE, DECIMAL, NUMBER, Cells
from gwurt.sources.userfile.headings import Role, interpret
from gwurt.sources.userfile.messages import listing, quote, setting
from gwurt.sources.userfile.numbers import rough_numbers
from gwurt.sources.userfile.table import Column, Table
from gwurt.sources.userfile.vocabulary import words

# How many times further the level must move between groups of rows than within them, to hint at or show wells.
HINTING_JUMP, PLAIN_JUMP = 2, 8


def same_well(name: str) -> str:
    """What names of one well have in common."""
    return "".join(name.casefold().split())


def by_well(names: Cells) -> tuple[list[str], np.ndarray]:
    """The wells as first spelled, and each row's position among them."""
    spellings, which = names.distinct()
    texts = spellings.tolist()
    wells = pd.factorize(np.array([same_well(text) for text in texts], object))[0].astype(np.int32)
    return [texts[first] for first in np.unique(wells, return_index=True)[1]], wells[which]


def pick_wells(wells: list[str], wanted: list[str]) -> list[int]:
    exact = {same_well(well): place for place, well in enumerate(wells)}

    def pick(name: str) -> int:
        if same_well(name) in exact:
            return exact[same_well(name)]
        if len(found := [place for place, well in enumerate(wells) if words(well) == words(name)]) == 1:
            return found[0]
        raise InputError(
            f"there is no well {quote(name)}. Give {setting('well', 'NAME')} one of {listing(wells)}."
        )

    return [pick(name) for name in wanted]


def named_station(columns: list[Column]) -> Column | None:
    """The column whose heading, or whose leading zeros, show that it names the wells."""
    candidates = [column for column in columns if _names_wells(column)]
    if len(candidates) < 2:
        return next(iter(candidates), None)
    best = min(candidates, key=lambda column: (column.role != Role.STATION, "name" in words(column.name)))
    counts = {column: len(set(map(same_well, column.cells.unique()))) for column in candidates}
    if finer := [column for column in candidates if counts[column] > counts[best]]:
        raise InputError(
            f"{best.label} and {finer[0].label} divide the rows into different wells. "
            f"Choose one with {setting('station_column', 'NAME')}."
        )
    return best


def _names_wells(column: Column) -> bool:
    cells = column.cells
    if column.name and column.role not in (Role.STATION, Role.LABEL):
        return column.role == Role.UNKNOWN and cells.mostly(r"0\d{5,}")
    if not column.number and column.role == Role.STATION:
        return True
    if not cells.filled().any() or cells.mostly(rf"{DECIMAL}|\d\d?:.*"):
        return False
    repeated = 2 * len(cells.unique()) <= len(cells)
    if not column.name and column.role != Role.STATION:
        return repeated and column.number == 1 and not cells.mostly(r"-?\d{1,4}")
    # "Pegel" is a well, or its level; "id" is of a well, or of a row.
    return repeated or (column.role == Role.STATION and not cells.mostly(r"-?\d{1,5}"))


def well_names(table: Table, station: Column) -> Cells:
    names = station.cells
    if not (filled := names.filled()).all():
        # A grouped export names each well once, on its first row.
        if not filled[0] or len(names.unique()) < filled.sum():
            raise InputError(f"{names.place} {names[~filled].places[0]} names no well in {station.label}.")
        names = names[np.flatnonzero(filled)[filled.cumsum() - 1]]
    for screen in table.with_role(Role.SCREEN):
        if screen is not station and len(screen.cells.unique()) > 1:
            names = names.joined(screen.cells, "-")
    return names


def divides_wells(column: Column, names: Cells | None, stamps: np.ndarray, values: Column) -> bool:
    """Whether a column under any heading tells apart wells that `names` would pool. In doubt, ask."""
    cells = column.cells
    if cells.mostly(f"{DECIMAL}|{DATE}") or (
        column.role in (Role.MEASURE, Role.VALUE) and cells.mostly(NUMBER)
    ):
        return False
    if 2 * len(cells.sample().unique()) > len(cells) or len(texts := cells.unique()) < 2:
        return False
    wells = by_well(names)[1] if names else np.zeros(len(cells), np.int32)
    groups = by_well(names.joined(cells, "|") if names else cells)[1]
    count, sizes = groups.max() + 1, np.bincount(groups)
    kinds = {interpret(text).role for text in texts[:100] if not interpret(text).names_a_well}
    if count == wells.max() + 1 or np.median(sizes) < 3 or kinds & {Role.VALUE, Role.OTHER}:
        return False
    rows = pd.DataFrame(
        {"well": wells, "date": stamps, "group": groups, "level": rough_numbers(values.cells)}
    )
    rows = rows.dropna().sort_values(["well", "date"], kind="stable")
    switches = (rows["group"].diff() != 0) & (rows["well"].diff() == 0)
    clashes = rows.duplicated(["well", "date"]).sum()
    shared_dates = clashes > 0.1 * len(rows) and rows.duplicated(["group", "date"]).sum() < 0.2 * clashes
    interleaved = switches.sum() > 3 * count
    one_after_another = np.count_nonzero(np.diff(groups)) < 2 * count
    sure = bool(shared_dates or (interleaved and one_after_another))
    doubt = False
    # Whole centimetres also repeat, and so do the seasons.
    if (
        not sure
        and np.median(sizes) >= 5
        and cells.filled().all()
        and (count <= 12 or not cells.mostly(r"-?\d{1,4}"))
    ):
        by_group = rows.groupby("group")["level"]
        jump, within = rows["level"].diff().abs()[switches].median(), by_group.diff().abs().mean()
        seasonal = (
            len(rows.groupby(["group", rows["date"].dt.month])) <= 14 * (wells.max() + 1) and interleaved
        )
        like_ids = cells.mostly(r"\D.*\d.*|\d{5,}") and interleaved and not seasonal
        plain = jump > PLAIN_JUMP * (within if interleaved else max(within, by_group.std().mean())) > 0
        hinted = jump > HINTING_JUMP * within > 0 and interleaved and not seasonal
        balanced = sizes.min() > sizes.max() / 4
        sure = interleaved and balanced and (plain or (hinted and like_ids))
        doubt = plain or hinted or (like_ids and balanced and switches.mean() > 0.9)
    if (doubt and not sure) or (sure and (column.role == Role.OTHER or not column.number or "" in texts)):
        choice = setting("station_column", quote(column.key))
        raise InputError(
            f"{column.label} seems to name different wells: {listing(texts)}. Give {choice}, or else none."
        )
    return sure
