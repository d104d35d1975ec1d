"""`gwurt test`: the stages of a study, for one file and in one process."""

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gwurt.analysis.adjustment import adjust
from gwurt.analysis.assessment import assess
from gwurt.analysis.study import join_batches
from gwurt.cli.flags import given
from gwurt.config import validate
from gwurt.errors import InputError
from gwurt.report.csv_tables import csv_text
from gwurt.report.terminal import file_report, printable
from gwurt.series.from_file import file_stations
from gwurt.series.stations import as_tables
from gwurt.unitroot.kernels.jit import FIRST_USE_NOTICE, is_compiled


def print_tests(file: Path, output_format: str, flags: Mapping[str, Any]) -> None:
    request = {"file": str(file), **given(flags, "file", "years")}
    settings = {"stations": [request], "series": given(flags, "series"), **given(flags, "analysis")}
    config = validate(settings, "the options")
    stations = as_tables(file_stations(0, config.stations[0], config.series))
    if sys.stderr.isatty() and not is_compiled():
        print(FIRST_USE_NOTICE, file=sys.stderr)
    summary, results, _, _ = join_batches([assess(adjust(stations), config)], config.stations)
    untested = [
        f"{row.station_name} was not tested: {row.reason}" for row in summary.itertuples() if row.reason
    ]

    if results.empty and len(summary) == 1:
        raise InputError(f"{untested[0]}. {summary['understood'].iloc[0]}")
    if output_format == "csv":
        print(printable("\n".join([summary["understood"].iloc[0], *untested])), file=sys.stderr)
        sys.stdout.buffer.write(csv_text(results).encode())
    else:
        print(file_report(summary, results, config.alpha))
    if results.empty:
        raise InputError(f"none of the {len(summary)} wells in {file.name} could be tested")
