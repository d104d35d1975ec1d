"""One well or many, and which column holds the values."""

import pandas as pd
import pytest
from userfile.samples import DAYS, LEVELS, by_well, levels, table

from gwurt.sources.userfile.reader import read_user_file

OTHERS = [2.5, 2.75, 2.25]
PORTAL_2026 = (
    "sl_nr;messstelle_id;messstelle_sl_nr;datum_messung;abstich_m;hinweis;wasserstd_m;flurabstd_m;mph_m;gok_m;wwj\r\n"
    "7;020104030;11;2020-01-15;2,00;-;38,00;1,50;40,00;39,50;2020\r\n"
    "9;100151085;12;2020-01-15;3,00;-;-1,25;2,50;1,75;1,25;2020\r\n"
    "8;020104030;11;2020-11-20;4,00;trocken;;3,50;40,00;39,50;2021\r\n"
    "3;040401005;13;2020-01-15;3,00;-;;2,50;;;2020\r\n"
)
PORTAL_2021 = (
    "sl_nr;messstelle_id;datum_messung;abstich_m;hinweis;wasserstd_m;flurabstd_m;mph_m;gok_m;wwj;aktual_dat\n"
    '"7";"020104030";"20200115";"2.00";"-";"38.00";"1.50";"40.00";"39.50";"2020";"20210301"\n'
    '"9";"100151085";"20200115";"3.00";"-";"-1.25";"2.50";"1.75";"1.25";"2020";"20210302"\n'
    '"8";"020104030";"20201120";"4.00";"trocken";"";"3.50";"40.00";"39.50";"2021";"20210303"\n'
    '"3";"040401005";"20200115";"3.00";"-";"";"2.50";"";"";"2020";"20210304"\n'
)


@pytest.mark.parametrize(
    "text", [PORTAL_2026, PORTAL_2021, PORTAL_2026.replace(";0", ";")], ids=["2026", "2021", "no zeros"]
)
def test_portal_extracts(read, text):
    file = read(text)
    assert (file.wells, file.level_label) == (["020104030", "100151085", "040401005"], "Level (m NHN)")
    assert file.readings["date"].astype(str).tolist() == ["2020-01-15", "2020-11-20", "2020-01-15"]
    assert (levels(file), file.readings["dry"].tolist()) == ([38.0, -1.25], [False, True, False])


@pytest.mark.parametrize(
    "names",
    [
        ("Bokel", "Oedt"),
        ("020104030", "080000186"),
        ("Pegel Nord", "Pegel Süd"),
        ("Brunnen 1", "Brunnen 2"),
        ("Wasserstand GWM1", "Wasserstand GWM2"),
        ("B32C0572 (m NAP)", "B33B0505 (m NAP)"),
        ("Neustand", "Tiefenbach"),
    ],
)
def test_a_wide_table_has_a_well_in_each_column(read, names):
    file = read(table(";".join(["date", *names]), DAYS, LEVELS, OTHERS))
    assert by_well(file) == dict(zip(names, [LEVELS, OTHERS], strict=True))


def test_a_well_without_readings_is_still_listed(read):
    file = read(table("date;C;B;A", DAYS, LEVELS, ["", "NA", ""], OTHERS))
    assert (file.wells, list(by_well(file))) == (["C", "B", "A"], ["A", "C"])


def test_wells_named_above_equal_headings(read):
    file = read(";Bokel;Oedt\n" + table("date;level;level", DAYS, LEVELS, OTHERS), well="all")
    assert by_well(file) == {"Bokel level": LEVELS, "Oedt level": OTHERS}


@pytest.mark.parametrize(
    "names",
    [
        ("level_raw", "level_corrected"),
        ("value1", "value2"),
        ("Abstich", "Flurabstand"),
        ("min", "max"),
        ("", ""),
    ],
)
def test_two_possible_value_columns_need_a_choice(read, refusal, names):
    text = table(";".join(["date", *names]), DAYS, LEVELS, OTHERS)
    assert "--value-column NAME (config key value_column), or read each as a well with --well all" in refusal(
        text
    )
    assert levels(read(text, value_column=names[1] or "3", quantity="level")) == OTHERS
    assert len(read(text, well="all").wells) == 2


@pytest.mark.parametrize(
    "other", ["Abstich (m)", "Temperatur", "T (°C)", "Geländehöhe (m NHN)", "extra", "level_flag"]
)
def test_the_level_goes_before_other_numbers(read, other):
    assert levels(read(table(f"date;{other};Wasserstand", DAYS, OTHERS, LEVELS))) == LEVELS


def test_the_depth_is_used_if_asked_for_or_if_there_is_no_level(read):
    turned = [-depth for depth in OTHERS]
    assert levels(read(table("date;level;depth", DAYS, LEVELS, OTHERS), quantity="depth")) == turned
    assert levels(read(table("date;level;depth", DAYS, [""] * 3, OTHERS))) == turned


