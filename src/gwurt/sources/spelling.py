"""Comparing German names however they were typed."""

import unicodedata

WRITTEN_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


def spellings(text: str) -> tuple[str, str]:
    """Lower case and single spaces, with umlauts written out (dueren) and with their dots dropped (duren).

    Folding `ue` into `u` instead would be shorter, but would make Moers a match for Mors.
    """
    plain = " ".join(unicodedata.normalize("NFKC", text).casefold().split())
    return _without_accents(plain.translate(WRITTEN_OUT)), _without_accents(plain)


def same_name(typed: str, name: str) -> bool:
    return not set(spellings(typed)).isdisjoint(spellings(name))


def _without_accents(text: str) -> str:
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
