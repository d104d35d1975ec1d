"""The answer for one well: is there a trend, and does the level recover?"""

from typing import Literal, NamedTuple

from gwurt.rounding import interval_digits

Direction = Literal["falling", "rising", "none"]
Recovery = Literal["yes", "probably", "no_evidence"]


class Evidence(NamedTuple):
    """From the tests with a constant and a trend. Slopes are in cm a year."""

    slope_cm_per_year: float
    slope_low: float
    slope_high: float
    trend_pvalue: float
    rho: float
    tau_ie_pvalue: float
    robust_statistic: float
    robust_pvalue: float
    bootstrapped: bool

    @property
    def recovery_pvalue(self) -> float:
        """The least alpha at which recovery is claimed firmly."""
        return max(self.tau_ie_pvalue, self.robust_pvalue) if self.rho < 0 else 1.0


class Verdict(NamedTuple):
    direction: Direction
    recovery: Recovery
    text: str


def decide(evidence: Evidence, alpha: float) -> tuple[Direction, Recovery]:
    """The rule of docs/verdict.md."""
    direction: Direction = (
        "falling" if evidence.slope_high < 0 else "rising" if evidence.slope_low > 0 else "none"
    )
    if evidence.recovery_pvalue <= alpha:
        return direction, "yes"
    # τ̆ ignores the sign of ρ̂, so it rejects for an explosive series too.
    if evidence.rho < 0 and min(evidence.tau_ie_pvalue, evidence.robust_pvalue) <= alpha:
        return direction, "probably"
    return direction, "no_evidence"


def verdict(evidence: Evidence, alpha: float) -> Verdict:
    direction, recovery = decide(evidence, alpha)
    text = f"{_trend_words(evidence, direction)}; {_recovery_words(evidence, direction, recovery)}"
    if not evidence.bootstrapped:
        text += " (by the table p-value, as the bootstrap is off)"
    return Verdict(direction, recovery, text)


def _trend_words(evidence: Evidence, direction: Direction) -> str:
    near, far = sorted((abs(evidence.slope_low), abs(evidence.slope_high)))
    digits = interval_digits(near, far)
    if direction == "none":
        interval = f"{evidence.slope_low:+.{digits}f} to {evidence.slope_high:+.{digits}f}".replace("-", "−")
        return f"No trend can be shown ({interval} cm a year)"
    interval = f"{near:.{digits}f} to {far:.{digits}f}"
    return f"{direction.capitalize()} by {abs(evidence.slope_cm_per_year):.{digits}f} cm a year ({interval})"


def _recovery_words(evidence: Evidence, direction: Direction, recovery: Recovery) -> str:
    if recovery == "no_evidence":
        return "no evidence that it recovers"
    claim = "recovers from wet and dry spells"
    if direction != "none":
        claim = "returns to that trend after wet and dry spells"
    if recovery == "yes":
        return claim
    if evidence.tau_ie_pvalue < evidence.robust_pvalue:
        return f"probably {claim}, but the robust test cannot rule out a slow drift under noise"
    return f"probably {claim}, but only the robust test supports this and the Lasso test does not"
