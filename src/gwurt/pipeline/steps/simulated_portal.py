from gwurt.progress import say
from gwurt.simulation.portal.archives import write_portal
from gwurt.sources.lanuv.settings import Portal, SimulatedPortal


def write(portal: Portal) -> None:
    state = write_portal(portal, portal.simulated or SimulatedPortal())
    say(f"Simulated a portal of {len(state.stations):,} stations and {len(state.readings):,} readings")
