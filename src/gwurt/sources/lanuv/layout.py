"""Opening the table in an archive, in the layout of 2026 or that of 2021."""

import csv
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple

from gwurt.errors import PortalError

LONGEST_LINE = 1 << 16
# A few broken rows are left out and counted. More than this share means that the layout has changed.
TOLERATED_SHARE = 0.01


class Table(NamedTuple):
    body: IO[bytes]  # what follows the header
    columns: list[str]
    quoted: bool  # 2021 quotes every value. 2026 quotes none, so a quotation mark in it is text.
    size: int


@contextmanager
def open_table(path: Path, name: str, required: Sequence[str]) -> Iterator[Table]:
    """The first `.csv` of the archive, as a stream. zipfile checks its CRC when the stream ends."""
    try:
        with zipfile.ZipFile(path) as archive:
            member = _first_csv(archive, name)
            with archive.open(member) as body:
                header = decode(body.readline(LONGEST_LINE)).removeprefix("\ufeff").strip()
                columns = [column.strip().lower() for column in next(csv.reader([header], delimiter=";"))]
                if missing := [column for column in required if column not in columns]:
                    raise PortalError(f"{name} has an unknown layout: it has no column {', '.join(missing)}")
                start = body.tell()
                quoted = b';"' in (first := body.readline(LONGEST_LINE)) and first.count(b'"') > 2
                body.seek(start)
                yield Table(body, columns, quoted, member.file_size - start)
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError) as error:
        raise PortalError(f"{name} is {_what_instead(path)}") from error


def check_broken_rows(name: str, broken: int, rows: int) -> None:
    if broken > TOLERATED_SHARE * rows:
        raise PortalError(f"{name} has an unknown layout: {broken:,} of its {rows:,} rows cannot be read")


def decode(text: bytes) -> str:
    try:
        return text.decode()
    except UnicodeDecodeError:
        return text.decode("cp1252", errors="replace")


def _first_csv(archive: zipfile.ZipFile, name: str) -> zipfile.ZipInfo:
    for member in archive.infolist():
        if member.filename.lower().endswith(".csv") and not member.filename.startswith("__MACOSX"):
            return member
    raise PortalError(f"{name} holds no .csv file")


def _what_instead(path: Path) -> str:
    with path.open("rb") as file:
        is_page = file.read(256).lstrip().startswith(b"<")
    return "an HTML page, not a zip archive" if is_page else "a corrupt or incomplete zip archive"
