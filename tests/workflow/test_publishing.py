import errno
import json
import shutil

import pytest
from support.commands import state_of

from gwurt.errors import InputError
from gwurt.pipeline.snapshots import TABLES, baseline
from gwurt.pipeline.steps import publish


def finished_run(folder, text, tables=TABLES, figure="map.png"):
    for name in (*tables, "report.html", f"figures/{figure}", publish.NEWS):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    (folder / "about.json").write_text("{}")
    return folder


def publish_tables(run, published):
    publish.tables(run, published / "results.csv")


def publish_report(run, published):
    publish.report([run / "report.html"], run / "figures", published / "report.html")


def publish_both(run, published):
    publish_tables(run, published)
    publish_report(run, published)


@pytest.fixture
def published(tmp_path):
    publish_both(finished_run(tmp_path / "old", "old", (*TABLES, publish.WATCH)), tmp_path / "reports")
    return tmp_path / "reports"


@pytest.mark.parametrize(
    ("step", "copies_that_fit"),
    [*((publish_tables, copies) for copies in range(6)), *((publish_report, copies) for copies in range(3))],
)
def test_a_disk_that_fills_at_any_point_leaves_the_old_files(
    published, tmp_path, monkeypatch, step, copies_that_fit
):
    new, copy, room = finished_run(tmp_path / "new", "new"), shutil.copyfile, iter(range(copies_that_fit))

    def copy_until_full(source, target):
        if next(room, None) is None:
            target.write_text("half")
            raise OSError(errno.ENOSPC, "No space left on device")
        copy(source, target)

    if step is publish_report:
        publish_tables(new, published)
    before = state_of(published)
    with monkeypatch.context() as patch, pytest.raises(OSError, match="No space"):
        patch.setattr(shutil, "copyfile", copy_until_full)
        step(new, published)
    assert state_of(published) == before

    publish_both(new, published)
    assert (published / "results.csv").read_text() == "new"
    assert [page.read_text() for page in sorted(published.glob("snapshots/*/report.html"))] == ["old", "new"]


def test_what_a_study_no_longer_gives_goes_and_a_users_own_files_stay(published, tmp_path):
    (published / "figures/mine.png").write_text("mine")
    publish_both(finished_run(tmp_path / "new", "new", figure="overview.png"), published)
    assert sorted(path.name for path in published.glob("figures/*")) == ["mine.png", "overview.png"]
    assert not (published / publish.WATCH).exists()


@pytest.mark.parametrize(
    ("text", "cause"), [(json.dumps({"format": 2}), "later version"), ("{", "restore it")]
)
def test_a_snapshot_that_is_too_new_or_damaged_is_not_misread(published, tmp_path, text, cause):
    next(published.glob("snapshots/*/snapshot.json")).write_text(text)
    with pytest.raises(InputError, match=cause):
        baseline(published, finished_run(tmp_path / "new", "new"))
