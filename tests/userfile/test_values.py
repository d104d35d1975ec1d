"""Numbers, missing marks, units and depths."""

import pytest
from userfile.samples import levels, with_values


@pytest.mark.parametrize(
    ("heading", "cells", "expected"),
    [
        ("level", ["−0,5", "– 1,25", "+,5", "1,5E+00"], [-0.5, -1.25, 0.5, 1.5]),
        ("level", ["1,234", "1,25"], [1.234, 1.25]),
        ("level", ["32,180", "32,275"], [32.18, 32.275]),
        ("level (m)", ["1,234", "1,236"], [1.234, 1.236]),
        ("level", ["1.001,5", "1 002,5", "1'003,5"], [1001.5, 1002.5, 1003.5]),
        ("level (cm)", ["998,5", "1.002"], [9.985, 10.02]),
        ("level", ["12.5", "12,6"], [12.5, 12.6]),
        ("level", ["1927 cm", "1938 cm"], [19.27, 19.38]),
        ("level_mm", ["19270", "19380"], [19.27, 19.38]),
        ("Level (ft)", ["10", "20"], [3.048, 6.096]),
    ],
)
def test_ways_to_write_a_number(read, heading, cells, expected):
    assert levels(read(with_values(*cells, heading=heading))) == expected


def test_decimals_or_thousands_must_be_declared(read, refusal):
    text = with_values("1.234", "1.250", heading="level (cm)")
    assert 'line 2 has "1.234"' in refusal(text)
    assert "--decimal comma or point" in refusal(with_values("1,234", "1,250"))
    assert levels(read(text, decimal="comma")) == [12.34, 12.5]
    assert levels(read(text, decimal="point")) == [0.01234, 0.0125]


def test_a_stray_point_among_decimal_commas_is_no_thousand(refusal):
    assert 'line 3 has "1.234"' in refusal(with_values("1,25", "1.234", "1,22"))


@pytest.mark.parametrize(
    "mark",
    ["", "-", "NA", "NaN", "n/a", "k.A.", "#NV", "#DIV/0!", "−9999", "-999,0", "9999", "-99.99", "1e30"],
)
def test_missing_marks_are_dropped_and_counted(read, mark):
    file = read(with_values("-1,5", mark, "-2,5"))
    assert file.readings["level"].tolist() == [-1.5, -2.5]
    assert "Used 2 rows; dropped 1 missing value" in file.understood


def test_a_code_among_its_neighbours_is_a_reading(read):
    assert levels(read(with_values(-985, -999, -1004, -9999, heading="level cm"))) == [-9.85, -9.99, -10.04]
    assert levels(read(with_values("99,80", "99,99", "99,95"))) == [99.8, 99.99, 99.95]


def test_zero_is_a_level_unless_it_stands_far_off(read, refusal):
    assert levels(read(with_values("0,4", "0", "-1"))) == [0.4, 0, -1]
    text = with_values("32,1", "0,00", "32,4")
    assert '--missing "0"' in refusal(text)
    assert levels(read(text, missing=("0",))) == [32.1, 32.4]


@pytest.mark.parametrize("cell", ["frozen", "<0,5", "ca. 12", "1.2.3", "inf", "12,3²", "1,6 m trocken"])
def test_unknown_text_is_refused_until_declared(read, refusal, cell):
    text = with_values("1,5", cell, "2,5")
    assert f'line 3 has "{cell}", which is not a number' in refusal(text)
    assert levels(read(text, missing=(cell,))) == [1.5, 2.5]


def test_impossible_levels_are_refused_and_odd_ones_pointed_out(read, refusal):
    assert "--unit" in refusal(with_values(19270, 19380))
    file = read(with_values("32,1", "3218", "32,4", "32,2"))
    assert "3218 on 2020-01-14" in file.doubts["well"]


@pytest.mark.parametrize("mark", ["trocken", "Droog", "DRY"])
def test_a_dry_well_stays_as_a_row_without_level(read, mark):
    readings = read(with_values("1,5", mark)).readings
    assert readings["dry"].tolist() == readings["level"].isna().tolist() == [False, True]


def test_only_a_remark_can_overrule_a_value(read):
    text = "date;level;{}\n2020-01-15;1,5;nicht trocken\n2020-01-16;1,4;trocken\n2020-01-17;;trocken\n"
    assert read(text.format("Bemerkung")).readings["dry"].tolist() == [False, True, True]
    assert read(text.format("Wetter")).readings["dry"].tolist() == [False, False, True]


