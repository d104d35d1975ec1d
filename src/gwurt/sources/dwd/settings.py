"""Where DWD's files are."""

from pathlib import Path
from typing import Literal

from pydantic import Field

from gwurt.sources.download.origin import Origin, Record, Survey
from gwurt.sources.dwd.files import read_averages, subfolder_of

DWD_URL = "https://opendata.dwd.de/climate_environment/CDC/regional_averages_DE/monthly/"


class Dwd(Origin):
    PROVIDER = "dwd"
    SECTION = "weather"

    url: str = Field(DWD_URL, min_length=1)
    """An http(s) address, or a folder with DWD's 24 files."""

    def path(self, name: str) -> Path:
        """A user's folder is flat, or has the server's subfolders."""
        nested = self.folder / subfolder_of(name) / name
        return nested if not self.is_remote and nested.is_file() else self.folder / name

    def address(self, name: str) -> str:
        return super().address(f"{subfolder_of(name)}/{name}") if self.is_remote else str(self.path(name))

    def kind_of(self, record: Record) -> Literal["dwd", "weather"]:
        return "weather" if record.simulated else "dwd"

    def survey(self, path: Path, name: str) -> Survey:
        averages = read_averages(path, name)
        rows = zip(*averages.regions.values(), strict=True)
        return Survey(sum(any(value is not None for value in row) for row in rows), averages.simulated)

    def says_the_same(self, old: Path, new: Path, name: str) -> bool:
        """The title line ends in the day on which the file was written."""
        return read_averages(old, name) == read_averages(new, name)
