"""This package is the regression with extended airline errors, whose periods may be several and fractional.

It works on plain arrays. `model.py` has the polynomials, `likelihood.py` the exact likelihood at given parameters,
and `estimation.py`, `outliers.py` and `forecast.py` build on that.
"""
