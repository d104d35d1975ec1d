import logging
from pathlib import Path
from typing import Any

from gwurt.simulation.paper.experiments import run_experiment

log = logging.getLogger(__name__)


def part(experiment: str, nobs: int, design: dict[str, Any], seed: int, output: Path) -> None:
    run_experiment(experiment, nobs, design, seed).to_parquet(output, index=False)
    log.info("Simulated %s at T = %d", experiment, nobs)
