# A SIMULATED state in the portal's layout, with a known truth for each well. Needs no network.
#   gwurt run --configfile studies/simulated.yaml
study: simulated

portal:
  url: data/simulated_portal
  simulated:
    scale: 1.0 # 71,000 stations; 0.05 gives a quick look
    seed: 0

weather: {region: Nordrhein-Westfalen, url: data/simulated_portal/weather}

stations:
  - {min_years: 30}
