"""The time of each row of a table."""

import re
from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from gwurt.errors import InputError
from gwurt.remarks import Remark, remark
from gwurt.sources.userfile.cells import CLOCK, DATE, SERIAL, YEAR, YEAR_CELL, YEAR_SPAN, Cells, month_number
from gwurt.sources.userfile.headings import Role
from gwurt.sources.userfile.messages import setting
from gwurt.sources.userfile.options import FileOptions
from gwurt.sources.userfile.table import Column, Table
from gwurt.sources.userfile.vocabulary import CONTINENTAL, WEEKDAY, words

FIRST_YEAR, LAST_YEAR = 1800, 2099
# Two-digit years that seem to span this long leave it open where the century turns.
LONGEST_SHORT_SPAN = 95
SECONDS_A_DAY = 86_400
SLICE = 1 << 16
ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
ZEROS = bytes.maketrans(b"123456789", b"0" * 9)
DAY_THEN_CLOCK = rb"(?i)(0{8})[t_ ]?0{2,6}z?|(0{3,5})[.,]0+|(.*?)(?:[t ,_]+(?:00?[:h].*|00?\.00))?"
CLOCK_FIELDS = r"(\d\d?)(?:[:.h]?(\d\d)(?::?(\d\d))?)?(?:[.,]\d+)? ?(?:([ap])\.?m\b)?"
# These rewrite a day as three fields. One that shows its own order becomes "=year month day".
REWRITES = {
    rf"^{WEEKDAY}(.*\d.*\D.*\d)": r"\1",
    r"(\d)(?:(?:st|nd|rd|th|er)\b|m(\d))": r"\1 \2",
    rf"^({YEAR})(0\d|1[0-2])(\d\d)$": r"\1 \2 \3",
    r"^(\d\d?)(\d\d)(\d{4})$": r"\1 \2 \3",
    r"^(\d{4})[^\pL\d]+(\d+|\pL+)\W*$": r"=\1 \2 1",
    r"^(\d{4})[^\pL\d]+(\d+|\pL+)\W+(\d+)\W*$": r"=\1 \2 \3",
    r"^(\pL+)\W*(\d+)\W+(\d+)$": r"=\3 \1 \2",
    r"^(\d+)[^\pL\d]*(\pL+)\W*(\d+)$": r"=\3 \2 \1",
    r"^(?:(\pL+)\W*|(\d+)\W+)(\d+)$": r"=\3 \1\2 1",
}


class Times(NamedTuple):
    stamps: np.ndarray
    annual: bool
    """Then each stamp is 31 October of the year that its row names."""
    columns: list[Column]
    remarks: list[Remark]


def read_times(table: Table, options: FileOptions, first_month: int = 11) -> Times:
    main, month, day, clock = _time_columns(table)
    columns = [column for column in (main, month, day, clock) if column]
    names, cells = [column.key for column in columns], main.cells
    if month or day:
        cells = _joined(main, month, day, table.first_month or first_month)
    elif _holds_years(main):
        if not cells.match(rf"{YEAR}[.,]\d*[1-9]\d*").any() or not cells.match(rf"{YEAR}(?:[.,]\d+)?").all():
            years = _years(cells)
            said = remark(
                "annual_by_year", column=main.key, written=cells[:1].tolist()[0], year=int(years[0])
            )
            return Times(_annual_stamps(years), True, columns, [said])
        cells = _fractional_years(cells)
    days, clocks = _day_and_clock(cells)
    days, which = days.distinct()
    numbers, remarks = _read_days(days, table, options.date_order or table.settled.get("date_order"))
    stamps = numbers.astype("datetime64[s]")[which]
    stamps += (clock.cells if clock else clocks).map(_seconds, "timedelta64[s]")
    times = Times(stamps, False, columns, [remark("dates_from", columns=names), *remarks])
    return _annual_if_yearly(times, np.unique(numbers), first_month)


def _time_columns(table: Table) -> tuple[Column, Column | None, Column | None, Column | None]:
    main = table.dates
    others = [
        column for column in table.columns if column is not main and column.cells.sample().filled().any()
    ]
    by_role = {column.role: column for column in reversed(others)}
    # "Time" also heads day numbers and whole dates.
    named = [
        c for c in others if c.role == Role.CLOCK and not c.cells.mostly(rf"{SERIAL}|\d{{6}}[.,]\d+|\d{{7,}}")
    ]
    clocks = (column for column in others if column.role != Role.OTHER and column.cells.mostly(CLOCK))
    clock = next((column for column in named if not column.cells.mostly(r".*\d[-/]\d.*")), None) or next(
        clocks, None
    )
    if main.cells.mostly(f"{DATE}|{SERIAL}") and not _are_spans(main.cells):
        return main, None, None, clock
    return main, by_role.get(Role.MONTH), by_role.get(Role.DAY), clock


