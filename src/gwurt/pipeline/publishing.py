"""Moving a finished report into reports/, so that a failure leaves the last good one whole."""

import filecmp
import json
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from gwurt.storage import PARTIAL_SUFFIX, replacing, write_text

MANIFEST = ".published.json"  # the size of each file that was put here


def files_in(folder: Path) -> dict[str, Path]:
    found = (path for path in sorted(folder.rglob("*")) if path.is_file() and not path.name.startswith("."))
    return {path.relative_to(folder).as_posix(): path for path in found}


@contextmanager
def publishing(files: dict[str, Path], folder: Path) -> Iterator[None]:
    """Copy all files beside their targets, run the block, and only then rename them. Equal files stay."""
    for leftover in folder.rglob(f".*{PARTIAL_SUFFIX}"):
        if leftover.is_file():
            leftover.unlink()
    with ExitStack() as staged:
        for name, source in files.items():
            target = folder / name
            if not (target.is_file() and filecmp.cmp(source, target, shallow=False)):
                shutil.copyfile(source, staged.enter_context(replacing(target)))
        yield
    for name in _manifest(folder).keys() - files.keys():
        (folder / name).unlink(missing_ok=True)
    write_text(folder / MANIFEST, json.dumps({name: source.stat().st_size for name, source in files.items()}))


def is_intact(folder: Path) -> bool:
    sizes = _manifest(folder)
    present = all((folder / name).is_file() for name in sizes)
    return bool(sizes) and present and all((folder / name).stat().st_size == sizes[name] for name in sizes)


def _manifest(folder: Path) -> dict[str, int]:
    try:
        return dict(json.loads((folder / MANIFEST).read_bytes()))
    except (FileNotFoundError, ValueError):
        return {}
