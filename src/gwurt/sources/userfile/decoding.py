"""Which encoding a text file is in."""

import codecs
import re

import charset_normalizer

from gwurt.errors import InputError
from gwurt.sources.userfile.messages import quote, setting

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
CODE_PAGES = ["cp1252", "cp850", "mac_roman"]
WESTERN_TEXT = re.compile("[\x00-\x7f\xa0-\xff€–—‘’“”•…‰]*")
SAMPLE_SIZE = 1 << 16
STRAY_NULS = 2


def find_encoding(content: bytes, declared: str | None) -> str:
    encoding = declared or _marked(content) or _unmarked(content)
    advice = f"Name its encoding with {setting('encoding', 'NAME')}."
    try:
        text = content.decode(encoding)
    except LookupError:
        raise InputError(f"{quote(encoding)} is not a known encoding. {advice}") from None
    except UnicodeError:
        raise InputError(f"the file is not valid {encoding}. {advice}") from None
    if text[:SAMPLE_SIZE].rstrip("\x00").count("\x00") > STRAY_NULS or text.startswith("%PDF"):
        raise InputError("this is not a table. Save it as CSV or .xlsx.")
    return encoding


def _marked(content: bytes) -> str | None:
    return next((name for mark, name in BYTE_ORDER_MARKS.items() if content.startswith(mark)), None)


def _unmarked(content: bytes) -> str:
    sample = content[:SAMPLE_SIZE]
    # In UTF-16, every other byte of a table of digits is zero.
    for half, encoding in ((sample[1::2], "utf-16-le"), (sample[::2], "utf-16-be")):
        if half.count(0) > 0.8 * len(half):
            return encoding
    try:
        content.decode("utf-8")
    except UnicodeDecodeError as error:
        return _code_page(content[max(0, error.start - 200) : error.start + SAMPLE_SIZE])
    return "utf-8"


def _code_page(sample: bytes) -> str:
    # A few umlauts among digits are too little for a detector, so cp1252 wins wherever it reads well.
    likely = [page for page in CODE_PAGES if WESTERN_TEXT.fullmatch(sample.decode(page, errors="replace"))]
    if "cp1252" in likely:
        return "cp1252"
    words = b" ".join(word for word in re.split(rb"[\s;,]+", sample) if not word.isascii())
    best = charset_normalizer.from_bytes(words, cp_isolation=likely or CODE_PAGES, threshold=1.0).best()
    return best.encoding if best else "latin-1"