def _holds_years(column: Column) -> bool:
    named = column.role in (Role.YEAR, Role.WATER_YEAR)
    cells = column.cells
    return (named or cells.mostly(YEAR_CELL)) and (not cells.mostly(DATE) or _are_spans(cells))


def _are_spans(cells: Cells) -> bool:
    """Whether 2001/02 is a winter, and not February."""
    spans = (re.fullmatch(rf"\D*{YEAR_SPAN}", text) for text in cells.sample().unique())
    return all(span and str(int(span[1]) + 1).endswith(span[2]) for span in spans)


def _years(cells: Cells) -> np.ndarray:
    if cells.match(r"\d\d?").all():
        short = cells.map(int)
        if np.ptp(years := _in_century(short)) >= LONGEST_SHORT_SPAN or short.min() == 1:
            raise _open_century(cells)
        return years
    if not (years := cells.map(_year)).all():
        raise InputError(f"{cells[years == 0].first()}, which is not a year. Correct or delete it.")
    return years


def _year(text: str) -> int:
    """A span such as 1950/51 names the year in which it ends. 0 for no year."""
    if whole := re.fullmatch(rf"\D*({YEAR})(?:[.,]0+)?", text):
        return int(whole[1])
    span = re.fullmatch(rf"\D*{YEAR_SPAN}", text)
    return int(span[1]) + 1 if span and str(int(span[1]) + 1).endswith(span[2]) else 0


def _in_century(short: np.ndarray) -> np.ndarray:
    """A two-digit year is the latest such year that is not in the future."""
    return date.today().year - (date.today().year - short) % 100


def _open_century(cells: Cells) -> InputError:
    return InputError(f"{cells.first()}, and the century is not clear. Write the years with four digits.")


def _fractional_years(cells: Cells) -> Cells:
    """1951.04 is April where all fractions are months, and otherwise a point in the year."""
    texts, which = cells.replace(",", ".").distinct()
    fraction, years = np.modf(texts.map(float))
    starts, hundredths, twelfths = (years - 1970).astype("M8[Y]"), (100 * fraction).round(6), 12 * fraction
    if np.isin(hundredths, range(1, 13)).all():
        moments = starts + (hundredths - 1).astype("m8[M]")
    elif (np.abs(twelfths - twelfths.round()) < 0.05).all() and twelfths.max() < 11.5:
        # 1951.083 stands for February, but falls a day short of it.
        moments = starts + twelfths.round().astype("m8[M]")
    else:
        minutes = ((starts + 1).astype("M8[m]") - starts).astype(int)
        moments = starts + (fraction * minutes).round().astype("m8[m]")
    return cells.holding(moments.astype(str).tolist(), which)


def _joined(year: Column, month: Column | None, day: Column | None, first_month: int) -> Cells:
    """Dates from their parts. Without a month, the day counts through the year."""
    years = _years(year.cells)
    months = np.ones_like(years)
    if month:
        months = month.cells.replace(r"[.,]0*$", "").map(_field)
        if (wrong := (months < 1) | (months > 12)).any():
            raise InputError(f"{month.cells[wrong].first()}, which is not a month. Correct or delete it.")
        if year.role == Role.WATER_YEAR or _are_spans(year.cells):
            years = years - (months >= first_month) * (first_month > 1)
    which, starts = pd.factorize(12 * (years - 1970) + months - 1)
    cells = year.cells.holding(starts.astype("M8[M]").astype(str).tolist(), which)
    if not day:
        return cells
    days = day.cells.replace(r"[.,]0*$", "")
    if month:
        return cells.joined(days, "-")
    if (wrong := ~days.match(r"0*[1-9]\d?|[12]\d\d|3[0-5]\d|36[0-6]")).any():
        raise InputError(f"{days[wrong].first()}, which is not a day of the year. Correct or delete it.")
    moments = starts.astype("M8[M]")[which] + (days.map(int) - 1).astype("m8[D]")
    return cells.holding(moments.astype(str).tolist(), np.arange(len(cells)))


def _day_and_clock(cells: Cells) -> tuple[Cells, Cells]:
    """Cut each text in two. The halves repeat where the wholes do not."""
    halves = (_halves(cells.texts[start : start + SLICE]) for start in range(0, len(cells.texts), SLICE))
    parts = [Cells(part.dictionary, part.indices.to_numpy(), cells.places) for part in halves]
    both = Cells.concat(parts, cells.places)
    day, clock = (replace(cells, texts=both.texts, codes=both.codes[half::2][cells.codes]) for half in (0, 1))
    return day, clock


