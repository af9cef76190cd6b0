# Kimura's table, in comparison.csv: revisions (MAPR) and stability (MPD) of X-12-ARIMA and its forerunners.
# The yearly sums of MPD are in diagnostics.json.
extends: _series.yaml
x11:
history:
  start: 2014.01
  compare: [x11, x11arima, miti]
  factormodels: yes  # ARIMA fits to the seasonal factors, in factor_models.csv
slidingspans:
  length: 72
