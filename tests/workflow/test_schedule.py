"""A study that is rerun as the portal changes and fails. Each test starts from a copy of one good run."""

import os
import resource
import shutil
import signal
import subprocess
from dataclasses import replace

import pytest
from support.archives import SMALL_STATE, STATIONS, levels_name, wandering, write_portal, write_zip
from support.commands import BIN, ROOT, gwurt, run, state_of
from support.server import LoopbackPortal

PERIODS = ("1900-1949", "1950-2019", "2020-2029")
NEWEST = levels_name("2020-2029")
CONFIG = """\
portal: {url: "%s", periods: [1900-1949, 1950-2019, 2020-2029], retries: 0}
bootstrap: 39
report: {max_figures: 0}
stations:
  - {id: 020104030, years: [1953, null]}
"""


def publish(portal, levels, periods=("2020-2029",)):
    bokel = replace(SMALL_STATE[0], levels=SMALL_STATE[0].levels | levels)
    write_portal(portal.folder, [bokel, *SMALL_STATE[1:]], periods=periods)


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    study = tmp_path_factory.mktemp("first")
    with LoopbackPortal(tmp_path_factory.mktemp("served")) as portal:
        publish(portal, {}, PERIODS)
        (study / "config.yaml").write_text(CONFIG % portal.url)
        gwurt("update", cwd=study)
        assert portal.archives_fetched() == [STATIONS, levels_name("1950-2019"), NEWEST]
        yield portal, study


@pytest.fixture
def portal(first_run, folder):
    portal, study = first_run
    shutil.copytree(study, folder, dirs_exist_ok=True)
    shutil.rmtree(portal.folder)
    publish(portal, {}, PERIODS)
    for state in (portal.faults, portal.requests, portal.stalling, portal.resume):
        state.clear()
    yield portal
    portal.resume.set()


def precious(folder):
    downloads = {path.name: path.read_bytes() for path in folder.glob("data/raw/*/*.zip")}
    return downloads, state_of(folder / "reports")


def start_stalled_update(portal):
    publish(portal, {2024: 40.0})
    portal.faults[NEWEST] = ["stall", None]
    update = subprocess.Popen(
        [BIN / "gwurt", "update"], stdout=subprocess.PIPE, text=True, start_new_session=True
    )
    assert portal.stalling.wait(60)
    return update


def test_nothing_new_touches_nothing(portal, folder):
    before = precious(folder)
    assert gwurt("update").stdout == "Nothing new: the report is up to date.\n"
    assert precious(folder) == before
    assert portal.archives_fetched() == []


def test_new_years_revisions_and_a_new_period(portal, folder):
    revised = {2022: SMALL_STATE[0].levels[2022] + 0.3}
    publish(portal, wandering(2024, 2031, 0) | revised, ("2020-2029", "2030-2039"))
    said = gwurt("update").stdout
    assert set(portal.archives_fetched()) == {NEWEST, levels_name("2030-2039")}
    assert "1950-2019" not in said
    page = (folder / "reports/study/report.html").read_text(encoding="utf-8")
    for change in ("2024 to 2031", "2022, by up to 30 cm"):
        assert change in said and change in page
    assert [path.name[:4] for path in sorted(folder.glob("reports/study/snapshots/*"))] == ["0001", "0002"]


def test_adding_a_station_reuses_the_archives_and_keeps_the_other_results(portal, folder):
    before, parsed = (
        (folder / "reports/study/results.csv").read_text(),
        state_of(folder / "data/gwurt-cache/parsed"),
    )
    assert parsed
    gwurt("stations", "add", "80000186", "--first-year", "1960")
    assert "Oedt, Süd: now tested" in gwurt("run").stdout
    after = (folder / "reports/study/results.csv").read_text()
    assert after.startswith(before) and "080000186" in after
    assert state_of(folder / "data/gwurt-cache/parsed") == parsed
    assert portal.requests == []


def test_every_failure_loses_nothing_and_the_next_run_recovers(portal, folder):
    before = precious(folder)
    publish(portal, {2024: 40.0})
    good = (portal.folder / NEWEST).read_bytes()

    def assert_fails(cause):
        (line,) = gwurt("update", status=3).stderr.splitlines()
        assert cause in line and NEWEST in line
        assert precious(folder) == before

    for fault, cause in {"cut": "was cut", 500: "HTTP 500", 429: "HTTP 429", "html": "HTML page"}.items():
        portal.faults[NEWEST] = [fault]
        assert_fails(cause)
    portal.faults.clear()
    (portal.folder / NEWEST).write_bytes(good.replace(b"50,00", b"51,00"))
    assert_fails("corrupt")
    write_zip(portal.folder / NEWEST, ["messstelle_id;datum_messung;stand", "020104030;2024-01-15;40,00"])
    assert_fails("unknown layout")
    (portal.folder / NEWEST).write_bytes(good)

    def no_room():
        """As on a full disk, the small files of the early steps fit and the report does not."""
        resource.setrlimit(resource.RLIMIT_FSIZE, (60_000, 60_000))

    (line,) = gwurt("update", status=1, preexec_fn=no_room).stderr.splitlines()
    assert "free some space" in line
    assert state_of(folder / "reports") == before[1]
    assert "new years: 2024" in gwurt("update").stdout


def test_killed_runs_lose_nothing_and_need_no_clean_up(portal, folder):
    downloads, before = precious(folder)
    with start_stalled_update(portal) as update:
        os.killpg(update.pid, signal.SIGKILL)
    assert precious(folder) == (downloads, before)

    command = [BIN / "gwurt", "update"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True) as update:
        assert any(line.startswith("Tested") for line in update.stdout)
        os.killpg(update.pid, signal.SIGKILL)
    assert state_of(folder / "reports") == before
    said = gwurt("update").stdout
    assert "new years: 2024" in said and "Parsed" not in said
    assert not list(folder.rglob("*.partial"))


def test_overlapping_runs_take_turns(portal, folder):
    with start_stalled_update(portal) as first:
        assert "another run" in gwurt("run", status=4, env=os.environ | {"GWURT_WAIT": "0"}).stderr
        with subprocess.Popen([BIN / "gwurt", "update"], stdout=subprocess.PIPE, text=True) as second:
            assert second.stdout.readline().startswith("Waiting")
            portal.resume.set()
            assert "new years: 2024" in first.stdout.read()
            assert second.stdout.read().startswith("Nothing new")
    assert (first.returncode, second.returncode) == (0, 0)


def test_plain_snakemake_loses_nothing_when_forced_to_rerun_and_failing(portal, folder):
    before = precious(folder)
    (folder / "config.yaml").write_text(CONFIG % portal.url + "  - {file: missing.csv}\n")
    failed = run(
        "snakemake", "-s", ROOT / "Snakefile", "--cores", "2", "--forceall", "--keep-going", status=1
    )
    assert "no such file" in failed.stderr
    assert precious(folder) == before
    assert portal.requests == []