def _halves(texts: pa.Array) -> pa.DictionaryArray:
    """Where a day ends shows in its shape, 00.00.0000 00:00, and even a large file has few shapes."""
    ends = np.frombuffer(texts.buffers()[1], np.int32)[texts.offset :][: len(texts) + 1]
    letters, ends = texts.buffers()[2][ends[0] : ends[-1]], ends - ends[0]
    zeroed = pa.py_buffer(letters.to_pybytes().translate(ZEROS))
    shapes = pa.Array.from_buffers(
        pa.binary(), len(texts), [None, pa.py_buffer(ends), zeroed]
    ).dictionary_encode()
    found = [re.fullmatch(DAY_THEN_CLOCK, shape, re.DOTALL) for shape in shapes.dictionary.to_pylist()]
    cuts = np.repeat(ends, 2)[:-1]
    cuts[1::2] += np.array([day.end(day.lastindex or 0) for day in found if day], "i4")[shapes.indices]
    return pa.StringArray.from_buffers(2 * len(texts), pa.py_buffer(cuts), letters).dictionary_encode()


def _seconds(clock: str) -> int:
    """Since midnight as the clock showed it, whatever the time zone. 0 if there is no time."""
    if re.fullmatch(r"0?[.,]\d+", clock):
        return round(float(clock.replace(",", ".")) * SECONDS_A_DAY)
    # Spreadsheets put a day of their own in front of a bare time.
    fields = re.match(rf"(?:\d{{4}}-\d\d-\d\d)?[t ,_]*{CLOCK_FIELDS}", clock.lower())
    if not fields:
        return 0
    hour, minute, second = (int(field or 0) for field in fields.groups()[:3])
    if fields[4]:
        hour = hour % 12 + 12 * (fields[4] == "p")
    return min(3600 * hour + 60 * minute + second, SECONDS_A_DAY)


def _field(text: str) -> int:
    return int(text) if re.fullmatch("[0-9]{1,9}", text) else month_number(text) or -1


def _read_days(cells: Cells, table: Table, declared: str | None) -> tuple[np.ndarray, list[Remark]]:
    """The order of day and month is decided from all of a file's distinct days together."""
    fields = cells
    if cells.mostly(r"\d{6}"):
        monthly = cells.match(rf"{YEAR}(?:0[1-9]|1[0-2])").all()
        fields = cells.replace(
            *((r"^(\d{4})", r"\1-") if monthly else (r"^(\d\d?)(\d\d)(\d\d)$", r"\1-\2-\3"))
        )
    # Amid written dates, a short number is a slip or a year, not a day of the early 1900s.
    serial = fields.match(r"\d{3,5}" if fields.mostly(r"\d{5}") else r"\d{5}")
    epoch = np.datetime64("1904-01-01" if table.from_1904 else "1899-12-30")
    readings, short = _in_each_order(fields)
    for days in readings.values():
        days[serial] = epoch + fields[serial].map(int, int)
    valid = _valid_orders(cells, readings, declared, short)
    if all(np.array_equal(days, readings["dmy"]) for days in readings.values()):
        order, remarks = (
            next(iter(valid)),
            [remark("day_numbers", from_1904=table.from_1904)] * int(serial.any()),
        )
    else:
        names = words(" ".join(column.name for column in table.columns))
        order, reason = _choose(cells, valid, table.separator == ";" or bool(re.search(CONTINENTAL, names)))
        _check_not_half_converted(cells, readings, valid[order])
        remarks = [remark("date_order", order=order), *([remark(reason)] if reason else [])]
    if short:
        years = _calendar_years(valid[order])
        remarks.append(remark("short_years", first=int(years.min()), last=int(years.max())))
    return valid[order], remarks


def _in_each_order(cells: Cells) -> tuple[dict[str, np.ndarray], bool]:
    """The days under each order, NaT where there is no such day, and whether a year has two digits."""
    for pattern, rewritten in REWRITES.items():
        cells = cells.replace(pattern, rewritten)
    evident = cells.starts_with("=")
    fields = np.array([field.map(_field) for field in cells.extract(r"^=?(\d+)\W+(\d+|\pL+)\W+(\d+)$")])
    readings = {}
    for order in ORDERS:
        year, month, day = np.where(evident, fields, fields[[order.index(part) for part in "ymd"]])
        year = np.where((year >= 0) & (year < 100), _in_century(year), year)
        start = (12 * (year - 1970) + month - 1).astype("M8[M]")
        days = start + (day - 1).astype("m8[D]")
        real = (year >= FIRST_YEAR) & (year <= LAST_YEAR) & (month >= 1) & (month <= 12)
        readings[order] = np.where(real & (days.astype("M8[M]") == start), days, np.datetime64("NaT"))
    return readings, bool(((fields.max(axis=0) < 100) & (fields.min(axis=0) >= 0)).any())


