"""The door for the Snakefile of gwurt 0.1, which study folders may still hold."""

from types import SimpleNamespace
from typing import Any

from gwurt.pipeline.project import snakefile

FORMER_RULES = {
    f"workflow/rules/{stage}.smk"
    for stage in ("download", "aggregate", "adjust", "test", "report", "simulate")
}


def start(workflow: Any) -> SimpleNamespace:
    """Include today's workflow in place of the rules that such a Snakefile goes on to include."""
    include = workflow.include

    def include_unless_former(path: Any, *arguments: Any, **options: Any) -> None:
        if path not in FORMER_RULES:
            include(path, *arguments, **options)

    include(snakefile())
    workflow.include = include_unless_former
    study, rules = workflow.globals["study"], workflow.globals["rules"]
    return SimpleNamespace(targets=rules.study.input, config=study.config, published=study.reports)
