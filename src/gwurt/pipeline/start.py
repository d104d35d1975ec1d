"""What happens before Snakemake decides which jobs to run.

Snakemake deletes a job's outputs before it starts. So downloads and reports are never outputs: their rules
leave a receipt instead, and a receipt is withdrawn here once it no longer holds.
"""

import os
import shutil
from pathlib import Path
from typing import Any

from snakemake.exceptions import WorkflowError

from gwurt.config import Config, load_config
from gwurt.pipeline.batches import periods_for
from gwurt.pipeline.failures import EXPECTED, failure_line
from gwurt.pipeline.locking import hold_folder
from gwurt.pipeline.plan import CACHE, REPORTS, Plan
from gwurt.pipeline.publishing import is_intact
from gwurt.pipeline.runner import BOOKKEEPING_MARK, REFRESH
from gwurt.progress import show_progress
from gwurt.sources.lanuv.archives import current_record, known_periods, years_of
from gwurt.sources.lanuv.discovery import portal_periods
from gwurt.sources.lanuv.download import fetch


def start(workflow: Any) -> Plan:
    show_progress()
    settings = workflow.config_settings
    try:
        config = load_config(settings.configfiles, settings.config)
        if not workflow.is_main_process:
            return Plan(config)
        hold_folder(Path.cwd())
        if os.environ.pop(REFRESH, None) and not workflow.output_settings.dryrun:
            refresh_archives(config)
        forget_untracked_results()
        plan = Plan(config)
        withdraw_stale_receipts(plan)
    except EXPECTED as error:
        raise WorkflowError(failure_line(error)) from None
    return plan


def refresh_archives(config: Config) -> None:
    portal, requests = config.portal, [request for request in config.stations if not request.file]
    if not requests or not portal.is_remote:
        return
    periods = known_periods(portal)
    if any((request.years_to_read[1] or 9999) >= years_of(periods[-1])[1] for request in requests):
        periods = portal_periods(portal)
    needed = {portal.levels_name(period) for request in requests for period in periods_for(request, periods)}
    for name in (portal.stations_file, *sorted(needed)):
        fetch(portal, name, refresh=True)


def forget_untracked_results() -> None:
    """Without its .snakemake folder, Snakemake cannot tell that settings have changed since a result."""
    if not BOOKKEEPING_MARK.exists():
        if CACHE.exists():
            shutil.rmtree(CACHE)
        BOOKKEEPING_MARK.parent.mkdir(exist_ok=True)
        BOOKKEEPING_MARK.touch()


def withdraw_stale_receipts(plan: Plan) -> None:
    for name in plan.archives:
        receipt, record = plan.receipt(name), None
        if receipt.exists():
            record = current_record(plan.portal, name)
        if record is None or record.sha256 not in receipt.read_text(encoding="utf-8"):
            receipt.unlink(missing_ok=True)
        if not (plan.portal.archive_folder / name).exists():
            plan.simulated_portal.unlink(missing_ok=True)
    reports = {plan.publication: plan.published, plan.simulations_publication: REPORTS / "simulations"}
    for receipt, folder in reports.items():
        if not is_intact(folder):
            receipt.unlink(missing_ok=True)
