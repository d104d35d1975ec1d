"""Finding stations by id, name or municipality."""

import pandas as pd
from rapidfuzz import fuzz, process

from gwurt.sources.spelling import same_name, spellings

NEAR_ENOUGH = 75


def search(stations: pd.DataFrame, text: str) -> pd.DataFrame:
    """The stations whose id, name and municipality hold every word of `text`; exact municipalities first."""
    described = stations["station_id"] + " " + stations["station_name"] + " " + stations["municipality"]
    found = stations[contain_all(described, text.split())]
    return found.iloc[(~in_municipality(found, text)).argsort(kind="stable")]


def contain_all(names: pd.Series, parts: list[str]) -> pd.Series:
    spelt = pd.Series(["\n".join(spellings(name)) for name in names], index=names.index, dtype=str)
    found = pd.Series(True, index=names.index)
    for part in parts:
        written_out, undotted = spellings(part)
        found &= spelt.str.contains(written_out, regex=False) | spelt.str.contains(undotted, regex=False)
    return found


def in_municipality(stations: pd.DataFrame, municipality: str) -> pd.Series:
    names = stations["municipality"]
    return names.isin([name for name in names.unique() if same_name(municipality, name)])


def suggestions(stations: pd.DataFrame, text: str, limit: int = 5) -> list[str]:
    """Municipalities, words of names and ids that are close to `text`."""
    words = stations["station_name"].str.split().explode().dropna()
    choices = pd.concat([stations["municipality"], words, stations["station_name"], stations["station_id"]])
    close = process.extract(
        text,
        choices.unique().tolist(),
        scorer=fuzz.ratio,
        processor=lambda name: spellings(name)[1],
        score_cutoff=NEAR_ENOUGH,
        limit=limit,
    )
    return [choice for choice, _, _ in close]
