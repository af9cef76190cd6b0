# A component. The leading _ keeps it from being a job of its own.
series:
  file: ../../sample_data/us_employment.csv
  column: CEU3000000001
  span: [2003.01, 2018.12]   # the same for every component
  comptype: add              # or sub, mult, div; `compwt` gives it a weight
transform: {function: log}
arima: {model: (1 1 1)(0 1 1)}
x11:
