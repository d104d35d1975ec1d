import errno
import json
import zipfile

import pytest
from support.archives import HEADER_2026, PERIODS, STATIONS, levels_name, write_zip
from support.server import LONG_AGO

from gwurt.errors import PortalError
from gwurt.sources.download import fetching
from gwurt.sources.download.fetching import fetch
from gwurt.sources.lanuv.archives import overlaps
from gwurt.sources.lanuv.discovery import portal_periods
from gwurt.sources.lanuv.settings import Portal

NEWEST = levels_name("2020-2029")


@pytest.fixture
def portal(server, folder):
    return Portal(url=server.url, retries=0, timeout=5)


def rewrite(path, old, new):
    with zipfile.ZipFile(path) as archive:
        lines = archive.read("opendata.csv").decode().replace(old, new).splitlines()
    write_zip(path, lines)


def revise(path):
    """Other bytes, the same size."""
    rewrite(path, "50,00", "51,00")


def flip_a_byte(path):
    data = path.read_bytes()
    path.write_bytes(data.replace(b"51,00", b"52,00", 1))


def test_only_overlapping_periods_and_their_neighbours_are_needed():
    assert [period for period in PERIODS if overlaps(period, 1992, 2005)] == ["1990-1999", "2000-2009"]
    assert [period for period in PERIODS if overlaps(period, 1990, 2009)] == list(PERIODS[1:5])
    assert [period for period in PERIODS if overlaps(period, 2015, None)] == list(PERIODS[4:])


def test_an_archive_is_downloaded_once(server, portal):
    record = fetch(portal, NEWEST)
    assert (portal.raw_folder / NEWEST).read_bytes() == (server.folder / NEWEST).read_bytes()
    assert fetch(portal, NEWEST) == fetch(portal, NEWEST, refresh=True) == record
    assert server.archives_fetched() == [NEWEST]


@pytest.mark.parametrize("head", [True, False])
@pytest.mark.parametrize("sign", ["etag", "date", "size", "same second", "none"])
def test_a_replaced_file_is_noticed_by_any_sign(server, portal, sign, head):
    server.head, server.etag = head, sign == "etag"
    server.date = LONG_AGO if sign == "same second" else None
    server.last_modified = None if sign == "none" else LONG_AGO
    before = fetch(portal, NEWEST)
    rewrite(server.folder / NEWEST, "50,00", "150,00" if sign == "size" else "51,00")
    if sign == "date":
        server.last_modified = "Sun, 04 Jan 2026 10:00:00 GMT"
    assert fetch(portal, NEWEST, refresh=True).sha256 != before.sha256


def test_the_same_bytes_under_a_new_date_leave_the_file_alone(server, portal):
    before = fetch(portal, NEWEST)
    server.last_modified = "Tue, 06 Jan 2026 10:00:00 GMT"
    assert fetch(portal, NEWEST, refresh=True).stat == before.stat
    server.archives_fetched()
    fetch(portal, NEWEST, refresh=True)
    assert server.archives_fetched() == []


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("cut", "connection was cut"),
        ("stall", "timed out"),
        (500, "HTTP 500"),
        (429, "HTTP 429"),
        (404, "HTTP 404"),
        ("html", "HTML page"),
        (flip_a_byte, "corrupt"),
        (lambda path: path.write_bytes(path.read_bytes()[:-40]), "corrupt"),
        (lambda path: rewrite(path, "wasserstd_m", "stand"), "no column wasserstd_m"),
        (lambda path: write_zip(path, [HEADER_2026]), "is empty"),
    ],
)
def test_a_failed_download_keeps_the_last_good_one(server, portal, fault, cause):
    good, served = fetch(portal, NEWEST), server.folder / NEWEST
    revise(served)
    revised = served.read_bytes()
    if callable(fault):
        fault(served)
    else:
        server.faults[NEWEST] = [fault]
    with pytest.raises(PortalError, match=cause):
        fetch(
            portal.model_copy(update={"timeout": 0.5}) if fault == "stall" else portal, NEWEST, refresh=True
        )
    assert fetch(portal, NEWEST) == good
    assert not list(portal.raw_folder.glob("*.partial"))

    server.faults.clear()
    served.write_bytes(revised)
    fetch(portal, NEWEST, refresh=True)
    assert (portal.raw_folder / NEWEST).read_bytes() == revised


def test_a_full_disk_keeps_the_last_good_download(server, portal, monkeypatch):
    def fill_the_disk(response, path, name):
        path.write_bytes(b"PK")
        raise OSError(errno.ENOSPC, "No space left on device")

    good = fetch(portal, NEWEST)
    revise(server.folder / NEWEST)
    monkeypatch.setattr(fetching, "_stream", fill_the_disk)
    with pytest.raises(OSError, match="No space"):
        fetch(portal, NEWEST, refresh=True)
    assert fetch(portal, NEWEST) == good
    assert not list(portal.raw_folder.glob("*.partial"))


def test_passing_faults_are_retried_but_a_404_is_not(server, folder):
    portal = Portal(url=server.url, retries=3)
    server.faults = {STATIONS: ["cut", 503, 429, None], NEWEST: [404]}
    fetch(portal, STATIONS)
    with pytest.raises(PortalError):
        fetch(portal, NEWEST)
    assert server.archives_fetched() == [*[STATIONS] * 4, NEWEST]


def test_a_password_in_the_address_stays_out_of_messages(server, folder):
    with pytest.raises(PortalError, match=r"http://127\.0\.0\.1.*404"):
        fetch(Portal(url=server.url.replace("//", "//me:secret@")), "nothing.zip")


def test_a_folder_is_read_in_place(server, folder):
    portal, listing = Portal(url=str(server.folder)), sorted(server.folder.iterdir())
    before = fetch(portal, NEWEST)
    revise(server.folder / NEWEST)
    assert fetch(portal, NEWEST).sha256 != before.sha256
    assert sorted(server.folder.iterdir()) == listing
    with pytest.raises(PortalError, match=r"other\.zip is missing"):
        fetch(portal, "other.zip")


@pytest.mark.parametrize("index", [None, "<html>", '{"datasets": [1]}', "[]"])
def test_the_next_decade_is_found_without_a_usable_index(server, portal, index):
    if index:
        (server.folder / "index.json").write_text(index)
    server.faults[levels_name("2030-2039")] = ["html"]
    assert portal_periods(portal) == list(PERIODS)
    server.faults.clear()
    write_zip(server.folder / levels_name("2030-2039"), [HEADER_2026])
    assert portal_periods(portal) == [*PERIODS, "2030-2039"]


def test_the_index_names_periods_of_any_length(server, portal):
    files = [
        {"name": name} for name in (levels_name("2030-2034"), STATIONS, "../" + levels_name("2040-2049"))
    ]
    (server.folder / "index.json").write_text(json.dumps({"datasets": [{"files": []}, {"files": files}]}))
    assert portal_periods(portal) == [*PERIODS, "2030-2034"]
