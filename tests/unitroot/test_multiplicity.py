"""Q-values and Simes' test."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import false_discovery_control

from gwurt.analysis.multiplicity import no_recovery_pvalue, qvalues, recovery_qvalues


def wells(robust, bootstrap):
    own = np.maximum(robust, bootstrap)
    recovery = np.where(own <= 0.05, "yes", "")
    return pd.DataFrame({"robust_pvalue": robust, "recovery_pvalue": own, "recovery": recovery})


def test_qvalues_agree_with_scipy_and_skip_untested_stations():
    pvalues = pd.Series(np.random.default_rng(0).random(200).round(2) ** 3).mask(lambda p: p.index % 7 == 0)
    assert qvalues(pvalues).dropna().to_numpy() == pytest.approx(false_discovery_control(pvalues.dropna()))
    assert qvalues(pvalues).isna().equals(pvalues.isna())


def many_wells(count=200, **weather):
    others = [0.9] * (count - 5)
    return wells([1e-4] * 5 + others, [0.001, 0.04, 0.2, 0.001, 0.002, *others]).assign(**weather)


WEATHER = {
    "weather_linked": lambda table: pd.Series([False, True, True, True, None], dtype="boolean"),
    "rest_robust_pvalue": lambda table: pd.Series([np.nan, 1e-4, 1e-4, 0.95]),
}


def test_among_many_a_firm_well_is_ranked_by_the_robust_test_of_what_the_weather_leaves():
    found = recovery_qvalues(many_wells(**WEATHER))
    # Unlinked; no less than its own p-value; not firm; its rest wanders; no weather, so its own p-value.
    assert found[:5].tolist() == pytest.approx([0.01, 0.04, 0.9 * 200 / 199, 0.95, 0.002 * 200 / 3])


@pytest.mark.parametrize("summary", [many_wells(), many_wells(100, **WEATHER)])
def test_few_wells_and_wells_without_weather_enter_with_their_own_pvalues(summary):
    assert recovery_qvalues(summary).equals(qvalues(summary["recovery_pvalue"]))


def test_simes():
    summary = wells([0.04, 0.9, 0.03, np.nan], 0.001)
    assert no_recovery_pvalue(summary.assign(recovery_qvalue=recovery_qvalues)) == pytest.approx(0.06)
    assert no_recovery_pvalue(summary.assign(recovery_qvalue=np.nan)) is None
