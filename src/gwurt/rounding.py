"""Rounding that the verdict's sentence and the report's tables must agree on."""


def interval_digits(low: float, high: float) -> int:
    """Enough decimals that neither end of an interval reads as zero."""
    nearer = min(abs(low), abs(high))
    return next((digits for digits in (1, 2, 3) if round(nearer, digits)), 4)
