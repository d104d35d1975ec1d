"""File names for stations: safe on every system, readable, and distinct whatever the letter case."""

import hashlib
import re

from anyascii import anyascii

LONGEST_STEM = 48


def file_stem(station_id: str) -> str:
    """Depends on the id alone, so adding a station renames no other station's files."""
    slug = re.sub(r"[^a-z0-9_]+", "-", anyascii(station_id).lower())[:LONGEST_STEM].strip("-")
    if slug and slug == station_id:
        return slug
    # No slug holds two hyphens in a row, so this cannot be another id's plain stem.
    return f"{slug or 'station'}--{hashlib.sha256(station_id.encode()).hexdigest()[:8]}"
