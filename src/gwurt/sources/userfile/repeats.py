"""Leave one reading for each well and time."""

import pandas as pd

from gwurt.errors import InputError
from gwurt.sources.userfile.messages import count, first_cell, setting

MOMENT = ["well", "date"]


def drop_repeats(
    readings: pd.DataFrame, rule: str | None, maybe_many_wells: bool
) -> tuple[pd.DataFrame, list[str]]:
    """The readings without repeats, and what was dropped."""
    if not readings.duplicated(MOMENT).any():
        return readings, []
    distinct = readings.drop_duplicates([*MOMENT, "level"], keep="last" if rule == "last" else "first")
    if rule is None:
        _check_no_conflict(distinct, maybe_many_wells)
    if rule in (None, "mean"):
        means = distinct.groupby(MOMENT)["level"].transform("mean").to_numpy()
        distinct = distinct.assign(level=means, dry=pd.isna(means))
    single = distinct.drop_duplicates(MOMENT, keep="last" if rule == "last" else "first")
    how = f"kept the {rule}" if rule else "averaged, as the clocks went back"
    dropped = {
        count(len(readings) - len(distinct), "exact repeat"): len(readings) > len(distinct),
        f"{count(len(distinct) - len(single), 'other value')} for the same time ({how})": len(distinct)
        > len(single),
    }
    return single, [text for text, happened in dropped.items() if happened]


def _check_no_conflict(readings: pd.DataFrame, maybe_many_wells: bool) -> None:
    clashing = readings[readings.duplicated(MOMENT, keep=False)]
    clashing = clashing[~_in_repeated_hour(clashing["date"])]
    if clashing.empty:
        return
    first = clashing.iloc[0]
    texts = clashing["text"][(clashing["well"] == first["well"]) & (clashing["date"] == first["date"])]
    wells = (
        f" If they are different wells, give {setting('station_column', 'NAME')}." if maybe_many_wells else ""
    )
    raise InputError(
        f"{first_cell(texts)} and {first_cell(texts.iloc[1:])} for the same date. "
        f"Delete one, or give {setting('duplicates', 'mean, first or last')}.{wells}"
    )


def _in_repeated_hour(dates: pd.Series) -> pd.Series:
    """A logger on summer time passes through one hour twice, early on an autumn Sunday."""
    return dates.dt.month.between(9, 11) & (dates.dt.day_of_week == 6) & dates.dt.hour.between(1, 3)
