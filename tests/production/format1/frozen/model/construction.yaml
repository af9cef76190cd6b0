# Frozen by seasadj 0.1.0 from a run of 2013-01 to 2018-12.
# The model and filters are fixed. Coefficients are estimated again; any listed here without f are starts.
series:
  file: ../../data.csv
  column: construction
  decimals: 1
transform:
  function: none
arima:
  model: (0 1 1)(0 1 1)
  ma: [0.30590444943373984, 0.5427156478940585]
x11:
  finalseasonalma: s3x5
  trendmas: [9, 9, 9, 9]
