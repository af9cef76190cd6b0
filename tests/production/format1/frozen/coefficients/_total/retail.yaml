# Frozen by seasadj 0.1.0 from a run of 2013-01 to 2018-12.
# The model, filters and coefficients are fixed.
series:
  file: ../../../data.csv
  column: retail
transform:
  function: log
calendar:
  country: US
regression:
  variables: [workdays, 'easter[8]']
  b: [-6.313871421347108e-08f, 0.0006292044395550994f]
arima:
  model: (0 1 1)(0 1 1)
  ma: [0.011829780912338548f, 0.1586554766018925f]
x11:
  finalseasonalma: s3x5
  trendmas: [13, 9, 9, 9]
