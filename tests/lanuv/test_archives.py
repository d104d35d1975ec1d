"""Zips with several tables, shrunken and unreadable ones, and the two ways from text to readings."""

import os
import struct
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from support.archives import HEADER_2021, HEADER_2026, STATIONS, level_line, levels_name, write_zip

from gwurt.errors import PortalError
from gwurt.sources.download.fetching import fetch
from gwurt.sources.download.records import checksum
from gwurt.sources.lanuv.layout import Table
from gwurt.sources.lanuv.levels import scan_levels
from gwurt.sources.lanuv.parsing import BUCKETS, write_store
from gwurt.sources.lanuv.rows import Readings, UnusualText, usual_rows
from gwurt.sources.lanuv.settings import Portal
from gwurt.sources.lanuv.stations import read_stations
from gwurt.sources.lanuv.store import read_store
from gwurt.sources.lanuv.unusual_rows import parsed_rows

NEWEST = levels_name("2020-2029")
DAYS = pd.date_range("2020-01-01", periods=300)
LINES = [level_line("010000001", day, number / 7) for number, day in enumerate(DAYS)]


def pack(path, members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, lines in members.items():
            archive.writestr(name, "\r\n".join(lines))
    return path


def levels_in(path):
    return Readings.joined(list(scan_levels(path, path.name))).level.tolist()


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_STORED, zipfile.ZIP_BZIP2])
def test_every_member_that_fits_is_read(tmp_path, monkeypatch, method):
    monkeypatch.setattr("gwurt.sources.lanuv.layout.PIECE_BYTES", 700)
    members = {
        "chemie.csv": ["messstelle_id;datum_pn;messergebnis_c", "010000001;20200101;3"],
        "katalog.csv": ["stoff_nr;name", "1;Nitrat"],
        "leer.csv": [],
        "z/b.CSV": [HEADER_2021, level_line("010000002", DAYS[0], 77, 2021)],
        "a.csv": [HEADER_2026, *LINES],
        "__MACOSX/._a.csv": ["\0\5\26"],
        "stationen.csv": ["messstelle_id;name", "010000001;Eins"],
        "weitere.csv": ["name;messstelle_id;gemeinde_name", "Zwei;010000002;Moers"],
    }
    path = pack(tmp_path / "all.zip", members, method)
    assert levels_in(path) == [*(round(number / 7, 2) for number in range(300)), 77]
    assert read_stations(path, "all.zip")["station_name"].tolist() == ["Eins", "Zwei"]


@pytest.mark.parametrize(("offset", "value", "cause"), [(8, 1, "encrypted"), (10, 9, "Deflate64")])
def test_a_zip_that_cannot_be_unpacked_says_why(folder, offset, value, cause):
    data = bytearray(pack(folder / NEWEST, {"a.csv": [HEADER_2026, *LINES]}).read_bytes())
    struct.pack_into("<H", data, data.index(b"PK\1\2") + offset, value)
    (folder / NEWEST).write_bytes(data)
    with pytest.raises(PortalError, match=cause):
        fetch(Portal(url="."), NEWEST)


@pytest.mark.parametrize("place", [60, 400, 1500])
def test_damage_inside_a_deflated_member_is_noticed(tmp_path, place):
    data = bytearray(pack(tmp_path / "a.zip", {"a.csv": [HEADER_2026, *LINES]}).read_bytes())
    data[place] ^= 4
    (tmp_path / "a.zip").write_bytes(data)
    with pytest.raises(PortalError):
        levels_in(tmp_path / "a.zip")


@pytest.mark.parametrize("remote", [True, False])
@pytest.mark.parametrize(("name", "rows"), [(NEWEST, 3), (NEWEST, 0), (STATIONS, 1)])
def test_a_shrunken_archive_is_refused_until_it_is_accepted(server, folder, monkeypatch, remote, name, rows):
    portal = Portal(url=server.url if remote else str(server.folder))
    good = fetch(portal, name)
    write_zip(
        server.folder / name,
        zipfile.Path(server.folder / name, "opendata.csv").read_text().splitlines()[: rows + 1],
    )
    for _ in range(2):
        with pytest.raises(
            PortalError, match=f"shrunk from about {good.rows} rows to {rows}.*GWURT_ACCEPT_SHRUNK=1"
        ):
            fetch(portal, name, refresh=True)
    assert (checksum(portal, name) == good.sha256) == remote
    with monkeypatch.context() as once:
        once.setenv("GWURT_ACCEPT_SHRUNK", "1")
        fetch(portal, name, refresh=True)
    assert fetch(portal, name, refresh=True).rows == rows


