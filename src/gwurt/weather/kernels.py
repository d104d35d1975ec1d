"""The compiled part of the response model.

For each error process a Kalman filter whitens the data, and Givens rotations take (1, t) out of them. What is
left are recursive residuals: each year's depends on no later year, so one pass serves the fit to all years and
the fits that leave out the last ones. A well costs O(n) whatever its gaps, and owes nothing to another well.
"""

import math

import numpy as np

from gwurt.unitroot.error_processes import BURN_IN
from gwurt.unitroot.kernels.jit import Array, entry_point, kernel

RECENT_YEARS = 5
MEMORIES = 25  # time constants
# The columns that are whitened together. HELD marks each of the last rows. The response to P − f·E is that to
# P less f times that to E, so two columns for each time constant serve every f.
CONSTANT, TIME, LEVEL, HELD = 0, 1, 2, 3
RAIN = HELD + RECENT_YEARS
EVAPORATION = RAIN + MEMORIES
COLUMNS = EVAPORATION + MEMORIES
ROUNDING = 1e-12  # a sum of squares below this share of its terms is noise


@entry_point
def fading_means(surplus: Array, persistence: Array) -> Array:
    """r_m = c·r_{m−1} + (1 − c)·x_m from zero, with a column for each c."""
    means = np.empty((len(surplus), len(persistence)))
    for j, c in enumerate(persistence):
        r = 0.0
        for m, x in enumerate(surplus):
            r = c * r + (1.0 - c) * x
            means[m, j] = r
    return means


@kernel
def rotate_out(triangle: Array, column: int, white: Array, t: int) -> None:
    """Move the part of row t that lies along one regressor into that regressor's row of the QR triangle."""
    length = math.sqrt(triangle[column, column] ** 2 + white[t, column] ** 2)
    if length > 0.0:
        cos, sin = triangle[column, column] / length, white[t, column] / length
        for k in range(COLUMNS):
            kept, new = triangle[column, k], white[t, k]
            triangle[column, k], white[t, k] = cos * kept + sin * new, cos * new - sin * kept


@entry_point
def recursive_residuals(data: Array, years: np.ndarray, processes: Array) -> tuple[Array, Array]:
    """The residuals by process, year and column, and ln|Σ| + ln|X′Σ⁻¹X| by process and last year.

    A process (φ₁, φ₂, θ) is u_t = φ₁·u_{t−1} + φ₂·u_{t−2} + e_t + θ·e_{t−1}. Its state is u_t and what is
    carried over into u_{t+1}; p, q and r are the state's covariance matrix [[p, q], [q, r]].
    """
    residuals = np.empty((len(processes), len(years), COLUMNS))
    log_determinants = np.empty((len(processes), len(years)))
    for i in range(len(processes)):
        ar1, ar2, ma = processes[i, 0], processes[i, 1], processes[i, 2]
        state, triangle, white = np.zeros((2, COLUMNS)), np.zeros((2, COLUMNS)), residuals[i]
        p = q = r = log_variances = 0.0
        for t in range(len(years)):
            steps = years[t] - years[t - 1] if t else BURN_IN + 1
            for _ in range(steps):
                p, q, r = ar1**2 * p + 2 * ar1 * q + r + 1.0, ar2 * (ar1 * p + q) + ma, ar2**2 * p + ma**2
            for _ in range(steps if t else 0):
                for k in range(COLUMNS):
                    state[0, k], state[1, k] = ar1 * state[0, k] + state[1, k], ar2 * state[0, k]
            scale, gain = 1.0 / math.sqrt(p), q / p
            for k in range(COLUMNS):
                error = data[t, k] - state[0, k]
                white[t, k] = scale * error
                state[0, k], state[1, k] = data[t, k], state[1, k] + gain * error
            log_variances += math.log(p)
            p, q, r = 0.0, 0.0, r - gain * q
            rotate_out(triangle, CONSTANT, white, t)
            rotate_out(triangle, TIME, white, t)
            log_determinants[i, t] = log_variances + 2.0 * math.log(triangle[0, 0] * triangle[1, 1])
    return residuals, log_determinants


@kernel
def log_normal_cdf(t: float) -> float:
    if t > 8.0:
        return 0.0
    if t < -30.0:  # erfc is about to underflow
        return -0.5 * t**2 - math.log(-t * math.sqrt(2.0 * math.pi))
    return math.log(0.5 * math.erfc(-t / math.sqrt(2.0)))


