series: {file: ../data.csv, column: construction, decimals: 1}
transform: {function: auto}
outlier:
automdl:
x11:
