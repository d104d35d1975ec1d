# Runs offline, on LANUV's published means of the well Bislicher Wald (Klimaatlas NRW, indicator 4.9).
study: example # names the folder under reports/

# Add your own with `gwurt stations add ID_OR_FILE`, or by hand:
#   - {id: "020104030", name: Bokel, years: [1953, null]}
#   - {file: data/my_well.csv, name: My well, lat: 51.7, lon: 6.5}
#   - {municipality: Ratingen, covers: [1951, 2021]}
stations:
  - file: data/example/hamminkeln_annual_1951-2023.csv
    id: hamminkeln_paper
    name: Hamminkeln (paper's years)
    years: [1951, 2021]
    lat: 51.719
    lon: 6.55714
    paper_station: Hamminkeln
  - file: data/example/hamminkeln_annual_1951-2023.csv
    id: hamminkeln
    name: Hamminkeln (all years)
    lat: 51.719
    lon: 6.55714

# The weather of NRW (Quelle: Deutscher Wetterdienst). `weather: {region: NRW}` downloads the latest.
weather: {file: data/example/nrw_weather_monthly.csv}

bootstrap: 999 # draws; 0 switches it off
seed: 0
