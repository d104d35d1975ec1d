"""Against the paper, and against the outputs of other programs."""

import numpy as np
import pandas as pd
import pytest

import gwurt
from gwurt.published import published_table
from gwurt.unitroot.batch import compute_one
from gwurt.unitroot.design import fit_adf
from gwurt.unitroot.inputs import adjusted_series, max_lags
from gwurt.unitroot.spacing import path_tests
from gwurt.unitroot.walks import SIMULATION_WALKS


def reference_rows(folder, name):
    rows = list(pd.read_csv(folder / "reference" / f"{name}.csv").itertuples())
    assert rows
    return [(row, pd.read_csv(folder / f"reference/series/{row.series}.csv")["y"]) for row in rows]


@pytest.mark.parametrize("test", ["dfgls", "mzt", "tau"])
def test_statistics_agree_with_other_programs(reference_data, test):
    for row, y in reference_rows(reference_data, test):
        result = compute_one(adjusted_series(y, row.trend), row.trend, row.lags, 0, SIMULATION_WALKS)
        assert result[test] == pytest.approx(getattr(row, test), rel=1e-8), row
        if test == "tau":
            assert result["rho"] == pytest.approx(row.rho, rel=1e-8)


def test_maic_agrees_with_other_programs(reference_data):
    for row, y in reference_rows(reference_data, "maic"):
        assert (max_lags(len(y)), gwurt.unit_root_tests(y, row.trend).lags) == (row.max_lags, row.lags)


def test_spacing_formula_agrees_with_selective_inference(reference_data):
    for row, y in reference_rows(reference_data, "spacing"):
        x = adjusted_series(y, row.trend)
        fit = fit_adf(x, row.lags)
        adaptive = row.design == "adaptive"
        weights = np.abs(fit.coefficients) if adaptive else 1 / np.linalg.norm(fit.regressors, axis=0)
        found = path_tests(x[None], weights[None], np.array([row.sigma**2]), row.variable - 1)
        assert found.lar_knot[0] == pytest.approx(row.knot, rel=1e-6), row
        assert found.spacing_pvalue[0] == pytest.approx(row.pvalue, abs=1e-6), row


def test_log_gdp_has_a_large_tau_but_does_not_revert(reference_data):
    result = gwurt.unit_root_tests(
        pd.read_csv(reference_data / "reference/series/macro_ln_realgdp.csv")["y"], "c", lags=0
    )
    assert result.pvalues["tau"].bound == "<"
    assert "does not revert" in repr(result)


def test_published_pvalues_follow_from_the_published_statistics():
    paper = published_table("groundwater_results")
    paper = paper[pd.to_numeric(paper["pvalue"], errors="coerce") >= 0.05]
    assert len(paper) > 30
    for row in paper.itertuples():
        ours = gwurt.pvalue(row.test, row.statistic, row.nobs, row.trend)
        assert ours == pytest.approx(float(row.pvalue), abs=0.04), row


def test_critical_values_agree_with_the_paper():
    for row in published_table("critical_values").itertuples():
        # The paper's 500,000 replications and our million each leave a binomial error in the level.
        error = np.sqrt(row.level * (1 - row.level) * (1 / 500_000 + 1 / 1_000_000))
        low, high = (
            gwurt.pvalue(row.test, row.value + step, row.nobs, row.trend) for step in (0.005, -0.005)
        )
        assert low - 4 * error < row.level < high + 4 * error, row


@pytest.mark.parametrize(("nobs", "critical_value"), [(35, 3.69), (70, 2.91)])
def test_the_trend_tests_critical_values(hamminkeln, nobs, critical_value):
    trend = gwurt.trend_test(hamminkeln.iloc[:nobs])
    error = trend.slope / trend.statistic
    assert np.ptp(trend.conf_int) / 2 / error == pytest.approx(critical_value, abs=0.03)


def test_hamminkeln_trend_and_robust_tests(hamminkeln):
    trend = gwurt.trend_test(100 * hamminkeln)
    assert trend.slope == pytest.approx(-1.33, abs=0.005)
    assert trend.conf_int == pytest.approx((-2.19, -0.47), abs=0.01)
    assert trend.pvalue == pytest.approx(0.02, abs=0.005)
    assert gwurt.robust_test(hamminkeln).pvalue < 0.003
    assert gwurt.unit_root_tests(hamminkeln, bootstrap=999).bootstrap_pvalues["tau_ie"] < 0.01
