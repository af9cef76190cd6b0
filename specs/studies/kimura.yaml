# Kimura's table, in comparison.csv: revisions (MAPR) and stability (MPD) of X-12-ARIMA and its forerunners.
extends: _series.yaml
x11:
history:
  start: 2014.01
  compare: [x11, x11arima, miti]
slidingspans:
  length: 72
