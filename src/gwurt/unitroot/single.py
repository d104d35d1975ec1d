"""The unit root tests of one series."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import pandas as pd
from numpy.typing import ArrayLike

from gwurt.unitroot import inputs
from gwurt.unitroot.batch import compute_one
from gwurt.unitroot.bootstrap import bootstrap_pvalues
from gwurt.unitroot.inputs import Trend
from gwurt.unitroot.nulls import SMALLEST_PVALUE, PValue, pvalue
from gwurt.unitroot.result import Result, Summary
from gwurt.unitroot.walks import REPORTING_WALKS

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ALTERNATIVES = {"n": "zero", "c": "a constant", "ct": "a linear trend"}


@dataclass(frozen=True, repr=False)
class UnitRootResult(Result):
    """Five tests of "the series has a unit root", and two classifications. `plot` shows the p-values.

    Attributes
    ----------
    trend, nobs, lags
        The deterministic terms, the length of the series, and the lag order.
    rho : float
        The lagged level's coefficient. At 0 or more the series does not revert, whatever τ says.
    al_bic, alie_bic : bool
        Whether the BIC keeps the lagged level on the path of `tau` or `tau_ie`, which means stationary.
    statistics, pvalues, bootstrap_pvalues : dict
        By the test's name. The last are NaN without the bootstrap.
    fixed_lags : bool
        Whether the caller fixed the lag order, so that `pvalues` come from a null simulated at it.
    """

    trend: Trend
    nobs: int
    lags: int
    rho: float
    al_bic: bool
    alie_bic: bool
    statistics: dict[str, float]
    pvalues: dict[str, PValue]
    bootstrap_pvalues: dict[str, float]
    fixed_lags: bool = False

    def to_frame(self) -> pd.DataFrame:
        """A row for each test. A `pvalue` of 0.0001 is a bound."""
        columns = {
            "statistic": self.statistics,
            "pvalue": self.pvalues,
            "pvalue_bootstrap": self.bootstrap_pvalues,
        }
        return pd.DataFrame(columns, dtype=float).rename_axis("test")

    def summary(self) -> Summary:
        table = self.to_frame().dropna(axis="columns").map("{:.4f}".format).rename_axis(None)
        table["pvalue"] = [f"{value:.4f}" for value in self.pvalues.values()]
        lags = f"{self.lags} lag{'s' * (self.lags != 1)}{' (fixed)' * self.fixed_lags}"
        heading = [
            f"Unit root tests: {self.nobs} values, {lags}, rho = {self.rho:.4f}",
            f"Null: a unit root. Alternative: stationary around {ALTERNATIVES[self.trend]}.",
        ]
        notes = [f"BIC keeps the lagged level: al_bic {self.al_bic}, alie_bic {self.alie_bic}"]
        if self.rho >= 0:
            notes.append("rho is not negative: the series does not revert, whatever tau and BIC say.")
        return Summary.of(heading, table, notes)

    def _draw(self, ax: Axes) -> None:
        table = self.to_frame()[::-1].dropna(axis="columns")
        ax.plot(table["pvalue"], table.index, "o", label="under a random walk")
        if "pvalue_bootstrap" in table:
            ax.plot(table["pvalue_bootstrap"], table.index, "D", fillstyle="none", label="bootstrap")
        ax.axvline(0.05, color="grey", linestyle="--", label="5%")
        ax.set(xscale="log", xlim=(SMALLEST_PVALUE / 2, 1.5), xlabel="p-value")
        ax.set_title(f"A unit root, or stationary around {ALTERNATIVES[self.trend]}?")
        ax.legend()


def unit_root_tests(
    y: ArrayLike, trend: Trend = "ct", *, lags: int | None = None, bootstrap: int = 0, seed: int = 0
) -> UnitRootResult:
    """Test for a unit root with the Lasso's τ (`tau`) and τ̆ (`tau_ie`), DF-GLS, MZt and J (`j_alpha`).

    The null hypothesis is a unit root: the series wanders. The alternative is that it is stationary around
    the terms of `trend`: it recovers.

    Parameters
    ----------
    y : list, array or Series
        At least 20 equally spaced values, oldest first. A Series is sorted by its years or dates.
    trend : {"n", "c", "ct"}
        No deterministic term, a constant, or a constant and a linear trend.
    lags : int, optional
        The lag order; by default MAIC chooses it. With a fixed order, the p-values come from a null that is
        simulated at that order, once in a process.
    bootstrap : int
        The number of draws for sieve wild bootstrap p-values, such as 999. They hold their level better than
        the others where a random walk is seen through noise.
    seed : int
        Fixes those draws and J's random walks.

    Returns
    -------
    UnitRootResult
        With `statistics`, `pvalues`, `bootstrap_pvalues`, `lags`, `rho`, `al_bic` and `alie_bic`, and with
        `summary()`, `to_frame()` and `plot()`.

    Raises
    ------
    InfeasibleTestError
        If the series is too short, constant or an exact line, or has gaps, repeats or uneven spacing.

    References
    ----------
    Arnold and Reinschlüssel (2024), Adaptive Unit Root Inference in Autoregressions using the Lasso Solution
    Path, arXiv:2404.06205. DF-GLS is from Elliott, Rothenberg and Stock (1996), MZt and MAIC from Ng and
    Perron (2001), and J from Herwartz and Siedenburg (2010).

    Examples
    --------
    >>> import gwurt, numpy as np
    >>> walk = np.random.default_rng(0).standard_normal(70).cumsum()
    >>> result = gwurt.unit_root_tests(walk, "ct", bootstrap=999)
    >>> result.lags, round(result.pvalues["tau_ie"], 2), result.bootstrap_pvalues["tau_ie"]
    (0, 0.9, 0.904)
    """
    draws = inputs.as_count(bootstrap, "bootstrap")
    adjusted = inputs.adjusted_series(y, trend)
    result = compute_one(adjusted, trend, lags, seed, REPORTING_WALKS)
    statistics = {test: float(result[test]) for test in inputs.TESTS}
    return UnitRootResult(
        trend=trend,
        nobs=len(adjusted),
        lags=int(result["lags"]),
        rho=float(result["rho"]),
        al_bic=bool(result["al_bic"]),
        alie_bic=bool(result["alie_bic"]),
        statistics=statistics,
        pvalues={test: pvalue(test, value, len(adjusted), trend, lags) for test, value in statistics.items()},
        bootstrap_pvalues=bootstrap_pvalues(adjusted, trend, lags, draws, seed),
        fixed_lags=lags is not None,
    )
