"""What a report says it was made from."""

import re
from contextlib import suppress
from functools import cache
from importlib.metadata import PackageNotFoundError, requires, version

from gwurt import __version__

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


def _installed(names: tuple[str, ...]) -> dict[str, str]:
    found = {}
    for name in names:
        with suppress(PackageNotFoundError):
            found[name] = version(name)
    return found
