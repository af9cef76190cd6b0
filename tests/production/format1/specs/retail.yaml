series: {file: ../data.csv, column: retail}
transform: {function: log}
calendar: {country: US}
regression: {variables: [workdays, 'easter[8]']}
arima: {model: (0 1 1)(0 1 1)}
x11:
