"""Snakemake's plan of jobs, deciding by content which of gwurt's must run.

Snakemake goes by dates and by its metadata, which a copy, a checkout, a failed job or a flag can all falsify.
Other people's rules are left to it.
"""

import hashlib
import logging
import os
import sys
from pathlib import Path
from typing import Any

import snakemake.workflow
from snakemake.dag import DAG
from snakemake.exceptions import MissingInputException, WorkflowError
from snakemake.logging import logger as snakemake_log

from gwurt.errors import GwurtError, InputError, PortalError
from gwurt.pipeline.code import PACKAGE
from gwurt.pipeline.failures import EXPECTED, failure_line
from gwurt.pipeline.ledger import Ledger, Signature, signature
from gwurt.pipeline.locking import hold_folder
from gwurt.pipeline.project import snakefile
from gwurt.pipeline.runner import REFRESH, WORKING_IN
from gwurt.pipeline.snapshots import TABLES, baseline, is_kept
from gwurt.pipeline.study import CACHE, PACKAGE_LINK, Code, Study

log = logging.getLogger(__name__)


def plan_by_content() -> None:
    """Snakemake has no hook between planning jobs and running them, so its planner is replaced.

    That is no public interface. Were it changed, results would silently go by dates again, hence the check.
    """
    overridden = (name for name in vars(ContentDAG) if not name.startswith("_"))
    is_known = "DAG" in snakemake.workflow.Workflow._prepare_dag.__code__.co_names
    if not (is_known and all(hasattr(DAG, name) for name in overridden)):
        raise GwurtError(f"gwurt cannot work with Snakemake {snakemake.__version__}; install version 9.27")
    snakemake.workflow.DAG = ContentDAG


def code_in(rule: Any) -> Code | None:
    code = rule.params.get("code")
    return code if isinstance(code, Code) else None


