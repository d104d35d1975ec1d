"""Running the commands as a user does."""

import subprocess
import sys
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


def read_table(path):
    return pd.read_csv(path, dtype={"station_id": str})


def state_of(folder):
    """The bytes and the date of every file that a user would see."""
    files = (path for path in folder.rglob("*") if path.is_file() and not path.name.startswith("."))
    return {path.relative_to(folder): (path.read_bytes(), path.stat().st_mtime_ns) for path in files}
