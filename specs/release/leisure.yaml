# Frozen by seasadj 0.1.0 from a run of 2009-01 to 2018-12.
# The model, filters and coefficients are fixed.
series:
  file: ../../sample_data/us_employment.csv
  column: CEU7000000001
  span: [2009.jan, 2018.dec]
transform:
  function: none
arima:
  model: (1 1 0)(0 1 0)
  ar: [-0.07051248808382035f]
x11:
  finalseasonalma: s3x3
  trendmas: [9, 9, 9, 9]
published: {file: published.csv, column: leisure, decimals: 0}
