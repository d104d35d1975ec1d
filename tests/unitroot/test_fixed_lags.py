"""P-values at a lag order that the caller fixes, and the warning that compares orders."""

import numpy as np
import pytest
from scipy.signal import lfilter

import gwurt
from gwurt.analysis.lag_order import lag_order_warnings
from gwurt.unitroot import fixed_lags
from gwurt.unitroot.batch import j_ranges, procedures
from gwurt.unitroot.inputs import TESTS, max_lags
from gwurt.unitroot.nulls import LAG_TABLE, tabulated, upper_quantile


def random_walks(nobs, count):
    return np.random.default_rng(nobs).standard_normal((count, nobs)).cumsum(axis=1)


@pytest.mark.parametrize(
    ("nobs", "lags", "trend"), [(35, 4, "ct"), (50, 8, "ct"), (35, 4, "c"), (21, 9, "n")]
)
def test_random_walks_are_rejected_at_the_nominal_level(nobs, lags, trend):
    parts = enumerate(np.split(random_walks(nobs, 10_000), 50))
    results = [gwurt.batch_statistics(rows, trend, lags=lags, seed=seed) for seed, rows in parts]
    for test in TESTS:
        pvalues = gwurt.pvalue(test, np.hstack([part[test] for part in results]), nobs, trend, lags=lags)
        assert np.mean(pvalues <= 0.05) == pytest.approx(0.05, abs=0.01), test


def test_a_result_and_its_critical_values_use_the_same_null():
    result = gwurt.unit_root_tests(random_walks(35, 1)[0], lags=4)
    assert "4 lags (fixed)" in result.summary()
    for test, statistic in result.statistics.items():
        assert result.pvalues[test] == gwurt.pvalue(test, statistic, 35, "ct", lags=4)
        critical = gwurt.critical_values(test, 35, "ct", lags=4)
        assert gwurt.pvalue(test, critical, 35, "ct", lags=4).tolist() == pytest.approx(critical.index)
        assert gwurt.critical_values(test, 35, "ct", lags=0).equals(gwurt.critical_values(test, 35, "ct"))


def test_the_null_is_seeded_and_simulated_once(monkeypatch):
    assert np.array_equal(*(fixed_lags.simulate_null(30, "c", 2, 1000) for _ in range(2)))
    first = gwurt.pvalue("tau", 5, 35, "ct", lags=4)
    monkeypatch.delattr(fixed_lags, "simulate_null")
    assert gwurt.pvalue("tau", 5, 35, "ct", lags=4) == first


@pytest.mark.parametrize(("lags", "message"), [(-1, "whole number"), (2.0, "whole number"), (17, "need 37")])
def test_impossible_orders_are_refused(lags, message):
    with pytest.raises(ValueError, match=message):
        gwurt.critical_values("tau", 35, "ct", lags=lags)


@pytest.mark.parametrize("nobs", [23, 33, 66])
def test_the_warnings_table_holds_between_its_lengths(nobs):
    parts = np.split(random_walks(nobs, 10_000), 50)
    ranges = np.hstack([j_ranges(rows, "ct", seed) for seed, rows in enumerate(parts)])
    for lags in (1, 4, max_lags(nobs)):
        statistics = procedures(np.vstack(parts), "ct", lags, ranges)["tau_ie"]
        critical = upper_quantile(tabulated(LAG_TABLE, nobs)[lags], 0.05)
        assert np.mean(statistics > critical) == pytest.approx(0.05, abs=0.01)


def test_the_warnings_table_has_every_order_that_maic_may_choose():
    assert all(
        np.isfinite(tabulated(LAG_TABLE, nobs)[: max_lags(nobs) + 1]).all() for nobs in range(20, 1001)
    )


def test_a_decision_that_hangs_on_the_lag_order_is_flagged(hamminkeln):
    def warnings(y, lags):
        rows = np.array([y])
        ranges = j_ranges(rows, "ct", 0)
        return lag_order_warnings(rows, procedures(rows, "ct", lags, ranges), ranges, 0.05)

    # A slow cycle looks like a random walk with no lags, and clearly stationary with one.
    cycle = lfilter([1], [1, -1.75, 0.9], np.random.default_rng(0).standard_normal(75))
    facts = warnings(cycle, 1)[0].message.facts
    assert (facts["lags"], facts["other_lags"]) == (1, 0)
    assert facts["pvalue"] < 0.05 < facts["other_pvalue"]
    assert not warnings(cycle, 2)
    assert not warnings(hamminkeln, None)
