"""y_t = μ + β·t + γ·w_t + u_t, averaged over the error processes, time constants and evaporation factors."""

import math
from typing import NamedTuple

import numpy as np

from gwurt.errors import InfeasibleTestError
from gwurt.unitroot.error_processes import ErrorProcess
from gwurt.unitroot.kernels.jit import Array
from gwurt.weather import kernels
from gwurt.weather.kernels import MEMORIES, RECENT_YEARS
from gwurt.weather.mixture import Mixture
from gwurt.weather.surplus import TIME_CONSTANTS, Forcing

MIN_YEARS = 20
LINK_SCORE = 3.0
EVAPORATION_FACTORS = np.array([0.0, 0.5, 1.0, 1.5, 2.0])
HALF_LIVES = TIME_CONSTANTS * math.log(2)
PROCESSES = (
    *(
        ErrorProcess(False, ar, ma)
        for ar in (0, 0.2, 0.4, 0.55, 0.7, 0.8, 0.87, 0.93, 0.97)
        for ma in (0, 0.3)
    ),
    ErrorProcess(False, 0.85, second_ar=0.5),
    *(ErrorProcess(True, ma=ma) for ma in (-0.8, -0.65, -0.5, -0.3, 0, 0.3, 0.6)),
    *(ErrorProcess(True, ar) for ar in (0.4, 0.6, 0.8)),
)
# As (φ₁, φ₂, θ). To wander is to have a second root of 1.
_ROOTS = [(ar, 1.0 if wanders else second_ar, ma) for wanders, ar, ma, second_ar in PROCESSES]
COEFFICIENTS = np.array([(first + second, -first * second, ma) for first, second, ma in _ROOTS])
NEGLIGIBLE = -18.0  # a log weight this far below the largest is left out
ROUNDING = 1e-12  # movement below this share of the level is none


class Response(NamedTuple):
    """In the levels' unit, a year where it is a slope. Half-lives are in months."""

    half_life: float = math.nan
    half_life_interval: tuple[float, float] = (math.nan, math.nan)  # 0 or infinity at an open end
    weather_slope: float = math.nan
    weather_slope_interval: tuple[float, float] = (math.nan, math.nan)
    explained: float = math.nan
    latest_departure: float = math.nan
    latest_pvalue: float = math.nan
    recent_departure: float = math.nan
    recent_pvalue: float = math.nan


class Fit(NamedTuple):
    score: float
    upside_down: bool  # −y is linked and y is not
    fitted_slope: float
    response: Response  # NaN unless linked
    weather_level: Array  # for each year of the forcing; NaN unless linked

    @property
    def linked(self) -> bool:
        return self.score > LINK_SCORE


class Weighted(NamedTuple):
    """The regressions that carry weight."""

    score: float
    places: np.ndarray  # among the pairs of a factor and a time constant
    estimates: Mixture


def fit(years: np.ndarray, levels: Array, forcing: Forcing, alpha: float = 0.05) -> Fit:
    """For observed years in rising order, all of them covered by the forcing."""
    if len(years) < MIN_YEARS:
        raise InfeasibleTestError(f"the model needs {MIN_YEARS} observed years, not {len(years)}")
    time, responses = years - years.mean(), forcing.of(years)
    fitted_slope, y = _slope_and_residuals(time, levels)
    slopes, w = _slope_and_residuals(time, responses)
    unit = math.sqrt(np.mean(y**2))
    if unit <= ROUNDING * np.abs(levels).max():
        raise InfeasibleTestError("the series is constant, or an exact straight line")
    residuals, log_determinants = kernels.recursive_residuals(
        _columns(time, y / unit, w), years.astype(np.int64), COEFFICIENTS
    )

    score, places, gamma = _weighted(residuals, log_determinants)
    if score <= LINK_SCORE:
        residuals[:, :, kernels.LEVEL] *= -1
        upside_down = _weighted(residuals, log_determinants).score > LINK_SCORE
        return Fit(
            score, upside_down, float(fitted_slope), Response(), np.full(len(forcing.responses), np.nan)
        )

    factor, memory = EVAPORATION_FACTORS[places // MEMORIES], places % MEMORIES
    w_slope = unit * (slopes[memory] - factor * slopes[MEMORIES + memory])
    slope = gamma._replace(centres=gamma.centres * w_slope, scales=gamma.scales * np.abs(w_slope))
    low, median, high = slope.quantiles(alpha / 2, 0.5, 1 - alpha / 2)
    effect = unit * gamma.weights * gamma.centres
    coefficients = np.append(
        np.bincount(memory, effect, MEMORIES), np.bincount(memory, -factor * effect, MEMORIES)
    )
    latest, recent = (
        _weighted(residuals, log_determinants, held).estimates
        for held in (1, int(np.sum(years > years[-1] - RECENT_YEARS)))
    )
    response = Response(
        *_half_life(np.bincount(memory, gamma.weights, MEMORIES), alpha),
        weather_slope=median,
        weather_slope_interval=(low, high),
        explained=_squared_correlation(y, np.sum(w * coefficients, axis=1)),
        latest_departure=unit * latest.mean,
        latest_pvalue=latest.pvalue(),
        recent_departure=unit * recent.mean,
        recent_pvalue=recent.pvalue(),
    )
    level = levels.mean() + np.sum((forcing.responses - responses.mean(axis=0)) * coefficients, axis=1)
    return Fit(score, False, float(fitted_slope), response, level)


def _slope_and_residuals(time: Array, values: Array) -> tuple[Array, Array]:
    """Of the least-squares line of a series, or of each column, on centred time."""
    centred = values - values.mean(axis=0)
    slope = np.einsum("t,t...", time, centred) / np.sum(time**2)
    return slope, centred - np.multiply.outer(time, slope)


def _columns(time: Array, y: Array, w: Array) -> Array:
    data = np.zeros((len(time), kernels.COLUMNS))
    data[:, kernels.CONSTANT], data[:, kernels.TIME], data[:, kernels.LEVEL] = 1, time, y
    data[: -RECENT_YEARS - 1 : -1, kernels.HELD : kernels.RAIN] = np.eye(RECENT_YEARS)
    data[:, kernels.RAIN :] = w
    return data


def _weighted(residuals: Array, log_determinants: Array, held: int = 0) -> Weighted:
    fits, without = kernels.regressions(residuals, log_determinants, EVAPORATION_FACTORS, held)
    log_weights, estimates, errors = fits.reshape(3, -1)
    pairs, largest = len(EVAPORATION_FACTORS) * MEMORIES, log_weights.max()
    kept = np.flatnonzero(log_weights > largest + NEGLIGIBLE)
    weights = np.exp(log_weights[kept] - largest)
    total = weights.sum()
    score = largest + math.log(total / pairs) - np.logaddexp.reduce(without)
    df = residuals.shape[1] - held - 3
    return Weighted(float(score), kept % pairs, Mixture(weights / total, estimates[kept], errors[kept], df))


def _half_life(weights: Array, alpha: float) -> tuple[float, tuple[float, float]]:
    """Each is the first point of the grid that reaches its share."""
    low, median, high = np.searchsorted(np.cumsum(weights[:-1]), [alpha / 2, 0.5, 1 - alpha / 2])
    interval = (
        float(HALF_LIVES[low]) if low else 0.0,
        float(HALF_LIVES[high]) if high < MEMORIES - 1 else math.inf,
    )
    return float(HALF_LIVES[median]), interval


def _squared_correlation(x: Array, y: Array) -> float:
    return float(np.sum(x * y) ** 2 / (np.sum(x**2) * np.sum(y**2)))
