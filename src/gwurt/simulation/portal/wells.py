"""One simulated well: its truth, and the readings that an observer would have taken."""

import math
from bisect import bisect
from itertools import accumulate
from typing import NamedTuple, TypeVar

import numpy as np

from gwurt.simulation.portal.weather import LAST_YEAR, MONTHS, Responses
from gwurt.simulation.processes import integrated, stationary

Option = TypeVar("Option")

# Days count from 1970.
MONTH_STARTS = MONTHS.astype("datetime64[D]").astype(np.int64)
LAST_DAY = int(MONTH_STARTS[-1]) + 14
DAYS_A_YEAR = 365.25
# Days between readings, from daily to yearly, and how common each rhythm is.
RHYTHMS = (1.0, 7.0, 14.0, 30.44, 60.88, 91.31, 182.6, 365.25)
RHYTHM_SHARES = (0.025, 0.2, 0.045, 0.52, 0.03, 0.06, 0.1, 0.02)
LONG_RHYTHM_SHARES = (0.01, 0.3, 0.05, 0.58, 0.02, 0.03, 0.01, 0.0)
# Some wells are read in the same few calendar months throughout.
CALENDARS, CALENDAR_SHARES = ((), (1, 4, 7, 10), (4, 10)), (0.92, 0.04, 0.04)
EMPTY_SHARE = 0.028
RESPONDING_SHARE, STEP_SHARE = 0.6, 0.1


class Truth(NamedTuple):
    true_stationary: bool
    true_slope_cm_per_year: float  # on top of what the weather does
    true_half_life_months: float = math.nan  # NaN for a well that ignores the weather
    true_step_cm: float = 0.0  # a sudden, lasting fall in one of the last five years
    true_step_year: int | None = None


class Well(NamedTuple):
    truth: Truth
    day: np.ndarray  # since 1970
    level_cm: np.ndarray
    dry: np.ndarray
    empty: np.ndarray


def simulate_well(rng: np.random.Generator, long: bool, ground_cm: int, responses: Responses) -> Well:
    years = int(rng.integers(32, 76) if long else rng.integers(2, 26))
    last_year = LAST_YEAR if rng.random() < 0.5 else int(rng.integers(1946 + years, LAST_YEAR + 1))
    start = _first_day(last_year - years + 1)
    span = min(years * DAYS_A_YEAR + 40, float(LAST_DAY - start))
    elapsed = _reading_days(rng, start, span, LONG_RHYTHM_SHARES if long else RHYTHM_SHARES)
    day = start + elapsed

    shock_cm = rng.uniform(10, 30)
    truth, annual = _annual_levels(rng, years + 1, shock_cm)
    season = rng.uniform(10, 40) * np.sin(2 * np.pi * (elapsed - 45) / DAYS_A_YEAR)
    level = annual[(elapsed / DAYS_A_YEAR).astype(int)] + season + rng.normal(0, 4, len(elapsed))
    if rng.random() < RESPONDING_SHARE:
        kind, month = rng.integers(len(responses.half_life)), np.searchsorted(MONTH_STARTS, day, "right") - 1
        level += shock_cm * rng.uniform(1, 2) * responses.effect[kind, month]
        truth = truth._replace(true_half_life_months=responses.half_life[kind])
        # A well that wanders still does so after a step. One that recovers would no longer be stationary.
        if not truth.true_stationary and last_year == LAST_YEAR and rng.random() < STEP_SHARE:
            size, year = -round(rng.uniform(50, 250)), LAST_YEAR - int(rng.integers(min(years, 5)))
            level[day >= _first_day(year)] += size
            truth = truth._replace(true_step_cm=size, true_step_year=year)
    level = np.round(level - level.max() + ground_cm - rng.uniform(50, 1500)).astype(np.int32)
    # A few pipes end above the lowest levels.
    dry = level < np.quantile(level, 0.04) if rng.random() < 0.04 else np.zeros(len(level), bool)
    return Well(truth, day.astype(np.int32), level, dry, rng.random(len(level)) < EMPTY_SHARE)


def _first_day(hydrological_year: int) -> int:
    return int(np.datetime64(f"{hydrological_year - 1}-11-01").astype(np.int64))


def _one_of(rng: np.random.Generator, options: tuple[Option, ...], shares: tuple[float, ...]) -> Option:
    """As `rng.choice`, whose checks would take a quarter of a well's time."""
    return options[bisect(list(accumulate(shares[:-1])), rng.random())]


def _annual_levels(rng: np.random.Generator, years: int, shock_cm: float) -> tuple[Truth, np.ndarray]:
    """Half the wells recover and half wander, some of those under noise. Half of each kind have a trend."""
    recovers = rng.random() < 0.5
    slope = round(_one_of(rng, (0.0, -1.0, 1.0), (0.5, 0.38, 0.12)) * rng.uniform(0.5, 4), 3)
    if recovers:
        deviations = stationary(rng, 1, years, ar=rng.uniform(0.2, 0.75))
    else:
        deviations = integrated(rng, 1, years, ma=_one_of(rng, (0.0, -0.4), (0.5, 0.5)))
    return Truth(recovers, slope), shock_cm * deviations[0] + slope * np.arange(years)


def _reading_days(rng: np.random.Generator, start: int, span: float, shares: tuple[float, ...]) -> np.ndarray:
    """Since `start`. Unless a calendar sets it, the rhythm changes once. A well may go unread for a while."""
    if calendar := _one_of(rng, CALENDARS, CALENDAR_SHARES):
        firsts = MONTH_STARTS.reshape(-1, 12)[:, np.subtract(calendar, 1)].ravel() - start
        firsts = firsts[(firsts >= 0) & (firsts < span)]
        days = firsts + rng.uniform(4, 25, len(firsts))
    else:
        change, before, after = (
            rng.uniform(0, span),
            _one_of(rng, RHYTHMS, shares),
            _one_of(rng, RHYTHMS, shares),
        )
        days = np.concatenate([np.arange(rng.uniform(0, 25), change, before), np.arange(change, span, after)])
    for _ in range(rng.poisson(span / DAYS_A_YEAR / 40)):
        gap_start = rng.uniform(days[0], span)
        days = days[(days <= gap_start) | (days > gap_start + rng.exponential(300))]
    whole = days.astype(np.int64)
    return whole[np.append(True, whole[1:] > whole[:-1])]
