"""Starting Snakemake for `gwurt run` and `gwurt update`."""

import argparse
import os
import re
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from gwurt.config import parse_yaml, read_config_text
from gwurt.errors import GwurtError, InputError
from gwurt.pipeline.failures import failure_in
from gwurt.pipeline.project import project_folder
from gwurt.progress import say
from gwurt.storage import write_text

REFRESH = "GWURT_REFRESH"  # tells the Snakefile to ask the portal first
BOOKKEEPING_MARK = Path(".snakemake/gwurt")  # set once a study has started in the folder
LOG = Path("logs/snakemake.log")
# With these, Snakemake's own messages are what the user is after.
TALKATIVE = {
    "-p",
    "--printshellcmds",
    "--verbose",
    "--lint",
    "--report",
    "--profile",
    "--workflow-profile",
    "--executor",
}
COLOUR = re.compile(r"\x1b\[[0-9;]*m")


def run_workflow(arguments: Sequence[str], *, refresh: bool = False) -> None:
    """Raises a GwurtError with the cause if the run fails."""
    _check_config_files(arguments)
    # -P keeps the study folder off the import path.
    command = [sys.executable, "-P", "-m", "snakemake", "--snakefile", str(project_folder() / "Snakefile")]
    command += map(_resolve_profile, arguments)
    environment = os.environ | {REFRESH: "1" if refresh else ""}
    talkative = not TALKATIVE.isdisjoint(argument.partition("=")[0] for argument in arguments)
    status, log = _run(command, environment, talkative)
    if BOOKKEEPING_MARK.exists():  # leave no log in a folder that holds no study
        with suppress(OSError):
            write_text(LOG, log)
    if status:
        raise failure_in(log) or _snakemake_failure(status, log)
    if "Nothing to be done" in log:
        say("Nothing new: the report is up to date.")


def _check_config_files(arguments: Sequence[str]) -> None:
    """Snakemake opens these before the Snakefile does, and would not say which line is wrong."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--configfile", "--configfiles", nargs="*", type=Path, default=[])
    for path in parser.parse_known_args(arguments)[0].configfile:
        parse_yaml(read_config_text(path), path)


def _resolve_profile(argument: str) -> str:
    """The shipped profiles are found under their checkout path from any folder."""
    is_shipped = re.fullmatch(r"workflow/profiles/\w+/?", argument) and not Path(argument).exists()
    return str(project_folder() / argument) if is_shipped else argument


def _run(command: list[str], environment: dict[str, str], talkative: bool) -> tuple[int, str]:
    lines = []
    with subprocess.Popen(
        command, env=environment, stderr=subprocess.PIPE, text=True, errors="replace"
    ) as child:
        signal.signal(signal.SIGTERM, lambda number, _: child.send_signal(number))
        # A terminal's Ctrl-C reaches Snakemake too, which needs its pipe open to clean up.
        signal.signal(signal.SIGINT, lambda *_: None)
        for line in child.stderr or ():
            lines.append(COLOUR.sub("", line))
            if talkative:
                sys.stderr.write(line)
    return child.returncode, "".join(lines)


def _snakemake_failure(status: int, log: str) -> GwurtError:
    if usage := re.search(r"^\S*(?:snakemake|__main__\.py): error: (.+)", log, re.MULTILINE):
        return InputError(usage[1])
    if status < 0 or re.search(r"Terminating processes|Will exit after|SIGKILL|SIGTERM|exit status 137", log):
        return GwurtError("the run was interrupted or killed; run again to resume")
    if rule := re.search(r"Error in rule (\w+):", log):
        return GwurtError(f"the step {rule[1]} failed; see {LOG}")
    said = [line.strip() for line in log.splitlines() if line.strip() and not line.startswith("Using ")]
    # In a dry run, Snakemake writes its errors to standard output.
    return GwurtError(f"Snakemake stopped: {' '.join(said[-2:]) or 'see its messages above'}")
