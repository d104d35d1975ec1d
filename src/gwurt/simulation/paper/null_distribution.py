"""τ and τ̆ on Gaussian random walks, with no lags."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.stats import gaussian_kde

from gwurt.simulation.paper.engine import oriented, simulate
from gwurt.simulation.processes import integrated
from gwurt.simulation.rates import upper_quantile
from gwurt.simulation.settings import CriticalValues, NullDensities
from gwurt.unitroot.inputs import TRENDS
from gwurt.unitroot.nulls import LEVELS

KNOT_TESTS = ("tau", "tau_ie")
LOG_GRID = np.linspace(-12, 6, 181)
# With a single design the walks would cost more than the series, so more series share a set.
CHUNK = 200


def critical_values(nobs: int, design: CriticalValues, seed: int) -> Iterator[dict[str, Any]]:
    for trend in TRENDS:
        results = _under_null(nobs, trend, design.replications, seed, "critical values")
        for test in KNOT_TESTS:
            for level in LEVELS:
                yield {
                    "trend": trend,
                    "test": test,
                    "level": level,
                    **upper_quantile(oriented(results, test), level),
                }


def null_densities(nobs: int, design: NullDensities, seed: int) -> Iterator[dict[str, Any]]:
    results = _under_null(nobs, "n", design.replications, seed, "densities")
    for test in KNOT_TESTS:
        density = gaussian_kde(np.log(oriented(results, test)), "silverman")(LOG_GRID)
        for point, value in zip(LOG_GRID, density, strict=True):
            yield {"test": test, "log_statistic": point, "value": value}


def _under_null(nobs: int, trend: str, replications: int, seed: int, label: str) -> NDArray[np.void]:
    return simulate({nobs: partial(integrated, nobs=nobs)}, trend, 0, replications, seed, label, CHUNK)[nobs]
