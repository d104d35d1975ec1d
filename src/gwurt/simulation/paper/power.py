"""Size and local power of the five tests, for the root 1 + c/T."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from gwurt.simulation.paper.engine import by_design, draw, oriented, procedures, simulate
from gwurt.simulation.processes import BURN_IN, near_integrated
from gwurt.simulation.rates import LEVEL, rate, size_adjusted_power
from gwurt.simulation.settings import AsymptoticPower, Errors, LocalPower, SizeAndPower
from gwurt.unitroot.inputs import TESTS
from gwurt.unitroot.kernels.jit import Array
from gwurt.unitroot.nulls import null_quantiles, upper_quantile

Row = dict[str, Any]


def size_and_power(nobs: int, design: SizeAndPower, seed: int) -> Iterator[Row]:
    for trend, c in design.alternatives.items():
        yield from _rates(nobs, trend, design.errors, [c], design.replications, seed, "size and power")


def local_power(nobs: int, design: LocalPower, seed: int) -> Iterator[Row]:
    for trend in ("c", "ct"):
        yield from _rates(nobs, trend, design.errors, design.c, design.replications, seed, "local power")


def _rates(
    nobs: int,
    trend: str,
    errors: Errors,
    alternatives: Sequence[float],
    replications: int,
    seed: int,
    label: str,
) -> Iterator[Row]:
    """At c = 0 the size against the shipped critical values, otherwise the size-adjusted power. MAIC lags."""
    designs = {
        (float(ar), float(ma), float(c)): partial(
            near_integrated, nobs=nobs, c=c, ar=ar, ma=ma, burn_in=BURN_IN
        )
        for ar, ma in errors
        for c in (0, *alternatives)
    }
    results = simulate(designs, trend, None, replications, seed, f"{label} {nobs}")
    for ar, ma, c in designs:
        for test in TESTS:
            null = oriented(results[ar, ma, 0.0], test)
            if c == 0:
                estimate = rate(null > upper_quantile(null_quantiles(test, nobs, trend), LEVEL))
            else:
                estimate = size_adjusted_power(null, oriented(results[ar, ma, c], test))
            yield {"trend": trend, "ar": ar, "ma": ma, "c": c, "test": test, **estimate}


def asymptotic_power(nobs: int, design: AsymptoticPower, seed: int) -> Iterator[Row]:
    """Long Gaussian AR(1) series from zero, with no lags, beside the Gaussian power envelope."""
    designs = {float(c): partial(near_integrated, nobs=nobs, c=c) for c in (0, *design.c)}
    parts: dict[str, list] = {"c": [], "ct": [], "functionals": []}
    for rows, walk_seed in draw(designs, design.replications, seed, f"asymptotic power {nobs}"):
        parts["functionals"].append(_functionals(rows))
        for trend in ("c", "ct"):
            parts[trend].append(procedures(rows, trend, 0, walk_seed))
    functionals = by_design(designs, parts.pop("functionals"))
    for trend in ("c", "ct"):
        results = by_design(designs, parts.pop(trend))
        for c in design.c:
            pairs = {test: [oriented(results[root], test) for root in (0.0, c)] for test in TESTS}
            pairs["envelope"] = [-_point_optimal(functionals[root], c, trend) for root in (0.0, c)]
            for test, (null, alternative) in pairs.items():
                yield {"trend": trend, "c": c, "test": test, **size_adjusted_power(null, alternative)}


def _functionals(rows: Array) -> Array:
    """W(1), ∫W² and ∫r·W of each series' Ornstein-Uhlenbeck limit."""
    nobs = rows.shape[1]
    time, lagged = np.arange(1, nobs) / nobs, rows[:, :-1]
    return np.column_stack(
        [rows[:, -1] / nobs**0.5, np.vecdot(lagged, lagged) / nobs**2, lagged @ time / nobs**1.5]
    )


def _point_optimal(functionals: Array, c: float, trend: str) -> Array:
    """The most powerful test against c (Elliott, Rothenberg and Stock 1996). Small values reject."""
    end, squares, moment = functionals.T
    if trend == "c":
        return c**2 * squares - c * end**2
    weight = (1 - c) / (1 - c + c**2 / 3)
    slope = weight * end + 3 * (1 - weight) * moment
    return c**2 * (squares - 2 * slope * moment + slope**2 / 3) + (1 - c) * (end - slope) ** 2
