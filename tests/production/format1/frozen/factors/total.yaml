# Frozen by seasadj 0.1.0 from a run of 2013-01 to 2018-12.
# The history is fixed, and new periods take the projected factors.
series:
  span: [2013.jan, ~]
composite:
  of: [_total/construction.yaml, _total/retail.yaml]
frozen:
  file: total.factors.csv
  mode: mult
