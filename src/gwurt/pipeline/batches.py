"""Sharing a study's stations out among jobs, so that adding one leaves the other jobs alone."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from gwurt.config import Config
from gwurt.series.request import StationRequest
from gwurt.sources.lanuv.archives import overlaps

ENTRIES_PER_BATCH = 100


@dataclass(frozen=True)
class Batch:
    name: str
    requests: dict[int, StationRequest]  # by position in the config
    periods: tuple[str, ...]  # none for users' files
    part: int = 0
    parts: int = 1


def plan_batches(config: Config, periods: list[str]) -> Iterator[Batch]:
    """Only entries that need the same archives share a batch, so none sees data because of another."""
    groups: dict[tuple[str, ...], list[tuple[int, StationRequest]]] = defaultdict(list)
    for entry, request in enumerate(config.stations):
        needed = periods_for(request, periods)
        if request.is_statewide:
            for part in range(config.parts):
                yield Batch(
                    f"entry-{entry + 1}-part-{part + 1}", {entry: request}, needed, part, config.parts
                )
        else:
            groups[needed].append((entry, request))
    for needed, entries in groups.items():
        label = f"portal-{needed[0][:4]}-{needed[-1][-4:]}-{len(needed)}" if needed else "files"
        for number, start in enumerate(range(0, len(entries), ENTRIES_PER_BATCH), 1):
            yield Batch(f"{label}-{number}", dict(entries[start : start + ENTRIES_PER_BATCH]), needed)


def periods_for(request: StationRequest, periods: list[str]) -> tuple[str, ...]:
    if request.file:
        return ()
    # Years outside every period end as a reason in the station's row, like any others without data.
    return tuple(period for period in periods if overlaps(period, *request.years_to_read)) or (periods[-1],)
