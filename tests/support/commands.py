"""Running the commands as a user does."""

import os
import re
import subprocess
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import pandas as pd

ROOT = Path(__file__).parents[2]
BIN = Path(sys.executable).parent
EXAMPLE = ROOT / "data/example/hamminkeln_annual_1951-2023.csv"


def run(program, *arguments, status=0, **options):
    done = subprocess.run([BIN / program, *arguments], capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def gwurt(*arguments, **options):
    return run("gwurt", *arguments, **options)


def snakemake(*arguments, status=0, cwd=None):
    """All that plain `snakemake` prints. A fork of this process spares each call most of its start."""
    cli = import_module("snakemake.cli")
    cli.get_argument_parser()  # loads the plugins
    for module in ("smart_open", "gwurt.pipeline.loading"):
        import_module(module)
    with tempfile.TemporaryFile("w+", encoding="utf-8") as printed:
        if not (child := os.fork()):
            ended = 1
            try:
                os.chdir(cwd or ".")
                sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
                for stream in (sys.stdout, sys.stderr):
                    os.dup2(printed.fileno(), stream.fileno())
                    stream.reconfigure(line_buffering=True)
                sys.modules["snakemake.shell"].STDOUT = None
                sys.argv = ["snakemake", *map(str, arguments)]
                cli.main()
            except SystemExit as exit:
                ended = exit.code
            finally:
                os._exit(ended)
        ended = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        printed.seek(0)
        text = printed.read()
    assert ended == status, text
    return text


def planned(*arguments, **options):
    """The rules that a run would carry out."""
    return set(re.findall(r"^(?:local)?rule (\w+):", snakemake("--dry-run", *arguments, **options), re.M))


def read_table(path):
    return pd.read_csv(path, dtype={"station_id": str})


def state_of(folder):
    """The bytes and the date of every file that a user would see."""
    files = (path for path in folder.rglob("*") if path.is_file() and not path.name.startswith("."))
    return {path.relative_to(folder): (path.read_bytes(), path.stat().st_mtime_ns) for path in files}
