# Frozen by seasadj 0.1.0 from a run of 2013-01 to 2018-12.
# The model, filters and coefficients are fixed.
composite:
  of: [_total/construction.yaml, _total/retail.yaml]
x11:
  finalseasonalma: s3x3
  trendmas: [9, 9, 9, 9]
