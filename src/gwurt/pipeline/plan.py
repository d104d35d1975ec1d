"""The paths and parameters that the rules ask for. Imports no numeric stack."""

import json
import os
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any

from gwurt import __version__
from gwurt.analysis.settings import AnalysisSettings
from gwurt.config import Config
from gwurt.errors import InputError
from gwurt.pipeline.batches import plan_batches
from gwurt.pipeline.failures import failure_line
from gwurt.simulation.settings import EXPERIMENTS
from gwurt.sources.lanuv.archives import known_periods
from gwurt.sources.userfile.options import SIZE_LIMIT
from gwurt.storage import code_digest, sha256

# gwurt may delete all that is in here, so the name is one that no user would choose.
CACHE = Path("data/gwurt-cache")
PARSED, DERIVED, REPORTS = CACHE / "parsed", CACHE / "derived", Path("reports")
BATCH_STAGES = ("annual", "adjusted", "tested")
PACKAGES = (
    "numpy",
    "scipy",
    "pandas",
    "numba",
    "pyarrow",
    "scikit-learn",
    "matplotlib",
    "geopandas",
    "snakemake",
)
# Snakemake does not notice changed package code, so each stage carries a hash of its own.
CODE = {
    "parse": tuple(f"sources/lanuv/{name}.py" for name in ("layout", "levels", "stations", "store")),
    "aggregate": ("sources", "series", "tables.py"),
    "adjust": ("analysis/adjustment.py",),
    "kernels": ("unitroot/kernels",),
    "test": ("unitroot", "analysis", "series", "rounding.py"),
    "collect": ("analysis", "published", "findings.py", "pipeline", "report/csv_tables.py"),
    "report": ("report", "rounding.py"),
    "portal": ("simulation/portal",),
    "simulate": ("unitroot", "simulation", "published"),
}


class Plan:
    def __init__(self, config: Config) -> None:
        self.config = config
        self.portal = config.portal
        self.batches = {batch.name: batch for batch in plan_batches(config, known_periods(self.portal))}
        self.parsed = PARSED / self.portal.key
        self.derived = DERIVED / config.study
        self.published = REPORTS / config.study
        self.logs = Path("logs") / config.study
        self.simulated_portal = self.parsed / "simulated.done"
        self.publication = self.derived / "published.done"
        self.portal_logs = Path("logs") / f"portal.{self.portal.key}"
        self.kernels = PARSED / "kernels.done"
        self.simulations = DERIVED / "simulations"
        self.simulations_publication = self.simulations / "published.done"

    def level_archives(self, batch: str) -> list[str]:
        return list(dict.fromkeys(map(self.portal.levels_name, self.batches[batch].periods)))

    @cached_property
    def archives(self) -> list[str]:
        levels = sorted({name for batch in self.batches for name in self.level_archives(batch)})
        return [self.portal.stations_file, *levels] if levels else []

    def receipt(self, archive: str) -> Path:
        return self.parsed / f"{archive}.json"

    def store(self, archive: str) -> Path:
        return self.parsed / f"{archive}.parquet"

    def batch_outputs(self, stage: str) -> list[Path]:
        return [self.derived / stage / batch for batch in self.batches]

    def batch_inputs(self, wildcards: Any) -> dict[str, list[str]]:
        levels = self.level_archives(wildcards.batch)
        stations = [self.portal.stations_file] if levels else []
        return {
            "stations": [str(self.store(name)) for name in stations],
            "levels": [str(self.store(name)) for name in levels],
            "receipts": [str(self.receipt(name)) for name in levels],
        }

    def targets(self, wildcards: Any) -> list[Path]:
        """Every step's output. Snakemake would take a report for current while a failed step's is missing."""
        if not self.batches:
            nothing = InputError("the study has no stations; add one with `gwurt stations add`")
            raise ValueError(failure_line(nothing))
        return [
            *([self.simulated_portal] if self.portal.simulated and self.archives else []),
            *map(self.receipt, self.archives),
            *map(self.store, self.archives),
            *(output for stage in BATCH_STAGES for output in self.batch_outputs(stage)),
            self.derived / "findings",
            self.derived / "report" / "report.html",
            self.publication,
        ]

    def simulation_parts(self, wildcards: Any) -> list[Path]:
        settings = self.config.simulations
        return [
            self.simulations / "parts" / f"{name}-{nobs}.parquet"
            for name in EXPERIMENTS
            for nobs in sorted(set(getattr(settings, name).lengths))
        ]

    @cached_property
    def checksums(self) -> dict[str, str]:
        """Users' files count as changed when their bytes do, whatever their dates say."""
        files = dict.fromkeys(request.file for request in self.config.stations if request.file)
        return {file: _checksum(Path(file).expanduser()) for file in files}

    @cached_property
    def versions(self) -> dict[str, str]:
        return {"gwurt": __version__, **{name: version(name) for name in PACKAGES}}

    def portal_settings(self, wildcards: Any) -> str:
        return json.dumps({"portal": self.portal.model_dump(exclude={"periods", "simulated"})})

    def simulated_portal_settings(self, wildcards: Any) -> str:
        return json.dumps({"portal": self.portal.model_dump(exclude={"timeout", "retries"})})

    def aggregate_settings(self, wildcards: Any) -> str:
        batch = self.batches[wildcards.batch]
        return json.dumps(
            {
                "requests": {
                    entry: request.model_dump(exclude_defaults=True)
                    for entry, request in batch.requests.items()
                },
                "checksums": [
                    self.checksums[request.file] for request in batch.requests.values() if request.file
                ],
                "rules": self.config.series.model_dump(),
                "part": batch.part,
                "parts": batch.parts,
            }
        )

    def test_settings(self, wildcards: Any) -> str:
        return self.config.model_dump_json(include=set(AnalysisSettings.model_fields))

    def collect_settings(self, wildcards: Any) -> str:
        config = self.config.model_dump(mode="json", exclude={"simulations", "stations"})
        config["stations"] = [request.model_dump(exclude_defaults=True) for request in self.config.stations]
        return json.dumps({"config": config, "checksums": self.checksums, "versions": self.versions})

    def experiment_settings(self, wildcards: Any) -> str:
        settings = self.config.simulations
        design = getattr(settings, wildcards.experiment).model_dump(exclude={"lengths"})
        return json.dumps(
            {
                "experiment": wildcards.experiment,
                "nobs": int(wildcards.nobs),
                "design": design,
                "seed": settings.seed,
            }
        )

    def experiment_priority(self, wildcards: Any) -> int:
        """The longest jobs start first, so that none runs on alone at the end."""
        design = getattr(self.config.simulations, wildcards.experiment)
        return int(design.replications * int(wildcards.nobs) * len(getattr(design, "c", [0])) / 1e6)

    def simulations_settings(self, wildcards: Any) -> str:
        return json.dumps({"settings": self.config.simulations.model_dump(), "versions": self.versions})

    @staticmethod
    def code(stage: str) -> str:
        return code_digest(*CODE[stage])


def _checksum(path: Path) -> str:
    """Empty for a file that the reader is going to refuse, with the reason."""
    readable = path.is_file() and os.access(path, os.R_OK) and path.stat().st_size <= SIZE_LIMIT
    return sha256(path) if readable else ""
