"""A weighted mixture of t distributions."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from gwurt.unitroot.kernels.jit import Array
from gwurt.weather.kernels import mixture_distribution

TABLE_STEPS = 8192
SMALLEST_TAIL = 1e-12
PRECISION = 1e-3  # of a quantile's tail before Newton's last step, which squares it
MOST_STEPS = 100


class Mixture(NamedTuple):
    weights: Array  # they sum to 1
    centres: Array
    scales: Array
    df: int

    @property
    def mean(self) -> float:
        return float(self.weights @ self.centres)

    def pvalue(self) -> float:
        """Twice the smaller of the shares below and above zero."""
        below = self._distribution(0.0)[0]
        return max(2 * min(below, 1 - below), SMALLEST_TAIL)

    def quantiles(self, *shares: float) -> list[float]:
        mean = self.mean
        spread = math.sqrt(self.weights @ (self.scales**2 + (self.centres - mean) ** 2))
        return [self._quantile(share, mean, spread) if spread else mean for share in shares]

    def _quantile(self, share: float, mean: float, spread: float) -> float:
        """Newton's method, and bisection where that would leave the bracket, which starts as Chebyshev's."""
        tail = min(share, 1 - share)
        low, high = mean - 2 * spread / math.sqrt(tail), mean + 2 * spread / math.sqrt(tail)
        x = mean + spread * math.log(share / (1 - share)) / 1.8  # as if it were logistic
        for _ in range(MOST_STEPS):
            below, density = self._distribution(x)
            low, high = (x, high) if below < share else (low, x)
            step = x + (share - below) / density if density else math.nan
            x = step if low <= step <= high else (low + high) / 2
            if x == step and abs(below - share) < PRECISION * tail:
                break
        return x

    def _distribution(self, x: float) -> tuple[float, float]:
        return mixture_distribution(
            x, self.weights, self.centres, self.scales, float(self.df), _table(self.df)
        )


@cache
def _table(df: int) -> Array:
    """u = t/√(df + t²) has a density proportional to (1 − u²)^(df/2 − 1). SciPy's CDF is far slower."""
    middles = (np.arange(TABLE_STEPS) + 0.5) * 2 / TABLE_STEPS - 1
    below = np.cumsum(np.append(0.0, (1 - middles**2) ** (df / 2 - 1)))
    return below / below[-1]
