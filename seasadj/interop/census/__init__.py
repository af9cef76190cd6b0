"""This package writes the files of the Census Bureau's X-13ARIMA-SEATS."""
