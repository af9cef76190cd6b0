# Simulated weekly claims, by two engines. comparison.csv and the report set them side by side.
series:
  file: ../sample_data/simulated_weekly_claims.csv
transform: {function: log}
calendar: {country: US}
regression:
  variables: [namedholidays]
outlier:
forecast: {maxlead: 13}
airline:
stl: {seasonal: 11}
slidingspans:
