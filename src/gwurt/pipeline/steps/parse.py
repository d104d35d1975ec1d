from pathlib import Path

from gwurt.sources.download.fetching import fetch
from gwurt.sources.lanuv.parsing import parse_archive
from gwurt.sources.lanuv.settings import Portal


def archive(portal: Portal, name: str, output: Path) -> None:
    fetch(portal, name)  # also refuses a folder's archive that has shrunk
    parse_archive(portal, name, output)
