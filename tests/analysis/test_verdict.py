import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from scipy.stats import false_discovery_control

import gwurt
from gwurt.analysis.lag_order import lag_order_warnings
from gwurt.analysis.multiplicity import qvalues, simes_pvalue
from gwurt.analysis.verdict import Evidence, verdict

CLEAR = Evidence(-1.33, -2.23, -0.43, 0.02, -0.39, 0.001, 6.2, 0.001, True)
UNCLEAR = {"slope_cm_per_year": -0.2, "slope_low": -1.5, "slope_high": 1.1}
RETURNS = "returns to that trend after wet and dry spells"


@pytest.mark.parametrize(
    ("change", "direction", "recovery", "text"),
    [
        ({}, "falling", "yes", f"Falling by 1.3 cm a year (0.4 to 2.2); {RETURNS}"),
        (
            {**UNCLEAR, "tau_ie_pvalue": 0.3, "robust_pvalue": 0.06},
            "none",
            "no_evidence",
            "No trend can be shown (−1.5 to +1.1 cm a year); no evidence that it recovers",
        ),
        (UNCLEAR, "none", "yes", "cm a year); recovers from wet and dry spells"),
        (
            {"slope_cm_per_year": 0.5, "slope_low": 0.02, "slope_high": 0.98},
            "rising",
            "yes",
            "Rising by 0.50 cm a year (0.02 to 0.98)",
        ),
        (
            {"robust_pvalue": 0.4},
            "falling",
            "probably",
            f"probably {RETURNS}, but the robust test cannot rule out",
        ),
        ({"tau_ie_pvalue": 0.4}, "falling", "probably", "only the robust test supports this"),
        ({"tau_ie_pvalue": 0.05}, "falling", "yes", RETURNS),
        ({"rho": 0.0}, "falling", "no_evidence", "no evidence that it recovers"),
        ({"rho": 0.1, "robust_pvalue": 0.4}, "falling", "no_evidence", "no evidence that it recovers"),
        ({"bootstrapped": False}, "falling", "yes", "by the table p-value"),
    ],
)
def test_the_rule_and_its_words(change, direction, recovery, text):
    answer = verdict(CLEAR._replace(**change), 0.05)
    assert (answer.direction, answer.recovery) == (direction, recovery)
    assert text in answer.text


def test_qvalues_agree_with_scipy_and_skip_untested_stations():
    pvalues = pd.Series(np.random.default_rng(0).random(200).round(2) ** 3).mask(lambda p: p.index % 7 == 0)
    assert qvalues(pvalues).dropna().to_numpy() == pytest.approx(false_discovery_control(pvalues.dropna()))
    assert qvalues(pvalues).isna().equals(pvalues.isna())


def test_simes():
    assert simes_pvalue(pd.Series([0.04, 0.9, 0.03, np.nan])) == pytest.approx(0.06)
    assert simes_pvalue(pd.Series([np.nan])) is None


def test_a_decision_that_hangs_on_the_lag_order_is_flagged(hamminkeln):
    def warnings(y, **options):
        return list(lag_order_warnings(y, gwurt.unit_root_tests(y, **options), 0.05, 0))

    # A slow cycle looks like a random walk with no lags, and clearly stationary with one.
    cycle = lfilter([1], [1, -1.75, 0.9], np.random.default_rng(0).standard_normal(75))
    (warning,) = warnings(cycle, lags=1)
    assert "at the chosen order, 1, and" in warning.message and warning.message.endswith("at 0.")
    assert warnings(cycle, lags=2) == []
    assert warnings(hamminkeln.to_numpy(copy=True)) == []
