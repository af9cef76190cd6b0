# Five estimates of the underlying movement of Australian café turnover, side by side in trends.csv.
series:
  file: ../sample_data/au_cafe_turnover.csv
transform: {function: log}  # the filters work in logs too
regression:
  variables: [td, ls2000.jul]
arima: {model: (0 1 1)(0 1 1)}
x11:  # its adjusted series is what they filter
trend:
  henderson: {terms: 23}
  hp: {lambda: 14400}
  bandpass: {shortest: 18}  # keep cycles of 18 months and longer
  bn:                       # Beveridge–Nelson, with the order chosen by AIC
  decomp: {seasonal: none}
