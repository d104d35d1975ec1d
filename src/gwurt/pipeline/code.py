"""The hash of the code that a step runs, found by following its imports. Snakemake sees only the rule."""

import ast
import hashlib
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from gwurt.pipeline.provenance import library_versions

PACKAGE = Path(__file__).parents[1]
STEPS = PACKAGE / "pipeline/steps"
# Parsing only these statements takes a tenth of the time of parsing whole modules.
IMPORT = re.compile(r"^ *(from (?:gwurt|\.)[\w.]* import (?:\([^)]*\)|.*)|import gwurt.*)", re.MULTILINE)
BY_NAME = re.compile(r"\b(import_module|iter_modules)\(")
# The one imports the step that is asked for, the other lists what it may import.
DISPATCHERS = (STEPS / "__main__.py", PACKAGE / "__init__.py")
NOT_DATA = ("__pycache__", "project")  # a wheel has the workflow and the starter files in `project`


@cache
def code_of(step: str) -> str:
    digest = hashlib.sha256(repr(library_versions()).encode())
    for path in files_of(step):
        digest.update(_checksum(path))
    return digest.hexdigest()[:16]


def files_of(step: str) -> list[Path]:
    """The modules that the step can import, their packages, and the data beside them."""
    modules, waiting = set(), [STEPS / "__main__.py", STEPS / f"{step}.py"]
    while waiting:
        if (module := waiting.pop()) not in modules:
            modules.add(module)
            waiting += _imported_by(module)
    folders = {module.parent for module in modules}
    return sorted(
        {*modules, PACKAGE / "__init__.py", *(path for folder in folders for path in _data(folder))}
    )


@cache
def _imported_by(module: Path) -> list[Path]:
    source = module.read_text(encoding="utf-8")
    found = [path for line in IMPORT.findall(source) for path in _named_in(line, module)]
    if BY_NAME.search(source) and module not in DISPATCHERS:
        for package in {module.parent, *(path.parent for path in found if path.name == "__init__.py")}:
            found += package.rglob("*.py")
    return [*found, *_packages_of(module.parent)]


@cache
def _packages_of(folder: Path) -> list[Path]:
    """The subpackages that are imported on the way to a module."""
    if folder == PACKAGE:
        return []
    return [*filter(Path.is_file, [folder / "__init__.py"]), *_packages_of(folder.parent)]


def _named_in(line: str, module: Path) -> Iterator[Path]:
    try:
        statement = ast.parse(line).body[0]
    except SyntaxError:  # a line of prose
        return
    if isinstance(statement, ast.Import):
        names = [alias.name for alias in statement.names if alias.name.startswith("gwurt")]
        yield from filter(None, (_module_at(PACKAGE.joinpath(*name.split(".")[1:])) for name in names))
    elif isinstance(statement, ast.ImportFrom):
        parts = (statement.module or "").split(".")
        level = statement.level
        base = module.parents[level - 1].joinpath(*parts) if level else PACKAGE.joinpath(*parts[1:])
        # `__version__` alone does not load the functions that the package offers.
        names = [alias.name for alias in statement.names if alias.name != "__version__"]
        yield from filter(None, (_module_at(base / name) or _module_at(base) for name in names))


@cache
def _module_at(path: Path) -> Path | None:
    return next(filter(Path.is_file, (path / "__init__.py", path.with_name(f"{path.name}.py"))), None)


@cache
def _data(folder: Path) -> list[Path]:
    """Tables, templates and catalogues: all in a package's folder that is neither Python nor a subpackage."""
    found = []
    for path in folder.iterdir():
        if path.is_dir() and path.name not in NOT_DATA and not (path / "__init__.py").exists():
            found += _data(path)
        elif path.is_file() and path.suffix != ".py" and not path.name.startswith("."):
            found.append(path)
    return found


@cache
def _checksum(path: Path) -> bytes:
    return hashlib.sha256(bytes(path.relative_to(PACKAGE)) + path.read_bytes()).digest()
