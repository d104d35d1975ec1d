# The six stations of Arnold and Reinschlüssel (2024), from LANUV's portal (about 1.7 GB).
# This study has not been run against the live portal, or against DWD.
#   gwurt run --configfile studies/paper.yaml
study: paper

weather: {region: Nordrhein-Westfalen}

stations:
  - {id: "020104030", name: Bokel, years: [1953, 2021], paper_station: Bokel}
  # The site is right, but its early years may be under another id.
  - {id: "040401005", name: Hamminkeln, years: [1951, 2021], paper_station: Hamminkeln}
  - {id: "100151085", name: Stellerdamm, years: [1953, 2021], paper_station: Stellerdamm}
  # The paper gives no ids, and none is known for these three, so every match is tested.
  - {name_contains: Niederbauer, name: Niederbauer, years: [1952, 2021], paper_station: Niederbauer}
  - {municipality: Ratingen, covers: [1951, 2021], name: Ratingen, years: [1951, 2021], paper_station: Ratingen}
  # A likely candidate is 080301848.
  - {municipality: Wachtendonk, covers: [1963, 2021], name: Wachtendonk, years: [1963, 2021], paper_station: Wachtendonk}
