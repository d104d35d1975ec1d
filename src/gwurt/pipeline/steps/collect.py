from datetime import UTC, datetime
from pathlib import Path

import pandas as pd

from gwurt.analysis.changes import COMPARED, RunTables, changes_since
from gwurt.analysis.columns import Assessment
from gwurt.analysis.comparison import compare_with_paper, compare_with_truth
from gwurt.analysis.lasso_paths import lasso_paths
from gwurt.analysis.multiplicity import simes_pvalue
from gwurt.analysis.study import join_batches
from gwurt.config import Config, ReportSettings
from gwurt.errors import InputError
from gwurt.findings import About, Findings, Input
from gwurt.pipeline.snapshots import baseline
from gwurt.pipeline.steps.publish import NEWS
from gwurt.progress import say
from gwurt.report.csv_tables import csv_text, read_csv
from gwurt.report.terminal import news
from gwurt.sources.lanuv.archives import TRUTH_FILE, Record
from gwurt.sources.lanuv.settings import Portal, without_password
from gwurt.storage import write_text
from gwurt.tables import read_tables


def study(
    config: Config,
    checksums: dict[str, str],
    versions: dict[str, str],
    tested: list[Path],
    receipts: list[Path],
    published: Path,
    output: Path,
) -> None:
    tables = join_batches([read_tables(Assessment, folder) for folder in tested], config.stations)
    summary, results, series, warnings = tables
    for name in RunTables._fields:
        write_text(output / f"{name}.csv", csv_text(getattr(tables, name)))
    previous = baseline(published, output)
    figure_ids = _figure_ids(summary, config.report)
    simulated = bool(summary["simulated"].any())
    findings = Findings(
        about=About(
            study=config.study,
            created=datetime.now(UTC).isoformat(timespec="seconds"),
            alpha=config.alpha,
            bootstrap=config.bootstrap,
            seed=config.seed,
            simulated=simulated,
            simes_pvalue=simes_pvalue(summary["recovery_pvalue"]),
            figure_ids=figure_ids,
            previous_snapshot=previous.name if previous else None,
            inputs=[*(_archive(config.portal, path) for path in receipts), *map(_file, checksums.items())],
            config=_shareable(config),
            versions=versions,
        ),
        results=results,
        summary=summary,
        series=series,
        warnings=warnings,
        lasso_paths=lasso_paths(series.dropna(subset="fitted"), figure_ids, config.seed),
        comparison=compare_with_paper(summary, results),
        changes=changes_since(_stored(previous) if previous else None, RunTables(summary, results, series)),
        truth=compare_with_truth(summary, _truth(config.portal) if simulated else None, config.alpha),
    )
    findings.write(output)
    write_text(output / NEWS, news(findings))


def _figure_ids(summary: pd.DataFrame, settings: ReportSettings) -> list[str]:
    drawable = summary.loc[summary["nobs"].fillna(0) > 1, "station_id"]
    tested = summary.loc[summary["status"] == "tested", "station_id"]
    known = set(drawable)
    asked = [name if name in known else name.zfill(9) for name in settings.figures]
    for name in set(asked) - known:
        say(f"report.figures: the study has no series with the id {name}")
    if len(drawable) <= settings.max_figures:
        return list(drawable)
    always = tested if len(tested) <= settings.max_figures else []
    return list(drawable[drawable.isin([*asked, *always])])


def _stored(snapshot: Path) -> RunTables:
    try:
        return RunTables(*(read_csv(snapshot / f"{name}.csv", columns) for name, columns in COMPARED.items()))
    except (OSError, ValueError, KeyError) as error:
        raise InputError(
            f"the snapshot {snapshot} cannot be read ({error}); restore it or move it away"
        ) from error


def _truth(portal: Portal) -> pd.DataFrame | None:
    path = portal.archive_folder / TRUTH_FILE
    return pd.read_csv(path, dtype={"station_id": str}) if path.is_file() else None


def _archive(portal: Portal, receipt: Path) -> Input:
    record = Record.model_validate_json(receipt.read_bytes())
    source = portal.public_address(record.name)
    return Input(name=record.name, source=source, sha256=record.sha256, retrieved=record.retrieved)


def _file(checksum: tuple[str, str]) -> Input:
    path = Path(checksum[0]).expanduser()
    changed = datetime.fromtimestamp(path.stat().st_mtime, UTC).date().isoformat()
    return Input(name=path.name, source=checksum[0], sha256=checksum[1], retrieved=changed)


def _shareable(config: Config) -> dict:
    shown = config.model_dump(mode="json", exclude={"simulations"}, exclude_unset=True)
    shown["portal"]["url"] = without_password(config.portal.url)
    return shown