@kernel
def forecast_errors(white: Array, held: int, loading: Array, errors: Array) -> float:
    """Each column's mean over the `held` last years, less its prediction; returns that error's variance.

    The HELD columns are the triangular matrix M that turns those years' errors into residuals, so the mean
    error is loading′·residuals with M′·loading = 1/held.
    """
    variance, last = 0.0, len(white) - 1
    for k in range(COLUMNS):
        errors[k] = 0.0
    for back in range(held):
        rest = 1.0 / held
        for later in range(back):
            rest -= white[last - later, HELD + back] * loading[later]
        loading[back] = rest / white[last - back, HELD + back]
        variance += loading[back] ** 2
        for k in range(COLUMNS):
            errors[k] += loading[back] * white[last - back, k]
    return variance


@entry_point
def regressions(residuals: Array, log_determinants: Array, factors: Array, held: int) -> tuple[Array, Array]:
    """GLS on (1, t, w) without the `held` last years, by process, factor f and time constant.

    Gives the log weight, an estimate and its standard error; and each process's log weight without w. The
    estimate is γ if no year is held, and else the held years' mean less its best linear unbiased prediction.
    """
    count, n = residuals.shape[0], residuals.shape[1] - held
    fits, without = np.empty((3, count, len(factors), MEMORIES)), np.empty(count)
    loading, errors = np.empty(RECENT_YEARS), np.empty(COLUMNS)
    for i in range(count):
        white, sums, yy = residuals[i], np.zeros((5, MEMORIES)), 0.0
        for t in range(2, n):
            y = white[t, LEVEL]
            yy += y * y
            for a in range(MEMORIES):
                rain, evaporation = white[t, RAIN + a], white[t, EVAPORATION + a]
                sums[0, a] += y * rain
                sums[1, a] += y * evaporation
                sums[2, a] += rain * rain
                sums[3, a] += rain * evaporation
                sums[4, a] += evaporation * evaporation
        yy = max(yy, ROUNDING)  # the levels come scaled to 1
        without[i] = -0.5 * log_determinants[i, n - 1] - 0.5 * (n - 2) * math.log(yy)
        variance = forecast_errors(white, held, loading, errors)
        for j, f in enumerate(factors):
            for a in range(MEMORIES):
                wy, squares = sums[0, a] - f * sums[1, a], sums[2, a] + f * f * sums[4, a]
                ww = squares - 2.0 * f * sums[3, a]
                # Weather that never varies explains nothing.
                inverse = 1.0 / ww if ww > ROUNDING * (1.0 + squares) else 0.0
                gamma = wy * inverse
                rss = max(yy - gamma * wy, ROUNDING * yy)
                error = math.sqrt(rss / (n - 3) * inverse)
                fits[0, i, j, a] = (
                    -0.5 * log_determinants[i, n - 1]
                    - 0.5 * (n - 2) * math.log(rss)
                    + log_normal_cdf(gamma / error if inverse else 0.0)
                )
                if held:
                    w = errors[RAIN + a] - f * errors[EVAPORATION + a]
                    fits[1, i, j, a] = errors[LEVEL] - gamma * w
                    fits[2, i, j, a] = math.sqrt(rss / (n - 3) * (variance + w * w * inverse))
                else:
                    fits[1, i, j, a], fits[2, i, j, a] = gamma, error
    return fits, without


@entry_point
def mixture_distribution(
    x: float, weights: Array, centres: Array, scales: Array, df: float, table: Array
) -> tuple[float, float]:
    """The CDF and the density at x of a mixture of t distributions.

    `table` is the t distribution's CDF at even steps of u = t/√(df + t²), from −1 to 1.
    """
    steps, share, density = len(table) - 1, 0.0, 0.0
    for i in range(len(weights)):
        distance, spread = x - centres[i], df * scales[i] ** 2 + 1e-100
        inverse = 1.0 / math.sqrt(spread + distance**2)
        position = 0.5 * steps * (1.0 + distance * inverse)
        k = min(int(position), steps - 1)
        rise = table[k + 1] - table[k]
        share += weights[i] * (table[k] + (position - k) * rise)
        density += weights[i] * rise * spread * inverse**3
    return share, 0.5 * steps * density
