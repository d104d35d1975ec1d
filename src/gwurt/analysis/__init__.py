"""From series to results, verdicts and changes since the last run."""
