"""Encodings, workbooks, archives and the size limit."""

import gzip
import io
import subprocess
import sys
import zipfile
from datetime import date, datetime, time

import pytest
from userfile.samples import CLEAN, DAYS, LEVELS, days, levels, table, workbook

from gwurt.errors import InputError
from gwurt.sources.userfile import opening
from gwurt.sources.userfile.reader import read_user_file

SHEET = [
    ["date", "level"],
    *([date.fromisoformat(day), level] for day, level in zip(DAYS, LEVELS, strict=True)),
]


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "mac_roman"],
)
def test_umlauts_survive_every_encoding(read, encoding):
    text = table("Datum;Düren;Mönchengladbach", DAYS, LEVELS, LEVELS)
    assert read(text.encode(encoding)).wells == ["Düren", "Mönchengladbach"]


def test_a_declared_encoding_is_used_or_refused(read, refusal):
    content = table("Datum;Łódź", DAYS, LEVELS).encode("cp1250")
    assert read(content, encoding="cp1250").wells == ["Łódź"]
    assert "not valid utf-8" in refusal(content, encoding="utf-8")
    assert "--encoding" in refusal(content, encoding="klingon")


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(CLEAN.encode()),
        zipped({"export/well.csv": CLEAN, "readme.txt": "notes", "__MACOSX/._well.csv": "x"}),
        zipped({"well.xlsx": workbook(data=SHEET)}),
        workbook(notes=[["Exported", date(2024, 1, 31)]], data=SHEET, empty=[]),
        workbook(data=[[], [None, "Oedt"], [], *([None, *row] for row in SHEET)]),
    ],
    ids=["gzip", "zip", "zipped workbook", "several sheets", "offset"],
)
def test_containers_are_known_by_content(read, content):
    file = read(content, "well.csv.gz")
    assert (file.wells, days(file), levels(file)) == (["well"], DAYS, LEVELS)


def test_several_sheets_with_data_need_a_choice(read, refusal):
    content = workbook(North=SHEET, South=[*SHEET[:2], [date(2020, 2, 1), 7.5]])
    assert '"North", "South" all hold data. Choose one with --sheet' in refusal(content)
    assert 'no sheet "West"' in refusal(content, sheet="West")
    assert levels(read(content, sheet="south")) == [19.27, 7.5]


def test_a_sheet_may_mix_numbers_and_text(read):
    rows = [
        ["Datum", "Zeit", "Stand (cm)"],
        [datetime(2020, 1, 15), time(6, 30), 1.234],
        ["20.02.2020", "18:00", "1,5"],
        [43915, 0.5, 2],
    ]
    file = read(workbook(data=rows))
    assert file.readings["date"].astype(str).tolist() == [
        "2020-01-15 06:30:00",
        "2020-02-20 18:00:00",
        "2020-03-25 12:00:00",
    ]
    assert levels(file) == [0.01234, 0.015, 0.02]


def test_a_refusal_names_the_row_of_the_sheet(refusal):
    assert 'row 7 has "high"' in refusal(workbook(data=[[], [], *SHEET, [date(2021, 1, 1), "high"]]))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (gzip.compress(CLEAN.encode())[:-12], "damaged"),
        (workbook(data=SHEET)[:-200], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (zipped({"[Content_Types].xml": "a letter"}), "damaged"),
        (zipped({"a.csv": CLEAN, "b.csv": CLEAN}), "several tables"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "not a table"),
        (workbook(data=[]), "empty"),
        (workbook(data=[*SHEET, *[[]] * 9_000, {"XFD": 1}]), "cell XFD9005"),
    ],
    ids=["cut gzip", "cut workbook", "xls", "docx", "two tables", "picture", "empty", "stray cell"],
)
def test_unusable_files_are_refused(refusal, content, cause):
    assert cause in refusal(content)


def test_a_missing_file_and_a_folder_are_refused(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_user_file(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="is a folder"):
        read_user_file(tmp_path)


def test_a_file_above_the_limit_is_refused(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(1_000_000_001)
    with pytest.raises(InputError, match="limit of 1 GB"):
        read_user_file(tmp_path / "huge.csv")


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(CLEAN.encode() * 1_000),
        zipped({"well.csv": CLEAN * 1_000}),
        workbook(data=SHEET * 100),
        gzip.compress(workbook(data=SHEET * 100)),
    ],
    ids=["gzip", "zip", "workbook", "packed workbook"],
)
def test_the_limit_holds_unpacked(refusal, monkeypatch, content):
    monkeypatch.setattr(opening, "SIZE_LIMIT", 30_000)
    assert len(content) < 30_000
    assert "limit of 1 GB" in refusal(content)


def test_the_options_import_nothing_heavy():
    code = "import sys, gwurt.sources.userfile.options; print({'numpy', 'pandas'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
