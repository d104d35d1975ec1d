# Every station of LANUV's portal with a long enough series (about 1.7 GB).
# This study has not been run against the live portal, or against DWD.
#   gwurt run --configfile studies/nrw.yaml
study: nrw

weather: {region: Nordrhein-Westfalen}

stations:
  - {min_years: 30}
