"""One simulated well: its truth, and the readings that an observer would have taken."""

from typing import NamedTuple

import numpy as np

from gwurt.simulation.processes import integrated, stationary

LAST_YEAR = 2025
LAST_DAY = np.datetime64(f"{LAST_YEAR}-12-15")
DAYS_A_YEAR = 365.25
# Days between readings, from daily to yearly, and how common each rhythm is.
RHYTHMS = (1.0, 7.0, 14.0, 30.44, 60.88, 91.31, 182.6, 365.25)
RHYTHM_SHARES = (0.025, 0.2, 0.045, 0.52, 0.03, 0.06, 0.1, 0.02)
LONG_RHYTHM_SHARES = (0.01, 0.3, 0.05, 0.58, 0.02, 0.03, 0.01, 0.0)
EMPTY_SHARE = 0.028


class Truth(NamedTuple):
    true_stationary: bool
    true_slope_cm_per_year: float


class Well(NamedTuple):
    truth: Truth
    day: np.ndarray  # since 1970
    level_cm: np.ndarray
    dry: np.ndarray
    empty: np.ndarray


def simulate_well(rng: np.random.Generator, long: bool, ground_cm: int) -> Well:
    years = int(rng.integers(32, 76) if long else rng.integers(2, 26))
    last_year = LAST_YEAR if rng.random() < 0.5 else int(rng.integers(1946 + years, LAST_YEAR + 1))
    start = np.datetime64(f"{last_year - years}-11-01").astype(np.int64)
    span = min(years * DAYS_A_YEAR + 40, float(LAST_DAY.astype(np.int64) - start))
    elapsed = _reading_days(rng, span, LONG_RHYTHM_SHARES if long else RHYTHM_SHARES)

    truth, annual = _annual_levels(rng, years + 1)
    season = rng.uniform(10, 40) * np.sin(2 * np.pi * (elapsed - 45) / DAYS_A_YEAR)
    level = annual[(elapsed / DAYS_A_YEAR).astype(int)] + season + rng.normal(0, 4, len(elapsed))
    level = np.round(level - annual.max() + ground_cm - rng.uniform(100, 1500)).astype(np.int32)
    # A few pipes end above the lowest levels.
    dry = level < np.quantile(level, 0.04) if rng.random() < 0.04 else np.zeros(len(level), bool)
    return Well(truth, (start + elapsed).astype(np.int32), level, dry, rng.random(len(level)) < EMPTY_SHARE)


def _annual_levels(rng: np.random.Generator, years: int) -> tuple[Truth, np.ndarray]:
    """Half the wells recover and half wander, some of those under noise. Half of each kind have a trend."""
    recovers = rng.random() < 0.5
    slope = rng.choice((0.0, -1.0, 1.0), p=(0.5, 0.38, 0.12)) * rng.uniform(0.5, 4)
    if recovers:
        deviations = stationary(rng, 1, years, ar=rng.uniform(0.2, 0.75))
    else:
        deviations = integrated(rng, 1, years, ma=rng.choice((0.0, -0.4)))
    return Truth(recovers, round(slope, 3)), rng.uniform(10, 30) * deviations[0] + round(
        slope, 3
    ) * np.arange(years)


def _reading_days(rng: np.random.Generator, span: float, shares: tuple[float, ...]) -> np.ndarray:
    """The rhythm changes once, and the well may go unread for a while."""
    change = rng.uniform(0, span)
    before, after = rng.choice(RHYTHMS, 2, p=shares)
    days = np.concatenate([np.arange(rng.uniform(0, 25), change, before), np.arange(change, span, after)])
    for _ in range(rng.poisson(span / DAYS_A_YEAR / 40)):
        gap_start = rng.uniform(days[0], span)
        days = days[(days <= gap_start) | (days > gap_start + rng.exponential(300))]
    return np.unique(days.astype(np.int64))
