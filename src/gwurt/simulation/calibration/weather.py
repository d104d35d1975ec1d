"""How often the weather's model is wrong, on simulated wells under the real weather of NRW."""

from collections.abc import Iterator
from concurrent.futures import Executor
from functools import cache

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from gwurt.simulation.calibration.cases import SEED, Case
from gwurt.simulation.processes import stream
from gwurt.simulation.rates import LEVEL
from gwurt.sources.weather import read_weather
from gwurt.unitroot.kernels.jit import Array
from gwurt.weather.model import fit
from gwurt.weather.surplus import Forcing, MonthlyWeather, forcing, monthly_weather

WEATHER_FILE = "data/example/nrw_weather_monthly.csv"
WELLS, LENGTHS, LAST_YEAR = 4000, (40, 70), 2024
CASES = (
    Case(False),
    Case(False, ar=0.5),
    Case(False, ar=0.9),
    Case(True),
    Case(True, ma=-0.5),
    Case(True, ar=0.6),
)
HALF_LIVES, FACTORS, EFFECTS = (2, 30), (0.5, 1.5), (1, 3)  # ranges; the last of the effect's s.d.
STEP, STEP_AGES = 4.0, (1, 2, 5)


def section(pool: Executor) -> str:
    cells = [(case, nobs) for case in CASES for nobs in LENGTHS]
    measured = pd.DataFrame(
        pool.map(rates, *zip(*cells, strict=True)),
        pd.MultiIndex.from_tuples([(str(case), nobs) for case, nobs in cells]),
    )
    rows = [
        f"|{case}|"
        + "".join(
            f"{'/'.join(map(_shown, measured.loc[str(case), name]))}|"
            for name in ("linked", "half-life", "slope")
        )
        for case in CASES
    ]
    mean = measured.mean()
    flags = [
        f"|{label}|" + "".join(f"{_shown(mean[f'{period} {age}'])}|" for age in (0, *STEP_AGES))
        for label, period in (("latest year", "latest"), ("last five", "recent"), ("either", "either"))
    ]
    return "\n".join(
        [
            "## The weather",
            "",
            f"Simulated wells under NRW's weather to {LAST_YEAR}, {WELLS:,} a figure, with T = {LENGTHS[0]}/{LENGTHS[1]}. "
            "Those that respond have half-lives of\n"
            "{} to {} months, evaporation factors of {} to {}, and an effect with a standard deviation of {} to {}. "
            "Coverage is that\nof the 95% intervals, among linked wells.".format(
                *HALF_LIVES, *FACTORS, *EFFECTS
            ),
            "",
            "|errors|linked, though ignoring the weather|half-life covered|slope covered|",
            "|---|---|---|---|",
            *rows,
            "",
            f"The share of these wells with a p-value of at most .05 after a lasting step of {STEP:g}:",
            "",
            "|departure|no step|step's first year|second|fifth|",
            "|---|---|---|---|---|",
            *flags,
            "",
        ]
    )


def rates(case: Case, nobs: int, count: int = WELLS) -> dict[str, float]:
    """`latest 2` is the share flagged by the latest year in a step's second year; at 0 there is no step."""
    years, driver = np.arange(LAST_YEAR - nobs, LAST_YEAR) + 1, _weather()[1]
    outcomes = []
    for errors, (half_life, effect) in zip(case.draw(count, nobs), _responses(case, years), strict=False):
        outcome = {"linked": fit(years, errors, driver).linked}
        if (found := fit(years, effect + errors, driver, LEVEL)).linked:
            response, slope = found.response, np.polyfit(years, effect, 1)[0]
            outcome["half-life"] = (
                response.half_life_interval[0] <= half_life <= response.half_life_interval[1]
            )
            outcome["slope"] = (
                response.weather_slope_interval[0] <= slope <= response.weather_slope_interval[1]
            )
        for age in (0, *STEP_AGES):
            # A step that costs a well its link goes unflagged.
            stepped = fit(years, effect + errors - STEP * (years > LAST_YEAR - age), driver) if age else found
            latest, recent = stepped.response.latest_pvalue <= LEVEL, stepped.response.recent_pvalue <= LEVEL
            outcome |= {f"latest {age}": latest, f"recent {age}": recent, f"either {age}": latest or recent}
        outcomes.append(outcome)
    return pd.DataFrame(outcomes, dtype=float).mean().to_dict()


@cache
def _weather() -> tuple[MonthlyWeather, Forcing]:
    monthly = monthly_weather(read_weather(WEATHER_FILE))
    return monthly, forcing(monthly)


def _responses(case: Case, years: np.ndarray) -> Iterator[tuple[float, Array]]:
    """Half-lives and factors lie between the points of the model's grids, as those of real wells do."""
    rng, (start, precipitation, evaporation) = stream(SEED, "responses", case, len(years)), _weather()[0]
    first = int((np.datetime64(f"{years[0] - 1}-11") - start).astype(int))
    while True:
        half_life = np.exp(rng.uniform(*np.log(HALF_LIVES)))
        surplus = precipitation - rng.uniform(*FACTORS) * evaporation
        monthly = lfilter([1], [1, -(0.5 ** (1 / half_life))], surplus - surplus.mean())
        effect = monthly[first : first + 12 * len(years)].reshape(-1, 12).mean(axis=1)
        yield half_life, rng.uniform(*EFFECTS) * effect / effect.std()


def _shown(share: float) -> str:
    return f"{share:.3f}".removeprefix("0")
