"""Tables as CSV that a spreadsheet opens without running anything."""

from pathlib import Path

import pandas as pd

FORMULA_START = r"\s*[=+\-@]|[\t\r]"


def csv_text(table: pd.DataFrame) -> str:
    """Ten significant digits keep the last bits, which differ between processors, out of the file."""
    guarded = {name: _guarded(table[name]) for name in table.select_dtypes(include="str")}
    return str(table.assign(**guarded).to_csv(index=False, float_format="%.10g", lineterminator="\n"))


def read_csv(path: Path, columns: dict[str, str]) -> pd.DataFrame:
    """These columns of a file written by `csv_text`, with their text as it was."""
    table = pd.read_csv(path, usecols=list(columns), dtype=columns, keep_default_na=False)
    for name in table.select_dtypes(include="str"):
        is_guarded = table[name].str.match(f"'+(?:{FORMULA_START})")
        table[name] = table[name].mask(is_guarded, table.loc[is_guarded, name].str[1:])
    return table


def _guarded(text: pd.Series) -> pd.Series:
    # Text that only looks guarded gets an apostrophe too, so that reading can always take one off.
    risky = text.str.match(f"'*(?:{FORMULA_START})")
    return text.mask(risky, "'" + text[risky])
