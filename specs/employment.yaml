# One job for each of the 148 US employment series.
extends: _automatic.yaml
series:
  file: ../sample_data/us_employment.csv
  columns: all
  titles: ../sample_data/us_employment_titles.csv
  window: 20  # the last twenty years
