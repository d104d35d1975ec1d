"""The sentences that the report opens with: what happened, why, and how sure that is. They decide nothing."""

from dataclasses import dataclass

import pandas as pd

from gwurt.findings import MANY_WELLS, About, Findings, ranks_by_robust_test
from gwurt.report.formatting import (
    format_count,
    format_level,
    format_number,
    format_pvalue,
    format_range,
    format_signed,
    listing,
    shortened,
)
from gwurt.report.language import _, ngettext

MOST_QUOTED = 3  # up to this many verdicts are given in full, instead of counted


@dataclass(frozen=True)
class Description:
    """Of several stations. No test enters it."""

    happened: list[str]
    weather: list[str]
    recovery: list[str]


@dataclass(frozen=True)
class Inference:
    headline: str
    reminder: str  # goes wherever the headline does
    quotes_verdicts: bool
    findings: list[str]
    caveats: list[str]
    across_wells: list[str]


def headline(stations: pd.DataFrame) -> str:
    """`stations` are the rows of `station_names`, here and below."""
    fitted = stations.dropna(subset="fitted_cm_per_year")
    total = len(fitted)
    if not total:
        return _("No station has enough years to describe")
    if total == 1:
        return _headline_of_one(fitted.iloc[0])
    fell, rose = (
        int(moved.sum()) for moved in (fitted["fitted_cm_per_year"] < 0, fitted["fitted_cm_per_year"] > 0)
    )
    if total == 2 and total in (fell, rose):
        text = _("The level fell at both stations") if fell else _("The level rose at both stations")
    elif fell == total:
        text = ngettext("The level fell at {total} station", "The level fell at all {total} stations", total)
    elif rose == total:
        text = ngettext("The level rose at {total} station", "The level rose at all {total} stations", total)
    elif rose > fell > 0:
        text = ngettext(
            "The level rose at {rose} of {total} station and fell at {fell}",
            "The level rose at {rose} of {total} stations and fell at {fell}",
            total,
        )
    else:
        text = ngettext(
            "The level fell at {fell} of {total} station",
            "The level fell at {fell} of {total} stations",
            total,
        )
    return text.format(total=format_count(total), fell=format_count(fell), rose=format_count(rose))


def _headline_of_one(station: pd.Series) -> str:
    change = station["fitted_change_cm"]
    if abs(change) <= 0.5:
        text = _("The level at {name} hardly changed from {first} to {last}")
    elif change < 0:
        text = _("The level at {name} fell by {size} cm from {first} to {last}")
    else:
        text = _("The level at {name} rose by {size} cm from {first} to {last}")
    return text.format(
        name=shortened(station["name"], 60),
        size=format_number(abs(change), 0),
        first=int(station["first_year"]),
        last=int(station["last_year"]),
    )


def lead_of_one(station: pd.Series) -> str:
    if pd.isna(rate := station["fitted_cm_per_year"]):
        return ""
    text = _(
        "That is {rate} cm a year, along the straight line through the annual means: a description, "
        "not a test."
    )
    return text.format(rate=_size(rate))


def description(stations: pd.DataFrame) -> Description:
    linked = stations.dropna(subset="weather_cm_per_year")
    return Description(_happened(stations), _weather(linked, len(stations)), _recovery(linked))


def _counted(sentence: str, count: int, **fields: str) -> str:
    return sentence.format(count=format_count(count), **fields)


def _size(value: float, digits: int = 1) -> str:
    return format_signed(abs(value), digits).lstrip("+")


def _happened(stations: pd.DataFrame) -> list[str]:
    rates = stations["fitted_cm_per_year"]
    sentences = []
    for moved, of_one, of_many in (
        (
            stations[rates < 0],
            _("At {name} it fell by {rate} cm a year, {change} cm in all."),
            _(
                "The typical fall was {rate} cm a year, or {change} cm over a station’s record. "
                "The steepest was {most} cm a year, at {name}."
            ),
        ),
        (
            stations[rates > 0],
            _("At {name} it rose by {rate} cm a year, {change} cm in all."),
            ngettext(
                "At {count} station it rose, typically by {rate} cm a year.",
                "At {count} stations it rose, typically by {rate} cm a year.",
                int((rates > 0).sum()),
            ),
        ),
    ):
        if len(moved):
            steepest = moved.loc[moved["fitted_cm_per_year"].abs().idxmax()]
            fields = {
                "rate": _size(moved["fitted_cm_per_year"].median()),
                "change": _size(moved["fitted_change_cm"].median(), 0),
                "most": _size(steepest["fitted_cm_per_year"]),
                "name": shortened(steepest["name"], 60),
            }
            sentences.append(_counted(of_one if len(moved) == 1 else of_many, len(moved), **fields))
    if short := int(rates.isna().sum()):
        text = ngettext(
            "{count} station has no series, or too short a one to describe.",
            "{count} stations have no series, or too short a one to describe.",
            short,
        )
        sentences.append(_counted(text, short))
    return sentences


