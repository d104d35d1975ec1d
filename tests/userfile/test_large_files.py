"""The layout is settled on the first rows. What comes far below them counts all the same."""

import pandas as pd
import pytest
from userfile.samples import levels

from gwurt.sources.userfile import grid

HOURS = pd.date_range("2001-01-13", periods=9_000, freq="h")
LEVELS = [32 + (place % 200) / 1000 for place in range(len(HOURS))]
LINES = [
    f"{hour:%d.%m.%Y %H:%M};{level:.3f};ok".replace(";32.", ";32,")
    for hour, level in zip(HOURS, LEVELS, strict=True)
]
ROW = 8_000
WHEN = f"{HOURS[ROW]:%d.%m.%Y %H:%M}"


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(grid, "BLOCK_BYTES", 1)
    monkeypatch.setattr(grid, "BLOCK_ROWS", 1_500)


def with_line(line):
    return "\r\n".join(["Datum;Wasserstand [m NHN];Status", *LINES[:ROW], line, *LINES[ROW + 1 :]])


@pytest.mark.parametrize(
    "line",
    [
        f"{WHEN};32,000",
        f"{WHEN};32,0;ok;;",
        f'"{WHEN}"; "32,0";"ok,\nsigned"',
        f" {HOURS[ROW]:%Y-%m-%dT%H:%M:%S} ;\xa032,0 m;geprüft",
        f"\n# new battery\n;;\nDatum;Wasserstand [m NHN];Status\n{WHEN};32;ok",
    ],
)
def test_an_odd_row_is_read(read, line):
    file = read(with_line(line).encode("cp1252"))
    assert file.readings["date"].tolist() == HOURS.tolist()
    assert levels(file) == pytest.approx(LEVELS, abs=1e-12)


@pytest.mark.parametrize("cells", ["-9999;ok", ";ok", "trocken;ok", "32,0;verworfen", "320,00;ok"])
def test_an_odd_row_is_left_out(read, cells):
    assert levels(read(with_line(f"{WHEN};{cells}"))) == pytest.approx(
        LEVELS[:ROW] + LEVELS[ROW + 1 :], abs=1e-12
    )


@pytest.mark.parametrize(
    "line",
    [
        f"{WHEN};Eis;ok",
        "31.02.2001 00:00;32,0;ok",
        "12.13.2001 00:00;32,0;ok",
        ";32,0;ok",
        f'{WHEN};"32,0;ok',
        f"{WHEN},32.0,ok",
    ],
)
def test_a_wrong_row_is_refused_by_its_number(refusal, line):
    assert f"line {ROW + 2} " in refusal(with_line(line))


def test_a_second_well_far_down_is_found(read):
    names = ["P1"] * ROW + ["P2"] * (len(LINES) - ROW)
    lines = [f"{name};{line}" for name, line in zip(names, LINES[:ROW] + LINES[:1000], strict=True)]
    assert read("\n".join(["Objekt;Datum;Wasserstand [m NHN];Status", *lines])).wells == ["P1", "P2"]
