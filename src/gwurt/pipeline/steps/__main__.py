"""The private command that rules call: `MODULE.FUNCTION --log FILE --NAME PATH...`, with JSON on stdin.

The function gets the paths and the JSON's keys as its arguments, converted to their annotated types.
"""

import argparse
import gc
import json
import os
import resource
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, get_type_hints

from pydantic import TypeAdapter

from gwurt.pipeline.failures import EXPECTED, exit_status, failure_line
from gwurt.pipeline.locking import running_job
from gwurt.progress import show_progress, tolerate_any_console


def main() -> int:
    # Snakemake runs the jobs side by side, so each keeps to one core.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "NUMBA_NUM_THREADS"):
        os.environ[variable] = "1"
    # The libraries make millions of lasting objects; searching them for garbage slows a short job.
    gc.set_threshold(1_000_000)
    tolerate_any_console()
    show_progress()
    name, *arguments = sys.argv[1:]
    module, function = name.split(".")
    step = getattr(import_module(f"gwurt.pipeline.steps.{module}"), function)
    log, values = _arguments(step, arguments)
    try:
        with running_job():
            step(**values)
    except Exception as error:
        with suppress(OSError):
            log.write_text(traceback.format_exc(), encoding="utf-8")
        if not isinstance(error, EXPECTED):
            raise
        print(failure_line(error), file=sys.stderr)
        return exit_status(error)
    log.write_text(f"{name} took {_usage()}\n", encoding="utf-8")
    return 0


def _usage() -> str:
    """What a cluster's resources need to cover."""
    usage = resource.getrusage(resource.RUSAGE_SELF)
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return f"{usage.ru_utime + usage.ru_stime:.1f} s of CPU and {peak_bytes / 1e6:.0f} MB"


def _arguments(step: Callable[..., None], arguments: list[str]) -> tuple[Path, dict[str, Any]]:
    types = {name: kind for name, kind in get_type_hints(step).items() if name != "return"}
    paths = {name: kind for name, kind in types.items() if kind in (Path, list[Path])}
    parser = argparse.ArgumentParser()
    for name, kind in {"log": Path, **paths}.items():
        parser.add_argument(f"--{name}", type=Path, nargs=None if kind is Path else "*", required=True)
    values = vars(parser.parse_args(arguments))
    if others := types.keys() - paths.keys():
        given = json.load(sys.stdin)
        values |= {name: TypeAdapter(types[name]).validate_python(given[name]) for name in others}
    return values.pop("log"), values


if __name__ == "__main__":
    status = main()
    gc.freeze()  # spares the same search at exit
    sys.exit(status)
