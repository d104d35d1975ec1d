"""The compiled part of the response model.

For each error process a Kalman filter whitens the data, and Givens rotations take (1, t) out of them. What is
left are recursive residuals. As each depends on no later year, one pass serves the fit to all years and the
fits that leave out the last ones. A well costs O(n) whatever its gaps, and owes nothing to another well.
"""

import math

import numpy as np

from gwurt.unitroot.kernels.jit import Array, entry_point, kernel

RECENT_YEARS = 5
MEMORIES = 25  # time constants
# The columns that are whitened together. HELD marks each of the last rows. The response to P − f·E is that to
# P less f times that to E, so two columns for each time constant serve every f.
CONSTANT, TIME, LEVEL, HELD = 0, 1, 2, 3
RAIN = HELD + RECENT_YEARS
EVAPORATION = RAIN + MEMORIES
COLUMNS = EVAPORATION + MEMORIES
# What the years reduce to: sums of products of the level y and the responses to P and E, the held years'
# prediction errors in each column, their variance, and ln|Σ| + ln|X′Σ⁻¹X|.
YY, YP, YE, PP, PE, EE, ERRORS = range(0, 7 * MEMORIES, MEMORIES)
VARIANCE, SIZE, REDUCED = range(ERRORS + COLUMNS, ERRORS + COLUMNS + 3)
ROUNDING = 1e-12  # a sum of squares below this share of its terms is noise
NEGLIGIBLE = 16.0  # a log weight this far below the largest is left out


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
def rotation(kept: float, new: float) -> tuple[float, float]:
    """The cosine and sine that turn (kept, new) into (its length, 0)."""
    length = math.sqrt(kept**2 + new**2)
    return (kept / length, new / length) if length > 0.0 else (1.0, 0.0)


@kernel
def whiten(data: Array, steps: np.ndarray, process: Array, work: Array, white: Array, sizes: Array) -> None:
    """Fill `white` with recursive residuals, and `sizes` with ln|Σ| + ln|X′Σ⁻¹X| up to each year.

    The process (φ₁, φ₂, θ) is u_t = φ₁·u_{t−1} + φ₂·u_{t−2} + e_t + θ·e_{t−1}. Its state is u_t and what is
    carried over into u_{t+1}, with the covariance matrix [[p, q], [q, r]]. `steps` are the years since the
    row before, and for the first row since the process began.
    """
    ar1, ar2, ma = process[0], process[1], process[2]
    # The state's means, and the rows of the QR triangle for 1 and t.
    now, carried, first, second = work[0], work[1], work[2], work[3]
    p = q = r = log_variances = 0.0
    for t in range(len(steps)):
        for _ in range(steps[t]):
            p, q, r = ar1**2 * p + 2 * ar1 * q + r + 1.0, ar2 * (ar1 * p + q) + ma, ar2**2 * p + ma**2
        for _ in range(steps[t] if t else 0):
            for k in range(len(now)):
                now[k], carried[k] = ar1 * now[k] + carried[k], ar2 * now[k]
        scale, gain, seen, row = 1.0 / math.sqrt(p), q / p, data[t], white[t]
        for k in range(len(now)):
            error = seen[k] - now[k]
            row[k], now[k], carried[k] = scale * error, seen[k], carried[k] + gain * error
        cos, sin = rotation(first[CONSTANT], row[CONSTANT])
        cos2, sin2 = rotation(second[TIME], cos * row[TIME] - sin * first[TIME] if t else 0.0)
        for k in range(len(now)):
            first[k], rest = cos * first[k] + sin * row[k], cos * row[k] - sin * first[k]
            second[k], row[k] = cos2 * second[k] + sin2 * rest, cos2 * rest - sin2 * second[k]
        log_variances += math.log(p)
        sizes[t] = log_variances + 2.0 * math.log(first[CONSTANT] * second[TIME])
        p, q, r = 0.0, 0.0, r - gain * q


@kernel
def add_products(row: Array, sums: Array) -> None:
    y = row[LEVEL]
    sums[YY] += y * y
    for a in range(MEMORIES):
        rain, evaporation = row[RAIN + a], row[EVAPORATION + a]
        sums[YP + a] += y * rain
        sums[YE + a] += y * evaporation
        sums[PP + a] += rain * rain
        sums[PE + a] += rain * evaporation
        sums[EE + a] += evaporation * evaporation