class ContentDAG(DAG):
    async def init(self, progress: bool = False) -> None:
        workflow = self.workflow
        self._is_run = workflow.is_main_process and workflow.executor_plugin and not workflow.dryrun
        self._started: dict[Any, list[Signature]] = {}
        try:
            self._studies = _studies_of(workflow)
            _prefer_first_module(workflow)
            _resume_after_kills(workflow)
            _spare_time(workflow)
            if self._is_run:
                self._take_folder()
                if os.environ.pop(REFRESH, None):
                    _refresh(self._studies)
            self._ledger = Ledger(CACHE / "ledger.json")
            await super().init(progress)
            if self._is_run:
                self._ledger.save()
                self._say_what_stays()
        except EXPECTED as error:
            raise WorkflowError(failure_line(error)) from None

    def _take_folder(self) -> None:
        hold_folder(Path.cwd())
        snakemake_log.info(f"{WORKING_IN}{Path.cwd()}")
        if any(study.in_conda for study in self._studies):
            PACKAGE_LINK.parent.mkdir(parents=True, exist_ok=True)
            PACKAGE_LINK.unlink(missing_ok=True)
            PACKAGE_LINK.symlink_to(PACKAGE)

    async def update_(self, job: Any, *arguments: Any, **options: Any) -> None:
        """Snakemake would drop a job whose input is missing, and pass its old output for current."""
        try:
            await super().update_(job, *arguments, **options)
        except MissingInputException as error:
            if not (code := code_in(job.rule)) or self.workflow.dag_settings.allowed_rules:
                raise
            missing = Path(next((path for path in job.input if not os.path.exists(path)), ""))  # noqa: PTH110
            if error.rule is not job.rule:
                raise InputError(f"{missing} cannot be made: {' '.join(str(error).split())}") from None
            raise _missing_source(missing, code.study) from None

    async def update_needrun(self, create_inventory: bool = False) -> None:
        if not self.workflow.is_main_process:
            await super().update_needrun(create_inventory)
            return
        ours = {job for job in self.jobs if code_in(job.rule) and not self.finished(job)}
        stale = {job for job in ours if not self._ledger.holds(job.output[0], self._recipe(job))}
        for job in ours - stale:
            _ignore_dates(job, True)
        # The first pass finds Snakemake's own reasons, which tell more than "forced".
        await super().update_needrun(create_inventory)
        self.forcefiles.update(job.output[0] for job in stale if not self.needrun(job))
        for job in ours.intersection(self.bfs(self.depending, *stale, *self.needrun_jobs())):
            _ignore_dates(job, False)
        await super().update_needrun()
        if self._is_run and self._publish_together():
            await super().update_needrun()
        if create_inventory:  # before --until and --omit-from take their jobs away
            self._asked_for, self._due = ours, set(filter(self.needrun, ours))

    def _publish_together(self) -> bool:
        """Hold new tables back until the report is drawn, so that a failure leaves the old ones beside it."""
        due = {job: code.step for job in self.needrun_jobs() if (code := code_in(job.rule))}
        held = False
        for report in (job for job, step in due.items() if step == "publish.report"):
            before = {job: files for job, files in self.dependencies[report].items() if job in due}
            for tables in (job for job in before if due[job] == "publish.tables"):
                for job in (job for job in before if due[job].startswith("render.")):
                    self.dependencies[tables][job] = self.depending[job][tables] = set(before[job])
                    held = True
        return held

    def register_running(self, jobs: Any) -> None:
        super().register_running(jobs)
        for job in _own_jobs(jobs):
            self._started[job] = _signatures(job)
            # Snakemake backs up an `update` directory, and fails if a killed run has left that backup.
            for path in job.output:
                if path.is_directory and path.flags.get("update"):
                    self.workflow.persistence.cleanup_backup(Path(path))

    async def check_output_mtime(self, job: Any, expanded_output: Any) -> None:
        """A user's file may be dated in the future, as after a copy from another time zone."""
        if not code_in(job.rule):
            await super().check_output_mtime(job, expanded_output)

    async def finish(self, job: Any, *arguments: Any, **options: Any) -> Any:
        if self._is_run and not self.workflow.touch:
            for done in _own_jobs([job]):
                self._enter(done)
        return await super().finish(job, *arguments, **options)

    def _enter(self, job: Any) -> None:
        self._ledger.enter(job.output[0], self._recipe(job), [*job.input, *job.output])
        for path, before, now in zip(job.input, self._started.pop(job), _signatures(job), strict=True):
            if before != now:
                self._ledger.strike(job.output[0])
                log.warning("%s changed while it was being read; run again", path)
        self._ledger.save()

    def _recipe(self, job: Any) -> str:
        code = job.rule.params.code
        study, checksum = code.study, self._ledger.checksum
        facts = [job.rule.shellcmd, *job.non_derived_params, *map(str, [*job.input, *job.output])]
        facts += [study.in_conda, *map(checksum, study.unnamable_sources)]
        # The snapshots are read and written by these two steps, but are no rule's files.
        if code.step == "collect.study" and (previous := baseline(study.reports, Path(job.output[0]))):
            facts += [previous.name, *(checksum(previous / name) for name in TABLES)]
        if code.step == "publish.tables":
            facts.append(is_kept(study.reports, study.reports))
        return hashlib.sha256(repr(facts).encode()).hexdigest()

    def _say_what_stays(self) -> None:
        """Name a report that this run leaves old, or say that there is nothing to do."""
        planned = set(self.bfs(self.dependencies, *self.targetjobs))
        said, pages = False, 0
        for folder in dict.fromkeys(study.reports for study in self._studies):
            jobs = {job for job in self._asked_for if _belongs_to(job, folder)}
            page = folder / "report.html"
            publishing = {job for job in jobs if str(page) in job.output}
            pages += bool(publishing)
            if why := self._why_old(page, jobs, publishing, planned):
                log.warning("%s %s", page, why)
                said = True
        if self._asked_for and not said and not any(map(self.needrun, planned)):
            log.info("Nothing new: %s up to date.", "the report is" if pages else "what you asked for is")

    def _why_old(self, page: Path, jobs: set[Any], publishing: set[Any], planned: set[Any]) -> str:
        settings, due = self.workflow.dag_settings, jobs & self._due
        if settings.allowed_rules:
            return "may be out of date: --allowed-rules keeps gwurt from checking all its steps."
        if self.workflow.touch and due:
            return "is out of date: --touch changes only dates. The next run computes it."
        if publishing & due - planned:
            flag = "--until" if settings.until else "--omit-from" if settings.omit_from else "--batch"
            return f"is not brought up to date, because of {flag}."
        if (
            jobs
            and not publishing
            and page.exists()
            and (due or not self._ledger.files_are_unchanged(str(page)))
        ):
            return "was not asked for, and may show earlier results."
        return ""


