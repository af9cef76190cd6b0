# Simulated daily payments: the week's pattern, the year's, Germany's holidays, and outliers.
series:
  file: ../sample_data/simulated_daily_payments.csv
transform: {function: log}
calendar: {country: DE}
regression:
  variables: [namedholidays]  # one regressor for each holiday
outlier:
airline:                      # with the periods 7 and 365.25
