"""Read a user's file into the table of readings, and say what was understood."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from gwurt.errors import InputError
from gwurt.remarks import Remark, remark
from gwurt.sources.readings import READING_COLUMNS
from gwurt.sources.userfile.annual import as_annual
from gwurt.sources.userfile.delimited import read_delimited
from gwurt.sources.userfile.entries import list_entries
from gwurt.sources.userfile.grid import Grid
from gwurt.sources.userfile.layout import Layout, find_layout
from gwurt.sources.userfile.messages import count, listing
from gwurt.sources.userfile.options import FileOptions
from gwurt.sources.userfile.repeats import drop_repeats
from gwurt.sources.userfile.reshaping import upright_table
from gwurt.sources.userfile.stray_rows import check_stray_rows, is_aside
from gwurt.sources.userfile.times import Times, find_time_columns, is_dated, read_times
from gwurt.sources.userfile.unpacking import is_workbook, load
from gwurt.sources.userfile.values import read_levels
from gwurt.sources.userfile.wells import check_one_well, pick_well
from gwurt.sources.userfile.workbook import read_workbook

NO_OPTIONS = FileOptions()


@dataclass(frozen=True)
class UserFile:
    readings: pd.DataFrame
    """As `gwurt.sources.readings` describes, sorted by well and date."""
    wells: list[str]
    """Every well in file order, also one without a usable reading."""
    level_label: Remark
    """An axis label with its unit."""
    understood: tuple[Remark, ...]
    """How the file was read."""
    doubts: dict[str, tuple[Remark, ...]] = field(default_factory=dict)
    """What needs a look, for the wells that have any."""
    positions: dict[str, tuple[float, float]] = field(default_factory=dict)
    """Latitude and longitude, for the wells that the file places."""


def read_user_file(
    path: Path, options: FileOptions = NO_OPTIONS, *, first_month: int = 11, wells: Sequence[str] = ()
) -> UserFile:
    """A wrong or ambiguous file raises InputError, with the cause and the option that settles it."""
    try:
        file = _interpret(_open(path, options), _stem(path), options)
        if not wells:
            return file
        names = [pick_well(file.wells, well) for well in wells]
        return replace(file, readings=file.readings[file.readings["station_id"].isin(names)], wells=names)
    except InputError as error:
        raise type(error)(f"{path.name}: {error}") from error.__cause__


def _open(path: Path, options: FileOptions) -> Grid:
    content = load(path)
    if is_workbook(content):
        return read_workbook(content, options.sheet)
    return read_delimited(content, options.encoding)


def _stem(path: Path) -> str:
    packed = path.suffix.lower() in (".gz", ".zip") and path.stem.lower().endswith((".csv", ".tsv", ".txt"))
    return Path(path.stem).stem if packed else path.stem


def _interpret(grid: Grid, stem: str, options: FileOptions) -> UserFile:
    whole = upright_table(grid, options.date_column)
    time_columns = find_time_columns(whole, options.date_column)
    dated = is_dated(whole, time_columns.main) & ~is_aside(whole, time_columns.main)
    table = replace(whole, rows=whole.rows[dated])
    times = read_times(table, time_columns, options)
    layout = find_layout(table, time_columns.used, options)
    strays = check_stray_rows(whole, dated, time_columns.main, layout)

    entries, wells = list_entries(table, layout, stem, options.well)
    levels = read_levels(entries, table, layout, options)
    times = _annual_if_yearly(times)
    readings = levels.readings.assign(date=times.stamps[levels.readings["row"]])
    pooled = len(layout.values) == 1 and not layout.station and not options.station_column
    if pooled:
        check_one_well(table, layout.unused, readings)
    readings, repeats = drop_repeats(readings, options.duplicates, pooled and bool(layout.unused))

    sentences = [
        grid.remark,
        table.remark,
        times.remark,
        _describe_columns(layout, wells),
        *levels.remarks,
        _describe_rows(readings, layout, [*levels.dropped, *repeats, *strays]),
    ]
    return UserFile(
        _finish(readings, wells, times.annual),
        wells,
        remark(
            "level_axis",
            datum=levels.label[9:-1] if levels.label.startswith("Level (m ") else "",
            from_ground="ground" in levels.label,
        ),
        (remark("read_as", text=" ".join(filter(None, sentences))),),
    )


def _annual_if_yearly(times: Times) -> Times:
    if times.annual or not (annual := as_annual(times.stamps)):
        return times
    stamps, remark = annual
    return Times(stamps, True, f"{times.remark} {remark}")


def _finish(readings: pd.DataFrame, wells: list[str], annual: bool) -> pd.DataFrame:
    readings = readings.sort_values(["well", "date"], ignore_index=True)
    station_ids = pd.array(wells, dtype="str").take(readings["well"].to_numpy())
    return readings.assign(station_id=station_ids, annual=annual)[READING_COLUMNS]


def _describe_columns(layout: Layout, wells: list[str]) -> str:
    if len(layout.values) > 1:
        text = f"Values of {count(len(wells), 'well')}, a column each: {listing(wells, most=3)}"
    else:
        text = f"Values from {layout.values[0].label}"
    if layout.station:
        text += f", {count(len(wells), 'well')} from {layout.station.label}"
    if layout.passed_over:
        text += f"; not used: {listing(column.name or column.number for column in layout.passed_over)}"
    return text + "."


def _describe_rows(readings: pd.DataFrame, layout: Layout, dropped: list[str]) -> str:
    dry = int(readings["dry"].sum())
    text = f"Used {count(len(readings) - dry, 'value' if len(layout.values) > 1 else 'row')}"
    if dry:
        dropped = [f"{count(dry, 'dry reading')} (noted as dry, never averaged in)", *dropped]
    return f"{text}; dropped {', '.join(dropped) or 'none'}."
