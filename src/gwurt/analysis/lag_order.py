"""Whether the decision of τ̆ hangs on the lag order that MAIC chose."""

from collections.abc import Iterator

import numpy as np

from gwurt.remarks import remark
from gwurt.series.quality import Caveat
from gwurt.unitroot.batch import compute
from gwurt.unitroot.inputs import max_lags
from gwurt.unitroot.kernels.screening import USABLE
from gwurt.unitroot.nulls import pvalue
from gwurt.unitroot.single import UnitRootResult

# A p-value near alpha crosses it at any small change, so only a move by this factor counts.
CLEAR_CHANGE = 8


def lag_order_warnings(
    adjusted: np.ndarray, chosen: UnitRootResult, alpha: float, seed: int
) -> Iterator[Caveat]:
    """Compare the table p-value for `ct` with those at one lag less and one lag more."""
    lags, chosen_pvalue = chosen.lags, chosen.pvalues["tau_ie"]
    for other in (lags - 1, lags + 1):
        if not 0 <= other <= max_lags(len(adjusted)):
            continue
        result = compute(adjusted[np.newaxis], "ct", other, seed)[0]
        if result["status"] != USABLE:
            continue
        other_pvalue = pvalue("tau_ie", result["tau_ie"], len(adjusted), "ct")
        low, high = sorted((chosen_pvalue, other_pvalue))
        if low <= alpha < high and high > CLEAR_CHANGE * low:
            message = remark(
                "lag_order", lags=lags, pvalue=chosen_pvalue, other_lags=other, other_pvalue=other_pvalue
            )
            yield Caveat("lag_order", message)
            return
