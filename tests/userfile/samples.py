"""Small files, and short ways to look at what was read."""

import io

import numpy as np
import openpyxl
import pandas as pd

DAYS = ["2020-01-15", "2020-02-20", "2020-03-25"]
LEVELS = [19.27, 19.38, 18.9]
CLEAN = "date,level\n2020-01-15,19.27\n2020-02-20,19.38\n2020-03-25,18.9\n"


def table(header, *columns, separator=";"):
    rows = (separator.join(map(str, row)) for row in zip(*columns, strict=True))
    return "\n".join([header, *rows]) + "\n"


def with_values(*values, heading="level"):
    return table(f"date;{heading}", [f"2020-01-{day + 13}" for day in range(len(values))], values)


def with_dates(*dates, heading="date"):
    return table(f"{heading}\tlevel", dates, [20.5 + place for place in range(len(dates))], separator="\t")


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def days(file):
    return file.readings["date"].dt.strftime("%Y-%m-%d").tolist()


def levels(file):
    return file.readings["level"].dropna().tolist()


def by_well(file):
    return {well: rows["level"].tolist() for well, rows in file.readings.groupby("station_id")}


def record(seed=0, middle=41.0, count=60, start="1990-01-15"):
    """A simulated well, read every 61 days, with a season and a slow fall, in whole centimetres."""
    dates = pd.date_range(start, periods=count, freq="61D")
    noise = np.random.default_rng(seed).normal(0, 0.08, count)
    level = middle + 0.2 * np.sin(np.arange(count) * np.pi / 3) - 0.005 * np.arange(count) + noise
    return dates.strftime("%Y-%m-%d").tolist(), level.round(2).tolist()


def scaled(values, factor=1, plus=0):
    return [round(plus + factor * value, 4) for value in values]


def every(step, mark, otherwise, count=60):
    return [otherwise if place % step else mark for place in range(count)]
