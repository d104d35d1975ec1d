"""The tables of Arnold and Reinschlüssel (2024), arXiv:2404.06205, to set beside our numbers."""

from pathlib import Path
from typing import Literal

import pandas as pd

Table = Literal["critical_values", "groundwater_results", "path_tests", "size_and_power"]


def published_table(name: Table) -> pd.DataFrame:
    """One table as printed. P-values stay text, since some are bounds such as `<1e-6`."""
    return pd.read_csv(Path(__file__).with_name(f"{name}.csv"), dtype={"pvalue": str})
