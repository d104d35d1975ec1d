"""Random series for the simulations, one series a row."""

import zlib
from collections.abc import Iterator

import numpy as np
from scipy.signal import lfilter

from gwurt.unitroot.kernels.jit import Array

BURN_IN = 50
# Each chunk has its own set of J's walks, so that a simulation averages over many sets.
CHUNK = 100


def stream(seed: int, *design: object) -> np.random.Generator:
    """Random numbers that depend on the seed and the design alone, not on how the work is shared out."""
    return np.random.default_rng([seed, *(zlib.crc32(str(part).encode()) for part in design)])


def chunks(rng: np.random.Generator, replications: int, size: int = CHUNK) -> Iterator[tuple[int, int]]:
    """The number of series in each chunk, and the seed of its walks."""
    for start in range(0, replications, size):
        yield min(size, replications - start), int(rng.integers(2**62))


def arma(shocks: Array, ar: float = 0.0, ma: float = 0.0) -> Array:
    """v_t = ar·v_{t−1} + e_t + ma·e_{t−1}, from zero."""
    return lfilter([1.0, ma], [1.0, -ar], shocks) if ar or ma else shocks


def stationary(rng: np.random.Generator, count: int, nobs: int, ar: float = 0.0, ma: float = 0.0) -> Array:
    return np.ascontiguousarray(arma(rng.standard_normal((count, BURN_IN + nobs)), ar, ma)[:, BURN_IN:])


def integrated(rng: np.random.Generator, count: int, nobs: int, ar: float = 0.0, ma: float = 0.0) -> Array:
    """Unit root series with ARMA differences; by default Gaussian random walks."""
    changes = stationary(rng, count, nobs, ar, ma) if ar or ma else rng.standard_normal((count, nobs))
    return changes.cumsum(axis=1)
