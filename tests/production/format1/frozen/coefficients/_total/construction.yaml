# Frozen by seasadj 0.1.0 from a run of 2013-01 to 2018-12.
# The model, filters and coefficients are fixed.
series:
  file: ../../../data.csv
  column: construction
  decimals: 1
transform:
  function: none
arima:
  model: (0 1 1)(0 1 1)
  ma: [0.3059000290523812f, 0.5428968483373848f]
x11:
  finalseasonalma: s3x5
  trendmas: [9, 9, 9, 9]
