"""How a user's file was read, and what in it needs a look."""

from gwurt.report.language import _
from gwurt.report.words.sentences import sentence


@sentence
def level_axis(datum: str = "", from_ground: bool = False) -> str:
    if from_ground:
        return _("Level relative to ground (m)")
    return _("Level ({unit})").format(unit=f"m {datum}".strip())


@sentence
def read_as(text: str) -> str:
    return text
