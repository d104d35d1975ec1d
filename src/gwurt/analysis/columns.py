"""The tables that the analysis hands on. docs/outputs.md explains their columns."""

from typing import NamedTuple

import pandas as pd

ANSWER_COLUMNS = {
    "key": "str",
    "verdict": "str",
    "direction": "str",
    "recovery": "str",
    "slope_cm_per_year": "float64",
    "slope_low": "float64",
    "slope_high": "float64",
    "trend_pvalue": "float64",
    "trend_qvalue": "float64",
    "fitted_change_cm": "float64",
    "rho": "float64",
    "tau_ie_pvalue": "float64",
    "robust_statistic": "float64",
    "robust_pvalue": "float64",
    "recovery_pvalue": "float64",
    "recovery_qvalue": "float64",
    "warnings": "str",
}
TEST_COLUMNS = {
    "key": "str",
    "trend": "str",
    "lags": "int64",
    "test": "str",
    "statistic": "float64",
    "pvalue": "float64",
    "pvalue_bound": "str",
    "pvalue_bootstrap": "float64",
    "stationary": "bool",
    "rho": "float64",
}
WARNING_COLUMNS = {"key": "str", "kind": "str", "first_year": "Int64", "last_year": "Int64", "message": "str"}


class Assessment(NamedTuple):
    """A batch of stations, each tested on its own. `key` ties the tables together."""

    stations: pd.DataFrame
    series: pd.DataFrame
    tests: pd.DataFrame
    warnings: pd.DataFrame


class StudyTables(NamedTuple):
    """A whole study, tied together by `station_id`."""

    summary: pd.DataFrame
    results: pd.DataFrame
    series: pd.DataFrame
    warnings: pd.DataFrame