def _weather(linked: pd.DataFrame, total: int) -> list[str]:
    count = len(linked)
    if not count:
        return []
    if count == total:
        link = ngettext(
            "{count} station follows the weather.", "All {count} stations follow the weather.", count
        )
    else:
        link = ngettext(
            "{count} of the {total} stations follows the weather.",
            "{count} of the {total} stations follow the weather.",
            count,
        )
    if count == total == 2:
        link = _("Both stations follow the weather.")
    if count == 1:
        part = _("Its level changed by {observed} cm a year; the weather alone would have given {weather}.")
    else:
        part = _(
            "Their typical change was {observed} cm a year; the weather alone would have given {weather}."
        )
    return [
        _counted(link, count, total=format_count(total)),
        part.format(
            observed=format_signed(linked["weather_fitted_cm_per_year"].median()),
            weather=format_signed(linked["weather_cm_per_year"].median()),
        ),
    ]


def _recovery(linked: pd.DataFrame) -> list[str]:
    if linked.empty:
        return []
    half_lives = linked["half_life_months"]
    months = max(round(half_lives.median()), 1)
    typical = ngettext(
        "Half of a wet or dry spell’s effect is typically gone after {count} month.",
        "Half of a wet or dry spell’s effect is typically gone after {count} months.",
        months,
    )
    sentences = [_counted(typical, months)]
    low, high = (format_number(max(value, 1), 0) for value in half_lives.quantile([0.25, 0.75]))
    if len(linked) > 4 and low != high:
        sentences.append(
            _("The middle half of these stations need {low} to {high} months.").format(low=low, high=high)
        )
    return sentences


def has_overview(findings: Findings) -> bool:
    """Two stretches of one well, as in the example study, are better shown by its own plot."""
    summary = findings.summary
    return len(findings.overview) > 0 and not (len(summary) == 2 and _share_one_position(summary))


def overview_caption(overview: pd.DataFrame) -> str:
    count = int(overview["all_wells"].iloc[0])
    if overview["weather"].notna().any():
        who = ngettext(
            "The {count} station that follows the weather, about its own mean.",
            "The {count} stations that follow the weather, each about its own mean.",
            count,
        )
    else:
        who = ngettext(
            "{count} station, about its own mean.", "{count} stations, each about its own mean.", count
        )
    return f"{_counted(who, count)} {_('Stations that start or end hardly shift the curve.')}"


def inference(findings: Findings) -> Inference:
    summary = findings.summary
    tested = summary[summary["status"] == "tested"]
    quoted = len(tested) <= MOST_QUOTED
    return Inference(
        headline=_trends_shown(tested),
        reminder=_reminder(tested, len(summary)),
        quotes_verdicts=quoted,
        findings=[] if quoted else [*_trends(tested), _recoveries(tested)],
        caveats=_caveats(findings, tested),
        across_wells=_across_wells(tested, findings.about) if len(tested) > 1 else [],
    )


def _number(tested: pd.DataFrame, column: str, value: str) -> int:
    return int((tested[column] == value).sum())


def _trends_shown(tested: pd.DataFrame) -> str:
    total = len(tested)
    falling, rising = (_number(tested, "direction", way) for way in ("falling", "rising"))
    if not total:
        return _("No station could be tested.")
    if total == 1 and falling:
        return _("The test shows a falling trend at the one station tested.")
    if total == 1 and rising:
        return _("The test shows a rising trend at the one station tested.")
    if total == 1:
        return _("No trend can be shown at the one station tested.")
    if total == 2 and not (falling or rising):
        return _("No trend can be shown at either station tested.")
    if falling and rising:
        text = _(
            "The test shows a falling trend at {falling} of the {stations}, and a rising one at {rising}."
        )
    elif falling:
        text = _("The test shows a falling trend at {falling} of the {stations}.")
    elif rising:
        text = _("The test shows a rising trend at {rising} of the {stations}.")
    else:
        text = _("No trend can be shown at any of the {stations}.")
    # Translators: follows "of the" in the sentences on trends.
    stations = _counted(ngettext("{count} station tested", "{count} stations tested", total), total)
    return text.format(stations=stations, falling=format_count(falling), rising=format_count(rising))


def _reminder(tested: pd.DataFrame, stations: int) -> str:
    unclear = _number(tested, "direction", "none")
    if not unclear:
        return ""
    if stations == 1:
        return _("That no trend can be shown does not mean that the level is stable.")
    if unclear == len(tested):
        return _("That does not mean that the level is stable.")
    return _("Elsewhere none can be shown, which does not mean that the level is stable.")


def _trends(tested: pd.DataFrame) -> list[str]:
    sentences = []
    for way, of_one, of_many in (
        (
            "falling",
            _("The falling trend is estimated at {rates} cm a year."),
            _("The falling trends are estimated at {rates} cm a year."),
        ),
        (
            "rising",
            _("The rising trend is estimated at {rates} cm a year."),
            _("The rising trends are estimated at {rates} cm a year."),
        ),
    ):
        if len(rates := tested.loc[tested["direction"] == way, "slope_cm_per_year"].abs()):
            text = of_one if len(rates) == 1 else of_many
            sentences.append(text.format(rates=format_range(_size(rates.min()), _size(rates.max()))))
    return sentences


