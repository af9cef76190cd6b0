# The sum of two series: adjusted itself in components.csv, and as the sum of the adjusted
# components in components.indirect.csv. `composite` in diagnostics.json compares the two.
composite:
  title: US employment in manufacturing and construction
  of: [_manufacturing.yaml, _construction.yaml]
transform: {function: log}
arima: {model: (1 1 1)(0 1 1)}
x11:
force:             # adds the columns `forced` and `rounded`, whose years add up to the original's
  type: regress
  lambda: 1
  round: yes
