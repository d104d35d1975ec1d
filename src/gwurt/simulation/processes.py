"""Random series for the simulations, one series a row."""

import zlib
from collections.abc import Iterator, Sequence

import numpy as np
from scipy.signal import lfilter

from gwurt.unitroot.kernels.jit import Array

BURN_IN = 50


def stream(seed: int, *design: object) -> np.random.Generator:
    """Random numbers that depend on the seed and the design alone, not on how the work is shared out."""
    return np.random.default_rng([seed, *(zlib.crc32(str(part).encode()) for part in design)])


def chunks(rng: np.random.Generator, replications: int, size: int) -> Iterator[tuple[int, int]]:
    """Each chunk's number of series, and a seed for J's walks: a simulation must average over many sets."""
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


def near_integrated(
    rng: np.random.Generator,
    count: int,
    nobs: int,
    c: float,
    ar: float = 0.0,
    ma: float = 0.0,
    burn_in: int = 0,
) -> Array:
    """y_t = (1 + c/T)·y_{t−1} + v_t with ARMA errors, from zero, less the first `burn_in` values."""
    polynomial = np.convolve([1.0, -ar], [1.0, -1.0 - c / nobs])
    return lfilter([1.0, ma], polynomial, rng.standard_normal((count, burn_in + nobs)))[:, burn_in:]


def from_adf_equation(
    rng: np.random.Generator, count: int, nobs: int, rho: float, delta: Sequence[float], burn_in: int = 0
) -> Array:
    """Δy_t = ρ·y_{t−1} + Σ δ_j·Δy_{t−j} + e_t, from zero."""
    polynomial = np.convolve([1.0, -1.0], [1.0, *np.negative(delta)])
    polynomial[1] -= rho
    return lfilter([1.0], polynomial, rng.standard_normal((count, burn_in + nobs)))[:, burn_in:]
