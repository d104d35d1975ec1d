import io
from datetime import date

import openpyxl
import pytest
from userfile.samples import DAYS, LEVELS, days, levels, table, with_dates

MONTHS = [(year, month) for year in (1990, 1991) for month in range(1, 13)]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("2020/1/15", "2020-01-15 00:00:00"),
        ("15.1.2020 6:30 Uhr", "2020-01-15 06:30:00"),
        ("15-01-2020 06:30:15.250", "2020-01-15 06:30:15"),
        ("15-01-2020 6.30", "2020-01-15 06:30:00"),
        ("1/15/2020 12:30 AM", "2020-01-15 00:30:00"),
        ("1/15/2020 6:30:00 PM", "2020-01-15 18:30:00"),
        ("2020-11-01T00:00:00+01:00", "2020-11-01 00:00:00"),
        ("2020-01-15T06:30:00Z", "2020-01-15 06:30:00"),
        ("2020-01-15 06:30 MEZ", "2020-01-15 06:30:00"),
        ("15.01.2020 24:00", "2020-01-16 00:00:00"),
        ("20200115", "2020-01-15 00:00:00"),
        ("202001150630", "2020-01-15 06:30:00"),
        ("20200115T063015", "2020-01-15 06:30:15"),
        ("15012020", "2020-01-15 00:00:00"),
        ("43845", "2020-01-15 00:00:00"),
        ("43845,25", "2020-01-15 06:00:00"),
        ("15. März 2020", "2020-03-15 00:00:00"),
        ("15-mrt-98", "1998-03-15 00:00:00"),
        ("Wed, Jan 15, 2020", "2020-01-15 00:00:00"),
        ("Mi 15.01.2020", "2020-01-15 00:00:00"),
        ("15/01/98", "1998-01-15 00:00:00"),
        ("2020-03", "2020-03-01 00:00:00"),
        ("03/2020", "2020-03-01 00:00:00"),
        ("202003", "2020-03-01 00:00:00"),
        ("Okt 2020", "2020-10-01 00:00:00"),
        ("2020.03", "2020-03-01 00:00:00"),
        ("2020.083", "2020-02-01 00:00:00"),
        ("2021.2", "2021-03-15 00:00:00"),
    ],
)
def test_ways_to_write_a_date(read, cell, expected):
    assert read(with_dates(cell)).readings["date"].dt.strftime("%F %T").tolist() == [expected]


def test_an_open_order_must_be_declared(read, refusal):
    text = with_dates("01/02/2024", "03/04/2024", "05/07/2024")
    message = refusal(text)
    assert 'every day is 12 or less: line 2 has "01/02/2024"' in message
    assert "--date-order dmy or mdy (config key date_order)" in message
    assert days(read(text, date_order="dmy"))[0] == "2024-02-01"
    assert days(read(text, date_order="mdy"))[0] == "2024-01-02"


def test_one_late_date_settles_the_order_of_all(read):
    assert days(read(with_dates("01/02/2024", "03/04/2024", "12/13/2024")))[:2] == [
        "2024-01-02",
        "2024-03-04",
    ]


def test_dots_mean_day_first_in_a_german_file_only(read, refusal):
    assert days(read(with_dates("01.02.2024", "03.04.2024", heading="Datum"))) == ["2024-02-01", "2024-04-03"]
    assert "--date-order" in refusal(with_dates("01.02.2024", "03.04.2024"))


@pytest.mark.parametrize("form", ["01/{1:02}/{0}", "{1}/1/{0}"])
def test_only_one_order_makes_first_of_month_dates_regular(read, form):
    file = read(with_dates(*(form.format(*month) for month in MONTHS)))
    assert days(file) == [f"{year}-{month:02}-01" for year, month in MONTHS]
    assert "only that gives a regular series" in file.understood


def test_twelve_days_or_twelve_months_is_open(refusal):
    assert "--date-order" in refusal(with_dates(*(f"01/{month:02}/1990" for month in range(1, 13))))


def test_two_digit_years_are_spelled_out(read):
    file = read(with_dates("15.01.51", "15.06.99", "20.03.05"))
    assert days(file) == ["1951-01-15", "1999-06-15", "2005-03-20"]
    assert "two-digit years taken as 1951 to 2005" in file.understood


@pytest.mark.parametrize(
    ("dates", "cause"),
    [
        (["15.01.2020", "30.02.2020"], 'line 3 has "30.02.2020", which is not a date'),
        (["15.01.2020", "16.01.2020", "17.01.2202"], 'line 4 has "17.01.2202"'),
        (["15.01.2020", "16.01.2020", "2020"], 'line 4 has "2020"'),
        (["15/01/2020", "16/01/2020", "01/17/2020"], "other dates are day first"),
        (["15/01/20", "16/02/21"], "--date-order dmy or ymd"),
        ([f"31.01.{year:02}" for year in range(100)], "century is not clear"),
        (["1951", "1952", "1593"], 'line 4 has "1593", which is not a year'),
        (
            [form.format(month) for month in range(1, 6) for form in ("2020-05-0{}", "20/0{}/2020")],
            "swapping",
        ),
    ],
)
def test_doubtful_dates_are_refused(refusal, dates, cause):
    assert cause in refusal(with_dates(*dates))


def test_a_declared_order_that_does_not_fit_is_refused(refusal):
    assert "no date with --date-order mdy" in refusal(with_dates("15/01/2020"), date_order="mdy")


