"""What a report says it was made from."""

import re
from contextlib import suppress
from datetime import UTC, datetime
from functools import cache
from importlib.metadata import PackageNotFoundError, requires, version
from pathlib import Path
from typing import TYPE_CHECKING

from gwurt import __version__
from gwurt.storage import sha256

if TYPE_CHECKING:
    from gwurt.findings import Input

SHOWN = (
    "numpy",
    "scipy",
    "pandas",
    "numba",
    "pyarrow",
    "scikit-learn",
    "matplotlib",
    "geopandas",
    "snakemake",
)


def shown_versions() -> dict[str, str]:
    return {"gwurt": __version__, **_installed(SHOWN)}


@cache
def library_versions() -> dict[str, str]:
    """Of all that gwurt depends on."""
    try:
        needed = [line for line in requires("gwurt") or () if "extra ==" not in line]
    except PackageNotFoundError:  # run from a source tree that was never installed
        needed = list(SHOWN)
    return _installed(tuple(re.split(r"[^\w.-]", line)[0] for line in needed))


def file_input(name: str) -> "Input":
    """A user's file, named as in the config."""
    from gwurt.findings import Input  # brings the numeric stack

    path = Path(name).expanduser()
    changed = datetime.fromtimestamp(path.stat().st_mtime, UTC).date().isoformat()
    return Input(name=path.name, source=name, sha256=sha256(path), retrieved=changed)


def _installed(names: tuple[str, ...]) -> dict[str, str]:
    found = {}
    for name in names:
        with suppress(PackageNotFoundError):
            found[name] = version(name)
    return found
