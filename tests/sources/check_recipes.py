"""`make schedule-test`: the recipes of docs/scheduling.md. Needs systemd-analyze, actionlint and git."""

import os
import re
import subprocess

import pytest
from ruamel.yaml import YAML
from support.archives import made_up_weather, write_dwd
from support.commands import BIN, ROOT

from gwurt.pipeline.project import create_study


@pytest.fixture
def study(tmp_path, server):
    create_study(folder := tmp_path / "study")
    write_dwd(server.folder, {"Nordrhein-Westfalen": made_up_weather()})
    (folder / "config.yaml").write_text(
        f"study: s\nstations: ['020104030']\nbootstrap: 0\nreport: {{max_figures: 0}}\n"
        f"portal: {{url: '{server.url}', retries: 0}}\nweather: {{region: NRW, url: '{server.url}'}}\n"
    )
    return folder


def recipes(language, study):
    page = (ROOT / "docs/scheduling.md").read_text(encoding="utf-8")
    page = page.replace("/srv/study", str(study)).replace("/srv/gwurt/.venv/bin", str(BIN))
    return re.findall(rf"^```{language}\n(.*?)^```", page, re.DOTALL | re.MULTILINE)


def run_bare(command, folder):
    """As a scheduler does: no terminal, no locale, and no venv on the path."""
    environment = {"PATH": "/usr/bin:/bin"} | {
        name: os.environ.get(name, "") for name in ("HOME", "PYTHONPATH")
    }
    return subprocess.run(
        ["/bin/sh", "-ec", command],
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )


def test_cron_mails_only_a_failure(study, server):
    command = recipes("text", study)[0].splitlines()[-1].split(maxsplit=5)[-1]
    done = run_bare(command, "/")
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    assert (study / "reports/s/report.html").exists()
    server.faults["regional_averages_rr_07.txt"] = [404]
    done = run_bare(command, "/")
    assert done.returncode == 3 and re.fullmatch(r".*rr_07.*404.*\n", done.stderr)


def test_systemd(study, tmp_path):
    service, timer = recipes("ini", study)
    units = {tmp_path / "gwurt.service": service, tmp_path / "gwurt.timer": timer}
    for path, text in units.items():
        path.write_text(text)
    environment = os.environ | {"XDG_RUNTIME_DIR": str(tmp_path)}
    checked = subprocess.run(
        ["systemd-analyze", "--user", "verify", *units], env=environment, capture_output=True, text=True
    )
    assert checked.returncode == 0 and "gwurt" not in checked.stderr, checked.stderr
    keys = dict(re.findall(r"^(\w+)=(.*)", service, re.MULTILINE))
    done = run_bare(keys["ExecStart"], keys["WorkingDirectory"])
    assert done.returncode == 0 and (study / "reports/s/report.html").exists(), done.stderr


def test_github_commits_every_run_and_the_report_with_a_new_snapshot(study, server, tmp_path):
    (text,) = recipes("yaml", study)
    subprocess.run(["actionlint", "-"], input=text, text=True, check=True)
    commands = [step["run"] for step in YAML().load(text)["jobs"]["update"]["steps"] if "run" in step]
    (study / ".gitignore").write_bytes((ROOT / ".gitignore").read_bytes())
    start = "git init -q && git add . && git -c user.name=a -c user.email=a@b commit -qm Start"
    run_bare(f"{start} && git clone -q --bare . ../origin.git", study).check_returncode()
    changed = []
    for runner in (tmp_path / "first", tmp_path / "second"):
        run_bare(f"git clone -q origin.git {runner}", tmp_path).check_returncode()
        # This environment stands in for the one that `make setup` builds.
        (runner / ".venv").symlink_to(BIN.parent)
        for command in commands[commands.index("make setup") + 1 :]:
            done = run_bare(command, runner)
            assert done.returncode == 0, done.stderr
        changed.append(run_bare("git show --name-only --format=%s", tmp_path / "origin.git").stdout.split())
    assert "reports/s/report.html" in changed[0] and changed[1] == ["Update"]
