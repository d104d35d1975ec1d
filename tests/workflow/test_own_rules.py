"""The examples of docs/workflow.md, and other people's Snakefiles."""

import itertools
import os
import re
import tarfile
from pathlib import Path

import pytest
from support.archives import Well, wandering, write_portal
from support.commands import ROOT, gwurt, planned, read_table, snakemake, state_of
from support.server import LoopbackPortal

from gwurt.pipeline.project import create_study

PAGE = (ROOT / "docs/workflow.md").read_text(encoding="utf-8")
OWN_RULES, TWO_MODULES = re.findall(r"```snakemake\n(.*?)```", PAGE, re.DOTALL)
(CONFIG,) = re.findall(r"```yaml\n(.*?)```", PAGE, re.DOTALL)
MODULE = """
import gwurt
module {name}:
    snakefile: gwurt.snakefile()
    config: {config}
    {more}
use rule * from {name} as {name}_*
"""


@pytest.fixture
def study(folder):
    create_study(folder)
    return folder


def module(name, more="", **config):
    return MODULE.format(name=name, config=config, more=more)


def test_the_manual_shows_the_rule_graph(study, server):
    Path("config.yaml").write_text(
        f"portal: {{url: '{server.url}'}}\nstations: [020104030]\n"
        f"weather: {{region: NRW, url: '{server.url}dwd'}}"
    )
    graph = snakemake("publish_report", "--rulegraph")
    names = dict(re.findall(r'(\d+)\[label = "(\w+)"', graph))
    chains = (line.strip().split("-->") for line in PAGE.splitlines() if "-->" in line)
    shown = {
        edge
        for chain in chains
        for before, after in itertools.pairwise(chain)
        for edge in itertools.product(before.split(" & "), after.split(" & "))
    }
    assert shown == {(names[before], names[after]) for before, after in re.findall(r"(\d+) -> (\d+)", graph)}
    assert server.requests == []


def test_own_rules_run_before_and_after_the_study(study):
    with Path("Snakefile").open("a") as snakefile:
        snakefile.write(OWN_RULES)
    config = Path("config.yaml")
    config.write_text(CONFIG)
    gwurt("run", "picked.csv")
    assert Path("picked.csv").read_text().count(",1984,2023,40,") == 2
    assert not Path("reports/study/report.html").exists()

    config.write_text(CONFIG.replace("tau", "mzt"))
    assert planned("picked.csv") == {"pick_test"}
    config.write_text(CONFIG.replace("40", "35"))
    snakemake("picked.csv")
    assert Path("picked.csv").read_text().count(",1989,2023,35,") == 2
    assert not planned("picked.csv")

    for source in ("data/recent.csv", "data/example/hamminkeln_annual_1951-2023.csv"):
        Path(source).unlink()
    assert "data/recent.csv cannot be made" in snakemake("picked.csv", status=1)


def test_two_modules_give_two_studies(study):
    Path("Snakefile").write_text(TWO_MODULES)
    Path("config.yaml").unlink()
    snakemake()
    usual, strict = (read_table(f"reports/{name}/summary.csv").iloc[0] for name in ("usual", "strict"))
    assert strict["slope_low"] < usual["slope_low"] < usual["slope_high"] < strict["slope_high"]

    Path("Snakefile").write_text(TWO_MODULES.replace("0.01", "0.02"))
    assert planned("--rerun-triggers", "mtime") == {
        "all",
        *(f"strict_{rule}" for rule in ("test_stations", "collect_results", "publish_tables")),
    }


def test_modules_share_a_portal_and_may_have_a_prefix(study, server):
    shared = {"portal": {"url": server.url, "periods": ["2020-2029"]}, "stations": ["020104030"]}
    modules = [module("a", study="a", **shared), module("b", study="b", **shared)]
    Path("Snakefile").write_text("".join([*modules, module("c", 'prefix: "sub"', study="a", **shared)]))
    plan = snakemake("-n", "reports/a/report.html", "reports/b/report.html", "sub/reports/a/report.html")
    jobs = re.findall(r"^(?:local)?rule (\w+):", plan, re.MULTILINE)
    assert sorted(job for job in jobs if "archive" in job) == sorted(
        ["a_download_archive", "a_parse_archive", "c_parse_archive"] * 2
    )
    assert {"a_publish_report", "b_publish_report", "c_publish_report"} <= set(jobs)


@pytest.mark.parametrize(
    ("snakefile", "cause"),
    [
        (module("a", stations=[{"id": 4229144}]), "in quotes"),
        (module("a", alpha=0.01) + module("b", alpha=0.02), "its own `study`"),
    ],
)
def test_a_mistake_in_a_module_is_named(study, snakefile, cause):
    Path("Snakefile").write_text(snakefile)
    assert cause in snakemake("--dry-run", status=1)


def test_a_folder_of_version_0_1_goes_on_with_no_download(folder, tmp_path):
    """Written by that version, with its Snakefile, from a made-up portal. Only the maps were left out."""
    with tarfile.open(Path(__file__).with_name("study_0.1.tar.xz")) as archive:
        archive.extractall(folder, filter="data")
    (snapshot,) = Path("reports/old/snapshots").iterdir()
    kept, downloads = (
        state_of(snapshot),
        sorted(path.read_bytes() for path in folder.glob("data/raw/*/*.zip")),
    )
    assert "download_archive" in planned()  # which finds the archives under their former key
    with LoopbackPortal(tmp_path / "served") as portal:
        well = Well("020104030", "Made up", "Rietberg", wandering(1985, 2023, 1))
        write_portal(portal.folder, [well], periods=["1980-2029"])
        # The folder's portal has a name that no server has, and is reached through this proxy.
        environment = {name: value for name, value in os.environ.items() if "proxy" not in name.lower()}
        said = gwurt("run", env=environment | {"http_proxy": portal.url}).stdout
        assert portal.requests == []
        gwurt("update", env=environment | {"http_proxy": portal.url})
        assert portal.requests and portal.archives_fetched() == []

    assert f"Since snapshot {snapshot.name}" in said and "No new years" in said
    assert state_of(snapshot) == kept
    assert sorted(path.read_bytes() for path in folder.glob("data/raw/*/*.zip")) == downloads
    old, new = (read_table(place / "results.csv") for place in (snapshot, Path("reports/old")))
    assert new["statistic"].equals(old["statistic"])
    assert not planned()