@pytest.mark.parametrize(
    "years",
    [
        ["2001", "2002", "2003"],
        ["2001.0", "2002.0", "2003.0"],
        ["2000/01", "2001/02", "2002/03"],
        ["2000-2001", "2001-2002", "2002-2003"],
        ["WWJ 2001", "WWJ 2002", "WWJ 2003"],
        ["2001.5", "2002.5", "2003.5"],
        ["31.12.2001", "31.12.2002", "31.12.2003"],
        ["01/01/2001", "01/01/2002", "01/01/2003"],
        ["2001-10-31", "2002-10-31", "2003-10-31"],
        ["2000-11-01", "2001-11-01", "2002-11-01"],
    ],
    ids=lambda years: years[0],
)
def test_ways_to_name_a_year(read, years):
    file = read(with_dates(*years))
    assert days(file) == ["2001-10-31", "2002-10-31", "2003-10-31"]
    assert file.readings["annual"].all()


def test_says_which_year_a_date_names(read):
    assert (
        "2001-12-31 is the year 2001" in read(with_dates("2001-12-31", "2002-12-31", "2003-12-31")).understood
    )
    assert "1950/51 is the year 1951" in read(with_dates("1950/51", "1951/52")).understood


def test_a_yearly_visit_on_changing_days_is_no_annual_mean(read):
    assert not read(with_dates("2001-04-03", "2002-04-17", "2003-04-09")).readings["annual"].any()


def test_a_mean_over_the_whole_period_is_not_a_year(read):
    assert levels(read("year,level\n1951,1.5\n1952,2.5\n1953,3.5\n1951-1953,2.5\n")) == [1.5, 2.5, 3.5]


def test_year_month_and_day_in_columns_of_their_own(read):
    file = read(table("Tag;Monat;Jahr;Stand", [15, 20, 25], ["Jan", 2, "03"], [2020] * 3, LEVELS))
    assert (days(file), levels(file)) == (DAYS, LEVELS)


def test_november_of_a_hydrological_year_is_in_the_year_before(read):
    assert days(read("wwj;monat;stand\n2020;11;1,5\n2020;1;1,6\n")) == ["2019-11-01", "2020-01-01"]


def test_date_and_time_in_two_columns(read):
    file = read("Datum;Uhrzeit;Wert\n15.01.2020;06:00;1,5\n15.01.2020;18:00;1,6\n")
    assert file.readings["date"].dt.hour.tolist() == [6, 18]


def test_two_columns_of_dates_need_a_choice(read, refusal):
    text = table("from;to;level", DAYS, ["2021-01-01", "2021-02-02", "2021-03-03"], LEVELS)
    assert "--date-column" in refusal(text)
    assert days(read(text, date_column="FROM")) == DAYS


@pytest.mark.parametrize(("rule", "expected"), [("mean", 1.5), ("first", 1.0), ("last", 2.0)])
def test_conflicting_values_need_a_rule(read, refusal, rule, expected):
    text = "date,level\n2020-01-15,1.0\n2020-01-16,3.0\n2020-01-15,2.0\n"
    assert 'line 2 has "1.0" and line 4 has "2.0" for the same date' in refusal(text)
    assert levels(read(text, duplicates=rule)) == [expected, 3.0]


def test_the_hour_that_summer_time_repeats_is_no_conflict(read):
    file = read(with_dates("2020-10-25 02:00+02:00", "2020-10-25 02:00+01:00", "2020-10-25 03:00+01:00"))
    assert levels(file) == [21.0, 22.5]
    assert "clocks went back" in file.understood


@pytest.mark.parametrize("cell", ["15 janv. 2020", "mer. 15 janvier 2020", "15/01/2020 06h30"])
def test_french_dates(read, cell):
    assert days(read(with_dates(cell))) == ["2020-01-15"]


def test_a_workbook_in_the_1904_system(read):
    book = openpyxl.Workbook()
    book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
    for row in [["date", "level"], [42383, 1.5], [date(2020, 2, 20), 1.6]]:
        book.active.append(row)
    book.save(content := io.BytesIO())
    assert days(read(content.getvalue())) == DAYS[:2]


@pytest.mark.parametrize(
    "header", ["Zeit;Jahr;Monat;Tag", "Date;Année;Mois;Jour", "dagnummer;jaar;maand;dag", "t;yr;mon;day"]
)
@pytest.mark.parametrize("numbers", [[43845, 43881, 43915], [42383, 42419, 42453], [737805, 737841, 737875]])
def test_the_parts_of_a_date_go_before_its_day_number(read, header, numbers):
    file = read(table(f"{header};level", numbers, [2020] * 3, [1, 2, 3], [15, 20, 25], LEVELS))
    assert (file.readings["date"].astype(str).tolist(), levels(file)) == (DAYS, LEVELS)


@pytest.mark.parametrize("header", ["year;doy;level", "Jahr;Tag;Stand"])
def test_a_day_without_a_month_counts_through_the_year(read, header):
    assert days(read(table(header, [2020] * 3, [15, 51, 85], LEVELS))) == DAYS


@pytest.mark.parametrize(
    ("month", "first_month", "year"), [(10, 10, 1990), (4, 4, 1990), (10, 11, 1989), (1, 1, 1989)]
)
def test_annual_values_dated_at_the_start_of_their_year(read, month, first_month, year):
    text = with_dates(*(f"{start}-{month:02}-01" for start in (1989, 1990, 1991)))
    assert days(read(text, first_month=first_month))[0] == f"{year}-10-31"


def test_months_of_a_year_that_opens_in_october(read):
    assert days(read("wy;month;level\n2020;10;1.5\n2020;1;1.6\n", first_month=10)) == [
        "2019-10-01",
        "2020-01-01",
    ]
    assert days(read("jaar;okt;nov;dec;jan\n2020;1,1;1,2;1,3;1,4\n", first_month=10))[::3] == [
        "2019-10-01",
        "2020-01-01",
    ]
