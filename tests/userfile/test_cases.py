"""The files of `cases/`, each in a layout that is easily misread."""

import csv
from pathlib import Path

import numpy as np
import pytest

CASES = Path(__file__).parent / "cases"
EXPECTED = list(csv.DictReader((CASES / "expected.csv").read_text().splitlines()))


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_a_case_gives_its_wells_years_and_slope(read, case):
    first_month = int(case["arguments"].removeprefix("--first-month ") or 11)
    file = read((CASES / case["file"]).read_bytes(), case["file"], first_month=first_month)
    readings = file.readings
    years = readings["date"].dt.year + ((readings["date"].dt.month >= first_month) & ~readings["annual"])
    means = readings.groupby([years, "station_id"])["level"].mean().unstack()
    assert len(file.wells) == means.shape[1] == int(case["wells"])
    assert means.dropna().index.tolist() == list(range(int(case["first_year"]), int(case["last_year"]) + 1))
    slopes = 100 * np.polyfit(means.index, means, 1)[0]
    assert slopes.mean() == pytest.approx(float(case["slope_cm_per_year"]), abs=0.02)
    assert case["must_mention"] in " ".join([file.understood, *file.doubts.values()])
    assert bool(file.doubts) == (case["file"] == "slipped_point.csv")
