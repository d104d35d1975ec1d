"""The statistics of many series at once."""

from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from gwurt.errors import InfeasibleTestError
from gwurt.unitroot import inputs
from gwurt.unitroot.kernels.jit import Array
from gwurt.unitroot.kernels.procedures import RESULT, run_procedures
from gwurt.unitroot.kernels.screening import USABLE
from gwurt.unitroot.walks import SIMULATION_WALKS, walks_for

ROWS_PER_TASK = 2048


def batch_statistics(
    Y: ArrayLike, trend: inputs.Trend = "ct", *, lags: int | None = None, seed: int = 0
) -> pd.DataFrame:
    """All seven procedures for each row of `Y`, on as many threads as `numba.get_num_threads()` says.

    J uses the paper's 150 walks, drawn from `seed` and shared by all rows, so a row's result depends on no
    other row. To simulate a distribution, call this on chunks with different seeds.
    """
    results = compute(inputs.as_rows(Y), trend, lags, seed)
    require_usable(results)
    columns = {name: results[name] for name in ("lags", *inputs.TESTS, *inputs.CLASSIFIERS)}
    return pd.DataFrame(columns, index=Y.index if isinstance(Y, pd.DataFrame) else None)


def compute(
    rows: Array, trend: str, lags: int | None, seed: int, walk_count: int = SIMULATION_WALKS
) -> NDArray[np.void]:
    """A RESULT record for each row. Its `status` says whether the rest is filled in."""
    nobs, terms = rows.shape[1], inputs.count_terms(trend)
    order = inputs.max_lags(nobs) if lags is None else inputs.checked_lags(lags, nobs)
    walks = walks_for(nobs, terms, walk_count, inputs.as_count(seed, "seed"))
    results = np.zeros(len(rows), RESULT)

    def run(task: slice) -> None:
        run_procedures(rows[task], terms, order, lags is None, walks.values, walks.squares, results[task])

    if len(rows) <= ROWS_PER_TASK:
        run(slice(None))
    else:
        tasks = [slice(start, start + ROWS_PER_TASK) for start in range(0, len(rows), ROWS_PER_TASK)]
        with ThreadPoolExecutor(numba.get_num_threads()) as pool:
            list(pool.map(run, tasks))
    return results


def compute_one(y: Array, trend: str, lags: int | None, seed: int, walk_count: int) -> np.void:
    results = compute(y[np.newaxis], trend, lags, seed, walk_count)
    require_usable(results)
    return results[0]


def require_usable(results: NDArray[np.void]) -> None:
    unusable = np.flatnonzero(results["status"] != USABLE)
    if len(unusable):
        where = f" in row {unusable[0]}" if len(results) > 1 else ""
        raise InfeasibleTestError(f"the series{where} {inputs.CAUSES[results['status'][unusable[0]]]}")
