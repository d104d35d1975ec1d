"""Finding the table among titles, notes and footers."""

import pytest
from userfile.samples import CLEAN, DAYS, LEVELS, by_well, days, levels, table

BODY = CLEAN.removeprefix("date,level\n")
ORDINARY = {
    "no header": BODY,
    "title and no header": "Well Oedt\n\n" + BODY,
    "header in a comment": "# Oedt\n# date,level\n" + BODY,
    "dated metadata": "Exported,2024-01-31\nBuilt,1951\nGround level,35.2\nDepth,25\n\n" + CLEAN,
    "metadata like a reading": "2024-01-31,3\n" + CLEAN,
    "metadata in the date column": "Exported;2024-01-31\n" + table("level;date", LEVELS, DAYS),
    "separator hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "unit row": "date,level\nyyyy-mm-dd,m\n" + BODY,
    "group row": "When,What\n" + CLEAN,
    "wrapped heading": 'date,"level\n(m)"\n' + BODY,
    "footers": CLEAN + "\nMean,19.18\n,57.55\nSource: LANUV, 2024\n",
    "comments": CLEAN.replace("19.27\n", "19.27\n# 2020-01-16,99\nnew logger\n"),
    "page break": "Oedt\n" + CLEAN.replace("19.27\n", "19.27\nOedt\ndate,level\n"),
    "empty rows and columns": ",,,\n" + "".join(f",{line},,\n,,,\n" for line in CLEAN.splitlines()),
    "quotes and padding": '"date", "level"\n"2020-01-15", "19.27"\n2020-02-20 ,\xa019.38\n2020-03-25,18.9 \n',
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "bars": CLEAN.replace(",", "|"),
    "spaces": CLEAN.replace(",", "   "),
    "running number": table(";date;x1", [0, 1, 2], DAYS, LEVELS),
    "running number, no header": table("", [1, 2, 3], DAYS, LEVELS),
    "error in another column": table("nr;date;level", [1, "#DIV/0!", 3], DAYS, LEVELS),
    "across a row": "date," + ",".join(DAYS) + "\nlevel,19.27,19.38,18.9\n",
    "newest first, twice": "date,level\n" + "\n".join(BODY.splitlines()[::-1] * 2),
}


@pytest.mark.parametrize("text", ORDINARY.values(), ids=ORDINARY)
def test_ordinary_files_read_like_a_clean_one(read, text):
    file = read(text)
    assert (file.wells, days(file), levels(file)) == (["well"], DAYS, LEVELS)


def test_the_table_of_readings_has_its_promised_types(read):
    types = read(CLEAN).readings.dtypes.astype(str).to_dict()
    assert types == {
        "station_id": "str",
        "date": "datetime64[s]",
        "level": "float64",
        "dry": "bool",
        "annual": "bool",
    }


def test_says_what_was_understood(read):
    text = "Datum;Abstich [cm]\n15.01.2020;312\n15.01.2020;312\n20.02.2020;-9999\n25.03.2020;trocken\n"
    text += "01.04.2020;320\nEnde"
    assert read(text).understood == (
        'Dates from "Datum", day first. Values from "Abstich [cm]". '
        "Depths in cm, converted to m, turned over so that falling means less water. "
        'Used 2 rows; dropped 1 dry reading (noted as dry, never averaged in), 1 missing value ("-9999"), '
        "1 exact repeat, 1 row without a date, such as comments or totals."
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is empty"),
        ("date,level\n", "empty but for its header"),
        ("date,level\nsoon,high\n", "no rows with a date"),
        ("date\n2020-01-15\n2020-02-20\n", "no column of levels"),
        (CLEAN.replace("2020-02-20", ""), 'line 3 has "" where a date should be'),
        (CLEAN.replace("2020-01-15", ""), 'line 2 has "" where a date should be'),
        (BODY.replace("2020-01-15", "2020-o1-15"), 'line 1 has "2020-o1-15"'),
        (CLEAN.replace("2020-03-25", "2020-0x"), 'line 4 has "2020-0x"'),
        (CLEAN.replace("20,19.38", "20;19.38"), "line 3"),
        (CLEAN.replace("19.27", '"19.27'), "line 2 opens a quotation mark"),
        (CLEAN.replace(".", ","), 'the comma in "19,27"'),
        ("date a b\n2020-01-15 1.5 2.5\n2020-01-16 2.6\n", "spaces do not divide"),
        (CLEAN + CLEAN.replace("level", "depth"), "line 5 seems to begin a second table"),
    ],
)
def test_broken_tables_are_refused(refusal, text, cause):
    assert cause in refusal(text)


def test_years_across_with_a_row_for_each_well(read):
    file = read(
        "Levels 1951 to 1953\nname;id;lat;1951;1952;1953;Mean\n"
        "A;01;51,7;1,5;1,6;1,7;1,6\nB;02;51,8;2,5;;2,7;2,6\n"
    )
    assert by_well(file) == {"01": [1.5, 1.6, 1.7], "02": [2.5, 2.7]}
    assert file.readings["annual"].all()


def test_levels_that_look_like_years_do_not_turn_the_table(read):
    file = read("year;A (cm);B (cm);C (cm)\n1951;1927;1928;1929\n1952;1930;1930;1935\n1953;1931;1920;1936\n")
    assert by_well(file)["A (cm)"] == [19.27, 19.3, 19.31]


@pytest.mark.parametrize(
    ("months", "expected"),
    [
        ("Jan;Feb;Mär;Apr", ["1990-01-01", "1990-02-01", "1990-03-01", "1990-04-01"]),
        ("Nov;Dez;Jan;Feb", ["1989-11-01", "1989-12-01", "1990-01-01", "1990-02-01"]),
    ],
)
def test_a_yearbook_page_is_one_well_and_not_twelve(read, months, expected):
    file = read(f"Jahr;{months};Mittel\n1990;1,1;1,2;1,3;1,4;1,25\n1991;2,1;2,2;2,3;2,4;2,25\n")
    assert (file.wells, days(file)[:4]) == (["well"], expected)
    assert levels(file) == [1.1, 1.2, 1.3, 1.4, 2.1, 2.2, 2.3, 2.4]


def test_a_yearbook_page_from_another_month_is_refused(refusal):
    assert "from January or from November" in refusal("jaar;okt;nov;dec;jan\n1990;1,1;1,2;1,3;1,4\n")
