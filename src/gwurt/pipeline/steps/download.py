from pathlib import Path

from gwurt.sources.lanuv.download import fetch
from gwurt.sources.lanuv.settings import Portal
from gwurt.storage import write_text


def archive(portal: Portal, receipt: Path) -> None:
    write_text(receipt, fetch(portal, receipt.stem).model_dump_json())
