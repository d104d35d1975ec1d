"""The files of DWD's weather stations (`produkt_klima_tag_*.txt` and its kin), as users download them."""

import zipfile
import zlib
from pathlib import Path, PurePosixPath

from gwurt.errors import InputError
from gwurt.sources.userfile.options import SIZE_LIMIT

SIGNATURE = r"(?i)stations_id.*mess_datum|deutscher wetterdienst|\bdwd\b"  # in a header, or a note above it
# What the codes in the header stand for, daily and monthly.
LEGEND = {
    "RSK": "precipitation (mm)",
    "RS": "precipitation (mm)",
    "MO_RR": "precipitation (mm)",
    "TMK": "mean temperature (°C)",
    "MO_TT": "mean temperature (°C)",
}


def packed_product(path: Path) -> str | None:
    """The table in a station's zip, where it lies among a dozen on the instruments. None for other files."""
    if not zipfile.is_zipfile(path):
        return None
    try:
        with zipfile.ZipFile(path) as archive:
            products = [member for member in archive.infolist() if _is_product(member)]
            return archive.read(products[0]).decode("latin-1") if len(products) == 1 else None
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise InputError("the file is damaged, incomplete or locked with a password.") from error


def _is_product(member: zipfile.ZipInfo) -> bool:
    name = PurePosixPath(member.filename.lower())
    return name.match("produkt_*.txt") and member.file_size <= SIZE_LIMIT
