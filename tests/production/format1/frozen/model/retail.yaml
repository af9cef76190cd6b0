# Frozen by seasadj 0.1.0 from a run of 2013-01 to 2018-12.
# The model and filters are fixed. Coefficients are estimated again; any listed here without f are starts.
series:
  file: ../../data.csv
  column: retail
transform:
  function: log
calendar:
  country: US
regression:
  variables: [workdays, 'easter[8]']
arima:
  model: (0 1 1)(0 1 1)
x11:
  finalseasonalma: s3x5
  trendmas: [13, 9, 9, 9]
