"""DWD's regions, and the names that people have for them."""

import re
from difflib import get_close_matches

from gwurt.sources.spelling import spellings

# Berlin, Hamburg and Bremen exist only in the combined regions.
OTHER_NAMES = {
    "Baden-Württemberg": ("BW", "BaWü"),
    "Bayern": ("BY", "Bavaria", "Bay"),
    "Brandenburg": ("BB", "Bbg"),
    "Brandenburg/Berlin": ("Berlin", "BE", "Berlin/Brandenburg"),
    "Hessen": ("HE", "Hesse", "Hessia"),
    "Mecklenburg-Vorpommern": (
        "MV",
        "MeckPomm",
        "Mecklenburg-Western Pomerania",
        "Mecklenburg-West Pomerania",
        "Mecklenburg-Hither Pomerania",
    ),
    "Niedersachsen": ("NI", "Nds", "Lower Saxony"),
    "Niedersachsen/Hamburg/Bremen": ("Hamburg", "HH", "Bremen", "HB"),
    "Nordrhein-Westfalen": ("NW", "NRW", "North Rhine-Westphalia", "North Rhine-Westfalia"),
    "Rheinland-Pfalz": ("RP", "RLP", "Rhineland-Palatinate"),
    "Saarland": ("SL",),
    "Sachsen": ("SN", "Saxony"),
    "Sachsen-Anhalt": ("ST", "LSA", "Saxony-Anhalt"),
    "Schleswig-Holstein": ("SH",),
    "Thüringen": ("TH", "Thuringia"),
    "Thüringen/Sachsen-Anhalt": ("Sachsen-Anhalt/Thüringen",),
    "Deutschland": ("DE", "Germany"),
}
REGIONS = tuple(OTHER_NAMES)
TITLE = re.compile(r"^(de[-._ ]|freistaat |free state of |(bundes)?land |(freie (und )?)?hansestadt )(?=.)")


def _letters(name: str) -> list[str]:
    return [re.sub(r"[\W_]", "", TITLE.sub("", spelling)) for spelling in spellings(name)]


_REGION_OF = {
    letters: region
    for region, others in OTHER_NAMES.items()
    for name in (region, *others)
    for letters in _letters(name)
}


def find_region(name: str) -> str | None:
    return _REGION_OF.get(_letters(name)[0])


def region_hint(name: str) -> str:
    """What to tell someone whose `name` is no region."""
    close = get_close_matches(_letters(name)[0], _REGION_OF, n=1, cutoff=0.7)
    return f"did you mean {_REGION_OF[close[0]]}?" if close else "name a German state, such as NRW or Bayern"
