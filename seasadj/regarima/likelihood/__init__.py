"""This package is RegARIMA's core: the exact likelihood, its maximisation, forecasts and the outlier scan."""
