"""The compiled core of RegARIMA: the exact likelihood, its maximisation, forecasts and the outlier scan."""
