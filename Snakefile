"""Is a groundwater level falling along a trend, or only wandering? See docs/contributing.md for the stages."""

import sys

from snakemake.utils import min_version

from gwurt.pipeline.start import start

min_version("9.27")

# gwurt reads the config itself: Snakemake's reader would turn the id 020104030 into an octal number.
plan = start(workflow)

# `step` calls the package with the Python that runs Snakemake. -P keeps the study folder off the import path.
shell.prefix('set -euo pipefail; step() (exec {sys.executable:q} -P -m gwurt.pipeline.steps "$@"); ')


report: "workflow/report/workflow.rst"


rule all:
    default_target: True
    input:
        plan.targets,


include: "workflow/rules/download.smk"
include: "workflow/rules/aggregate.smk"
include: "workflow/rules/adjust.smk"
include: "workflow/rules/test.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/simulate.smk"
