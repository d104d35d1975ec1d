"""Fetching archives. A file takes its final name only once it has been read from end to end."""

import glob
from pathlib import Path

import requests
from filelock import FileLock

from gwurt.errors import PortalError
from gwurt.progress import progress_bar, say
from gwurt.sources.lanuv.archives import Record, current_record, describe, save_record, stat_of
from gwurt.sources.lanuv.client import request, with_retries
from gwurt.sources.lanuv.settings import Portal
from gwurt.storage import PARTIAL_SUFFIX, replacing

SIGNS = ("ETag", "Last-Modified", "Content-Length")


class _SameBytes(Exception):
    """Leaves the old file, and its date, in place."""


def fetch(portal: Portal, name: str, *, refresh: bool = False) -> Record:
    """Make sure that the archive is on disk. With `refresh`, also that it is the server's current one."""
    if not portal.is_remote:
        return _from_folder(portal, name)
    portal.raw_folder.mkdir(parents=True, exist_ok=True)
    with FileLock(portal.raw_folder / f".{name}.lock"):
        for leftover in portal.raw_folder.glob(f".{glob.escape(name)}.*{PARTIAL_SUFFIX}"):
            leftover.unlink(missing_ok=True)
        known = current_record(portal, name)
        if known and not refresh:
            return known
        return with_retries(portal, name, lambda: _download_if_changed(portal, name, known))


def _from_folder(portal: Portal, name: str) -> Record:
    record = current_record(portal, name)
    if record is None:
        raise PortalError(
            f"{portal.archive_folder / name} is missing; put it there, or correct portal.url, "
            "portal.periods or the file names in the config"
        )
    return record


def _download_if_changed(portal: Portal, name: str, known: Record | None) -> Record:
    # The headers are compared here, since a server's own 304 may look at the date alone.
    if known:
        with request(portal, "HEAD", name) as response:
            if _shows_no_change(response, known):
                return known
    with request(portal, "GET", name) as response:
        response.raise_for_status()
        if known and _shows_no_change(response, known):
            return known
        record = _store(portal, name, response, known)
    record = record.model_copy(
        update={"signs": _lasting_signs(response), "stat": stat_of(portal.raw_folder / name)}
    )
    save_record(portal, record)
    return record


def _signs(response: requests.Response) -> dict[str, str]:
    return {header: response.headers[header] for header in SIGNS if header in response.headers}


def _lasting_signs(response: requests.Response) -> dict[str, str]:
    """A date from the very second of the download says nothing about a change later in that second."""
    signs = _signs(response)
    if "ETag" not in signs and signs.get("Last-Modified") in (None, response.headers.get("Date")):
        return {}
    return signs


def _shows_no_change(response: requests.Response, known: Record) -> bool:
    return response.ok and bool(known.signs) and _signs(response) == known.signs


def _store(portal: Portal, name: str, response: requests.Response, known: Record | None) -> Record:
    try:
        with replacing(portal.raw_folder / name) as scratch:
            _stream(response, scratch, name)
            _check(portal, name, scratch, replaces=known is not None)
            record = describe(scratch, name)
            if known and record.sha256 == known.sha256:
                record = known
                raise _SameBytes
    except _SameBytes:
        return record
    say(f"Downloaded {name} ({record.stat[0] / 1e6:.1f} MB)")
    return record


def _stream(response: requests.Response, path: Path, name: str) -> None:
    length = response.headers.get("Content-Length", "")
    total = int(length) if length.isdecimal() else None
    with path.open("wb") as file, progress_bar(name, total, unit="B") as bar:
        for chunk in response.iter_content(1 << 20):
            bar.update(file.write(chunk))


def _check(portal: Portal, name: str, path: Path, replaces: bool) -> None:
    # Imported late: an update with nothing new needs no numeric stack.
    from gwurt.sources.lanuv.levels import scan_levels
    from gwurt.sources.lanuv.stations import read_stations

    if name == portal.stations_file:
        rows = len(read_stations(path, name))
    else:
        rows = sum(len(block) for block in scan_levels(path, name))
    if replaces and not rows:
        raise PortalError(f"the portal's new {name} is empty")
