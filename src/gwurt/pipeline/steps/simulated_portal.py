import logging

from gwurt.simulation.portal.archives import write_portal
from gwurt.sources.lanuv.settings import Portal, SimulatedPortal

log = logging.getLogger(__name__)


def write(portal: Portal) -> None:
    state = write_portal(portal, portal.simulated or SimulatedPortal())
    log.info(f"Simulated a portal of {len(state.stations):,} stations and {len(state.readings):,} readings")
