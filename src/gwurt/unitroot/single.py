"""The unit root tests of one series."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from gwurt.unitroot import inputs
from gwurt.unitroot.batch import compute_one
from gwurt.unitroot.bootstrap import bootstrap_pvalues
from gwurt.unitroot.nulls import PValue, pvalue
from gwurt.unitroot.walks import REPORTING_WALKS

ALTERNATIVES = {"n": "zero", "c": "a constant", "ct": "a linear trend"}


@dataclass(frozen=True, repr=False)
class UnitRootResult:
    """Five tests of "the series has a unit root", and two classifications."""

    trend: inputs.Trend
    nobs: int
    lags: int
    rho: float
    al_bic: bool
    alie_bic: bool
    statistics: dict[str, float]
    pvalues: dict[str, PValue]
    bootstrap_pvalues: dict[str, float]  # NaN without the bootstrap

    def to_frame(self) -> pd.DataFrame:
        """A row for each test. A `pvalue` of 0.0001 is a bound."""
        columns = {
            "statistic": self.statistics,
            "pvalue": self.pvalues,
            "pvalue_bootstrap": self.bootstrap_pvalues,
        }
        return pd.DataFrame(columns, dtype=float).rename_axis("test")

    def __repr__(self) -> str:
        table = self.to_frame().dropna(axis="columns").map("{:.4f}".format).rename_axis(None)
        table["pvalue"] = [f"{value:.4f}" for value in self.pvalues.values()]
        lines = [
            f"Unit root tests: {self.nobs} values, {self.lags} lags, rho = {self.rho:.4f}",
            f"Null: a unit root. Alternative: stationary around {ALTERNATIVES[self.trend]}.",
            table.to_string(),
            f"BIC keeps the lagged level: al_bic {self.al_bic}, alie_bic {self.alie_bic}",
        ]
        if self.rho >= 0:
            lines.append("rho is not negative: the series does not revert, whatever tau and BIC say.")
        return "\n".join(lines)


def unit_root_tests(
    y: ArrayLike, trend: inputs.Trend = "ct", *, lags: int | None = None, bootstrap: int = 0, seed: int = 0
) -> UnitRootResult:
    """Run τ and τ̆ of Arnold and Reinschlüssel (2024), their BIC classifications, DF-GLS, MZt and J.

    `y` holds at least 20 equally spaced values, oldest first. `trend` is `n` (none), `c` (constant) or `ct`
    (constant and linear trend). `lags` is chosen by MAIC unless given. `bootstrap` is the number of sieve
    wild bootstrap draws. `seed` fixes those draws and J's random walks.

    Raises InfeasibleTestError if the series cannot be tested.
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
        pvalues={test: pvalue(test, value, len(adjusted), trend) for test, value in statistics.items()},
        bootstrap_pvalues=(
            bootstrap_pvalues(adjusted, trend, lags, draws, seed)
            if draws
            else dict.fromkeys(inputs.TESTS, np.nan)
        ),
    )
