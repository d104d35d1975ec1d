"""Decide between day first, month first and year first, from all of a file's dates together."""

from collections import Counter
from datetime import date
from itertools import pairwise

import pandas as pd

from gwurt.errors import InputError
from gwurt.sources.userfile.calendar_days import has_short_year, read_day, split_day
from gwurt.sources.userfile.messages import first_cell, setting

ORDER_WORDS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
# Two-digit years that seem to span this long leave it open where the century turns.
LONGEST_SHORT_SPAN = 95


def read_days(cells: pd.Series, declared: str | None, continental: bool) -> tuple[list[date], str]:
    """The days of distinct cells, and how they were read. `continental` says the file is German or Dutch."""
    fields = _split_all(cells)
    readings = {order: [read_day(day, order) for day in fields] for order in ORDER_WORDS}
    valid = _valid_orders(cells, readings, declared)
    if any(map(has_short_year, fields)):
        valid = _without_open_centuries(cells, valid)
    if len({tuple(days) for days in readings.values()}) == 1:
        order, how = next(iter(valid)), _evident_order(fields[0])
    else:
        order, reason = _choose(cells, valid, continental)
        how = ORDER_WORDS[order] + reason
        _check_not_half_converted(cells, readings, valid[order])
    if any(map(has_short_year, fields)):
        how += f", two-digit years taken as {min(valid[order]).year} to {max(valid[order]).year}"
    return valid[order], how


def _split_all(cells: pd.Series) -> list[list[str]]:
    texts = cells.tolist()
    if 2 * sum(len(text) == 6 and text.isdigit() for text in texts) <= len(texts):
        # Amid written dates, a short number is a slip or a year, not a day of the early 1900s.
        serial = 2 * sum(len(text) == 5 and text.isdigit() for text in texts) > len(texts)
        lengths = (3, 4, 5) if serial else (5,)
        return [
            ["?"] if text.isdigit() and len(text) < 7 and len(text) not in lengths else split_day(text)
            for text in texts
        ]
    if cells.str.fullmatch(r"(?:18|19|20)\d\d(?:0[1-9]|1[0-2])").all():
        return [[text[:4], text[4:]] for text in texts]
    return [[text[:-4], text[-4:-2], text[-2:]] for text in cells.str.zfill(6)]


def _valid_orders(
    cells: pd.Series, readings: dict[str, list[date | None]], declared: str | None
) -> dict[str, list[date]]:
    orders = [declared] if declared else list(readings)
    valid = {order: [day for day in readings[order] if day] for order in orders if all(readings[order])}
    if valid:
        return valid
    best = min(orders, key=lambda order: readings[order].count(None))
    position = readings[best].index(None)
    wrong = first_cell(cells.iloc[position:])
    if not any(days[position] for days in readings.values()):
        raise InputError(f"{wrong}, which is not a date. Correct or delete it.")
    if declared:
        raise InputError(f"{wrong}, which is no date with {setting('date_order', declared)}.")
    raise InputError(f"{wrong}, but other dates are {ORDER_WORDS[best]}. Write all dates in one order.")


def _without_open_centuries(cells: pd.Series, valid: dict[str, list[date]]) -> dict[str, list[date]]:
    kept = {
        order: days for order, days in valid.items() if max(days).year - min(days).year < LONGEST_SHORT_SPAN
    }
    if not kept:
        raise InputError(
            f"{first_cell(cells)}, and the century is not clear. Write the years with four digits."
        )
    return kept


def _evident_order(fields: list[str]) -> str:
    if len(fields) == 1:
        return "spreadsheet day numbers"
    if len(fields) == 2:
        return "year and month"
    return "month by name" if any(field.isalpha() for field in fields) else "year first"


def _choose(cells: pd.Series, valid: dict[str, list[date]], continental: bool) -> tuple[str, str]:
    if len({tuple(days) for days in valid.values()}) == 1:
        return next(iter(valid)), ""
    regular = [order for order, days in valid.items() if _is_monthly(days)]
    if len(regular) == 1:
        return regular[0], ", as only that gives a regular series"
    if "dmy" in valid and cells.str.contains(".", regex=False).all() and (continental or "mdy" not in valid):
        return "dmy", ", as is usual with dots"
    first, second = list(valid)[:2]
    position = next(place for place, day in enumerate(valid[first]) if day != valid[second][place])
    cause = "every day is 12 or less" if (first, second) == ("dmy", "mdy") else "the year has two digits"
    raise InputError(
        f"the date order is ambiguous, as {cause}: {first_cell(cells.iloc[position:])}, which is "
        f"{valid[first][position]} or {valid[second][position]}. "
        f"Give {setting('date_order', ' or '.join(valid))}."
    )


def _is_monthly(days: list[date]) -> bool:
    """Always the same day of the month, at an even pace of at most six months, for over a year."""
    months = sorted({12 * day.year + day.month for day in days})
    if len({day.day for day in days}) > 1 or len(months) < 4 or months[-1] - months[0] < 12:
        return False
    step, times = Counter(later - earlier for earlier, later in pairwise(months)).most_common(1)[0]
    return step <= 6 and times > 0.6 * (len(months) - 1)


def _check_not_half_converted(
    cells: pd.Series, readings: dict[str, list[date | None]], days: list[date]
) -> None:
    """A spreadsheet set to the other order swaps the dates that it can, and leaves the rest as text."""
    converted = cells.str.match(r"\d{4}-").to_numpy()
    only_one_order = [
        (dmy is None) != (mdy is None) for dmy, mdy in zip(readings["dmy"], readings["mdy"], strict=True)
    ]
    swappable = all(day.day <= 12 for day, iso in zip(days, converted, strict=True) if iso)
    if converted.sum() > 3 and swappable and sum(only_one_order) == (~converted).sum() > 3:
        raise InputError(
            f"{first_cell(cells[converted])} but {first_cell(cells[~converted])}: a spreadsheet seems "
            "to have converted only the days up to 12, swapping day and month. "
            "Import the original dates as text."
        )
