"""Telling gwurt's simulated archives from measurements, wherever one turns up."""

import zipfile
from pathlib import Path

SIMULATED_MARK = b"SIMULATED by gwurt. Not measurements."  # the zip's comment


def is_simulated(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return archive.comment == SIMULATED_MARK
    except zipfile.BadZipFile:
        return False
