"""`make calibration`: simulate the rates, and write them as a page of the manual."""

import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from jinja2 import StrictUndefined, Template

from gwurt.simulation.calibration import cases, measures
from gwurt.simulation.calibration.cases import AR_HALF, NOISE, WALK, Case
from gwurt.simulation.rates import Estimate
from gwurt.storage import write_text

BOOTSTRAPPED, QUICK, WARNED = 4000, 20_000, 4000  # series for each rate
LENGTHS = (35, 45, 55, 70, 75, 90, 120)


def shown(estimate: Estimate) -> str:
    """A rate with its standard error, as `.052 (.002)`."""
    return f"{estimate['value']:.3f} ({estimate['mc_error']:.3f})".replace("0.", ".")


def measure_all(pool: Executor) -> dict[str, Any]:
    def over(measure: Callable[..., Any], among: Sequence[Case], nobs: int, count: int) -> dict[Case, Any]:
        return dict(zip(among, pool.map(partial(measure, nobs=nobs, count=count), among), strict=True))

    def by_length(measure: Callable[..., Estimate], among: Iterable[Case]) -> dict[int, dict[Case, Estimate]]:
        return {nobs: over(measure, list(among), nobs, QUICK) for nobs in LENGTHS}

    def worst(rates: dict[Case, Estimate]) -> tuple[Case, Estimate]:
        return max(rates.items(), key=lambda item: item[1]["value"])

    trend_cases = (
        *cases.TRENDLESS,
        Case(True, ma=-0.8),
        Case(False, ar=0.5, slope=0.05),
        Case(False, slope=0.05),
    )
    flawed = (Case(False, ar=0.5, flaw="level shift"), Case(False, ar=0.5, flaw="outlier"))
    return {
        "verdicts": over(measures.verdict_rates, cases.VERDICT_CASES, 75, BOOTSTRAPPED),
        "worst_firm_claim": worst(over(measures.firm_claim_rate, cases.ROBUST_NULLS, 75, BOOTSTRAPPED)),
        "robust_worst": {
            n: worst(rates) for n, rates in by_length(measures.robust_rate, cases.ROBUST_NULLS).items()
        },
        "robust_power": {
            n: rates[AR_HALF] for n, rates in by_length(measures.robust_rate, [AR_HALF]).items()
        },
        "trend": by_length(measures.trend_rate, trend_cases),
        "mann_kendall": over(measures.mann_kendall_rate, trend_cases, 70, QUICK),
        "warnings": {
            n: over(measures.warning_rates, (WALK, AR_HALF, NOISE, *flawed), n, WARNED) for n in (35, 75)
        },
    }


if __name__ == "__main__":
    page = Path(__file__).with_name("page.md").read_text(encoding="utf-8")
    with ProcessPoolExecutor() as workers:
        rates = measure_all(workers)
    sizes = {"bootstrapped": BOOTSTRAPPED, "quick": QUICK, "warned": WARNED, "draws": measures.DRAWS}
    template = Template(page, undefined=StrictUndefined, keep_trailing_newline=True)
    write_text(Path(sys.argv[1]), template.render(shown=shown, **rates, **sizes))
