# The windows of a moving holiday under the airline model, and then the ARIMA order.
# For China, write `country: CN` and `springfestival`.
series:
  file: ../../sample_data/au_cafe_turnover.csv
  span: [1990.01, ~]
transform: {function: log}
calendar:
  country: AU
  moving:
    goodfriday: {}  # by its name in the `holidays` package
regression:
  variables: [td, goodfriday.before, goodfriday.after]
arima: {model: (0 1 1)(0 1 1)}
search:
  steps:
    - calendar.moving.goodfriday.before: 3..30/3
      calendar.moving.goodfriday.after: 3..30/3
    - arima.model: (0..2 1 0..2)(0..1 1 0..1)
x11:
