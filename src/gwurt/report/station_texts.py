"""Every station's row and card as finished text, so that the page and its script show the same."""

from collections import defaultdict
from collections.abc import Callable, Iterable

import pandas as pd

from gwurt.findings import Findings
from gwurt.report.changes import CHANGE_KINDS
from gwurt.report.formatting import format_level, format_pvalue, format_signed
from gwurt.report.symbols import DIRECTIONS, RECOVERIES, symbol_keys
from gwurt.rounding import interval_digits

RECOVERY_WORDS = dict(zip(RECOVERIES, ["Yes", "Probably", "No evidence"], strict=True))


def station_texts(findings: Findings) -> pd.DataFrame:
    """Tested stations first, otherwise in the study's order. Text that does not apply is ""."""
    summary = findings.summary
    is_tested = summary["status"] == "tested"
    summary = pd.concat([summary[is_tested], summary[~is_tested]], ignore_index=True)
    tested = summary.head(is_tested.sum())
    results = _result_texts(tested, findings).reindex(summary.index, fill_value="")
    return pd.concat([_descriptions(summary, findings), results, _numbers(summary)], axis=1)


def _year_spans(first: pd.Series, last: pd.Series) -> pd.Series:
    """Such as "1951–2021", or "" without years."""
    return (first.astype("Int64").astype("str") + "–" + last.astype("Int64").astype("str")).fillna("")


def _descriptions(summary: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    tested = summary["status"] == "tested"
    ids, changes = summary["station_id"], findings.changes
    years = _year_spans(summary["first_year"], summary["last_year"]).where(tested, "")
    change_texts = changes["kind"].replace(CHANGE_KINDS) + (": " + changes["detail"]).str.removesuffix(": ")
    return pd.DataFrame(
        {
            "id": ids,
            "name": _distinct_names(summary, years),
            "municipality": summary["municipality"],
            "tested": tested,
            "symbol": symbol_keys(summary),
            "direction": summary["direction"],
            "years": years,
            "verdict": summary["verdict"].where(tested, "Not tested: " + summary["reason"]),
            "warnings": _lines_by_station(ids, findings.warnings["station_id"], findings.warnings["message"]),
            "changes": _lines_by_station(ids, changes["station_id"], change_texts),
            "note": summary["note"],
            "source": summary["origin"].where(summary["source"] == "file", _portal_names(summary, findings)),
            "understood": summary["understood"],
            "level_label": summary["level_label"],
        }
    )


def _portal_names(summary: pd.DataFrame, findings: Findings) -> pd.Series:
    name = "The simulated portal" if findings.about.simulated else "LANUV's open-data portal"
    return summary["source"].replace("portal", name)


def _distinct_names(summary: pd.DataFrame, years: pd.Series) -> pd.Series:
    """Namesakes are told apart by their years, or failing that by their ids."""
    ids = summary["station_id"]
    names = summary["station_name"].where(summary["station_name"].str.strip() != "", ids)
    dated = names + " " + years
    by_years = (years != "") & ~dated.duplicated(keep=False)
    return names.where(~names.duplicated(keep=False), dated.where(by_years, names + " (" + ids + ")"))


def _lines_by_station(ids: pd.Series, owners: pd.Series, texts: pd.Series) -> pd.Series:
    lines = defaultdict(list)
    for owner, text in zip(owners.tolist(), texts.tolist(), strict=True):
        lines[owner].append(text)
    return ids.map({owner: "\n".join(own) for owner, own in lines.items()}).astype("str").fillna("")


def _numbers(summary: pd.DataFrame) -> pd.DataFrame:
    """What the map and the table's sorting need."""
    columns = ["lat", "lon", "nobs", "slope_cm_per_year", "trend_qvalue", "recovery_qvalue"]
    approximate = summary["position_approximate"].astype("boolean").fillna(False).astype(bool)
    return summary[columns].astype(float).assign(position_approximate=approximate)


def _result_texts(tested: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    def texts(column: str, formatter: Callable[[float], str]) -> pd.Series:
        return as_series(map(formatter, tested[column].astype(float).tolist()))

    def as_series(values: Iterable[str]) -> pd.Series:
        return pd.Series(list(values), index=tested.index, dtype="str")

    digits = list(map(interval_digits, tested["slope_low"].tolist(), tested["slope_high"].tolist()))
    slope, low, high = (
        as_series(map(format_signed, tested[column].astype(float).tolist(), digits))
        for column in ("slope_cm_per_year", "slope_low", "slope_high")
    )
    interval = low + " to " + high
    trend = as_series(DIRECTIONS[key].label for key in tested["direction"].tolist())
    confidence = format_level(1 - findings.about.alpha)
    return pd.DataFrame(
        {
            "trend": trend,
            "slope": slope,
            "interval": interval,
            "headline": trend + ": " + slope + f" cm a year ({confidence} interval " + interval + ")",
            "recovery": as_series(RECOVERY_WORDS[key] for key in tested["recovery"].tolist()),
            "length": texts("nobs", "{:.0f} years".format) + texts("interpolated_years", _interpolated),
            "fitted_change": texts("fitted_change_cm", lambda change: format_signed(change, 0)),
            "rho": texts("rho", lambda rho: format_signed(rho, 2)),
            "trend_p": texts("trend_pvalue", format_pvalue),
            "trend_q": texts("trend_qvalue", format_pvalue),
            "tau_ie_p": as_series(_tau_ie_pvalues(tested, findings)),
            "robust_p": texts("robust_pvalue", format_pvalue),
            "recovery_q": texts("recovery_qvalue", format_pvalue),
        }
    )


def _interpolated(years: float) -> str:
    return f", {years:.0f} interpolated" if years > 0 else ""


def _tau_ie_pvalues(tested: pd.DataFrame, findings: Findings) -> Iterable[str]:
    """A p-value from the tables may be a bound, which only `results` records."""
    results = findings.results
    rows = results[
        (results["test"] == "tau_ie") & (results["trend"] == "ct") & (findings.about.bootstrap == 0)
    ]
    bounds = rows.set_index("station_id")["pvalue_bound"].reindex(tested["station_id"], fill_value="")
    return map(format_pvalue, tested["tau_ie_pvalue"].astype(float).tolist(), bounds.tolist())
