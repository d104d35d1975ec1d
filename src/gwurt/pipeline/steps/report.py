import shutil
from pathlib import Path

from gwurt.findings import Findings
from gwurt.report.build import build_report


def study(findings: Path, page: Path) -> None:
    shutil.rmtree(page.parent, ignore_errors=True)
    build_report(Findings.read(findings), page.parent)