@kernel
def forecast_errors(white: Array, held: int, loading: Array, errors: Array) -> float:
    """Add up each column's mean over the `held` last years less its prediction; return its variance.

    The HELD columns are the triangular matrix M that turns those years' errors into residuals, so the mean
    error is loading′·residuals with M′·loading = 1/held.
    """
    variance, last = 0.0, len(white) - 1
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
def reduce_years(data: Array, steps: np.ndarray, processes: Array, holds: np.ndarray) -> Array:
    """All that the regressions need, for each number of last years that is held back and for each process."""
    n = len(steps)
    reduced = np.zeros((len(holds), len(processes), REDUCED))
    white, sizes = np.zeros((n, COLUMNS)), np.zeros(n)
    for i in range(len(processes)):
        work, sums = np.zeros((5, COLUMNS)), np.zeros(ERRORS)
        whiten(data, steps, processes[i], work, white, sizes)
        for t in range(2, n):
            add_products(white[t], sums)
            for j in range(len(holds)):
                if t == n - 1 - holds[j]:
                    out = reduced[j, i]
                    for k in range(ERRORS):
                        out[k] = sums[k]
                    out[SIZE] = sizes[t]
                    out[VARIANCE] = forecast_errors(white, holds[j], work[4], out[ERRORS:])
    return reduced


@kernel
def regress(sums: Array, f: float, a: int) -> tuple[float, float, float]:
    """γ, the RSS and 1/w′w of the regression on one response."""
    yy = max(sums[YY], ROUNDING)  # the levels come scaled to 1
    wy = sums[YP + a] - f * sums[YE + a]
    squares = sums[PP + a] + f * f * sums[EE + a]
    ww = squares - 2.0 * f * sums[PE + a]
    # Weather that never varies explains nothing.
    inverse = 1.0 / ww if ww > ROUNDING * (1.0 + squares) else 0.0
    return wy * inverse, max(yy - wy * wy * inverse, ROUNDING * yy), inverse


@kernel
def log_normal_cdf(t: float) -> float:
    if t > 6.0:
        return 0.0
    if t < -30.0:  # erfc is about to underflow
        return -0.5 * t**2 - math.log(-t * math.sqrt(2.0 * math.pi))
    return math.log(0.5 * math.erfc(-t / math.sqrt(2.0)))


@entry_point
def weigh(reduced: Array, factors: Array, n: int, sign: float) -> tuple[float, Array]:
    """The link's score for sign·y, and the regressions on n years that carry weight, one in each column.

    The rows are the weight, f, the time constant's number, γ and its standard error, and the held years'
    mean less its best linear unbiased prediction, with its standard error.
    """
    power, count, total, without = 0.5 * (n - 2), 0, 0.0, -math.inf
    # A log weight that some regression reaches, so that those far below it need no logarithm.
    reached = -math.inf
    for i in range(len(reduced)):
        sums, least = reduced[i], math.inf
        for j in range(len(factors)):
            for a in range(MEMORIES):
                gamma, rss, _ = regress(sums, factors[j], a)
                least = min(least, rss if sign * gamma >= 0.0 else math.inf)
        reached = max(reached, -0.5 * sums[SIZE] - power * math.log(least) + math.log(0.5))
        plain = -0.5 * sums[SIZE] - power * math.log(max(sums[YY], ROUNDING))
        without = max(without, plain) + math.log(1.0 + math.exp(-abs(without - plain)))

    fits, largest = np.empty((7, len(reduced) * len(factors) * MEMORIES)), -math.inf
    for i in range(len(reduced)):
        sums = reduced[i]
        most = math.exp((NEGLIGIBLE - reached - 0.5 * sums[SIZE]) / power)
        for j in range(len(factors)):
            f = factors[j]
            for a in range(MEMORIES):
                gamma, rss, inverse = regress(sums, f, a)
                if rss < most:
                    error = math.sqrt(rss / (n - 3) * inverse)
                    t = sign * gamma / error if inverse else 0.0
                    w = sums[ERRORS + RAIN + a] - f * sums[ERRORS + EVAPORATION + a]
                    fits[0, count] = -0.5 * sums[SIZE] - power * math.log(rss) + log_normal_cdf(t)
                    fits[1, count], fits[2, count], fits[3, count], fits[4, count] = f, a, gamma, error
                    fits[5, count] = sums[ERRORS + LEVEL] - gamma * w
                    fits[6, count] = math.sqrt(rss / (n - 3) * (sums[VARIANCE] + w * w * inverse))
                    largest, count = max(largest, fits[0, count]), count + 1
    for k in range(count):
        fits[0, k] = math.exp(fits[0, k] - largest)
        total += fits[0, k]
    for k in range(count):
        fits[0, k] /= total
    return largest + math.log(total / (len(factors) * MEMORIES)) - without, fits[:, :count]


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
        k = np.uint32(min(position, steps - 1.0))
        rise = table[k + 1] - table[k]
        share += weights[i] * (table[k] + (position - k) * rise)
        density += weights[i] * rise * spread * inverse**3
    return share, 0.5 * steps * density
