import pytest
from report import examples

from gwurt.report.answer import answer
from gwurt.report.station_texts import station_texts


def findings_with(**columns):
    findings = examples.findings(len(next(iter(columns.values()))), names=["Bokel"])
    for name, values in columns.items():
        findings.summary[name] = values
    return findings


@pytest.mark.parametrize(
    ("directions", "headline"),
    [
        (["falling"], "The level at Bokel is falling"),
        (["none"], "No trend can be shown at Bokel"),
        (["rising", "rising"], "The level is rising at both stations tested"),
        (["none", "none"], "No trend can be shown at either station tested"),
        (["falling"] * 3, "The level is falling at all 3 stations tested"),
        (
            ["rising", "falling", "none", "falling"],
            "The level is falling at 2 of the 4 stations tested, and rising at 1",
        ),
    ],
)
def test_headline(directions, headline):
    assert answer(findings_with(direction=directions)).headline == headline


def test_counts_and_rates():
    findings = findings_with(
        direction=["falling", "falling", "none", "none", "none"],
        slope_cm_per_year=[-2.04, -0.5, -9, 0, 1],
        recovery=["yes", "yes", "probably", "no_evidence", "no_evidence"],
    )
    trends, recoveries = answer(findings).findings
    assert "0.5 to 2.0 cm a year" in trends
    assert "At 3 stations" in trends
    assert "does not show that the level is stable" in trends
    assert recoveries.endswith(
        "at 2 stations, and probably at 1 more; at 2 there is no evidence that it does."
    )


def test_qvalues_say_how_many_findings_survive():
    findings = findings_with(
        direction=["falling", "falling", "falling", "rising"],
        trend_qvalue=[0.01, 0.05, 0.051, 0.2],
        recovery=["yes", "yes", "probably", "no_evidence"],
        recovery_qvalue=[0.004, 0.08, 0.5, 1],
    )
    text = " ".join(answer(findings).across_wells)
    assert "2 of 3 falling trends, 0 of 1 rising trend and 1 of 2 firm findings of recovery" in text
    assert "independent or positively dependent" in text


@pytest.mark.parametrize(("pvalue", "words"), [(0.05, "test rejects"), (0.06, "does not prove it")])
def test_simes(pvalue, words):
    findings = examples.with_about(examples.findings(2), simes_pvalue=pvalue)
    assert words in " ".join(answer(findings).across_wells)


def test_says_when_table_pvalues_are_used():
    assert "table p-values" in " ".join(answer(examples.findings(bootstrap=0)).caveats)
    assert "table p-values" not in " ".join(answer(examples.findings()).caveats)


def test_one_well_tested_twice_is_not_passed_off_as_two():
    assert "same position" in " ".join(answer(findings_with(lat=[51.7] * 2, lon=[6.5] * 2)).caveats)
    assert "same position" not in " ".join(answer(findings_with(lat=[None] * 2, lon=[None] * 2)).caveats)


def test_namesakes_are_told_apart():
    findings = findings_with(station_name=["A", "A", "B", "B", ""], first_year=[1951, 1960, 1951, 1951, 1951])
    names = ["A 1951–2021", "A 1960–2021", "B (000000003)", "B (000000004)", "000000005"]
    assert station_texts(findings)["name"].tolist() == names


def test_an_interval_never_seems_to_end_at_zero():
    texts = station_texts(findings_with(slope_cm_per_year=[-1.1], slope_low=[-2.18], slope_high=[-0.02]))
    assert texts.loc[0, ["slope", "interval"]].tolist() == ["−1.10", "−2.18 to −0.02"]


def test_bounds_show_as_bounds():
    findings = examples.findings(1, bootstrap=0)
    findings.summary[["trend_pvalue", "robust_pvalue", "tau_ie_pvalue"]] = 0.0001
    findings.results["pvalue_bound"] = "<"
    assert station_texts(findings).loc[0, ["trend_p", "robust_p", "tau_ie_p"]].tolist() == ["<0.0001"] * 3
