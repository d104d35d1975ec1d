"""Gaussian error processes that recover or wander, which the robust test and the weather's model mix."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

BURN_IN = 50


class ErrorProcess(NamedTuple):
    """v_t in (1 − ar·L)(1 − second_ar·L)·v_t = (1 + ma·L)·e_t, or its running sum if the process wanders."""

    wanders: bool
    ar: float = 0.0
    ma: float = 0.0
    second_ar: float = 0.0

    def covariance(self, nobs: int, burn_in: int = BURN_IN) -> NDArray[np.float64]:
        """Σ of `nobs` consecutive values. Shocks have variance 1 and begin `burn_in` steps before them."""
        steps = np.arange(burn_in + nobs)
        response = np.array([1.0, self.ma])
        for root in (self.ar, self.second_ar):
            response = np.convolve(response, root**steps)[: len(steps)]
        age = steps[burn_in:, np.newaxis] - steps
        loadings = np.where(age >= 0, response[age], 0.0)
        if self.wanders:
            loadings = loadings.cumsum(axis=0)
        return loadings @ loadings.T
