# The same, but DECOMP filters each new observation with December's parameters.
extends: oshima_prediction.yaml
history:
  projection: filter
