"""The 24 files as one table of months for each region."""

import pandas as pd

from gwurt.errors import PortalError
from gwurt.sources.dwd.files import FILES, QUANTITIES, read_averages
from gwurt.sources.dwd.settings import Dwd


class RegionalAverages:
    """Of files that are on disk."""

    def __init__(self, origin: Dwd) -> None:
        self._files = {name: read_averages(origin.existing(name), name) for name in FILES}
        self.simulated = any(averages.simulated for averages in self._files.values())

    def months(self, region: str) -> pd.DataFrame:
        """NaN where a file lacks the year or has no value."""
        values: dict[str, dict[str, float | None]] = {quantity: {} for quantity in QUANTITIES}
        for name, averages in self._files.items():
            if region not in averages.regions:
                raise PortalError(f"{name} has no column for {region}")
            quantity, month = FILES[name]
            days = (f"{year}-{month:02}-01" for year in averages.years)
            values[quantity] |= zip(days, averages.regions[region], strict=True)
        table = pd.DataFrame(values, dtype=float)
        return table.set_axis(pd.DatetimeIndex(table.index, name="date")).sort_index()