@pytest.mark.parametrize(
    "header", ["Messstelle;Datum;Wert", "well_id;date;level", "ID;date;level", "LGD;date;level", ""]
)
def test_a_long_table_keeps_leading_zeros(read, header):
    file = read(table(header, ["0800001"] * 3 + ["0200001"] * 3, DAYS * 2, LEVELS + OTHERS))
    assert (file.wells, by_well(file)["0200001"]) == (["0800001", "0200001"], OTHERS)


def test_a_grouped_export_names_each_well_once(read, refusal):
    text = table("well;date;level", ["A", "", "", "B", "", ""], DAYS * 2, LEVELS + OTHERS)
    assert by_well(read(text)) == {"A": LEVELS, "B": OTHERS}
    assert "line 3 names no well" in refusal(text.replace("B", "A"))


def test_each_filter_of_a_dutch_export_is_a_well(read):
    text = (
        "Locatie,Filternummer,Startdatum,Maaiveld (cm t.o.v. NAP)\nB32C0572,001,01-01-1958,245\n\n"
        "Locatie,Filternummer,Peildatum,Stand (cm t.o.v. MP),"
        "Stand (cm t.o.v. MV),Stand (cm t.o.v. NAP),Opmerking\n"
        "B32C0572,001,14-01-1959,60,35,210,\nB32C0572,001,28-01-1959,79,54,191,\n"
        "B32C0572,002,14-01-1959,70,45,200,\nB32C0572,002,28-01-1959,89,64,181,\n"
    )
    assert by_well(read(text)) == {"B32C0572-001": [2.1, 1.91], "B32C0572-002": [2.0, 1.81]}


def test_wells_under_an_unknown_heading_are_not_pooled(read):
    dates = [f"2020-01-{day}" for day in range(11, 31)]
    text = table("Ort;date;level", ["A", "B"] * 10, dates, [20.1, 30.1, 20.2, 30.2] * 5)
    assert read(text).wells == read(text, station_column="ort").wells == ["A", "B"]
    assert read(text, station_column="none").wells == ["well"]


def test_a_region_is_not_taken_for_the_well(refusal):
    text = table("location;id;date;level", ["NRW"] * 6, ["A"] * 3 + ["B"] * 3, DAYS * 2, LEVELS + OTHERS)
    assert '"location" and "id" divide the rows' in refusal(text)


def test_day_numbers_go_before_a_column_of_years(read):
    file = read("messstelle_id;datum_messung;wasserstd_m;wwj\n020104030;43845;38,0;2020\n")
    assert file.readings["date"].astype(str).tolist() == ["2020-01-15"]


def test_a_name_is_one_well_however_its_umlaut_is_stored(read):
    assert read(table("well;date;level", ["Düren", "Du\u0308ren", "Düren"], DAYS, LEVELS)).wells == ["Düren"]


def test_wells_side_by_side_do_not_borrow_each_others_dates(read, refusal):
    text = table("date;A;date;B", DAYS, LEVELS, ["2021-01-01", "2021-02-02", "2021-03-03"], OTHERS)
    assert "a column of dates each" in refusal(text, date_column="1")
    assert by_well(read(text, date_column="3", value_column="B")) == {"well": OTHERS}


def test_twelve_numbered_columns_may_be_months(read, refusal):
    text = "year;1;2;3;4;5;6;7;8;9;10;11;12\n1990" + ";1,5" * 12
    assert "months or wells" in refusal(text)
    assert len(read(text, well="all").wells) == 12


def test_one_well_can_be_picked(read, refusal):
    text = table("date;Bokel;Oedt", DAYS, LEVELS, [1.5, "frozen", 1.6])
    assert by_well(read(text, well="bokel")) == {"Bokel": LEVELS}
    assert 'one of "Bokel", "Oedt"' in refusal(text, well="Ratingen")
    assert 'one of "date", "Bokel", "Oedt"' in refusal(text, value_column="Ratingen")


@pytest.mark.parametrize("name", ["oedt_weekly_1951-2017.csv", "dutch_wells_wide.csv"])
def test_real_files_agree_with_pandas(reference_data, name):
    path = reference_data / "data" / name
    expected = pd.read_csv(path, parse_dates=["date"]).melt("date").dropna()
    readings = read_user_file(path).readings
    assert readings["date"].tolist() == expected["date"].tolist()
    assert readings["level"].tolist() == expected["value"].tolist()


def test_the_real_portal_sample(reference_data):
    file = read_user_file(reference_data / "data" / "portal_levels_2026_sample.csv")
    assert (file.wells, len(levels(file)), file.readings["dry"].sum()) == (["279576511", "070167217"], 8, 1)
