"""y_t = μ + β·t + γ·w_t + u_t, averaged over the error processes, time constants and evaporation factors."""

import math
from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from gwurt.errors import InfeasibleTestError
from gwurt.unitroot.error_processes import BURN_IN, ErrorProcess
from gwurt.unitroot.kernels.jit import Array
from gwurt.weather import kernels
from gwurt.weather.kernels import LEVEL, MEMORIES, RAIN, RECENT_YEARS
from gwurt.weather.mixture import Mixture
from gwurt.weather.surplus import TIME_CONSTANTS, Forcing

MIN_YEARS = 20
LINK_SCORE = 3.0
BREAK = 0.001  # the p-value of a departure that counts as having broken a link
EVAPORATION_FACTORS = np.array([0.0, 0.5, 1.0, 1.5, 2.0])
HALF_LIVES: list[float] = (TIME_CONSTANTS * math.log(2)).tolist()
GRID_STEP = HALF_LIVES[1] / HALF_LIVES[0]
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
    response: Response  # NaN unless linked, but for departures that broke the link
    weather_level: Array  # for each year of the forcing; NaN unless linked

    @property
    def linked(self) -> bool:
        return self.score > LINK_SCORE

    @property
    def link_broken(self) -> bool:
        pvalues = self.response.latest_pvalue, self.response.recent_pvalue
        return not self.linked and not all(map(math.isnan, pvalues))


class Departure(NamedTuple):
    linked_before: bool
    size: float
    pvalue: float


def fit(years: np.ndarray, levels: Array, forcing: Forcing, alpha: float = 0.05) -> Fit:
    """For at least MIN_YEARS observed years in rising order, all of them covered by the forcing."""
    n, time = len(years), years - years.mean()
    data = np.zeros((n, kernels.COLUMNS))
    data[:, LEVEL], data[:, RAIN:] = levels, forcing.of(years)
    # Taking the lines out changes no fit, and keeps the sums of squares exact.
    means = data.sum(axis=0) / n
    data -= means
    slopes = time @ data / (time @ time)
    data -= time[:, np.newaxis] * slopes
    unit = math.sqrt(data[:, LEVEL] @ data[:, LEVEL] / n)
    if unit <= ROUNDING * abs(means[LEVEL]) + ROUNDING * n * abs(slopes[LEVEL]):
        raise InfeasibleTestError("the series is constant, or an exact straight line")
    data[:, LEVEL] /= unit
    data[:, kernels.CONSTANT], data[:, kernels.TIME] = 1, time
    data[: -RECENT_YEARS - 1 : -1, kernels.HELD : RAIN] = np.eye(RECENT_YEARS)
    recent_years = np.count_nonzero(years > years[-1] - RECENT_YEARS)
    steps, holds = np.append(BURN_IN + 1, years[1:] - years[:-1]), [0, 1, int(recent_years)]
    whole, *earlier = kernels.reduce_years(data, steps, COEFFICIENTS, np.array(holds))
    latest, recent = (_departure(sums, n - held, unit) for sums, held in zip(earlier, holds[1:], strict=True))

    score, (weights, factor, memory, gamma, error, _, _) = kernels.weigh(whole, EVAPORATION_FACTORS, n, 1.0)
    if score <= LINK_SCORE:
        upside_down = kernels.weigh(whole, EVAPORATION_FACTORS, n, -1.0)[0] > LINK_SCORE
        response = Response() if upside_down else _of_broken_link(latest, recent)
        return Fit(
            score, upside_down, float(slopes[LEVEL]), response, np.full(len(forcing.responses), np.nan)
        )

    memory = memory.astype(np.intp)
    w_slope = unit * (slopes[RAIN:][memory] - factor * slopes[kernels.EVAPORATION :][memory])
    slope = Mixture(weights, gamma * w_slope, error * np.abs(w_slope), n - 3)
    low, median, high = slope.quantiles(alpha / 2, 0.5, 1 - alpha / 2)
    effect = weights * gamma
    loadings = np.concatenate([np.bincount(memory, part, MEMORIES) for part in (effect, -factor * effect)])
    weathers = data[:, RAIN:] @ loadings
    response = Response(
        *_half_life(np.bincount(memory, weights, MEMORIES), alpha),
        weather_slope=median,
        weather_slope_interval=(low, high),
        explained=float((data[:, LEVEL] @ weathers) ** 2 / (n * weathers @ weathers)),
        latest_departure=latest.size,
        latest_pvalue=latest.pvalue,
        recent_departure=recent.size,
        recent_pvalue=recent.pvalue,
    )
    level = means[LEVEL] + unit * ((forcing.responses - means[RAIN:]) @ loadings)
    return Fit(score, False, float(slopes[LEVEL]), response, level)


def _departure(reduced: Array, earlier_years: int, unit: float) -> Departure:
    score, (weights, *_, size, error) = kernels.weigh(reduced, EVAPORATION_FACTORS, earlier_years, 1.0)
    mixture = Mixture(weights, size, error, earlier_years - 3)
    return Departure(score > LINK_SCORE, unit * mixture.mean, mixture.pvalue())


def _of_broken_link(latest: Departure, recent: Departure) -> Response:
    """A departure can be so large that it drowns the link. The watch must not lose just these wells."""
    if not any(departure.linked_before and departure.pvalue <= BREAK for departure in (latest, recent)):
        return Response()
    return Response(
        latest_departure=latest.size if latest.linked_before else math.nan,
        latest_pvalue=latest.pvalue if latest.linked_before else math.nan,
        recent_departure=recent.size if recent.linked_before else math.nan,
        recent_pvalue=recent.pvalue if recent.linked_before else math.nan,
    )


def _half_life(weights: np.ndarray, alpha: float) -> tuple[float, tuple[float, float]]:
    """The median is the first point of the grid that reaches half the weight.

    For the interval, each point's weight is spread over half a step to either side. From point to point, it
    would miss a third of the half-lives of wells that follow the weather closely.
    """
    weight, reached = weights.tolist(), np.cumsum(weights).tolist()
    first, middle, last = (
        bisect_left(reached, share, hi=MEMORIES - 1) for share in (alpha / 2, 0.5, 1 - alpha / 2)
    )

    def within(point: int, share: float) -> float:
        return HALF_LIVES[point] * GRID_STEP ** (0.5 - (reached[point] - share) / weight[point])

    median = HALF_LIVES[middle]
    low = min(within(first, alpha / 2), median) if first > 0 else 0.0
    high = max(within(last, 1 - alpha / 2), median) if last < MEMORIES - 1 else math.inf
    return median, (low, high)
