"""Where the portal is and what its files are called."""

from pydantic import Field

from gwurt.settings import Settings

LANUV_URL = "https://www.opengeodata.nrw.de/produkte/umwelt_klima/wasser/grundwasser/hygrisc/"


class SimulatedPortal(Settings):
    scale: float = Field(1.0, gt=0)
    """The size, as a share of the whole state."""
    seed: int = Field(0, ge=0)
    """The seed of the simulated data."""


class Portal(Settings):
    url: str = LANUV_URL
    """An http(s) address, or a folder of archives already downloaded."""
    stations_file: str = "OpenHygrisC_gw-messstelle_EPSG25832_CSV.zip"
    """The name of the station archive."""
    levels_file: str = "OpenHygrisC_gw-wasserstand_{period}_EPSG25832_CSV.zip"
    """The name of a level archive, with `{period}` for its years."""
    periods: tuple[str, ...] = ("1900-1969", "1970-1989", "1990-1999", "2000-2009", "2010-2019", "2020-2029")
    """The periods of the level archives. `gwurt update` finds later ones."""
    timeout: float = Field(60.0, gt=0)
    """Seconds to wait for the server's next bytes."""
    retries: int = Field(4, ge=0)
    """Further attempts after a failed download."""
    simulated: SimulatedPortal | None = None
    """Generate a simulated portal in the folder `url`."""
