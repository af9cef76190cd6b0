# Frozen by seasadj 0.1.0 from a run of 2013-01 to 2018-12.
# The history is fixed, and new periods take the projected factors.
series:
  file: ../../data.csv
  column: retail
  span: [2013.jan, ~]
frozen:
  file: retail.factors.csv
  mode: mult
