"""Rejection rates at the nominal 5%, with a constant and a trend, by the shipped code."""

import numpy as np
from scipy.stats import norm

from gwurt.analysis.assessment import weigh_evidence
from gwurt.analysis.lag_order import lag_order_warnings
from gwurt.analysis.verdict import decide
from gwurt.series.quality import quality_warnings
from gwurt.series.stretch import Stretch
from gwurt.simulation.calibration.cases import Case
from gwurt.simulation.rates import LEVEL, Estimate, rate
from gwurt.unitroot.kernels.jit import Array
from gwurt.unitroot.nulls import upper_quantile
from gwurt.unitroot.robust import robust_statistics
from gwurt.unitroot.single import unit_root_tests
from gwurt.unitroot.trend import slopes_and_errors

DRAWS = 999
WARNING_KINDS = ("jump", "outlier", "flat", "lag_order")


def verdict_rates(case: Case, nobs: int, count: int) -> dict[str, Estimate]:
    """Every series gets a full bootstrap, with a seed of its own."""
    outcomes = [_outcomes(y, seed) for seed, y in enumerate(case.draw(count, nobs))]
    return {name: rate([outcome[name] for outcome in outcomes]) for name in outcomes[0]}


def firm_claim_rate(case: Case, nobs: int, count: int) -> Estimate:
    """As in `verdict_rates`, but skipping the series that the robust test already rules out."""
    rows = case.draw(count, nobs)
    candidates = _robust_rejects(rows)
    return rate([candidates[seed] and _outcomes(y, seed)["firm claim"] for seed, y in enumerate(rows)])


def robust_rate(case: Case, nobs: int, count: int) -> Estimate:
    return rate(_robust_rejects(case.draw(count, nobs)))


def trend_rate(case: Case, nobs: int, count: int) -> Estimate:
    slope, error = slopes_and_errors(case.draw(count, nobs))
    return rate(np.abs(slope) > upper_quantile("trend", LEVEL, nobs) * error)


def mann_kendall_rate(case: Case, nobs: int, count: int) -> Estimate:
    """The usual test, with its normal approximation and continuity correction."""
    rows = case.draw(count, nobs)
    score = sum(np.sign(rows[:, lag:] - rows[:, :-lag]).sum(axis=1) for lag in range(1, nobs))
    deviation = np.sqrt(nobs * (nobs - 1) * (2 * nobs + 5) / 18)
    return rate((np.abs(score) - 1) / deviation > norm.isf(LEVEL / 2))


def warning_rates(case: Case, nobs: int, count: int) -> dict[str, Estimate]:
    """The other warnings state facts about the record, so a clean, long series never gets them."""
    fired = []
    for y in case.draw(count, nobs):
        stretch = Stretch(np.arange(nobs), y, np.zeros(nobs, bool), np.zeros(nobs, int))
        caveats = [*quality_warnings(stretch), *lag_order_warnings(y, unit_root_tests(y), LEVEL, seed=0)]
        fired.append({caveat.kind for caveat in caveats})
    return {kind: rate([kind in kinds for kinds in fired]) for kind in WARNING_KINDS}


def _robust_rejects(rows: Array) -> np.ndarray:
    return robust_statistics(rows) >= upper_quantile("robust", LEVEL, rows.shape[1])


def _outcomes(y: Array, seed: int) -> dict[str, bool]:
    result = unit_root_tests(y, "ct", bootstrap=DRAWS, seed=seed)
    evidence = weigh_evidence(y, result, LEVEL)
    direction, recovery = decide(evidence, LEVEL)
    return {
        "τ̆, table": result.pvalues["tau_ie"] <= LEVEL,
        "τ̆, bootstrap": evidence.tau_ie_pvalue <= LEVEL,
        "robust test": evidence.robust_pvalue <= LEVEL,
        "firm claim": recovery == "yes",
        '"probably"': recovery == "probably",
        "trend": direction != "none",
    }