def _studies_of(workflow: Any) -> list[Study]:
    studies: dict[Path, Study] = {}
    for study in dict.fromkeys(code.study for rule in workflow.rules if (code := code_in(rule))):
        if studies.setdefault(study.reports, study).config != study.config:
            raise InputError(f"two modules write {study.reports}; give each config its own `study`")
    return list(studies.values())


def _prefer_first_module(workflow: Any) -> None:
    """Two studies share their downloads and parsed archives, so either module's rule will do."""
    folder = Path(snakefile()).parent
    workflow.ruleorder(*(rule.name for rule in workflow.rules if folder in Path(rule.snakefile).parents))


def _resume_after_kills(workflow: Any) -> None:
    """As `--nolock --rerun-incomplete`, which a module cannot ask for. Snakemake's lock outlives a kill."""
    workflow.persistence.lock = workflow.persistence.unlock = workflow.persistence.noop
    workflow.dag_settings.force_incomplete = True


def _spare_time(workflow: Any) -> None:
    """Two habits of Snakemake take over a second, which is much of a short run."""
    # It imports pandas to ask whether a param is a DataFrame, which none can be before that.
    persistence = workflow.persistence
    either, plain = persistence._serialize_param_pandas, persistence._serialize_param_builtin
    persistence._serialize_param_pandas = lambda value: (either if "pandas" in sys.modules else plain)(value)
    # It outwaits the timer of its default limit of 100 jobs a second, which only a cluster needs.
    settings = workflow.scheduling_settings
    limit = settings and settings.max_jobs_per_timespan
    if workflow.local_exec and limit and (limit.max_jobs, limit.timespan) == (100, 1):
        settings.max_jobs_per_timespan = None


def _refresh(studies: list[Study]) -> None:
    # Imported late: a plain run needs no HTTP client.
    from gwurt.sources.download.fetching import fetch_all
    from gwurt.sources.lanuv.discovery import refresh_portal

    for study in studies:
        if study.spans:
            refresh_portal(study.portal, study.spans)
    for server in {
        key: server for study in studies for key, server in study.weather_servers.items()
    }.values():
        fetch_all(server, refresh=True)


def _missing_source(path: Path, study: Study) -> Exception:
    for origin in (study.portal, *(source for source in study.weathers if source.downloads)):
        if path.parent == origin.folder and (path.name in origin.downloads or study.is_archive(path.name)):
            return PortalError(
                f"{path} is missing; put it there, or correct `{origin.SECTION}` in the config"
            )
    return InputError(f"{path}: no such file")


def _belongs_to(job: Any, folder: Path) -> bool:
    code = job.rule.params.code
    return code.study.reports == folder and "simulations" not in code.step and code.step != "simulate.part"


def _own_jobs(jobs: Any) -> list[Any]:
    single = (member for job in jobs for member in (job if job.is_group() else [job]))
    return [job for job in single if code_in(job.rule)]


def _signatures(job: Any) -> list[Signature]:
    return [signature(Path(path)) for path in job.input]


def _ignore_dates(job: Any, ignore: bool) -> None:
    for path in job.input:
        path.flags["ancient"] = ignore
