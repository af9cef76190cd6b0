# Kimura's four trading-day models, chosen by AIC. models.csv lists them.
series:
  file: ../../sample_data/au_cafe_turnover.csv
  span: [2000.01, ~]
transform: {function: log}
arima: {model: (0 1 1)(0 1 1)}
outlier:
search:
  steps:
    - regression.variables: [[td], [tdnolpyear, lpyear], [tdnolpyear], []]
x11:
