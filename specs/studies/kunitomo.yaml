# January and February are known only by their sum. models.csv has the AIC of each way to fill them.
# Easter's effect is estimated, and stays in the adjusted series of both engines.
extends: _series.yaml
series:
  file: ../../sample_data/au_cafe_joint_months.csv
  column: turnover
missing: {method: split, totals: sum}
regression:
  variables: [td, "easter[8]"]
  keepholiday: yes
search:
  steps:
    - missing.method: [neighbours, split, weighted]
decomp: {likelihood: diffuse}
siml:
