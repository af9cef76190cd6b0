# A quarterly series whose seasonal pattern grew fast, under four engines. comparison.csv has a row for each.
series:
  file: ../sample_data/uk_gas.csv
  title: UK gas consumption, millions of therms
transform: {function: log}
arima: {model: (0 1 1)(0 1 1)}
outlier:
x11:  # the primary engine, since it is the first of x11, seats, decomp and siml
seats:
decomp: {keeplevel: yes}  # or factors as large as these would lower the level by 8%
siml: {keeplevel: yes}
history: {start: 1982.1}
slidingspans:
