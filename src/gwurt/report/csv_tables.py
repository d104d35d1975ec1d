"""Tables as CSV that a spreadsheet opens without running anything."""

import pandas as pd

FORMULA_START = r"^(\s*[=+\-@]|[\t\r])"


def csv_text(table: pd.DataFrame) -> str:
    """Ten significant digits keep the last bits, which differ between processors, out of the file."""
    guarded = {
        name: table[name].str.replace(FORMULA_START, r"'\1", regex=True)
        for name in table.select_dtypes(include=["str", "object"])
    }
    return str(table.assign(**guarded).to_csv(index=False, float_format="%.10g", lineterminator="\n"))
