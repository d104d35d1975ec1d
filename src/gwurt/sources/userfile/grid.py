"""A file's cells as trimmed text, before anything is known of their meaning."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

# Rows become Arrow arrays in batches, so that a large file is never held as Python strings.
BATCH_ROWS = 5_000
REPLACEMENTS = {"[\ufeff\u200b\x00\x1a]": "", "[\xa0\u2009\u202f\r\n\t]+": " ", "−": "-"}
ODD_LETTER = r"[^ -~]"


@dataclass(frozen=True)
class Grid:
    cells: pd.DataFrame
    """Without empty rows and columns. Both are labelled with their number in the file, from 1."""
    separator: str | None = None
    """None for a worksheet."""
    remark: str = ""
    """What the user should know of how the file was opened."""


def cells_from_rows(rows: Iterable[tuple[int, list[str]]], row_word: str) -> pd.DataFrame:
    """Numbered rows of any length as a frame, whose index is named `row_word` for use in messages."""
    numbered = iter(rows)
    batches = []
    while batch := list(islice(numbered, BATCH_ROWS)):
        batches.append(_batch_cells(batch))
    cells = pd.concat(batches) if batches else pd.DataFrame()
    return cells.sort_index(axis="columns").fillna("").astype("str").rename_axis(row_word)


def _batch_cells(batch: list[tuple[int, list[str]]]) -> pd.DataFrame:
    lines = np.array([line for line, _ in batch])
    rows = pa.array([row for _, row in batch], pa.list_(pa.large_string()))
    texts = _tidy(rows.flatten())
    offsets = rows.offsets.to_numpy()
    filled = np.flatnonzero(pc.binary_length(texts).to_numpy())
    row_of = np.searchsorted(offsets, filled, side="right") - 1
    used_rows, used_columns = np.unique(row_of), np.unique(filled - offsets[row_of])
    starts, ends = offsets[used_rows], offsets[used_rows + 1]
    columns = {
        int(column) + 1: pd.array(texts.take(pa.array(starts + column, mask=starts + column >= ends)), "str")
        for column in used_columns
    }
    return pd.DataFrame(columns, index=lines[used_rows])


def _tidy(texts: pa.Array) -> pa.Array:
    if pc.any(pc.match_substring_regex(texts, ODD_LETTER)).as_py():
        for pattern, replacement in REPLACEMENTS.items():
            texts = pc.replace_substring_regex(texts, pattern, replacement)
        texts = pc.utf8_normalize(texts, "NFC")
    return pc.utf8_trim_whitespace(texts)
