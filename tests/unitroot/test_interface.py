"""Invariances, p-values and bad input."""

import numba
import numpy as np
import pandas as pd
import pytest
from unitroot.plain import random_series

import gwurt
from gwurt.unitroot.inputs import TESTS

CHANGES = [(1e-5, 0), (1e4, 0), (1, 1e6), (-1, 0)]
TIME = np.arange(60.0)
INFEASIBLE = {
    "is empty": [],
    "it has 19 values, and the tests need at least 20": random_series(0, 19),
    "is constant": np.full(60, 19.27),
    "exact straight line": 1e6 + 0.013 * TIME,
    "straight line": (1e6 + 0.013 * TIME) - 1e6,
    "singular": np.tile([19.1, 19.4, 19.2], 20),
    "periodic": 1e6 + np.sin(TIME),
    "NaN": np.where(TIME == 7, np.nan, random_series(0, 60)),
    "holds NaN": pd.Series([*random_series(0, 60), None], dtype="Float64"),
    "NaN or": np.ma.masked_array(random_series(0, 60), TIME == 7),
    "infinity": np.where(TIME == 7, -np.inf, random_series(0, 60)),
}


@pytest.mark.parametrize(("unit", "datum"), CHANGES)
@pytest.mark.parametrize("trend", ["c", "ct"])
def test_results_do_not_depend_on_unit_or_datum(unit, datum, trend):
    for y in map(random_series, range(25)):
        before, after = (gwurt.unit_root_tests(x, trend, bootstrap=39) for x in (y, unit * y + datum))
        assert (after.lags, after.al_bic, after.alie_bic) == (before.lags, before.al_bic, before.alie_bic)
        pd.testing.assert_frame_equal(after.to_frame(), before.to_frame(), rtol=1e-6, atol=1e-8)


@pytest.mark.parametrize(("unit", "datum"), CHANGES)
def test_trend_and_robust_tests_follow_unit_and_slope(unit, datum):
    for y in map(random_series, range(25)):
        tilted = unit * (y + 0.3 * np.arange(len(y))) + datum
        assert gwurt.robust_test(tilted).statistic == pytest.approx(gwurt.robust_test(y).statistic, abs=1e-6)
        assert gwurt.trend_test(tilted).slope == pytest.approx(
            unit * (gwurt.trend_test(y).slope + 0.3), rel=1e-6
        )


def test_a_row_depends_on_neither_threads_nor_other_rows(monkeypatch):
    rows = np.random.default_rng(0).standard_normal((7000, 40)).cumsum(axis=1)
    results = []
    for threads in (1, 3):
        monkeypatch.setattr(numba, "get_num_threads", lambda threads=threads: threads)
        results.append(gwurt.batch_statistics(rows))
    assert results[0].equals(results[1])
    assert gwurt.batch_statistics(rows[::-7]).equals(results[0][::-7].reset_index(drop=True))
    assert list(results[0]) == ["lags", *TESTS, "al_bic", "alie_bic"]


def test_lists_arrays_and_series_give_the_same(hamminkeln):
    frame = gwurt.unit_root_tests(hamminkeln).to_frame()
    assert (list(frame.index), list(frame)) == (list(TESTS), ["statistic", "pvalue", "pvalue_bootstrap"])
    for y in (
        hamminkeln.tolist(),
        hamminkeln.to_numpy(),
        hamminkeln.to_frame(),
        np.repeat(hamminkeln.values, 2)[::2],
    ):
        assert gwurt.unit_root_tests(y).to_frame().equals(frame)
    assert gwurt.batch_statistics(hamminkeln.to_frame().T).index.tolist() == ["level_m_nhn"]


def test_reported_j_barely_moves_with_the_seed(hamminkeln):
    values = [gwurt.unit_root_tests(hamminkeln, seed=seed).statistics["j_alpha"] for seed in range(12)]
    assert 0 < np.std(values) / np.mean(values) < 0.02


