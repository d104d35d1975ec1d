"""When the results were made, and whose data they must credit."""

from datetime import UTC, datetime

from gwurt.findings import About, Findings

DWD_CREDIT = "Quelle: Deutscher Wetterdienst"  # DWD asks for these words in every language


def created(about: About) -> datetime:
    """In UTC."""
    moment = datetime.fromisoformat(about.created)
    return moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment


def weather_credit(about: About) -> str:
    return DWD_CREDIT if any(source.kind == "dwd" for source in about.inputs) else ""


def uses_lanuv_data(findings: Findings) -> bool:
    summary = findings.summary
    return not findings.about.simulated and bool(
        ((summary["source"] == "portal") | (summary["paper_station"] != "")).any()
    )
