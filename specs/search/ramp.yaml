# Takaoka and Kunitomo's search for the 2008 crisis: 4 starts × 4 ends of a ramp × 81 ARIMA models.
series:
  file: ../../sample_data/us_employment.csv
  column: CEU3000000001  # manufacturing
  span: [1999.07, 2009.09]
transform: {function: log}
search:
  steps:
    - ramp: {start: 2008.08..2008.11, end: 2009.01..2009.04}
      arima.model: (0..2 1 0..2)(0..2 1 0..2)
x11:
