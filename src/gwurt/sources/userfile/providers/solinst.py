"""Solinst Levelogger: the CSV export, which names each channel's unit above the table, and the .xle file."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa

from gwurt.sources.userfile.cells import Cells
from gwurt.sources.userfile.grid import Grid
from gwurt.sources.userfile.providers import parts
from gwurt.sources.userfile.table import Table
from gwurt.sources.userfile.vocabulary import words

NAME = "Solinst"
SIGNATURE = r"^Serial_number:[\s\S]*^Date;Time;|<Body_xle"
TIMES = {"date": parts.DATE, "time": parts.CLOCK}


def read(grid: Grid) -> Table:
    if any("<Body_xle" in cell for row in grid.head for cell in row):
        return _read_xle(grid)
    header = parts.header_row(grid, "Date")
    notes = "\n".join(parts.lines(grid, slice(header)))
    channels = re.findall(r"(?im)^(.+)\n(?:Unit:?[; ]*)(.+)", notes)
    layout = {words(name): parts.described(f"{name} [{unit}]") for name, unit in channels} or {
        "level": parts.described("level")
    }
    return parts.table_of(grid, grid.head[header], slice(header + 1, None), TIMES | layout)


def _read_xle(grid: Grid) -> Table:
    text = "\n".join(
        " ".join(filter(None, row)) if grid.separator == " " else str(grid.separator).join(row)
        for row in grid.rows(slice(None))
    )
    head, _, data = text.partition("<Data>")
    name, unit = (
        re.search(rf"(?s)<Ch1_data_header>.*?<{tag}>(.*?)<", head) for tag in ("Identification", "Unit")
    )
    channel = f"{name[1] if name else 'level'} [{unit[1] if unit else ''}]"
    logs = re.findall(r"(?s)<Date>(.*?)<.*?<Time>(.*?)<.*?<ch1>(.*?)<", data)
    codes = np.arange(len(logs))
    columns = [
        Cells(pa.array([log[n].strip() for log in logs], pa.string()), codes, codes + 1, "log")
        for n in range(3)
    ]
    layout = TIMES | {words(channel): parts.described(channel)}
    return parts.table_of(replace(grid, columns=columns), ["Date", "Time", channel], slice(None), layout)
