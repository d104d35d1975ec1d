"""Many wells at once. Both procedures assume independent or positively dependent p-values."""

import numpy as np
import pandas as pd


def qvalues(pvalues: pd.Series) -> pd.Series:
    """Benjamini and Hochberg (1995), over the p-values that are present.

    scipy.stats has this too, but importing it takes longer than the rest of the job.
    """
    ordered = pvalues.dropna().sort_values(ascending=False)
    ranks = np.arange(len(ordered), 0, -1)
    return (ordered * len(ordered) / ranks).cummin().reindex(pvalues.index)


def recovery_qvalues(stations: pd.DataFrame) -> pd.Series:
    """Q-values of recovery, from the columns `recovery`, `recovery_pvalue` and `robust_pvalue`.

    Among thousands of wells only very small p-values count, and the bootstrap's stops at 1/(B + 1). So the
    bootstrap only helps to decide which wells are firm, and those enter with their robust p-value. None
    enters with less, so the false share is held wherever the robust test holds its level.
    """
    own = stations["recovery_pvalue"]
    return np.maximum(qvalues(stations["robust_pvalue"].where(stations["recovery"] == "yes", own)), own)


def no_recovery_pvalue(summary: pd.DataFrame) -> float | None:
    """Simes (1986), for "no well recovers". It is the smallest q-value."""
    return float(summary["recovery_qvalue"].min()) if summary["recovery_qvalue"].notna().any() else None
