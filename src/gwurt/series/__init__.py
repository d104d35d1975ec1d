"""From readings to the annual series that is tested."""
