from pathlib import Path

from gwurt.pipeline.publishing import files_in, publishing
from gwurt.pipeline.snapshots import TABLES, keep_if_new
from gwurt.progress import say

NEWS = "news.txt"


def study(findings: Path, page: Path, published: Path) -> None:
    files = files_in(page.parent) | {name: findings / name for name in TABLES}
    with publishing(files, published):
        snapshot = keep_if_new(published, findings, page)
    if snapshot:
        say((findings / NEWS).read_text(encoding="utf-8"))
        say(f"Kept as snapshot {snapshot.name}")
    else:
        say("The results are the same as in the last snapshot.")
    say(f"Report: {published / page.name}")


def simulations(page: Path, published: Path) -> None:
    with publishing(files_in(page.parent), published):
        pass
    say(f"Report: {published / page.name}")
