"""Where the portal is and what its files are called."""

import hashlib
import re
from pathlib import Path
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from gwurt.settings import Settings

LANUV_URL = "https://www.opengeodata.nrw.de/produkte/umwelt_klima/wasser/grundwasser/hygrisc/"
PERIOD = r"[0-9]{4}-[0-9]{4}"


def _check_period(period: str) -> str:
    if not re.fullmatch(PERIOD, period):
        raise ValueError(f"a period looks like 2010-2019, not {period!r}")
    return period


def _check_file_name(name: str) -> str:
    if not re.fullmatch(r"\w[\w .()+-]*", name.replace("{period}", "period")):
        raise ValueError(f"{name!r} is not a plain file name")
    return name


def without_password(url: str) -> str:
    """Reports and logs get passed around."""
    return re.sub(r"(?<=://)[^/]*@", "", url, count=1)


FileName = Annotated[str, AfterValidator(_check_file_name)]
Period = Annotated[str, AfterValidator(_check_period)]


class SimulatedPortal(Settings):
    scale: float = Field(1.0, gt=0, le=10)
    """The size, as a share of the whole state."""
    seed: int = Field(0, ge=0)
    """The seed of the simulated data."""


class Portal(Settings):
    url: str = Field(LANUV_URL, min_length=1)
    """An http(s) address, or a folder of archives already downloaded."""
    stations_file: FileName = "OpenHygrisC_gw-messstelle_EPSG25832_CSV.zip"
    """The name of the station archive."""
    levels_file: FileName = "OpenHygrisC_gw-wasserstand_{period}_EPSG25832_CSV.zip"
    """The name of a level archive, with `{period}` for its years."""
    periods: tuple[Period, ...] = Field(
        ("1900-1969", "1970-1989", "1990-1999", "2000-2009", "2010-2019", "2020-2029"), min_length=1
    )
    """The periods of the level archives. `gwurt update` finds later ones."""
    timeout: float = Field(60.0, gt=0)
    """Seconds to wait for the server's next bytes."""
    retries: int = Field(4, ge=0)
    """Further attempts after a failed download."""
    simulated: SimulatedPortal | None = None
    """Generate a simulated portal in the folder `url`."""

    @model_validator(mode="after")
    def _check_url(self) -> Self:
        if "://" in self.url and not self.is_remote:
            raise ValueError("url must start with http:// or https://, or be a folder")
        if self.simulated and self.is_remote:
            raise ValueError("a simulated portal needs a folder as its url")
        return self

    @property
    def is_remote(self) -> bool:
        return self.url.lower().startswith(("http://", "https://"))

    @property
    def key(self) -> str:
        """Keeps the files of different portals apart, so that a mirror never passes for LANUV."""
        url = self.url.rstrip("/")
        return "lanuv" if url == LANUV_URL.rstrip("/") else hashlib.sha256(url.encode()).hexdigest()[:10]

    @property
    def raw_folder(self) -> Path:
        return Path("data/raw") / self.key

    @property
    def archive_folder(self) -> Path:
        return self.raw_folder if self.is_remote else Path(self.url).expanduser()

    def address(self, name: str) -> str:
        return f"{self.url.rstrip('/')}/{name}"

    def public_address(self, name: str) -> str:
        return without_password(self.address(name))

    def levels_name(self, period: str) -> str:
        return self.levels_file.replace("{period}", period)

    def period_of(self, name: str) -> str | None:
        pattern = re.escape(self.levels_file).replace(re.escape("{period}"), f"({PERIOD})")
        match = re.fullmatch(pattern, name)
        return match[1] if match and match.groups() else None
