from collections import defaultdict
from pathlib import Path

import pandas as pd

from gwurt.pipeline.provenance import shown_versions
from gwurt.report.simulations.page import build_simulations_report
from gwurt.simulation.paper.agreement import CHANCE_LIMIT, agreement, beside_paper
from gwurt.simulation.settings import SimulationSettings


def render(settings: SimulationSettings, parts: list[Path], output: Path) -> None:
    pieces = defaultdict(list)
    for path in parts:
        pieces[path.stem.rpartition("-")[0]].append(pd.read_parquet(path))
    tables = beside_paper({name: pd.concat(pieces[name], ignore_index=True) for name in pieces}, settings)
    output.mkdir(parents=True, exist_ok=True)
    about = {
        "settings": settings.model_dump(mode="json"),
        "versions": shown_versions(),
        "chance_limit": CHANCE_LIMIT,
    }
    build_simulations_report(tables, agreement(tables), about, output / "report.html")
