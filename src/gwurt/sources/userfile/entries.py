"""Long and wide tables in one shape: a row for each cell that should hold a value."""

import numpy as np
import pandas as pd

from gwurt.sources.userfile.headings import Role
from gwurt.sources.userfile.layout import Layout
from gwurt.sources.userfile.table import Column, Table
from gwurt.sources.userfile.wells import pick_well, well_names


def list_entries(
    table: Table, layout: Layout, stem: str, wanted: str | None
) -> tuple[pd.DataFrame, list[str]]:
    """The entries and the wells. An entry has its `text`, `column`, `row` position and `well` position."""
    if len(layout.values) > 1:
        entries = pd.concat(
            _column_entries(table, column, well, skip_empty=True) for well, column in enumerate(layout.values)
        )
        wells = [column.name or f"column {column.number}" for column in layout.values]
    elif layout.station:
        codes, names = pd.factorize(well_names(table, layout.station))
        entries, wells = _column_entries(table, layout.values[0], codes), names.tolist()
    else:
        entries, wells = _column_entries(table, layout.values[0], 0), [_well_name(layout.values[0], stem)]
    if wanted in (None, "all"):
        return entries, wells
    well = pick_well(wells, str(wanted))
    return entries[entries["well"] == wells.index(well)].assign(well=0), [well]


def _column_entries(
    table: Table, column: Column, well: int | np.ndarray, skip_empty: bool = False
) -> pd.DataFrame:
    texts = table.rows[column.number]
    entries = texts.to_frame("text").assign(column=column.number, row=np.arange(len(texts)), well=well)
    # The gaps in a wide table are mostly dates of other wells, and not missing values.
    return entries[texts != ""] if skip_empty else entries


def _well_name(column: Column, stem: str) -> str:
    return column.name if column.heading.role == Role.UNKNOWN and len(column.name) > 2 else stem
