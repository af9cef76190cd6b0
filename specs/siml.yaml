# SIML on British gas consumption, whose seasonal pattern changes fast.
series:
  file: ../sample_data/uk_gas.csv
transform: {function: log}
siml:
  trend: 12     # low-frequency coordinates in the trend: fewer make it smoother
  sorder: 4     # the half-width of each seasonal band: wider lets the pattern move faster
  keeplevel: yes  # without it, so large a seasonal lowers the adjusted totals
  trendmodel: (0 1 0)  # forecasts the trend, in trend_forecast.csv
  outliers: ao  # look for two spikes at most, in these years
  outlierspan: [1970.1, 1971.4]
  rounds: 2
