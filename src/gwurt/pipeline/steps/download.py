from gwurt.sources.download.fetching import fetch, fetch_all
from gwurt.sources.lanuv.settings import Portal
from gwurt.sources.weather_settings import WeatherSource


def archive(portal: Portal, name: str) -> None:
    fetch(portal, name)


def weather(server: WeatherSource) -> None:
    fetch_all(server)
