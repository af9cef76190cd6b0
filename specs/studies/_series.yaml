# The series and the model that the studies share.
series:
  file: ../../sample_data/au_cafe_turnover.csv
  span: [2000.01, ~]
transform: {function: log}
regression:
  variables: [td]
arima: {model: (0 1 1)(0 1 1)}
outlier:
