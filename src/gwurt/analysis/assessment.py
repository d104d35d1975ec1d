"""Testing each station on its own. Nothing here depends on another station."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from gwurt.analysis.columns import ANSWER_COLUMNS, TEST_COLUMNS, WARNING_COLUMNS, Assessment
from gwurt.analysis.lag_order import lag_order_warnings
from gwurt.analysis.settings import AnalysisSettings
from gwurt.analysis.verdict import Evidence, verdict
from gwurt.errors import InfeasibleTestError
from gwurt.remarks import encoded, remark
from gwurt.series.quality import Caveat, quality_warnings
from gwurt.series.stations import StationSeries
from gwurt.series.stretch import Stretch
from gwurt.tables import typed_table
from gwurt.unitroot.inputs import CLASSIFIERS, TESTS, Trend, require_movement
from gwurt.unitroot.robust import robust_test
from gwurt.unitroot.single import UnitRootResult, unit_root_tests
from gwurt.unitroot.trend import trend_test

CM_PER_M = 100
STUDY_TRENDS: tuple[Trend, ...] = ("c", "ct")


class Outcome(NamedTuple):
    answer: dict[str, Any]
    tests: list[dict[str, Any]]
    warnings: list[Caveat]


def assess(
    data: StationSeries, settings: AnalysisSettings, on_station: Callable[[], object] = lambda: None
) -> Assessment:
    """Test the output of `adjust`. A station that cannot be tested gets its reason, and the others go on."""
    columns = {name: data.series[name].to_numpy() for name in data.series.columns.drop("key")}
    answers, tests, warnings, reasons = [], [], [], {}
    # Series of one length share J's walks and their null quantiles, which are cached.
    for key, rows in sorted(_testable_rows(data), key=lambda station: len(station[1])):
        stretch = Stretch(*(columns[name][rows] for name in Stretch._fields))
        adjusted = {trend: columns[f"fd_{trend}"][rows] for trend in STUDY_TRENDS}
        try:
            outcome = assess_station(stretch, adjusted, settings)
        except InfeasibleTestError as error:
            reasons[key] = encoded([remark("untestable", cause=getattr(error, "cause", ""))])
            continue
        finally:
            on_station()
        answers.append({"key": key, **outcome.answer})
        tests += [{"key": key, **row} for row in outcome.tests]
        warnings += [
            {"key": key, **caveat._asdict(), "message": encoded([caveat.message])}
            for caveat in outcome.warnings
        ]
    reason = data.stations["key"].map(reasons).astype("str").fillna(data.stations["reason"])
    return Assessment(
        data.stations.assign(reason=reason).merge(typed_table(answers, ANSWER_COLUMNS), "left", "key"),
        data.series,
        typed_table(tests, TEST_COLUMNS),
        typed_table(warnings, WARNING_COLUMNS),
    )


def _testable_rows(data: StationSeries) -> Iterator[tuple[str, np.ndarray]]:
    """The key of each station that has no reason against it, and its rows in the series."""
    rows = data.series.groupby("key").indices
    for key in data.stations.loc[data.stations["reason"] == "", "key"]:
        yield key, rows[key]


def assess_station(
    stretch: Stretch, adjusted: dict[Trend, np.ndarray], settings: AnalysisSettings
) -> Outcome:
    alpha, seed = settings.alpha, settings.seed
    # Only beside the levels' size can rounding noise be told from movement.
    require_movement(stretch.level)
    results = {
        trend: unit_root_tests(series, trend, bootstrap=settings.bootstrap, seed=seed)
        for trend, series in adjusted.items()
    }
    evidence = weigh_evidence(adjusted["c"], results["ct"], alpha)
    direction, recovery, facts = verdict(evidence, alpha)
    warnings = [*quality_warnings(stretch), *lag_order_warnings(adjusted["ct"], results["ct"], alpha, seed)]
    answer = {
        **evidence._asdict(),
        "verdict": encoded([facts]),
        "direction": direction,
        "recovery": recovery,
        "recovery_pvalue": evidence.recovery_pvalue,
    }
    return Outcome(answer, [row for result in results.values() for row in _rows(result, alpha)], warnings)


def weigh_evidence(metres: np.ndarray, around_trend: UnitRootResult, alpha: float) -> Evidence:
    """Add the trend test and the robust test to the unit root tests for `ct`."""
    robust, trend = robust_test(metres), trend_test(CM_PER_M * metres, alpha=alpha)
    bootstrapped = not np.isnan(around_trend.bootstrap_pvalues["tau_ie"])
    return Evidence(
        slope_cm_per_year=trend.slope,
        slope_low=trend.conf_int[0],
        slope_high=trend.conf_int[1],
        trend_pvalue=trend.pvalue,
        rho=around_trend.rho,
        tau_ie_pvalue=(around_trend.bootstrap_pvalues if bootstrapped else around_trend.pvalues)["tau_ie"],
        robust_statistic=robust.statistic,
        robust_pvalue=robust.pvalue,
        bootstrapped=bootstrapped,
    )


def _rows(result: UnitRootResult, alpha: float) -> Iterator[dict[str, Any]]:
    shared = {"trend": result.trend, "lags": result.lags, "rho": result.rho}
    for test in TESTS:
        pvalue = result.pvalues[test]
        yield {
            **shared,
            "test": test,
            "statistic": result.statistics[test],
            "pvalue": pvalue,
            "pvalue_bound": pvalue.bound,
            "pvalue_bootstrap": result.bootstrap_pvalues[test],
            "stationary": pvalue <= alpha,
        }
    for classifier in CLASSIFIERS:
        yield {**shared, "test": classifier, "stationary": getattr(result, classifier)}
