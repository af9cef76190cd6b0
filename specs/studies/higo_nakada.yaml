# Higo and Nakada's five trends: their spectra, crossover periods and correlations in diagnostics.json,
# and their revisions in history.csv.
extends: _series.yaml
x11:
trend:
  henderson: {terms: 23, also: [9, 13]}
  bandpass: {shortest: 18}
  hp: {lambda: 14400}
  decomp: {seasonal: none}
  bn:
history:
  start: 2014.01
