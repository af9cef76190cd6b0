# Oshima's loop: detect outliers, hold them and choose among 81 models, and go round until nothing changes.
series:
  file: ../../sample_data/uk_driver_deaths.csv
transform: {function: log}
calendar: {country: GB-ENG}
regression:
  variables: [workdays]
arima: {model: (0 1 1)(0 1 1)}  # for the first detection
outlier: {critical: 3.5}
search:
  repeat: yes
  steps:
    - arima.model: (0..2 1 0..2)(0..2 1 0..2)
x11:
