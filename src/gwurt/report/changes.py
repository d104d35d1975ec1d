"""What changed since the previous snapshot, by kind."""

from dataclasses import dataclass

import pandas as pd

from gwurt.report.language import N_, _

# What matters most comes first.
CHANGE_KINDS = {
    "flipped": N_("Decision changed"),
    "revised": N_("Past values revised"),
    "lost": N_("Station lost"),
    "gained": N_("Station gained"),
    "dropped_years": N_("Years dropped"),
    "new_years": N_("New years"),
}
MOST_LISTED = 500


@dataclass(frozen=True)
class ChangeGroup:
    title: str
    stations: int
    listed: list[dict[str, str]]
    unlisted: int


def change_groups(changes: pd.DataFrame) -> list[ChangeGroup]:
    groups = {_(title): changes[changes["kind"] == kind] for kind, title in CHANGE_KINDS.items()}
    return [
        ChangeGroup(
            title=title,
            stations=rows["station_id"].nunique(),
            listed=rows.head(MOST_LISTED).to_dict("records"),
            unlisted=max(len(rows) - MOST_LISTED, 0),
        )
        for title, rows in groups.items()
        if len(rows)
    ]
