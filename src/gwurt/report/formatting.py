"""Numbers and counts as a reader expects them. Imports nothing heavy."""

import math

SMALLEST_PVALUE = 1e-4
USUAL_LEVELS = {"0.010", "0.050", "0.10"}


def format_pvalue(value: float, bound: str = "") -> str:
    """A p-value, never as 0 and never in scientific notation. `bound` is "<", ">" or "". NaN gives ""."""
    if math.isnan(value):
        return ""
    if value <= SMALLEST_PVALUE:  # the end of the null tables
        return f"<{SMALLEST_PVALUE}"
    if bound:
        return f"{bound}{value:g}"
    if value > 0.99:
        return "1" if value == 1 else ">0.99"
    text = format(value, ".2f" if value >= 0.1 else ".3f" if value >= 0.001 else ".4f")
    if text in USUAL_LEVELS and value > float(text):
        # 0.0504 does not reject at 5%, so it must not read 0.050.
        return next((finer for n in (3, 4, 5, 6) if float(finer := f"{value:.{n}f}") > float(text)), text)
    return text


def format_number(value: float, digits: int = 2) -> str:
    """With a real minus sign, and none before a zero. NaN gives ""."""
    return "" if math.isnan(value) else f"{value:z.{digits}f}".replace("-", "−")


def format_signed(value: float, digits: int = 1) -> str:
    """With its sign, and up to three more digits where it would otherwise read as zero."""
    if math.isnan(value):
        return ""
    if value == 0:
        return f"{0:.{digits}f}"
    most = digits + 3
    while digits < most and abs(value) <= 0.5 / 10**digits:
        digits += 1
    return f"{value:+.{digits}f}".replace("-", "−")


def format_level(share: float) -> str:
    """A significance or confidence level: 0.975 gives "97.5%"."""
    return f"{100 * share:g}%"


def format_share(share: float) -> str:
    return "–" if math.isnan(share) else f"{share:.1%}"


def count_of(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listing(phrases: list[str]) -> str:
    """As in a sentence: "a, b and c"."""
    return " and ".join(filter(None, [", ".join(phrases[:-1]), *phrases[-1:]]))


def shortened(text: str, length: int) -> str:
    """On one line. The middle goes, since wells often differ only in a number at the end."""
    text = " ".join(text.split())
    if len(text) <= length:
        return text
    tail = length // 3
    return f"{text[: length - tail - 1].rstrip()}…{text[-tail:].lstrip()}"
