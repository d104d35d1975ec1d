"""Keeping a url's user and password apart from it, since reports and logs get passed around."""

import re

# A password may hold an unescaped / ? or #. It does wherever the text before them cannot be a host and port.
LOGIN = re.compile(
    r"(?<=://)(?:(?![^/?#:@]*(?::[0-9]*)?[/?#]|\[)[^@]*(?:@[^/?#@]*)*|[^/?#]*)@",
)


def split_login(url: str) -> tuple[str, str]:
    """The url without its `user:password`, and that part as it was typed."""
    found = LOGIN.search(url)
    return (url[: found.start()] + url[found.end() :], found[0][:-1]) if found else (url, "")


def without_password(url: str) -> str:
    return split_login(url)[0]
