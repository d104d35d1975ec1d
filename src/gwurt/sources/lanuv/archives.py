"""Which archives a study needs, and what is known about those on disk. Never touches the network."""

import zipfile
from datetime import UTC, datetime
from pathlib import Path

from pydantic import BaseModel, ValidationError

from gwurt.errors import PortalError
from gwurt.sources.lanuv.settings import Portal
from gwurt.storage import sha256, write_text

SIMULATED_MARK = b"SIMULATED by gwurt. Not measurements."
TRUTH_FILE = "simulated_truth.csv"


class Record(BaseModel):
    """Kept as JSON in the portal's raw folder, one for each archive."""

    format: int = 1
    name: str
    sha256: str
    retrieved: str
    simulated: bool = False
    signs: dict[str, str] = {}  # the HTTP headers that would show a change
    stat: tuple[int, int, int]  # while this holds, the checksum need not be taken again


def known_periods(portal: Portal) -> list[str]:
    """The configured periods, and any later ones whose archive is at hand."""
    folder = portal.archive_folder
    on_disk = {portal.period_of(path.name) for path in folder.iterdir()} if folder.is_dir() else set()
    return sorted({*portal.periods, *later_periods(portal, {period for period in on_disk if period})})


def later_periods(portal: Portal, periods: set[str]) -> set[str]:
    last = max(years_of(period)[1] for period in portal.periods)
    return {period for period in periods if years_of(period)[1] > last}


def years_of(period: str) -> tuple[int, int]:
    return int(period[:4]), int(period[5:])


def overlaps(period: str, first: int | None, last: int | None) -> bool:
    """Archives may be cut by calendar or by hydrological year, so a year on either side counts too."""
    start, end = years_of(period)
    return (first is None or end >= first - 1) and (last is None or start <= last + 1)


def current_record(portal: Portal, name: str) -> Record | None:
    """The record of the archive as it is on disk now, or None without one."""
    path = portal.archive_folder / name
    if not path.is_file():
        return None
    try:
        stored = Record.model_validate_json(_record_path(portal, name).read_bytes())
    except (FileNotFoundError, ValidationError):
        stored = None
    if stored and stored.stat == stat_of(path):
        return stored
    found = describe(path, name)
    record = (
        stored.model_copy(update={"stat": found.stat}) if stored and stored.sha256 == found.sha256 else found
    )
    save_record(portal, record)
    return record


def describe(path: Path, name: str) -> Record:
    return Record(
        name=name,
        stat=stat_of(path),
        sha256=sha256(path),
        retrieved=datetime.fromtimestamp(path.stat().st_mtime, UTC).date().isoformat(),
        simulated=is_simulated(path),
    )


def is_simulated(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return archive.comment == SIMULATED_MARK
    except zipfile.BadZipFile as error:
        raise PortalError(f"{path} is not a whole zip archive; replace or delete it") from error


def stat_of(path: Path) -> tuple[int, int, int]:
    stat = path.stat()
    return stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns


def save_record(portal: Portal, record: Record) -> None:
    write_text(_record_path(portal, record.name), record.model_dump_json(indent=1))


def _record_path(portal: Portal, name: str) -> Path:
    return portal.raw_folder / f"{name}.json"
