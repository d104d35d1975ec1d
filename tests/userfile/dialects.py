"""Write known readings as someone, somewhere, might have saved them."""

import csv
import io
from dataclasses import dataclass

import numpy as np
import pandas as pd
from userfile.samples import workbook

# The headings of well, date, year, level and depth.
LANGUAGES = [
    ("Messstelle", "Datum", "Jahr", "Grundwasserstand [{} ü. NHN]", "Flurabstand in {}"),
    ("Peilbuis", "Peildatum", "Jaar", "Stijghoogte ({} NAP)", "Diepte ({})"),
    ("well_id", "date", "year", "level_{}", "Depth to water ({})"),
]
DATE_FORMATS = ["%Y-%m-%d", "%d.%m.%Y", "%d-%m-%Y", "%d/%m/%Y", "%m/%d/%Y", "%Y%m%d", "%d %b %Y", "serial"]
MISSING_MARKS = ["", "-", "NA", "-9999", "−9999", "#N/A", "k.A."]
TITLES = [
    ["Export für Düren"],
    ["Exported", "2024-01-31"],
    ["Geländehöhe", "35.2"],
    ["# 3 wells, checked"],
    [],
]
WELLS = ["020104030", "Düren 7", "B32C0572"]


def pick(rng, choices):
    return choices[rng.integers(len(choices))]


def random_readings(rng):
    """Whole centimetres, so that every unit writes them exactly. The first day, the 13th, shows the order."""
    annual = rng.random() < 0.3
    if annual:
        dates = pd.date_range("1951-10-31", periods=30, freq="YE-OCT")
    else:
        dates = pd.date_range(
            f"{rng.integers(1930, 2020)}-10-13", periods=30, freq=pick(rng, ["5h", "D", "7D", "45D"])
        )
    wells = [
        pd.DataFrame(
            {"station_id": well, "date": dates, "cm": rng.integers(-300, 4000) + rng.integers(-40, 40, 30)}
        )
        for well in WELLS[: pick(rng, [1, 1, 2, 3])]
    ]
    readings = pd.concat(wells, ignore_index=True)
    return readings.assign(
        state=rng.choice(["read", "dry", "missing"], len(readings), p=[0.9, 0.04, 0.06]), annual=annual
    )


@dataclass(frozen=True)
class Dialect:
    headings: tuple
    shape: str
    separator: str | None
    decimal: str
    date_format: str
    in_cm: bool
    as_depth: bool
    encoding: str

    @classmethod
    def random(cls, rng, readings):
        shapes = ["long", "wide"] if readings["station_id"].nunique() > 1 else ["long", "single"]
        shape = pick(rng, [*shapes, "across"] if readings["annual"].all() else shapes)
        return cls(
            headings=tuple(map(pick(rng, [str, str.upper, str.lower]), pick(rng, LANGUAGES))),
            shape=shape,
            separator=pick(rng, [",", ";", "\t", None]),
            decimal=pick(rng, ".,"),
            date_format=pick(rng, DATE_FORMATS),
            in_cm=rng.random() < 0.3,
            as_depth=rng.random() < 0.3 and (readings["cm"] > 0).all(),
            encoding=pick(rng, ["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
        )


def write(rng, readings, dialect):
    header, *rows = _rows(rng, readings, dialect)
    if dialect.shape in ("long", "single") or (dialect.shape == "wide" and rng.random() < 0.5):
        rows += [pick(rng, rows) for _ in range(rng.integers(3))]
    rows = [
        rows[place]
        for place in pick(rng, [rng.permutation(len(rows)), range(len(rows))[:: pick(rng, [1, -1])]])
    ]
    rows.insert(rng.integers(len(rows)), [])
    titles = [title for title in TITLES if rng.random() < 0.3]
    if dialect.shape in ("wide", "across"):
        titles.append([_value_heading(dialect)])
    rows = [*titles, header, *rows, *pick(rng, [[], [["Quelle: LANUV"]]])]
    if dialect.separator is None:
        return workbook(data=rows)
    text = io.StringIO()
    quoting, line_end = pick(rng, [csv.QUOTE_MINIMAL, csv.QUOTE_ALL]), pick(rng, ["\n", "\r\n"])
    trailing = [""] * rng.integers(3)
    writer = csv.writer(text, delimiter=dialect.separator, quoting=quoting, lineterminator=line_end)
    writer.writerows([*row, *trailing] for row in rows)
    return text.getvalue().replace("−", "-" if dialect.encoding == "cp1252" else "−").encode(dialect.encoding)


def _value_heading(dialect):
    return dialect.headings[4 if dialect.as_depth else 3].format("cm" if dialect.in_cm else "m")


def _rows(rng, readings, dialect):
    annual = readings["annual"].all()
    cells = pd.DataFrame(
        {
            "well": readings["station_id"],
            "time": readings["date"].dt.year if annual else _dates(readings["date"], dialect),
            "value": [_value(rng, row, dialect) for row in readings.itertuples()],
        },
        dtype=object,
    )
    well, time = dialect.headings[0], dialect.headings[2 if annual else 1]
    if dialect.shape in ("long", "single"):
        cells.columns = [well, time, _value_heading(dialect)]
        cells = cells.iloc[:, rng.permutation([0, 1, 2] if dialect.shape == "long" else [1, 2])]
    else:
        cells = cells.pivot(index="time", columns="well", values="value").rename_axis(time)
        cells = (cells.T.rename_axis(well) if dialect.shape == "across" else cells).reset_index()
    return [list(cells.columns), *cells.to_numpy().tolist()]


def _dates(dates, dialect):
    if dialect.date_format != "serial":
        return dates.dt.strftime(dialect.date_format + (" %H:%M" if dates.dt.hour.any() else ""))
    if dialect.separator is None:
        return dates.dt.to_pydatetime()
    serials = (dates - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1)
    return [f"{serial:.12g}".replace(".", dialect.decimal) for serial in serials]


def _value(rng, row, dialect):
    if row.state != "read":
        return pick(rng, ["trocken", "droog", "dry"] if row.state == "dry" else MISSING_MARKS)
    number = row.cm if dialect.in_cm else np.round(row.cm / 100, 2)
    return number if dialect.separator is None else str(number).replace(".", dialect.decimal)
