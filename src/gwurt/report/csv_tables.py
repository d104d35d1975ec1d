"""Tables as CSV that a spreadsheet opens without running anything."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

FORMULA_START = r"[ \n]*[=+\-@\t\r]"


def csv_text(table: pd.DataFrame) -> str:
    """Ten significant digits keep the last bits, which differ between processors, out of the file."""
    cells = (_cells(table[name]) for name in table)
    return "\n".join([",".join(table.columns), *map(",".join, zip(*cells, strict=True)), ""])


def read_csv(path: Path, columns: dict[str, str]) -> pd.DataFrame:
    """These columns of a file written by `csv_text`, with their text as it was."""
    table = pd.read_csv(path, usecols=list(columns), dtype=columns, keep_default_na=False)
    for name in table.select_dtypes(include="str"):
        is_guarded = table[name].str.match(f"'+(?:{FORMULA_START})")
        table[name] = table[name].mask(is_guarded, table.loc[is_guarded, name].str[1:])
    return table


def _cells(column: pd.Series) -> list[str]:
    """Each distinct value is formatted once, where `to_csv` would format every cell."""
    position, distinct = pd.factorize(column)
    write = "{:.10g}".format if column.dtype.kind == "f" else _text_cell if column.dtype == "str" else str
    # A missing value has position −1, and so takes the empty text at the end.
    return list(np.array([*map(write, distinct.tolist()), ""], object)[position])


def _text_cell(text: str) -> str:
    # Text that only looks guarded gets an apostrophe too, so that reading can always take one off.
    if re.match(f"'*(?:{FORMULA_START})", text):
        text = f"'{text}"
    return '"{}"'.format(text.replace('"', '""')) if re.search(r'[",\r\n]', text) else text