def _recoveries(tested: pd.DataFrame) -> str:
    firm, probable, unknown = (_number(tested, "recovery", key) for key in ("yes", "probably", "no_evidence"))
    if not firm and not probable:
        return _(
            "At no station do the tests show that the whole level returns to its line, "
            "nor do they rule it out."
        )
    sentences = [
        (
            firm,
            ngettext(
                "The whole level returns to its line after wet and dry spells at {count} station.",
                "The whole level returns to its line after wet and dry spells at {count} stations.",
                firm,
            ),
        ),
        (
            probable,
            ngettext(
                "At {count} station it probably returns: only one of two tests says so.",
                "At {count} stations it probably returns: only one of two tests says so.",
                probable,
            ),
        ),
        (
            unknown,
            ngettext(
                "At {count} station there is no evidence that it does.",
                "At {count} stations there is no evidence that it does.",
                unknown,
            ),
        ),
    ]
    if not firm:
        sentences[0] = (
            1,
            _(
                "At no station do both tests show that the whole level returns to its line after wet and dry "
                "spells."
            ),
        )
    return " ".join(_counted(sentence, count) for count, sentence in sentences if count)


def _caveats(findings: Findings, tested: pd.DataFrame) -> list[str]:
    caveats = []
    if (
        len(tested) > MOST_QUOTED
        and "half_life_months" in tested
        and tested.loc[tested["recovery"] != "yes", "half_life_months"].notna().any()
    ):
        caveats.append(
            _(
                "A short half-life does not contradict this. It concerns the weather’s effect alone, "
                "while the tests ask about the whole level, slow drift included."
            )
        )
    if len(tested) > 1 and _share_one_position(tested):
        caveats.append(_("These stations have the same position, so they are not independent evidence."))
    if (untested := len(findings.summary) - len(tested)) and len(tested):
        text = ngettext(
            "{count} more station could not be tested; the table says why.",
            "{count} more stations could not be tested; the table says why.",
            untested,
        )
        caveats.append(_counted(text, untested))
    if len(tested) and not findings.about.bootstrap:
        caveats.append(
            _(
                "The bootstrap was switched off, so the verdicts use table p-values, "
                "which find recovery too often in noisy records."
            )
        )
    return caveats


def _share_one_position(tested: pd.DataFrame) -> bool:
    positions = tested[["lat", "lon"]]
    return bool(positions.notna().all(axis=None)) and len(positions.drop_duplicates()) == 1


def _across_wells(tested: pd.DataFrame, about: About) -> list[str]:
    level = format_level(about.alpha)
    sentences = [
        _("Each verdict is reached on its own, at the {level} level, so some may be due to chance.").format(
            level=level
        )
    ]
    falling, rising, firm = (
        tested["direction"] == "falling",
        tested["direction"] == "rising",
        tested["recovery"] == "yes",
    )
    claims = [
        (
            falling,
            "trend_qvalue",
            ngettext(
                "{left} of {count} falling trend", "{left} of {count} falling trends", int(falling.sum())
            ),
        ),
        (
            rising,
            "trend_qvalue",
            ngettext("{left} of {count} rising trend", "{left} of {count} rising trends", int(rising.sum())),
        ),
        (
            firm,
            "recovery_qvalue",
            ngettext(
                "{left} of {count} firm finding of recovery",
                "{left} of {count} firm findings of recovery",
                int(firm.sum()),
            ),
        ),
    ]
    survivors = [
        _counted(phrase, made.sum(), left=format_count((tested.loc[made, qvalue] <= about.alpha).sum()))
        for made, qvalue, phrase in claims
        if made.any()
    ]
    if survivors:
        text = _("Holding false discoveries to {level} (the q-values) leaves {findings}.")
        sentences.append(text.format(level=level, findings=listing(survivors)))
    if len(tested) > MANY_WELLS:
        sentences.append(_qvalues_of_many(tested))
    if about.simes_pvalue is not None:
        sentences.append(_simes(about.simes_pvalue, about.alpha))
    return [*sentences, _("The q-values and this test assume independent or positively dependent wells.")]


def _qvalues_of_many(tested: pd.DataFrame) -> str:
    if ranks_by_robust_test(tested):
        return _(
            "For recovery, the q-values rank the firm findings by the robust test, with the weather’s part "
            "taken out. They are cautious: a station with a large one may well recover."
        )
    return _(
        "Among so many stations the q-values of recovery can hardly be small, however many recover, as no "
        "bootstrap p-value is small enough. A sharper rule holds its level only with the weather: add "
        "`weather` to the config."
    )


def _simes(pvalue: float, alpha: float) -> str:
    shown = format_pvalue(pvalue)
    equation = "p\xa0" + (f"{shown[0]}\xa0{shown[1:]}" if shown[0] in "<>" else f"=\xa0{shown}")
    if pvalue <= alpha:
        return _("The Simes test rejects “no well is stationary” ({pvalue}).").format(pvalue=equation)
    return _(
        "The Simes test cannot reject “no well is stationary” ({pvalue}), which does not prove it."
    ).format(pvalue=equation)