@pytest.mark.parametrize(
    "heading",
    [
        "Flurabstand",
        "ABSTICH_M",
        "Wasserstand [m u. GOK]",
        "GW-Stand (m unter Gelände)",
        "depth to water (m)",
        "Water level below ground",
        "level (m bgl)",
        "grondwaterstand (m-mv)",
        "Stand (m t.o.v. MV)",
        "diepte",
    ],
)
def test_depths_are_turned_over(read, heading):
    file = read(with_values("2,5", "3,5", heading=heading))
    assert (levels(file), file.level_label) == ([-2.5, -3.5], "Level relative to ground (m)")
    assert "turned over" in file.understood


@pytest.mark.parametrize(
    ("heading", "label"),
    [
        ("Grundwasserstand [m ü. NHN]", "Level (m NHN)"),
        ("GW-Höhe müNN", "Level (m NN)"),
        ("Stijghoogte (m t.o.v. NAP)", "Level (m NAP)"),
        ("Ground water level (m above sea level)", "Level (m a.s.l.)"),
        ("Level (m above datum)", "Level (m)"),
        ("Pegel", "Level (m)"),
        ("Jahresmittel", "Level (m)"),
        ("stand (m+mv)", "Level relative to ground (m)"),
        ("Level relative to ground (m)", "Level relative to ground (m)"),
    ],
)
def test_levels_are_left_as_they_are(read, heading, label):
    file = read(with_values("-2,5", "-3,5", heading=heading))
    assert (levels(file), file.level_label, file.wells) == ([-2.5, -3.5], label, ["well"])


def test_unit_and_quantity_may_be_declared(read):
    assert levels(read(with_values(250, 350, heading="value"), unit="cm", quantity="depth")) == [-2.5, -3.5]


@pytest.mark.parametrize(
    "text",
    [
        "Flurabstand in cm, 1990 bis 2020\nGeländehöhe: 35,2 m NHN\n" + with_values(250, 350, heading="Wert"),
        "Datum;Wasserstand\n;cm u. GOK\n15.01.2020;250\n16.01.2020;350\n",
        "Datum;Wert;Einheit\n15.01.2020;250;cm u. GOK\n16.01.2020;350;cm u. GOK\n",
        with_values("250 cm u. GOK", "350 cm u. GOK"),
        "Parameter;Abstich\nEinheit;cm\n15.01.2020;250\n16.01.2020;350\n",
    ],
    ids=["title", "unit row", "unit column", "beside the number", "metadata only"],
)
def test_the_meaning_may_stand_outside_the_heading(read, text):
    assert levels(read(text)) == [-2.5, -3.5]


def test_the_depth_of_the_borehole_says_nothing_of_the_values(read):
    assert levels(read("Tiefe: 25 m\nAusbautiefe;30\n" + with_values("2,5", heading="Wert"))) == [2.5]


@pytest.mark.parametrize(
    "text",
    [
        with_values("-2,5", "-3,5", heading="depth"),
        with_values("-2,5", "-3,5", heading="water depth"),
        with_values("-2,5", "-3,5", heading="Tiefe (m NHN)"),
        "Flurabstand\n" + with_values("-2,5", "-3,5", heading="Wasserstand"),
    ],
)
def test_an_unclear_direction_must_be_declared(read, refusal, text):
    assert "--quantity level (config key quantity)" in refusal(text)
    assert levels(read(text, quantity="level")) == [-2.5, -3.5]
    assert levels(read(text, quantity="depth")) == [2.5, 3.5]


def test_each_value_may_have_its_own_unit(read, refusal):
    assert levels(read(with_values("2,5 m", "260 cm"))) == [2.5, 2.6]
    assert "Use one unit" in refusal(with_values("2,5", "260 cm", heading="level (m)"))


def test_rows_of_other_parameters_are_left_out_and_unknown_ones_refused(read, refusal):
    text = "date;parameter;value\n2020-01-15;level;1,5\n2020-01-16;{};9,5\n"
    file = read(text.format("temperature"))
    assert levels(file) == [1.5]
    assert 'Left out 1 row of "temperature"' in file.understood
    assert 'mixes "XYZ", "level"' in refusal(text.format("XYZ"))
