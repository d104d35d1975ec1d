"""Each run with new results is kept, as reports/<study>/snapshots/<number>_<date>/."""

import filecmp
import json
import re
import shutil
from datetime import UTC, datetime
from pathlib import Path

from gwurt.errors import InputError

FORMAT = 1
TABLES = ("summary.csv", "results.csv", "series.csv")
DESCRIPTION = "snapshot.json"


def snapshots(published: Path) -> list[Path]:
    """Oldest first."""
    found = (path.parent for path in (published / "snapshots").glob(f"*/{DESCRIPTION}"))
    return sorted((path for path in found if re.fullmatch(r"\d+_[\d-]+", path.name)), key=_number)


def has_same_results(snapshot: Path, findings: Path) -> bool:
    _, different, missing = filecmp.cmpfiles(snapshot, findings, TABLES, shallow=False)
    return not (different or missing)


def baseline(published: Path, findings: Path) -> Path | None:
    """The snapshot to compare with. A report that is only drawn again still shows the latest changes."""
    earlier = snapshots(published)
    if earlier and has_same_results(earlier[-1], findings):
        earlier.pop()
    if not earlier:
        return None
    if json.loads((earlier[-1] / DESCRIPTION).read_bytes())["format"] > FORMAT:
        raise InputError(f"{earlier[-1]} was written by a later version of gwurt; upgrade gwurt")
    return earlier[-1]


def keep_if_new(published: Path, findings: Path, page: Path) -> Path | None:
    """Store a snapshot, unless the latest one holds these very results."""
    earlier = snapshots(published)
    if earlier and has_same_results(earlier[-1], findings):
        return None
    scratch = published / "snapshots" / ".unfinished"
    shutil.rmtree(scratch, ignore_errors=True)
    scratch.mkdir(parents=True)
    try:
        for source in (*map(findings.joinpath, TABLES), page):
            shutil.copyfile(source, scratch / source.name)
        about = json.loads((findings / "about.json").read_bytes())
        (scratch / DESCRIPTION).write_text(
            json.dumps({"format": FORMAT, **about}, indent=1), encoding="utf-8"
        )
        number = _number(earlier[-1]) + 1 if earlier else 1
        return scratch.rename(scratch.with_name(f"{number:04}_{datetime.now(UTC).date()}"))
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _number(snapshot: Path) -> int:
    return int(snapshot.name.partition("_")[0])
