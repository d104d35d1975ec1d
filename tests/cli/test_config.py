import re
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from support.commands import ROOT

import gwurt
from gwurt.cli.config_editing import append_station
from gwurt.config import load_config, parse_yaml, validate
from gwurt.errors import InputError

NEW = '{id: "020104030"}'


def load(text):
    Path("config.yaml").write_text(text, encoding="utf-8")
    return load_config()


@pytest.mark.parametrize("typed", ["020104030", '"020104030"', "20104030", "{id: 020104030}", "id: 20104030"])
def test_an_id_is_read_right_however_it_is_typed(folder, typed):
    assert load(f"stations:\n  - {typed}").stations[0].id == "020104030"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_config_is_read_as_editors_save_it(folder, encoding):
    Path("config.yaml").write_bytes("study: Su\u0308d\r\n".encode(encoding))
    assert load_config().study == "Süd"


def test_text_that_looks_like_something_else_stays_text(folder):
    config = load(
        "study: 2026\nstations: [{file: 1.10, name: no, years: [1953, null], missing: -1}]\nportal:"
    )
    (station,) = config.stations
    assert (config.study, station.file, station.name, station.years) == ("2026", "1.10", "no", (1953, None))


def test_a_users_own_settings_keep_their_types(folder):
    assert load("user: {factor: 2, strict: true, ids: ['007']}").user == {
        "factor": 2,
        "strict": True,
        "ids": ["007"],
    }
    assert "user" not in load("user: {token: secret}").shown()


@pytest.mark.parametrize("entry", [4229144, 20104030, {"id": 20104030}, {"file": "a", "well": 7}])
def test_an_id_that_another_reader_made_a_number_is_refused(entry):
    with pytest.raises(InputError, match="in quotes"):
        validate({"stations": [entry]}, "the module's config")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("bootstrapp: 9", "unknown key `bootstrapp`; did you mean `bootstrap`?"),
        ("bootstrapp:", "unknown key `bootstrapp`"),
        ("portal: {ulr: x}", "unknown key `ulr` in portal; did you mean `url`?"),
        ("stations: [{municipalty: x}]", "`municipalty` in stations, entry 1; did you mean `municipality`?"),
        ("stations: [{id: 4229144}]", 'type all nine digits in quotes, like "020104030"'),
        ("stations: [{id: 020104030, municipality: x}]", "either an id, or a file, or selectors"),
        ("stations: [{id: 020104030, unit: cm}]", "unit only goes with a file"),
        ("stations: [{file: a, years: [2000, 1990]}]", "the first year, 2000, is after the last"),
        ("stations: [{file: a, lat: 51}]", "both lat and lon"),
        ("stations: [{file: a, paper_station: Koeln}]", "must be one of Bokel"),
        ("study: ../x", "study: it names a folder"),
        ("seed: 1\nseed: 2", "line 2 is not valid YAML"),
        ("alpha: 5%", "alpha: Input should be a valid number"),
        ("bootstrap: 9", "can never reject"),
        ("series: {min_years: 10}", "series, min_years: Input should be greater than or equal to 20"),
        ("portal: {url: ftp://x}", "http:// or https://"),
        ("stations: [{tabel: a}]", "did you mean `table`?"),
        ("report: {language: xx}", "the report speaks en and"),
        ("- a", "must hold keys"),
    ],
)
def test_a_mistake_is_named(folder, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load(text)


@pytest.mark.parametrize(
    "path", [ROOT / "config.yaml", *sorted(ROOT.glob("studies/*.yaml"))], ids=lambda p: p.name
)
def test_the_shipped_configs_load(path):
    assert load_config([path]).stations


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            "# top\nstations:\n    -   id: 080000186 # octal?\n        name: a\n\n# next\nseed: 01\n",
            "# top\nstations:\n    -   id: 080000186 # octal?\n        name: a\n"
            f"    - {NEW}\n\n# next\nseed: 01\n",
        ),
        ("\ufeffstations:\r\n- {file: ü}\r\n", f"\ufeffstations:\r\n- {{file: ü}}\r\n- {NEW}\r\n"),
        ("stations: [{file: a}, ] # b", f"stations: [{{file: a}}, {NEW}, ] # b"),
        ("stations: [] # none\nseed: 1", f"stations: # none\n  - {NEW}\nseed: 1"),
        ("stations:\nseed: 1", f"stations:\n  - {NEW}\nseed: 1"),
        ("seed: 1", f"seed: 1\nstations:\n  - {NEW}\n"),
        ("", f"stations:\n  - {NEW}\n"),
    ],
)
def test_adding_a_station_keeps_every_other_byte(tmp_path, before, after):
    path = tmp_path / "config.yaml"
    path.write_bytes(before.encode())
    append_station(path, {"id": "020104030"})
    assert path.read_bytes().decode() == after


def test_a_layout_that_cannot_be_edited_is_left_alone(tmp_path):
    path = tmp_path / "config.yaml"
    path.write_text("{seed: 1}")
    with pytest.raises(InputError, match="yourself"):
        append_station(path, {"id": "020104030"})
    assert path.read_text() == "{seed: 1}"


def test_the_pins_are_in_step_with_the_package():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    pins = [Requirement(line) for line in (ROOT / "requirements.txt").read_text().splitlines()]
    for needed in map(Requirement, project["dependencies"]):
        versions = [
            next(iter(pin.specifier)).version for pin in pins if pin.name == canonicalize_name(needed.name)
        ]
        assert versions and all(version in needed.specifier for version in versions), needed

    cited = parse_yaml((ROOT / "CITATION.cff").read_text(encoding="utf-8"), Path())["version"]
    assert project["version"] == cited == gwurt.__version__
