"""The text files of Diver (.mon, .csv) and Solinst (.lev) loggers, with a section for each channel."""

import re

import numpy as np

from gwurt.sources.userfile.grid import Grid
from gwurt.sources.userfile.headings import Heading
from gwurt.sources.userfile.providers import parts
from gwurt.sources.userfile.table import Table
from gwurt.sources.userfile.vocabulary import words

NAME = "Diver / Solinst"
SIGNATURE = r"^Data file for DataLogger[\s\S]*^\[Channel 1"


def read(grid: Grid) -> Table:
    lines = parts.lines(grid, slice(len(grid.head)))
    start = next(
        (place for place, line in enumerate(lines) if re.match(r"\d+[-/.]\d+[-/.]\d+", line)), len(lines)
    )
    names = ["Date", "Time"] if grid.separator == " " else ["Date"]
    layout: dict[str, Heading] = {"date": parts.DATE, "time": parts.CLOCK}
    # The sections "from data header" come last, and describe the values below them.
    sections = dict(re.findall(r"(?i)\[Channel (\d+)[^\]]*\]([^\[]*)", "\n".join(lines[:start])))
    # An export has a header, which names what was worked out from the channels.
    exported = grid.head[start - 1][1:] if lines[start - 1].lower().startswith("date/time;") else []
    channels = exported or [_channel(parts.facts(section.splitlines(), "=")) for section in sections.values()]
    for name in channels:
        names.append(name)
        layout[words(name)] = parts.described(re.sub(r"(?i)cm ?H2O", "cm", name))
    ends = grid.columns[0].match("END.*")
    rows = np.flatnonzero(~ends & (np.arange(len(grid)) >= start))
    return parts.table_of(grid, names, rows, layout)


def _channel(said: dict[str, str]) -> str:
    """A Diver gives the unit only after the numbers of its range."""
    unit = said.get("unit") or (said.get("range") or said.get("reference level") or "").lstrip(
        "-+0123456789.,; "
    )
    return f"{said.get('identification', 'channel')} [{unit}]"
