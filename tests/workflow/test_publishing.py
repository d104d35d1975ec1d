import errno
import json
import shutil

import pytest
from support.commands import state_of

from gwurt.errors import InputError
from gwurt.pipeline.snapshots import TABLES, baseline
from gwurt.pipeline.steps import publish


def finished_run(folder, text):
    for name in (*TABLES, "report/report.html", "report/figures/map.png", publish.NEWS):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    (folder / "about.json").write_text("{}")
    return folder, folder / "report/report.html"


@pytest.mark.parametrize("copies_that_fit", range(9))
def test_a_disk_that_fills_at_any_point_leaves_the_old_report(tmp_path, monkeypatch, copies_that_fit):
    published, copy, room = tmp_path / "reports", shutil.copyfile, iter(range(copies_that_fit))

    def copy_until_full(source, target):
        if next(room, None) is None:
            target.write_text("half")
            raise OSError(errno.ENOSPC, "No space left on device")
        copy(source, target)

    publish.study(*finished_run(tmp_path / "old", "old"), published)
    before = state_of(published)
    with monkeypatch.context() as patch, pytest.raises(OSError, match="No space"):
        patch.setattr(shutil, "copyfile", copy_until_full)
        publish.study(*finished_run(tmp_path / "new", "new"), published)
    assert state_of(published) == before

    publish.study(*finished_run(tmp_path / "new", "new"), published)
    assert (published / "results.csv").read_text() == "new"
    assert len(list(published.glob("snapshots/*"))) == 2


def test_a_users_own_files_in_the_report_folder_stay(tmp_path):
    publish.study(*finished_run(tmp_path / "old", "old"), tmp_path / "reports")
    (mine := tmp_path / "reports/figures/mine.png").write_text("mine")
    publish.study(*finished_run(tmp_path / "new", "new"), tmp_path / "reports")
    assert mine.read_text() == "mine"


def test_a_snapshot_from_a_later_version_is_not_misread(tmp_path):
    publish.study(*finished_run(tmp_path / "old", "old"), tmp_path / "reports")
    next(tmp_path.glob("reports/snapshots/*/snapshot.json")).write_text(json.dumps({"format": 2}))
    with pytest.raises(InputError, match="later version"):
        baseline(tmp_path / "reports", finished_run(tmp_path / "new", "new")[0])
