"""The sentences that the report opens with. They count verdicts; they decide nothing."""

from dataclasses import dataclass

import pandas as pd

from gwurt.findings import About, Findings
from gwurt.report.formatting import count_of, format_level, format_pvalue, listing, shortened

MOST_QUOTED = 3  # up to this many verdicts are given in full, instead of counted


@dataclass(frozen=True)
class Answer:
    headline: str
    quotes_verdicts: bool
    findings: list[str]
    caveats: list[str]
    across_wells: list[str]


def answer(findings: Findings) -> Answer:
    summary = findings.summary
    tested = summary[summary["status"] == "tested"]
    quoted = len(tested) <= MOST_QUOTED
    return Answer(
        headline=_headline(tested),
        quotes_verdicts=quoted,
        findings=[] if quoted else [_trends(tested), _recoveries(tested)],
        caveats=_caveats(findings, tested),
        across_wells=_across_wells(tested, findings.about) if len(tested) > 1 else [],
    )


def _number(tested: pd.DataFrame, column: str, value: str) -> int:
    return int((tested[column] == value).sum())


def _headline(tested: pd.DataFrame) -> str:
    total = len(tested)
    if not total:
        return "No station could be tested"
    found = {way: number for way in ("falling", "rising") if (number := _number(tested, "direction", way))}
    if total == 1:
        name = shortened(tested["station_name"].iloc[0].strip() or tested["station_id"].iloc[0], 60)
        return f"The level at {name} is {next(iter(found))}" if found else f"No trend can be shown at {name}"
    if not found:
        where = "either station" if total == 2 else f"any of the {total:,} stations"
        return f"No trend can be shown at {where} tested"
    (way, number), *others = found.items()
    where = f"{number:,} of the {total:,}" if number < total else "both" if total == 2 else f"all {total:,}"
    rest = "".join(f", and {other} at {count:,}" for other, count in others)
    return f"The level is {way} at {where} stations tested{rest}"


def _trends(tested: pd.DataFrame) -> str:
    sentences = []
    for way, verb in (("falling", "falls"), ("rising", "rises")):
        rates = tested.loc[tested["direction"] == way, "slope_cm_per_year"].abs()
        if len(rates):
            sentences.append(f"Where it {verb}, it does so by {_rates(rates)}.")
    if unclear := _number(tested, "direction", "none"):
        sentences.append(
            f"At {count_of(unclear, 'station')} a trend cannot be told from mere wandering, "
            "which does not show that the level is stable."
        )
    return " ".join(sentences)


def _rates(rates: pd.Series) -> str:
    low, high = (f"{rate:.1f}" if rate >= 0.05 else f"{rate:.1g}" for rate in (rates.min(), rates.max()))
    return f"an estimated {low if low == high else f'{low} to {high}'} cm a year"


def _recoveries(tested: pd.DataFrame) -> str:
    firm, probable, unknown = (_number(tested, "recovery", key) for key in ("yes", "probably", "no_evidence"))
    spells = "from wet and dry spells"
    if not firm and not probable:
        return f"At no station is there evidence that the level recovers {spells}, nor is that ruled out."
    if not firm:
        found = f"The level probably recovers {spells} at {count_of(probable, 'station')}"
    else:
        found = f"The level recovers {spells} at {count_of(firm, 'station')}"
        found += f", and probably at {probable:,} more" if probable else ""
    return found + (f"; at {unknown:,} there is no evidence that it does." if unknown else ".")


def _caveats(findings: Findings, tested: pd.DataFrame) -> list[str]:
    caveats = []
    if len(tested) <= MOST_QUOTED and _number(tested, "direction", "none"):
        caveats.append("That no trend can be shown does not mean that the level is stable.")
    if len(tested) > 1 and _share_one_position(tested):
        caveats.append("These stations have the same position, so they are not independent evidence.")
    if warned := int(tested["station_id"].isin(findings.warnings["station_id"].unique()).sum()):
        who = "The verdict" if len(tested) == 1 else count_of(warned, "verdict")
        caveats.append(f"{who} {'comes' if warned == 1 else 'come'} with a warning.")
    if untested := len(findings.summary) - len(tested):
        more = "more station" if len(tested) else "station"
        caveats.append(f"{count_of(untested, more)} could not be tested; the table says why.")
    if len(tested) and not findings.about.bootstrap:
        caveats.append(
            "The bootstrap was switched off, so the verdicts use table p-values, "
            "which find recovery too often in noisy records."
        )
    return caveats


def _share_one_position(tested: pd.DataFrame) -> bool:
    positions = tested[["lat", "lon"]]
    return bool(positions.notna().all(axis=None)) and len(positions.drop_duplicates()) == 1


def _across_wells(tested: pd.DataFrame, about: About) -> list[str]:
    level = format_level(about.alpha)
    sentences = [f"Each verdict is reached on its own, at the {level} level, so some may be due to chance."]
    claims = [
        ("falling trend", tested["direction"] == "falling", "trend_qvalue"),
        ("rising trend", tested["direction"] == "rising", "trend_qvalue"),
        ("firm finding", tested["recovery"] == "yes", "recovery_qvalue"),
    ]
    survivors = [
        f"{(tested.loc[made, qvalue] <= about.alpha).sum():,} of {count_of(made.sum(), noun)}"
        + (" of recovery" if qvalue == "recovery_qvalue" else "")
        for noun, made, qvalue in claims
        if made.any()
    ]
    if survivors:
        sentences.append(f"Holding false discoveries to {level} (the q-values) leaves {listing(survivors)}.")
    if about.simes_pvalue is not None:
        sentences.append(_simes(about.simes_pvalue, about.alpha))
    return [*sentences, "The q-values and this test assume independent or positively dependent wells."]


def _simes(pvalue: float, alpha: float) -> str:
    shown = format_pvalue(pvalue)
    equation = "p\xa0" + (f"{shown[0]}\xa0{shown[1:]}" if shown[0] in "<>" else f"=\xa0{shown}")
    if pvalue <= alpha:
        return f"The Simes test rejects “no well is stationary” ({equation})."
    return f"The Simes test cannot reject “no well is stationary” ({equation}), which does not prove it."
