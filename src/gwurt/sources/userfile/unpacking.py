"""From a path to the bytes of one table or workbook, within the size limit."""

import gzip
import io
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import IO

from gwurt.errors import InputError
from gwurt.sources.userfile.messages import listing
from gwurt.sources.userfile.options import SIZE_LIMIT

BLOCK_SIZE = 1 << 22
ZIP_MAGIC, GZIP_MAGIC, XLS_MAGIC = b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0"
TABLE_SUFFIXES = {".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xls", ".ods"}
DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, RuntimeError, UnicodeError)


def load(path: Path) -> bytes:
    """The file's content. A zip or gzip of one table gives that table."""
    if not path.is_file():
        raise InputError("this is a folder, not a file." if path.is_dir() else "there is no such file.")
    try:
        _check_size(path.stat().st_size)
        with path.open("rb") as file:
            content = _unpack(file)
        if content.startswith(ZIP_MAGIC):
            _check_workbook(zipfile.ZipFile(io.BytesIO(content)))
    except DAMAGE as error:
        raise InputError("the file is damaged, incomplete or locked with a password.") from error
    except OSError as error:
        raise InputError(f"the file cannot be read: {error.strerror}.") from error
    return content


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP_MAGIC, XLS_MAGIC))


def _unpack(file: IO[bytes]) -> bytes:
    magic = file.read(len(ZIP_MAGIC))
    if magic.startswith(GZIP_MAGIC):
        return _gunzip(file)
    if magic == ZIP_MAGIC:
        archive = zipfile.ZipFile(file)
        _check_size(_unpacked_size(archive))
        if not _holds_workbook(archive):
            member = _only_table(archive)
            with archive.open(member) as table:
                return table.read(member.file_size)
    file.seek(0)
    return file.read()


def _gunzip(file: IO[bytes]) -> bytes:
    file.seek(0)
    with gzip.open(file) as stream:
        # A gzip does not state its size reliably, so count before keeping anything.
        while stream.read(BLOCK_SIZE):
            _check_size(stream.tell())
        stream.seek(0)
        return stream.read()


def _only_table(archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    """The one table, whatever else is packed beside it. A .txt beside a .csv is taken for a note."""
    paths = [PurePosixPath(name) for name in archive.namelist()]
    tables = [path for path in paths if path.suffix.lower() in TABLE_SUFFIXES and path.name[0] != "."]
    tables = [path for path in tables if path.suffix.lower() != ".txt"] or tables
    if len(tables) != 1:
        found = f"several tables ({listing(tables)})" if tables else "no table"
        raise InputError(f"the archive holds {found}. Unpack it and name one file.")
    return archive.infolist()[paths.index(tables[0])]


def _holds_workbook(archive: zipfile.ZipFile) -> bool:
    return not {"[Content_Types].xml", "content.xml"}.isdisjoint(archive.namelist())


def _check_workbook(archive: zipfile.ZipFile) -> None:
    _check_size(_unpacked_size(archive))
    if not _holds_workbook(archive):
        raise InputError("the archive holds another archive. Unpack it and name one file.")


def _unpacked_size(archive: zipfile.ZipFile) -> int:
    return sum(member.file_size for member in archive.infolist())


def _check_size(size: int) -> None:
    if size > SIZE_LIMIT:
        raise InputError(
            "the file is larger than the limit of 1 GB, packed or unpacked. "
            "Split it by well, or export daily means."
        )
