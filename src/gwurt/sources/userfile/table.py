"""A table with its notes and named columns, as a provider's module or the guesser hands it on."""

import re
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from gwurt.errors import InputError
from gwurt.remarks import Remark
from gwurt.sources.userfile.cells import Cells
from gwurt.sources.userfile.grid import take
from gwurt.sources.userfile.headings import Heading, Role
from gwurt.sources.userfile.messages import listing, quote, setting
from gwurt.sources.userfile.vocabulary import words


@dataclass(frozen=True, eq=False)
class Column:
    number: int
    """From 1. A column that the file only implies, such as the well of each block, has 0."""
    name: str
    heading: Heading
    cells: Cells
    note: str = ""
    """What stands under the name, such as a unit."""
    undated: Cells | None = None
    """The dates, such as they are, of the rows that were left out although they have a number here."""

    @property
    def text(self) -> str:
        return f"{self.name} ({self.note})" if self.note else self.name

    @property
    def role(self) -> Role:
        return self.heading.role

    @property
    def label(self) -> str:
        return quote(self.name) if self.name else f"column {self.number}"

    @property
    def key(self) -> str | int:
        return self.name or self.number

    def as_a(self, role: Role) -> Self:
        return replace(self, heading=replace(self.heading, role=role))


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    anchor: int
    """The number of the column of dates."""
    notes: list[list[str]] = field(default_factory=list)
    """The filled cells of each row above the header."""
    separator: str | None = None
    remarks: tuple[Remark, ...] = ()
    from_1904: bool = False
    first_month: int | None = None
    """The month with which its years open, if it shows that."""
    settled: dict[str, Any] = field(default_factory=dict)
    """The options that the layout defines, unless the user gives them."""

    @property
    def dates(self) -> Column:
        return next(column for column in self.columns if column.number == self.anchor)

    def with_role(self, *roles: Role) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def take(self, rows: np.ndarray | slice) -> Self:
        taken = zip(self.columns, take([column.cells for column in self.columns], rows), strict=True)
        return replace(self, columns=[replace(column, cells=cells) for column, cells in taken])

    def adding(self, name: str, heading: Heading, cells: Cells | str) -> Self:
        """With one more column. A text stands in every row."""
        cells = self.dates.cells.holding([cells]) if isinstance(cells, str) else cells
        return replace(self, columns=[*self.columns, Column(0, name, heading, cells)])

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
        names = listing((column.key for column in self.columns), most=12)
        raise InputError(
            f"no one column is called {quote(wanted)}. Give {setting(key, 'NAME')} one of {names}."
        )
