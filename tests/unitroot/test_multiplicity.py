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


def test_a_firm_well_is_ranked_by_its_robust_pvalue():
    found = recovery_qvalues(
        wells([1e-4, 1e-4, 1e-4, *[0.9] * 197, np.nan], [0.001, 0.04, 0.2, *[0.9] * 198])
    )
    assert found[:3].tolist() == pytest.approx([0.01, 0.04, 0.9])
    assert np.isnan(found[200])


def test_one_wells_qvalue_is_its_pvalue():
    assert recovery_qvalues(wells([1e-4], [0.003])).tolist() == [0.003]


def test_simes():
    summary = wells([0.04, 0.9, 0.03, np.nan], 0.001)
    assert no_recovery_pvalue(summary.assign(recovery_qvalue=recovery_qvalues)) == pytest.approx(0.06)
    assert no_recovery_pvalue(summary.assign(recovery_qvalue=np.nan)) is None
