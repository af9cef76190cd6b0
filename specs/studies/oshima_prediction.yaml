# Oshima's annual revisions, in comparison.csv: each December is estimated again, and the next year is
# adjusted with X-11's projected factors and with DECOMP's prediction. history.annual.csv has each year's revisions.
extends: _series.yaml
x11:
decomp:
history:
  start: 2014.01
  policy: annual
  projection: model
