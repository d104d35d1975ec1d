"""The paper's results table as LaTeX, to \\input."""

import re
import unicodedata
from collections.abc import Iterator

import pandas as pd
from anyascii import anyascii

from gwurt.findings import About
from gwurt.report.formatting import format_level, shortened
from gwurt.report.paper_table import NOT_REVERTING, REJECTS, SHADED, TRENDS, Cell, PaperTable, Row
from gwurt.report.rendering import render_latex

# Braces after a sign keep it from joining the next into a dash or a quotation mark.
ESCAPES = str.maketrans(
    {sign: f"\\{sign}" for sign in "&%$#_{}"}
    | {sign: f"{{{sign}}}" for sign in "[]*"}
    | {sign: f"{sign}{{}}" for sign in "-,'"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\textquotedbl{}",
        "`": r"\textasciigrave{}",
        "\0": r"\allowbreak{}",
    }
)
BEYOND_T1 = re.compile(r"[^ -~À-ÖØ-öø-ĥĨ-ķĹ-ľŁ-ňŊ-ťŨ-ž–…]")
LONG_WORD = re.compile(r"\S{21,}")  # wider than its column
MARKS = str.maketrans({REJECTS: "*", SHADED: r"\bullet", NOT_REVERTING: r"\dagger"})


def results_latex(about: About, tested: pd.DataFrame, table: PaperTable) -> str:
    """`tested` are the rows of station_texts that `table` was made for."""
    stations = list(
        zip(
            [latex_text(shortened(name, 60)) for name in tested["name"].tolist()],
            tested["years"].str.replace("–", "--").tolist(),
            tested["nobs"].astype(int).tolist(),
            strict=True,
        )
    )
    panels = {
        TRENDS[trend]: "\n".join(_panel(stations, rows, about)) for trend, rows in table.items() if rows
    }
    return render_latex(
        "results.tex",
        about=about,
        study=latex_text(about.study),
        level=latex_text(format_level(about.alpha)),
        panels=panels,
    )


def latex_text(text: str) -> str:
    """Text that pdflatex prints as it is. Letters that its T1 fonts lack are spelt in Latin ones."""
    composed = unicodedata.normalize("NFC", " ".join(text.split()))
    latin = BEYOND_T1.sub(lambda letter: anyascii(letter[0]) if letter[0].isprintable() else "", composed)
    return LONG_WORD.sub(lambda word: "\0".join(word[0]), latin).translate(ESCAPES)


def _panel(stations: list[tuple[str, str, int]], rows: list[Row], about: About) -> Iterator[str]:
    """A station's lines end in \\\\*, which keeps them on one page."""
    for (name, years, nobs), (lags, cells) in zip(stations, rows, strict=True):
        shades = [r"\cellcolor{gray!25}" if SHADED in cell.marks else "" for cell in cells]
        lines = [
            _line(f"{name} & {nobs} & {lags}", shades, [_statistic(cell) for cell in cells]),
            _line(f"({years}) & &", shades, [f"({cell.pvalue})" for cell in cells]),
        ]
        if about.bootstrap:
            lines.append(_line("& &", shades, [f"[{cell.bootstrap}]" for cell in cells]))
        yield " \\\\*\n".join(lines) + r" \\ \addlinespace"


def _line(head: str, shades: list[str], numbers: list[str]) -> str:
    body = " & ".join([f"{shade}${number}$" for shade, number in zip(shades, numbers, strict=True)])
    return f"{head} & " + body.replace("−", "-").replace("<", "{<}").replace(">", "{>}")


def _statistic(cell: Cell) -> str:
    return f"{cell.statistic}^{{{cell.marks.translate(MARKS)}}}" if cell.marks else cell.statistic
