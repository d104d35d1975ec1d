from pathlib import Path
from typing import Any

from gwurt.progress import say
from gwurt.simulation.paper.experiments import run_experiment


def part(experiment: str, nobs: int, design: dict[str, Any], seed: int, output: Path) -> None:
    run_experiment(experiment, nobs, design, seed).to_parquet(output, index=False)
    say(f"Simulated {experiment} at T = {nobs}")
