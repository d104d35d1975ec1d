from pathlib import Path

from gwurt.progress import say
from gwurt.sources.lanuv.levels import scan_levels
from gwurt.sources.lanuv.settings import Portal
from gwurt.sources.lanuv.stations import read_stations
from gwurt.sources.lanuv.store import write_store


def archive(portal: Portal, store: Path) -> None:
    name = store.stem
    path = portal.archive_folder / name
    if name == portal.stations_file:
        stations = read_stations(path, name)
        stations.to_parquet(store, index=False)
        say(f"Parsed {name}: {len(stations):,} stations")
    else:
        say(f"Parsed {name}: {write_store(scan_levels(path, name), store):,} readings")
