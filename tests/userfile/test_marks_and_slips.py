"""Readings that the provider sets aside, and those that cannot be right."""

import pandas as pd
import pytest
from userfile.samples import by_well, every, levels, record, table

from gwurt.sources.userfile.reader import read_user_file

DATES, LEVELS = record()
GOOD = [level for place, level in enumerate(LEVELS) if place % 6]


@pytest.mark.parametrize(
    ("heading", "bad", "good"),
    [
        ("Qualität", "unplausibel", "plausibel"),
        ("Prüfstatus", "nicht plausibel", "ungeprüft"),
        ("Güte", "schlecht", "gut"),
        ("Status", "VERWORFEN", ""),
        ("Kwaliteit", "niet goedgekeurd", "nog niet beoordeeld"),
        ("Beoordeling", "twijfelachtig", "betrouwbaar"),
        ("Qualification", "Incertaine", "Correcte"),
        ("Validité", "douteuse", "non qualifiée"),
        ("QC", "Bad", "Estimated"),
        ("level_flag", "unreliable", "-"),
        ("valid", "FALSE", "TRUE"),
        ("gültig", "nein", "ja"),
        ("rejected", "1", "0"),
        ("Bemerkung", "Messung fehlerhaft", "Wetter schlecht"),
        ("Comment", "suspect reading", "no longer suspect"),
        ("Urteil", "fraglich", "gut"),
        ("", "afgekeurd", "goedgekeurd"),
    ],
)
def test_rejected_readings_are_left_out_and_counted(read, heading, bad, good):
    file = read(table(f"date;level;{heading}", DATES, LEVELS, every(6, bad, good)))
    assert (levels(file), file.doubts) == (GOOD, {})
    assert f'Left out the readings marked "{bad}" (10)' in file.understood


def test_an_option_keeps_them(read):
    file = read(table("date;level;quality", DATES, LEVELS, every(6, "suspect", "good")), marked="keep")
    assert levels(file) == LEVELS
    assert 'Kept, as asked, the readings marked "suspect" (10)' in file.understood


def test_an_unknown_mark_is_named_and_can_be_rejected(read):
    text = table(
        "well;date;level;flag",
        ["A"] * 60 + ["B"] * 60,
        DATES * 2,
        LEVELS * 2,
        every(6, "Z7", "ok") + ["ok"] * 60,
    )
    file = read(text)
    assert (by_well(file)["A"], list(file.doubts)) == (LEVELS, ["A"])
    assert '"Z7" (10)' in file.doubts["A"]
    assert by_well(read(text, reject=("z7",))) == {"A": GOOD, "B": LEVELS}


@pytest.mark.parametrize("header", ["date;Bokel;Bokel flag;Oedt;Oedt flag", "date;Bokel;Status;Oedt;Status"])
def test_each_well_of_a_wide_table_has_its_own_marks(read, header):
    other = record(1)[1]
    file = read(table(header, DATES, LEVELS, every(6, "bad", "good"), other, ["good"] * 60))
    assert by_well(file) == {"Bokel": GOOD, "Oedt": other}


@pytest.mark.parametrize(
    "header", ["date;level;quality;temp;temp quality", "date;level;quality;temp;quality"]
)
def test_a_mark_on_the_temperature_leaves_the_level_alone(read, header):
    assert (
        levels(read(table(header, DATES, LEVELS, ["good"] * 60, record(1, 9)[1], every(6, "bad", "good"))))
        == LEVELS
    )


@pytest.mark.parametrize(
    ("middle", "slip", "row"),
    [
        (41, "4.09", 20),
        (41, "409.1", 0),
        (41, "4091", 59),
        (41, "40910", 20),
        (41, "777", 20),
        (1.3, "12.1", 20),
        (3, "8888", 7),
    ],
)
def test_a_plain_slip_is_named_and_left_out(read, middle, slip, row):
    values = record(middle=middle)[1]
    text = table("date;level (m)", DATES, [*values[:row], slip, *values[row + 1 :]])
    file = read(text)
    assert levels(file) == values[:row] + values[row + 1 :]
    assert f"{slip} on {DATES[row]}" in file.doubts["well"]


def test_a_run_of_codes_is_named_too(read):
    text = table("date;level (m)", DATES, LEVELS[:20] + [777] * 9 + LEVELS[29:])
    assert f"777 on {DATES[24]} and 4 more" in read(text).doubts["well"]
    assert len(levels(read(text))) == 51
    assert len(levels(read(text, marked="keep"))) == 60


@pytest.mark.parametrize(("heading", "factor", "odd"), [("level (m)", 1, "14.2"), ("depth (cm)", 100, "777")])
def test_a_value_far_off_is_named_in_any_unit(read, heading, factor, odd):
    values = [round(factor * value, 2) for value in record(middle=3)[1]]
    assert (
        f"{odd} on {DATES[9]}"
        in read(table(f"date;{heading}", DATES, [*values[:9], odd, *values[10:]])).doubts["well"]
    )


def test_what_has_no_plain_cause_stays_in(read):
    file = read(table("date;level (m)", DATES, [*LEVELS[:9], 14.2, *LEVELS[10:]]))
    assert 14.2 in levels(file)
    assert "stayed in" in file.doubts["well"]


@pytest.mark.parametrize(
    "name", ["german_wells_monthly.csv", "dutch_wells_wide.csv", "oedt_weekly_1951-2017.csv"]
)
def test_real_wells_raise_no_doubt_even_without_a_unit(reference_data, tmp_path, name):
    original = pd.read_csv(reference_data / "data" / name).rename(columns={"level_m": "level"})
    original.to_csv(tmp_path / name, index=False)
    file = read_user_file(tmp_path / name)
    assert (len(file.readings), file.doubts) == (original.select_dtypes("number").count().sum(), {})
