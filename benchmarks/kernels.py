"""gwurt against arch's DF-GLS, one series a call and in a batch, and on two threads against one."""

import statistics
import time

import numba
import numpy as np
from arch.unitroot import DFGLS
from threadpoolctl import threadpool_limits

import gwurt
from gwurt.unitroot.inputs import max_lags

NOBS, OUR_SERIES, PEER_SERIES, ROUNDS = 70, 200_000, 500, 7


def peer(rows):
    tests = (DFGLS(y, trend="ct", method="maic", max_lags=max_lags(NOBS)) for y in rows)
    return np.array([(test.stat, test.lags) for test in tests])


def ours(rows, threads):
    numba.set_num_threads(threads)
    return gwurt.batch_statistics(rows, "ct")


def one_a_call(rows):
    return [gwurt.unit_root_tests(y, "ct") for y in rows]


def microseconds_a_series(function, rows, *arguments):
    start = time.perf_counter()
    function(rows, *arguments)
    return (time.perf_counter() - start) / len(rows) * 1e6


def check_same_numbers(rows):
    """arch divides MAIC's penalty by one row fewer than the paper, which tips a close choice of lags."""
    statistic, lags = peer(rows).T
    assert np.mean(ours(rows, 1)["lags"] == lags) > 0.98
    at_their_lags = [
        gwurt.batch_statistics([y], lags=int(k))["dfgls"][0] for y, k in zip(rows, lags, strict=True)
    ]
    np.testing.assert_allclose(at_their_lags, statistic, rtol=1e-8)


def main():
    rows = np.random.default_rng(0).standard_normal((OUR_SERIES, NOBS)).cumsum(axis=1)
    few = rows[:PEER_SERIES]
    check_same_numbers(few)
    assert ours(rows, 1).equals(ours(rows, 2))

    # The sides take turns, so that a slow spell of the machine hits them all.
    sides = ((peer, few), (one_a_call, few), (ours, rows, 1), (ours, rows, 2))
    rounds = [[microseconds_a_series(*side) for side in sides] for _ in range(ROUNDS)]
    arch, single, one, two = map(statistics.median, zip(*rounds, strict=True))
    print("| work | µs a series | ratio | target |\n| --- | ---: | ---: | ---: |")
    print(f"| arch, DF-GLS with MAIC | {arch:,.0f} | | |")
    print(f"| `unit_root_tests`, one series a call | {single:,.0f} | {arch / single:.1f} × arch | |")
    print(f"| `batch_statistics`, one thread | {one:.2f} | {arch / one:.0f} × arch | 250 |")
    print(f"| `batch_statistics`, two threads | {two:.2f} | {one / two:.2f} × one thread | 1.7 |")


if __name__ == "__main__":
    with threadpool_limits(1, "blas"):
        main()
