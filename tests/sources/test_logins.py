import hashlib
import logging
import shutil
import traceback
from pathlib import Path
from unittest.mock import patch

import pytest
from support.archives import HEADER_2026, STATIONS, levels_name, write_zip

from gwurt.errors import PortalError
from gwurt.sources.download.fetching import fetch
from gwurt.sources.download.logins import split_login, without_password
from gwurt.sources.lanuv.archives import known_periods
from gwurt.sources.lanuv.settings import Portal


@pytest.fixture(autouse=True)
def own_environment(tmp_path):
    with patch.dict("os.environ", NETRC=str(tmp_path / "netrc")):
        yield


def with_login(url, login):
    return url.replace("//", f"//{login}@")


@pytest.mark.parametrize("login", ["me:secret", "token", "me@work.de:se@cret", "me:s/e#c?ret", "me:a b"])
@pytest.mark.parametrize("url", ["http://host/a/", "https://host:8080", "http://[::1]:80/a"])
def test_a_login_is_split_off(url, login):
    assert split_login(with_login(url, login)) == (url, login)


def test_what_is_no_login_stays():
    for text in (
        "http://host/a@b/",
        "data/me@work",
        "see http://host:80/ or ask me@work.de",
        "http://[::1]/a@b",
    ):
        assert without_password(text) == text


@pytest.mark.parametrize("way", ["url", "escaped", "netrc", "environment", "job"])
def test_a_login_reaches_the_server_and_nothing_else(server, folder, monkeypatch, caplog, way):
    caplog.set_level(logging.DEBUG)
    server.login, url = "me:ge/h@im", server.url
    if way == "netrc":
        (folder.parent / "netrc").write_text("machine 127.0.0.1 login me password ge/h@im\n")
    elif way == "environment":
        monkeypatch.setenv("GWURT_PORTAL_USER", "me")
        monkeypatch.setenv("GWURT_PORTAL_PASSWORD", "ge/h@im")
    else:
        url = with_login(url, "me:ge%2Fh%40im" if way == "escaped" else server.login)
    portal = Portal(url=url, retries=0)
    if way == "job":
        portal.share_login()
        portal = Portal.model_validate_json(portal.model_dump_json())
    record = fetch(portal, STATIONS)
    with pytest.raises(PortalError, match="404") as failure:
        fetch(portal, "nothing.zip")
    files = [path.read_text() for path in folder.rglob("*.json")]
    shown = [
        portal,
        portal.model_dump(),
        portal.described(record),
        *traceback.format_exception(failure.value),
    ]
    assert "h@im" not in (text := repr([*shown, *files, caplog.text])) and "h%40im" not in text


def test_a_wrong_login_names_the_ways_to_give_one(server, folder):
    server.login = "me:secret"
    with pytest.raises(PortalError, match=r"401.*\.netrc.*GWURT_PORTAL_PASSWORD"):
        fetch(Portal(url=server.url), STATIONS)


def test_the_providers_own_server_is_not_told_a_mirrors_login(monkeypatch):
    monkeypatch.setenv("GWURT_PORTAL_PASSWORD", "secret")
    assert (Portal().login, Portal(url="http://127.0.0.1/").login) == ("", ":secret")


def test_a_refused_url_is_shown_without_its_password():
    with pytest.raises(ValueError, match="must start with http") as failure:
        Portal(url="ftp://me:secret@127.0.0.1/")
    assert "secret" not in str(failure.value)


@pytest.mark.parametrize("moved_to_netrc", [False, True])
def test_downloads_of_the_first_release_are_found(server, folder, moved_to_netrc):
    url, later = with_login(server.url, "me:secret"), levels_name("2030-2039")
    former = Path("data/raw", hashlib.sha256(url.rstrip("/").encode()).hexdigest()[:10])
    shutil.copytree(server.folder, former)
    write_zip(former / later, [HEADER_2026])
    digest = hashlib.sha256((former / STATIONS).read_bytes()).hexdigest()
    (former / f"{STATIONS}.json").write_text(
        f'{{"format": 1, "name": "{STATIONS}", "sha256": "{digest}", "retrieved": "2026-01-05", '
        '"simulated": false, "signs": {}, "stat": [1, 2, 3]}'
    )
    if moved_to_netrc:
        (folder.parent / "netrc").write_text("machine 127.0.0.1 login me password secret\n")
    portal = Portal(url=server.url if moved_to_netrc else url)
    assert known_periods(portal)[-1] == "2030-2039" and not portal.raw_folder.exists()
    assert fetch(portal, STATIONS).retrieved == "2026-01-05"
    fetch(Portal(url=with_login(server.url, "me:changed")), later)
    assert server.requests == []
