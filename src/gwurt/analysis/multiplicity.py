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


def simes_pvalue(pvalues: pd.Series) -> float | None:
    """Simes (1986), for "every null hypothesis is true". It is the smallest q-value."""
    return float(qvalues(pvalues).min()) if pvalues.notna().any() else None
