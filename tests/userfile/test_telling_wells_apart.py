"""Ids under any heading, columns that are no wells, blocks and positions."""

import pytest
from userfile.samples import by_well, every, levels, record, scaled, table

DATES, LEVELS = record()
LATER, OTHERS = record(1, start="1990-01-22")
HIGHER = scaled(OTHERS, plus=1.5)


def long_table(heading, names, dates, values, by_date):
    rows = [
        *zip([names[0]] * 60, DATES, LEVELS, strict=True),
        *zip([names[1]] * 60, dates, values, strict=True),
    ]
    return table(
        f"{heading};Datum;Wasserstand", *zip(*sorted(rows, key=lambda row: row[1] * by_date), strict=True)
    )


@pytest.mark.parametrize(
    ("heading", "names"),
    [
        ("Objekt", ["Nord", "Süd"]),
        ("GW-Nr", ["17", "18"]),
        ("Code", ["P1", "P2"]),
        ("Point", ["77001", "77002"]),
        ("MKZ", ["77001.0", "77002.0"]),
    ],
)
@pytest.mark.parametrize(
    ("dates", "values", "by_date"),
    [(DATES, OTHERS, True), (LATER, OTHERS, False), (LATER, HIGHER, True)],
    ids=["same dates", "one after the other", "different heights"],
)
def test_ids_under_any_heading_separate_the_wells(read, heading, names, dates, values, by_date):
    file = read(long_table(heading, names, dates, values, by_date))
    assert by_well(file) == dict(zip(names, [LEVELS, values], strict=True))


@pytest.mark.parametrize(("dates", "by_date"), [(DATES, True), (LATER, False)])
def test_ids_may_look_like_decimals(read, dates, by_date):
    file = read(long_table("Objekt", ["12.1", "12.2"], dates, OTHERS, by_date))
    assert by_well(file) == {"12.1": LEVELS, "12.2": OTHERS}


def test_wells_that_only_a_pipes_height_tells_apart_are_not_merged(refusal):
    text = long_table("Rohroberkante", ["35,12", "36,40"], LATER, OTHERS, by_date=False)
    assert "seems to name different wells" in refusal(text)


def test_ids_that_the_levels_do_not_confirm_raise_a_question(read, refusal):
    text = long_table("Objekt", ["P1", "P2"], LATER, OTHERS, by_date=True)
    assert '--station-column "Objekt"' in refusal(text)
    assert len(read(text, station_column="Objekt").wells) == 2
    assert len(read(text, station_column="none").wells) == 1


def test_wells_that_follow_each_other_in_time_raise_a_question(refusal):
    dates, values = record(1, 48, start="2005-01-15")
    assert "--station-column" in refusal(long_table("Objekt", ["Alt", "Neu"], dates, values, by_date=True))


def test_filters_under_an_unknown_heading_divide_a_well(read):
    text = table(
        "well;Stock;date;level", ["A"] * 120, ["oben"] * 60 + ["tief"] * 60, DATES * 2, LEVELS + OTHERS
    )
    assert by_well(read(text)) == {"A-oben": LEVELS, "A-tief": OTHERS}


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Kürzel", every(3, "AB", "CD")),
        ("Gerät", ["SN10021"] * 30 + ["SN10377"] * 30),
        ("Art", every(5, "Hand", "Logger")),
        ("Periode", [f"P{int(date[5:7]) // 4}" for date in DATES]),
        ("Kopf", [43.2] * 30 + [43.35] * 30),
        ("Kz", every(7, 2, 1)),
        ("Nummer im Archiv", [99990101] * 60),
        ("Tw", record(2, 9)[1]),
        ("Serial", range(32888, 32888 + 61 * 60, 61)),
    ],
)
def test_other_columns_are_neither_wells_nor_levels(read, heading, cells):
    file = read(table(f"Datum;{heading};Oedt", DATES, cells, LEVELS))
    assert (by_well(file), file.doubts) == ({"Oedt": LEVELS}, {})


def test_letter_case_and_spaces_make_no_new_well(read):
    names = ["GWM 1", "gwm1", "Gwm  1"] * 20
    assert by_well(read(table("Messstelle;Datum;Wert", names, DATES, LEVELS), well="GWM1")) == {
        "GWM 1": LEVELS
    }
    halves = LEVELS[:30] + [""] * 30, [""] * 30 + LEVELS[30:]
    assert by_well(read(table("Datum;Bokel;BOKEL;Oedt", DATES, *halves, OTHERS))) == {
        "Bokel": LEVELS,
        "Oedt": OTHERS,
    }


@pytest.mark.parametrize(
    ("header", "twin"),
    [
        ("Oedt NHN;Oedt Abstich", scaled(LEVELS, -1, 44)),
        ("Stand (m NAP);Stand (cm NAP)", scaled(LEVELS, 100)),
        ("Wasserstand NN;Wasserstand NHN", scaled(LEVELS, 1, 0.03)),
        ("P1;P1 korr", scaled(LEVELS, 1, -38)),
        ("Niveau;P1", scaled(LEVELS[:30], -1, 44) + scaled(LEVELS[30:], -1, 44.15)),
        ("GWM 1 (m NHN);GWM 1 (m)", scaled(LEVELS, -1, 44)),
    ],
)
def test_twin_columns_are_one_well(read, header, twin):
    file = read(table(f"date;{header}", DATES, LEVELS, twin))
    assert (len(file.wells), levels(file)) == (1, LEVELS)


def test_a_silent_column_that_mirrors_a_depth_gives_the_same_direction(read):
    found = levels(read(table("date;P1;Abstich", DATES, LEVELS, scaled(LEVELS, -1, 44))))
    assert found in (LEVELS, scaled(LEVELS, 1, -44))


