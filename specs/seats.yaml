# SEATS: the components that the ARIMA model itself implies.
series:
  file: ../sample_data/air_passengers.csv
transform: {function: log}
regression:
  variables: td easter[8]
arima: {model: (0 1 1)(0 1 1)}
outlier:
seats:
  noadmiss: yes      # replace a model that can't be decomposed, with a warning; `no` refuses it
  save: [s11, s12]   # the adjusted series and the trend, in Census's format too
