"""One written day or time of day as a number. A file has few distinct ones, so plain Python will do."""

import re
from datetime import date, timedelta

from gwurt.sources.userfile.date_shapes import FIRST_YEAR, LAST_YEAR, WEEKDAY, YEAR, month_number

SPREADSHEET_EPOCH = date(1899, 12, 30)
SECONDS_A_DAY = 86_400
FIELD = re.compile(r"(\d+)(?:st|nd|rd|th|m(?=\d))?|([^\W\d_]+)")
LEADING_WEEKDAY = re.compile(rf"^{WEEKDAY}(?=.*\d.*\D.*\d)")
CLOCK_FIELDS = re.compile(r"(\d\d?)(?:[:.]?(\d\d)(?::?(\d\d))?)?(?:[.,]\d+)? ?(?:([ap])\.?m\b)?")


def split_day(text: str) -> list[str]:
    """The day's fields in the order written, with compact dates cut apart."""
    if not text.isdigit():
        found = FIELD.findall(LEADING_WEEKDAY.sub("", text.lower()))
        return [number or word for number, word in found]
    if re.fullmatch(rf"{YEAR}[01]\d{{3}}", text) and text[4:6] <= "12":
        return [text[:4], text[4:6], text[6:]]
    if len(text) > 6:
        return [text[:-6], text[-6:-4], text[-4:]]
    return [text]


def read_day(fields: list[str], order: str) -> date | None:
    """None if there is no such day. `order` counts only where the fields do not show their own."""
    try:
        if len(fields) == 1:
            return SPREADSHEET_EPOCH + timedelta(days=int(fields[0]))
        year, month, day = _year_month_day(fields, order)
        found = date(full_year(year), month_number(month) or int(month), int(day))
    except ValueError:
        return None
    return found if FIRST_YEAR <= found.year <= LAST_YEAR else None


def full_year(text: str) -> int:
    """A two-digit year is the latest such year that is not in the future."""
    if len(text) > 2:
        return int(text)
    this_year = date.today().year
    return this_year - (this_year - int(text)) % 100


def has_short_year(fields: list[str]) -> bool:
    return len(fields) > 1 and not any(len(field) == 4 and field.isdigit() for field in fields)


def _year_month_day(fields: list[str], order: str) -> tuple[str, str, str]:
    year_first = len(fields[0]) == 4 and fields[0].isdigit()
    if len(fields) == 2:
        return (fields[0], fields[1], "1") if year_first else (fields[1], fields[0], "1")
    if year_first:
        order = "ymd"
    elif fields[0].isalpha():
        order = "mdy"
    elif fields[1].isalpha():
        order = "dmy"
    elif order == "ymd" and len(fields[2]) == 4:
        raise ValueError
    named = dict(zip(order, fields, strict=True))
    return named["y"], named["m"], named["d"]


def read_clock(text: str) -> int:
    """Seconds since midnight as the clock showed them, whatever the time zone. 0 if there is no time."""
    if re.fullmatch(r"0?[.,]\d+", text):
        return round(float(text.replace(",", ".")) * SECONDS_A_DAY)
    # Spreadsheets put a day of their own in front of a bare time.
    fields = CLOCK_FIELDS.match(re.sub(r"^\d{4}-\d\d-\d\d.", "", text.lower()))
    if not fields:
        return 0
    hour, minute, second = (int(field or 0) for field in fields.groups()[:3])
    if fields[4]:
        hour = hour % 12 + 12 * (fields[4] == "p")
    return min(3600 * hour + 60 * minute + second, SECONDS_A_DAY)