@pytest.mark.parametrize("cause", INFEASIBLE)
@pytest.mark.parametrize("function", ["unit_root_tests", "lasso_path", "robust_test", "trend_test"])
def test_infeasible_series_are_refused_with_the_cause(function, cause):
    with pytest.raises(gwurt.InfeasibleTestError, match=cause):
        getattr(gwurt, function)(INFEASIBLE[cause])


def test_a_batch_names_its_infeasible_row():
    with pytest.raises(gwurt.InfeasibleTestError, match="row 1 is constant"):
        gwurt.batch_statistics([random_series(0, 30), np.ones(30)])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"trend": "t"}, "trend must be"),
        ({"lags": -1}, "lags must be a whole number"),
        ({"lags": 1.5}, "lags must be a whole number"),
        ({"lags": 35}, "35 lags need 73 values"),
        ({"bootstrap": True}, "bootstrap must be a whole number"),
        ({"seed": None}, "seed must be a whole number"),
    ],
)
def test_wrong_arguments_are_named(hamminkeln, arguments, message):
    with pytest.raises(ValueError, match=message):
        gwurt.unit_root_tests(hamminkeln, **arguments)


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("nobs", [20, 21, 67, 1000, 5000])
def test_critical_values_have_their_pvalues(test, nobs):
    for level, value in gwurt.critical_values(test, nobs, "ct").items():
        assert gwurt.pvalue(test, value, nobs, "ct") == pytest.approx(level, rel=1e-6)


@pytest.mark.parametrize("test", ["tau", "dfgls"])
def test_pvalue_takes_many_statistics_and_keeps_their_shape(test):
    statistics = [-9.0, -2.5, 3.0, 99.0]
    one_by_one = [gwurt.pvalue(test, value, 70, "ct") for value in statistics]
    assert gwurt.pvalue(test, statistics, 70, "ct").tolist() == one_by_one
    assert gwurt.pvalue(test, np.reshape(statistics, (2, 2)), 70, "ct")[1].tolist() == one_by_one[2:]
    assert gwurt.pvalue(test, [], 70, "ct").shape == (0,)
    named = gwurt.pvalue(test, pd.Series([3.0, None], ["a", "b"], dtype="Float64"), 70, "ct")
    assert named["a"] == one_by_one[2] and np.isnan(named["b"])
    assert repr(gwurt.pvalue("tau", np.array(99.0), 70, "ct")) == "<0.0001"


def test_a_pvalue_beyond_the_table_is_a_bound():
    small, large = gwurt.pvalue("tau", 1e9, 70, "c"), gwurt.pvalue("dfgls", 99, 70, "c")
    assert (small, repr(small), str(small), f"{small:.2f}") == (1e-4, *["<0.0001"] * 3)
    assert repr(large) == ">0.9999"
    with pytest.raises(gwurt.InfeasibleTestError, match="at least 20"):
        gwurt.pvalue("tau", 1, 19, "c")
    with pytest.raises(ValueError, match="NaN"):
        gwurt.pvalue("tau", np.nan, 70, "c")


@pytest.mark.parametrize(("trend", "nobs"), [("n", 23), ("c", 44), ("ct", 21), ("ct", 87)])
def test_pvalues_are_uniform_between_the_tables_lengths(trend, nobs):
    rng = np.random.default_rng(nobs)
    walks = (rng.standard_normal((20, nobs)).cumsum(axis=1) for _ in range(300))
    results = pd.concat(gwurt.batch_statistics(rows, trend, lags=0, seed=i) for i, rows in enumerate(walks))
    for test in TESTS:
        pvalues = gwurt.pvalue(test, results[test], nobs, trend)
        for level in (0.01, 0.05, 0.5):
            assert np.mean(pvalues <= level) == pytest.approx(
                level, abs=4 * np.sqrt(level * (1 - level) / 6000)
            )
