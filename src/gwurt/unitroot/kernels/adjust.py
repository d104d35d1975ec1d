"""The three ways to remove deterministic terms. `terms` counts them: 0 for `n`, 1 for `c`, 2 for `ct`."""

from gwurt.unitroot.kernels.jit import Array, kernel


@kernel
def adjust_fd(y: Array, terms: int, out: Array) -> None:
    """y_t − y_1 − (t−1)/(T−1)·(y_T − y_1), after Schmidt and Phillips (1992)."""
    last = len(y) - 1
    start = y[0] if terms >= 1 else 0.0
    rise = y[last] - start if terms == 2 else 0.0
    for t in range(len(y)):
        out[t] = y[t] - start
    for t in range(len(y)):
        out[t] -= t / last * rise


@kernel
def adjust_ols(y: Array, terms: int, out: Array) -> None:
    """The residuals of y on the deterministic terms."""
    subtract_quasi_differenced_fit(y, terms, 0.0, out)


@kernel
def adjust_gls(y: Array, terms: int, out: Array) -> None:
    """The local-to-unity adjustment of Elliott, Rothenberg and Stock (1996)."""
    c_bar = 13.5 if terms == 2 else 7.0
    subtract_quasi_differenced_fit(y, terms, 1.0 - c_bar / len(y), out)


@kernel
def subtract_quasi_differenced_fit(y: Array, terms: int, a: float, out: Array) -> None:
    """Regress y_t − a·y_{t−1} on z_t − a·z_{t−1}, the first row in levels, and subtract z times that fit."""
    ones = 1.0 - a
    # Cross products of the constant (c), the time (t, counted from 0) and y, starting with the first row.
    cc, ct, tt, cy, ty = 1.0 + (len(y) - 1) * ones**2, 0.0, 0.0, y[0], 0.0
    for t in range(len(y) - 1):
        time, value = 1.0 + ones * t, y[t + 1] - a * y[t]
        ct += ones * time
        tt += time * time
        cy += ones * value
        ty += time * value
    slope = (cc * ty - ct * cy) / (cc * tt - ct * ct) if terms == 2 else 0.0
    constant = (cy - slope * ct) / cc if terms >= 1 else 0.0
    for t in range(len(y)):
        out[t] = y[t] - constant - slope * t
