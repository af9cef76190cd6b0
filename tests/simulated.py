"""Series whose truth is known."""

import numpy as np

from seasadj.timeseries import Period, Series


def airline_series(seed, length=144, frequency=12, start=2000, deviation=0.01):
    """The exponential of an airline process with a seasonal pattern to start from."""
    rng = np.random.default_rng(seed)
    shocks = rng.normal(0, deviation, length + frequency + 1)
    moving = np.convolve(shocks, np.convolve([1, -0.4], [1, *[0] * (frequency - 1), -0.6]), "valid")
    yearly = moving.cumsum()
    logs = np.resize(rng.normal(0, 0.1, frequency), length)
    for season in range(frequency):
        logs[season::frequency] += yearly[season::frequency].cumsum()
    return Series(Period.of(start, 1, frequency), 100 * np.exp(logs))