def _calendar_years(days: np.ndarray) -> np.ndarray:
    return days.astype("M8[Y]").astype(int) + 1970


def _valid_orders(
    cells: Cells, readings: dict[str, np.ndarray], declared: str | None, short: bool
) -> dict[str, np.ndarray]:
    wrong = {order: np.isnat(days) for order, days in readings.items()}
    orders = [declared] if declared else list(ORDERS)
    best = min(orders, key=lambda order: wrong[order].sum())
    if wrong[best].any():
        first = cells[wrong[best]].first()
        if all(mask[wrong[best].argmax()] for mask in wrong.values()):
            raise InputError(f"{first}, which is not a date. Correct or delete it.")
        if declared:
            raise InputError(f"{first}, which is no date with {setting('date_order', declared)}.")
        raise InputError(f"{first}, but other dates are {ORDERS[best]}. Write all dates in one order.")
    valid = {order: readings[order] for order in orders if not wrong[order].any()}
    if short:
        valid = {o: days for o, days in valid.items() if np.ptp(_calendar_years(days)) < LONGEST_SHORT_SPAN}
    if not valid:
        raise _open_century(cells)
    return valid


def _choose(cells: Cells, valid: dict[str, np.ndarray], continental: bool) -> tuple[str, str]:
    """The order, and the code of a remark on why, unless it is the only one."""
    first, *others = valid
    second = next((order for order in others if (valid[order] != valid[first]).any()), None)
    if not second:
        return first, ""
    if len(regular := [order for order, days in valid.items() if _is_monthly(days)]) == 1:
        return regular[0], "order_by_rhythm"
    if "dmy" in valid and cells.match(r".*\..*").all() and (continental or "mdy" not in valid):
        return "dmy", "order_by_dots"
    differs = valid[first] != valid[second]
    cause = "every day is 12 or less" if (first, second) == ("dmy", "mdy") else "the year has two digits"
    raise InputError(
        f"the date order is ambiguous, as {cause}: {cells[differs].first()}, which is {valid[first][differs][0]} "
        f"or {valid[second][differs][0]}. Give {setting('date_order', ' or '.join(valid))}."
    )


def _is_monthly(days: np.ndarray) -> bool:
    """Always the same day of the month, at an even pace of at most six months, for over a year."""
    steps = np.diff(np.unique(days.astype("M8[M]"))).astype(int)
    if np.ptp(days - days.astype("M8[M]")) or len(steps) < 3 or steps.sum() < 12:
        return False
    counts = np.bincount(steps)
    return bool(counts.argmax() <= 6 and counts.max() > 0.6 * len(steps))


def _check_not_half_converted(cells: Cells, readings: dict[str, np.ndarray], days: np.ndarray) -> None:
    """A spreadsheet set to the other order swaps the dates that it can, and leaves the rest as text."""
    converted = cells.match(r"\d{4}-.*")
    one_order = np.isnat(readings["dmy"]) != np.isnat(readings["mdy"])
    swappable = (pd.DatetimeIndex(days[converted]).day <= 12).all()
    if converted.sum() > 3 and swappable and one_order.sum() == (~converted).sum() > 3:
        raise InputError(
            f"{cells[converted].first()} but {cells[~converted].first()}: a spreadsheet seems to have converted "
            "only the days up to 12, swapping day and month. Import the original dates as text."
        )


def _annual_stamps(years: np.ndarray) -> np.ndarray:
    return ((years - 1970).astype("M8[Y]") + np.timedelta64(10, "M") - np.timedelta64(1, "D")).astype("M8[s]")


def _annual_if_yearly(times: Times, days: np.ndarray, first_month: int) -> Times:
    """Values on the same day of three or more years are annual."""
    if not 3 <= len(days) <= LAST_YEAR - FIRST_YEAR:
        return times
    dates = pd.DatetimeIndex(pd.unique(times.stamps))
    # Leap years move the middle of a year, and the end of February, by a day.
    if dates.month.nunique() > 1 or np.ptp(dates.day) > 1 or not dates.year.is_unique:
        return times
    # A day that opens a hydrological year names it. Any other, 31 December too, stands for its own year.
    shift = int(dates.month[0] in {11, first_month} - {1} and dates.day.max() == 1)
    said = remark("annual_by_date", date=f"{dates.min():%Y-%m-%d}", year=dates.min().year + shift)
    stamps = _annual_stamps(_calendar_years(times.stamps) + shift)
    return Times(stamps, True, times.columns, [*times.remarks, said])
