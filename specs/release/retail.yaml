# Frozen by seasadj 0.1.0 from a run of 2009-01 to 2018-12.
# The model, filters and coefficients are fixed.
series:
  file: ../../sample_data/us_employment.csv
  column: CEU4200000001
  span: [2009.jan, 2018.dec]
transform:
  function: log
arima:
  model: (0 2 1)(0 1 1)
  ma: [0.8733136004418035f, 0.4242365817982623f]
x11:
  finalseasonalma: s3x5
  trendmas: [9, 9, 9, 9]
published: {file: published.csv, column: retail, decimals: 0}
