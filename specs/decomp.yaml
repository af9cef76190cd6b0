# DECOMP on British road casualties. It needs no ARIMA model: the regressors are states of its own.
series:
  file: ../sample_data/uk_driver_deaths.csv
transform: {function: log}
regression:
  variables: [td1coef, ls1983.feb]  # the seat belt law; a level shift goes to the trend
decomp:
  likelihood: diffuse  # exact, and a variance may be 0
  trendorder: 2
  arorder: 1       # a stationary cycle around the trend; 0 leaves it out
  seasonal: dummy  # or trigonometric, with a variance for each harmonic
