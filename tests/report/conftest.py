"""Reports that several test files read, each built once."""

import shutil
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

from gwurt.findings import Findings
from gwurt.report.build import build_report
from report import examples


class Built(NamedTuple):
    findings: Findings
    folder: Path


def _built(findings, tmp_path_factory):
    """By way of Parquet, so that the columns have the types that they have in a run."""
    stored, folder = tmp_path_factory.mktemp("findings"), tmp_path_factory.mktemp("report")
    findings.write(stored)
    findings = Findings.read(stored)
    build_report(findings, folder)
    return Built(findings, folder)


@pytest.fixture(scope="session")
def one_station(tmp_path_factory):
    return _built(examples.findings(1, figures=1, bootstrap=0), tmp_path_factory)


@pytest.fixture(scope="session")
def none_tested(tmp_path_factory):
    findings = examples.findings(0, 1)
    findings.summary[["lat", "lon"]] = np.nan
    return _built(findings, tmp_path_factory)


@pytest.fixture(scope="session")
def small_study(tmp_path_factory):
    """Awkward names; station 2 has no position; station 3 is shaded throughout, with rho above zero."""
    findings = examples.findings(8, 2, names=examples.AWKWARD_NAMES, figures=1)
    findings.summary.loc[1, ["lat", "lon"]] = np.nan
    findings.results.loc[findings.results["station_id"] == "000000003", ["stationary", "rho"]] = [True, 0.02]
    findings = examples.with_changes(examples.with_comparison(findings), "new_years", "2020 to 2021")
    return _built(findings, tmp_path_factory)


@pytest.fixture(scope="session")
def large_study(tmp_path_factory):
    findings = examples.findings(2000, 1000, names=examples.AWKWARD_NAMES, figures=1, simulated=True)
    findings.summary.loc[1500, ["lat", "lon"]] = [50.6, 6.5]  # away from the others, to be clicked
    return _built(examples.with_changes(findings, "revised", "1999, by up to 3 cm"), tmp_path_factory)


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium")
    if chromium is None:
        pytest.skip("chromium is not on PATH")
    playwright = pytest.importorskip("playwright.sync_api")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium, args=["--disable-gpu", "--disable-quic"])


@pytest.fixture
def open_report(browser):
    """Opens a report. The test fails if the page logs anything or asks for anything but itself."""
    contexts, complaints = [], []

    def open_page(built, **options):
        contexts.append(browser.new_context(offline=True, **options))
        page, address = contexts[-1].new_page(), (built.folder / "report.html").as_uri()
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", complaints.append)
        page.on(
            "request",
            lambda request: request.url.startswith((address, "data:")) or complaints.append(request),
        )
        page.goto(address)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert complaints == []
