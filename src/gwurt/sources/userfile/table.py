"""A table with its titles and named columns."""

import re
from dataclasses import dataclass

import pandas as pd

from gwurt.errors import InputError
from gwurt.sources.userfile.headings import Heading, Role, interpret
from gwurt.sources.userfile.messages import listing, quote, setting
from gwurt.sources.userfile.vocabulary import words

SAMPLE_ROWS = 1_000


@dataclass(frozen=True)
class Column:
    number: int
    name: str = ""
    note: str = ""
    """What stands under the name, such as a unit."""

    @property
    def text(self) -> str:
        return f"{self.name} ({self.note})" if self.note else self.name

    @property
    def heading(self) -> Heading:
        return interpret(self.text)

    @property
    def label(self) -> str:
        return quote(self.name) if self.name else f"column {self.number}"


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    rows: pd.DataFrame
    """Everything under the header, footers too. Its columns are labelled by `Column.number`."""
    anchor: Column
    """The column of dates by which the table was found."""
    titles: list[list[str]]
    """The filled cells of each row above the data."""
    title_count: int
    """How many of these stand above the header."""
    separator: str | None
    remark: str = ""

    @property
    def point_is_usual(self) -> bool:
        return self.separator in (",", None)

    @property
    def is_continental(self) -> bool:
        """Whether the file was written in German or Dutch, by its semicolons or its headings."""
        names = words(" ".join(column.name for column in self.columns))
        return self.separator == ";" or bool(re.search("datum|stand|zeit|wert|abstich|tiefe|nhn", names))

    def sample(self, column: Column) -> pd.Series:
        """Enough cells to tell the kind of a column, from all along it."""
        return self.rows[column.number].iloc[:: 1 + len(self.rows) // SAMPLE_ROWS]

    def with_role(self, *roles: Role) -> list[Column]:
        return [column for column in self.columns if column.heading.role in roles]

    def named(self, wanted: str, key: str) -> Column:
        """The column that the option `key` names, by its heading or its number."""
        for same in (
            lambda column: column.name == wanted,
            lambda column: words(wanted) in (words(column.name), words(column.text)),
            lambda column: words(wanted) == words(re.split(r"[(\[]", column.name)[0]),
            lambda column: str(column.number) == wanted,
        ):
            if len(found := [column for column in self.columns if same(column)]) == 1:
                return found[0]
        names = listing((column.name or column.number for column in self.columns), most=12)
        raise InputError(
            f"no one column is called {quote(wanted)}. Give {setting(key, 'NAME')} one of {names}."
        )


def filled_cells(rows: pd.DataFrame) -> list[list[str]]:
    return [[cell for cell in row if cell] for row in rows.to_numpy().tolist()]
