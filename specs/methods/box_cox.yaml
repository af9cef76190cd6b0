# DECOMP and SIML under the Box–Cox power that has DECOMP's lowest AIC. 0 is the log, and 1 no transform.
series:
  file: ../../sample_data/au_cafe_turnover.csv
transform: {power: 0.5}
regression:
  variables: [td1coef, ls2000.jul]
decomp: {likelihood: diffuse, arorder: 1}
siml:
search:
  steps:
    - transform.power: [0, 0.25, 0.5, 0.75, 1]
