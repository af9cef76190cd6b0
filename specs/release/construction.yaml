# Frozen by seasadj 0.1.0 from a run of 2009-01 to 2018-12.
# The model, filters and coefficients are fixed.
series:
  file: ../../sample_data/us_employment.csv
  column: CEU2000000001
  span: [2009.jan, 2018.dec]
transform:
  function: none
arima:
  model: (0 2 1)(0 1 1)
  ma: [0.7765731115439236f, 0.6005122938919857f]
x11:
  finalseasonalma: s3x3
  trendmas: [9, 9, 9, 9]
published: {file: published.csv, column: construction, decimals: 0}
