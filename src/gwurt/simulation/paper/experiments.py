"""The experiments by name."""

from collections.abc import Callable, Iterator
from typing import Any

import pandas as pd

from gwurt.simulation.paper.null_distribution import critical_values, null_densities
from gwurt.simulation.paper.path_tests import path_tests
from gwurt.simulation.paper.power import asymptotic_power, local_power, size_and_power
from gwurt.simulation.settings import SimulationSettings

RUNNERS: dict[str, Callable[..., Iterator[dict[str, Any]]]] = {
    runner.__name__: runner
    for runner in (critical_values, size_and_power, path_tests, null_densities, asymptotic_power, local_power)
}


def run_experiment(name: str, nobs: int, design: dict[str, Any], seed: int) -> pd.DataFrame:
    """`design` holds the keys of the experiment's section of the config."""
    settings = getattr(SimulationSettings.model_validate({name: {**design, "lengths": [nobs]}}), name)
    table = pd.DataFrame(RUNNERS[name](nobs, settings, seed))
    table.insert(0, "nobs", nobs)
    return table.assign(replications=settings.replications)