def test_mirrored_columns_that_say_nothing_need_a_choice(read, refusal):
    text = table("date;A;B", DATES, scaled(LEVELS, 1, -38), scaled(LEVELS, -1, 44))
    assert "mirror each other" in refusal(text)
    assert len(read(text, well="all").wells) == 2


def test_each_well_of_a_wide_table_may_have_a_level_and_a_depth(read):
    header = "date;P1 (m NHN);P1 (m u. GOK);P2 (m NHN);P2 (m u. GOK)"
    file = read(table(header, DATES, LEVELS, scaled(LEVELS, -1, 44), OTHERS, scaled(OTHERS, -1, 45)))
    assert by_well(file) == {"P1 (m NHN)": LEVELS, "P2 (m NHN)": OTHERS}


def test_hand_checks_that_agree_with_the_logger_raise_no_question(read):
    checks = [
        round(level + 0.01 * (place % 3), 2) if place % 10 == 0 else "" for place, level in enumerate(LEVELS)
    ]
    assert levels(read(table("date;Handmessung (m);Logger (m)", DATES, checks, LEVELS))) == LEVELS


@pytest.mark.parametrize(
    "titles",
    [
        ("", ""),
        ("Messstelle;4711\nZeitraum;1990-1994\n", "\nMessstelle;4711\nZeitraum;1995-1999\n"),
        ("Brunnen Oedt 1990 bis 1994\n", "Brunnen Oedt (Fortsetzung)\n"),
        ("Handmessungen\nGeländehöhe;43,2\n", "Logger 2\nGeländehöhe;43,3\n"),
    ],
)
def test_one_well_in_several_blocks(read, titles):
    halves = (table("Datum;Stand", DATES[half], LEVELS[half]) for half in (slice(30), slice(30, 60)))
    file = read("".join(title + half for title, half in zip(titles, halves, strict=True)))
    assert (len(file.wells), levels(file)) == (1, LEVELS)


@pytest.mark.parametrize(
    ("form", "wells"),
    [
        ("Messstelle: {}\nDatum;Stand", ["A1", "B2"]),
        ("# Station;{}\nDatum;Stand", ["A1", "B2"]),
        ("Well {}\nDatum;Stand", ["Well A1", "Well B2"]),
        ("Piézomètre : {}", ["A1", "B2"]),
        ("{}\nDatum;Stand", ["A1", "B2"]),
    ],
)
def test_blocks_of_different_wells(read, form, wells):
    file = read(table(form.format("A1"), DATES, LEVELS) + table(form.format("B2"), LATER, OTHERS))
    assert by_well(file) == dict(zip(wells, [LEVELS, OTHERS], strict=True))


@pytest.mark.parametrize(
    "second", ["Einheit: cm\nDatum;Wert", "Datum;Wert (cm)", "Temperatur in °C\nDatum;Wert"]
)
def test_a_block_of_something_else_is_refused(refusal, second):
    text = table("Einheit: m\nDatum;Wert", DATES, LEVELS) + table(second, *record(1, start="2005-01-15"))
    assert "second table" in refusal(text)


def test_several_wells_can_be_asked_for_at_once(read):
    file = read(table("date;A;B;C", DATES, LEVELS, ["frozen"] * 60, OTHERS), wells=["c", "A"])
    assert (file.wells, by_well(file)) == (["C", "A"], {"A": LEVELS, "C": OTHERS})


# Cologne cathedral and the tower of Amersfoort, from which the Dutch grid counts.
COLOGNE, AMERSFOORT = (50.9413, 6.9583), (52.1552, 5.3872)


@pytest.mark.parametrize(
    ("notes", "header", "cells", "expected"),
    [
        ("", "lat;lon", "50,9413;6,9583", COLOGNE),
        ("", "Breite;Länge", "50°56'28.7 N;6°57'29.9 E", COLOGNE),
        ("", "Ostwert (UTM 32N);Nordwert (UTM 32N)", "356560;5645283", COLOGNE),
        ("", "e32;n32", "3565xx;5645283", COLOGNE),
        ("", "x;y;EPSG", "356560;5645283;25832", COLOGNE),
        ("Koordinaten in ETRS89 / UTM\n", "Rechtswert;Hochwert", "32356560;5645283", COLOGNE),
        ("Gauß-Krüger\n", "Rechtswert;Hochwert", "2567400;5645550", COLOGNE),
        ("", "X (RD);Y (RD)", "155000;463000", AMERSFOORT),
        ("Latitude: 50.9413\nLongitude: 6.9583\n", "", "", COLOGNE),
        ("# lat=50.9413, lon=6.9583\n", "", "", COLOGNE),
        ("X;155000\nY;463000\nCRS;EPSG:28992\n", "", "", AMERSFOORT),
        ("", "x;y", "155000;463000", None),
        ("", "lat;lon", "0;0", None),
        ("", "x;y;EPSG", "155000;463000;25832", None),
    ],
)
def test_positions(read, notes, header, cells, expected):
    file = read(notes + table(f"date;level;{header}", DATES, LEVELS, [cells] * 60))
    assert levels(file) == LEVELS
    assert file.positions == ({"well": pytest.approx(expected, abs=0.002)} if expected else {})


def test_each_well_has_its_own_position(read):
    file = read(
        "well;lat;lon;1951;1952;1953\nA;51.5;7.5;1.5;1.6;1.7\nB;;;2.5;2.6;2.4\nC;40.1;-88.2;3.5;3.6;3.4\n"
    )
    assert file.positions == {"A": (51.5, 7.5), "C": (40.1, -88.2)}
