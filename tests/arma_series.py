"""Short quarterly ARMA series, whose roots near 1 bring out the rules of automatic modelling."""

import numpy as np

from seasadj.timeseries import Period, Series

AR, MA = (0.0, 0.5, 0.8, 0.9, 0.95, 1.0), (-0.4, 0.0, 0.4, 0.8, 0.95)


def arma_series(seed, length=80):
    """A (1 0 1)(1 0 1) process whose coefficients the seed draws too. Every third series has a drift."""
    rng = np.random.RandomState(seed)  # its stream is the same in every version of NumPy
    values = rng.normal(size=length + 40)
    for lag in (1, 4):
        ar, ma = rng.choice(AR), rng.choice(MA)
        values[lag:] = values[lag:] - ma * values[:-lag]
        for t in range(lag, len(values)):
            values[t] += ar * values[t - lag]
    drift = 0.3 * np.arange(length) * (seed % 3 == 0)
    return Series(Period.of(2000, 1, 4), (100 + values[40:] + drift).round(3))
