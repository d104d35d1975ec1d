import logging
from pathlib import Path

from gwurt.pipeline.publishing import files_in, publishing, withdraw_other_figures
from gwurt.pipeline.snapshots import keep_if_new, keep_page

NEWS, WATCH, PAGE = "news.txt", "watch.csv", "report.html"

log = logging.getLogger(__name__)


def tables(findings: Path, output: Path) -> None:
    folder, files = output.parent, {path.name: path for path in findings.glob("*.csv")}
    with publishing(files, folder):
        snapshot = keep_if_new(folder, findings)
    if WATCH not in files:  # the study had weather once
        (folder / WATCH).unlink(missing_ok=True)
    if snapshot:
        log.info("%s\nKept as snapshot %s", (findings / NEWS).read_text(encoding="utf-8"), snapshot.name)
    else:
        log.info("The results are the same as in the last snapshot.")


def report(files: list[Path], figures: Path, output: Path) -> None:
    folder, named = output.parent, {path.name: path for path in files}
    drawn = {f"figures/{name}": path for name, path in files_in(figures).items()}
    (folder / "figures").mkdir(exist_ok=True)
    with publishing(named | drawn, folder):
        keep_page(folder, named[PAGE])
    withdraw_other_figures(list(drawn), folder)
    log.info("Report: %s", output)


def simulations(rendered: Path, output: Path) -> None:
    (output.parent / "figures").mkdir(exist_ok=True)
    with publishing(files_in(rendered), output.parent):
        pass
    log.info("Report: %s", output)
