# Higo and Nakada's band-pass without forecasts. Its last months stray from those of studies/higo_nakada.yaml.
extends: ../studies/_series.yaml
x11:
trend:
  bandpass: {shortest: 18, extend: none}
