# The classic: Box and Jenkins's airline model, with calendar effects, and X-11.
series:
  file: ../sample_data/air_passengers.csv
  title: International airline passengers, thousands
transform: {function: log}
regression:
  variables: td1coef easter[1]
arima: {model: (0 1 1)(0 1 1)}
outlier:  # an empty block means its defaults
x11:
  save: [d10, d11]  # also in Census's table format
