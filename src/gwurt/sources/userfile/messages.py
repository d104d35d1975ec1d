"""The pieces that refusals and the account of a file are made of."""

from collections.abc import Iterable

import pandas as pd

LONGEST_QUOTE = 60


def setting(key: str, value: str) -> str:
    """An option, as both the command line and the config spell it."""
    return f"--{key.replace('_', '-')} {value} (config key {key})"


def quote(text: object) -> str:
    shown = "".join(letter if letter.isprintable() else " " for letter in str(text))
    return f'"{shown}"' if len(shown) <= LONGEST_QUOTE else f'"{shown[:LONGEST_QUOTE]}…"'


def listing(texts: Iterable[object], most: int = 6) -> str:
    quoted = [quote(text) for text in texts]
    rest = f" and {len(quoted) - most} more" if len(quoted) > most else ""
    return ", ".join(quoted[:most]) + rest


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def first_cell(cells: pd.Series) -> str:
    """Such as `line 7 has "n.b."`. The index holds the places in the file, and its name their kind."""
    return f"{cells.index.name} {cells.index[0]} has {quote(cells.iloc[0])}"