def test_a_download_that_was_damaged_on_disk_is_fetched_again(server, folder):
    portal = Portal(url=server.url)
    good = fetch(portal, NEWEST)
    portal.path(NEWEST).write_bytes(b"PK")
    assert fetch(portal, NEWEST).sha256 == good.sha256


def test_the_checksum_sees_an_edit_that_keeps_size_and_date_and_writes_nothing(server, folder, monkeypatch):
    monkeypatch.setattr("gwurt.sources.download.records.ALWAYS_READ_BYTES", 0)
    portal, path = Portal(url=str(server.folder)), server.folder / NEWEST
    before = checksum(portal, NEWEST)
    assert not list(folder.iterdir()) and fetch(portal, NEWEST).sha256 == before
    stat = path.stat()
    path.write_bytes(path.read_bytes().replace(b"50,00", b"51,00"))
    os.utime(path, ns=(stat.st_atime_ns, stat.st_mtime_ns))
    assert checksum(portal, NEWEST) != before


def test_the_usual_form_takes_the_quick_way():
    levels = [(None, "trocken"), (None, "-"), (-0.5, "-"), (123.45, "überflutet"), (-9999, "-")]
    lines = [level_line("010000001", DAYS[0], level, remark=said) for level, said in levels]
    readings, rows = usual_rows("\r\n".join(lines).encode(), HEADER_2026.split(";"))
    np.testing.assert_equal((rows, readings.level, readings.day[0]), (5, [np.nan, -0.5, 123.45], 18262))


def test_ids_that_are_no_numbers_stay_apart(tmp_path):
    ids = ["GWM-12/a", "0100000010", "010000001", "GWM-12/b"]
    path = pack(
        tmp_path / "a.zip", {"a.csv": [HEADER_2026, *(level_line(id, DAYS[0], ids.index(id)) for id in ids)]}
    )
    write_store(scan_levels(path, "a.zip"), tmp_path / "store")
    readings = pd.concat(read_store([tmp_path / "store"], range(BUCKETS))).sort_values("level")
    assert readings["station_id"].tolist() == [id.rjust(9, "0") for id in ids]


FIELDS = st.fixed_dictionaries(
    {
        "messstelle_id": st.sampled_from(["010000001", "999999999"] * 9 + ["10000001", "01000000a", ""]),
        "datum_messung": st.dates(pd.Timestamp("1795").date(), pd.Timestamp("2101").date()).map(str)
        | st.sampled_from(["2020-02-29", "1900-02-29", "2021-13-01", "2021-04-00"]),
        "hinweis": st.sampled_from(["-", "", "trocken", "Rohr TROCKEN", "überflutet"]),
        "wasserstd_m": st.from_regex(r"-?[0-9]{0,4}[,.][0-9]{1,9}", fullmatch=True)
        | st.text("0159,-+ ", max_size=4),
    }
)


@settings(max_examples=100, deadline=None, derandomize=True)
@given(st.lists(FIELDS, min_size=1, max_size=3), st.integers(0, 3), st.sampled_from(["\n", "\r\n"]))
@example(
    [{"messstelle_id": "010000001", "datum_messung": "2020-02-29", "hinweis": "-", "wasserstd_m": "-0,29"}],
    0,
    "\n",
)
def test_the_quick_way_agrees_with_the_parser_or_declines(rows, turn, newline):
    columns = np.roll(list(rows[0]), turn).tolist()
    text = "".join(";".join(row[column] for column in columns) + newline for row in rows).encode()
    parsed, count, broken = parsed_rows(text, Table(None, None, 0, columns, False), "a.zip")
    try:
        quick, quick_count = usual_rows(text, columns)
    except UnusualText:
        return
    assert (quick_count, broken) == (count, 0)
    np.testing.assert_equal(quick, parsed)
