"""This module holds a series with what its likelihood needs at any parameters: its gaps and its diffuse patterns."""

import numpy as np

from seasadj.regarima.fractional.model import FractionalAirline, presample_of
from seasadj.timeseries import Floats

_UNSEEN = 1e-9  # what is left of a pattern of length 1 at the observed dates, when it lies in the gaps alone
_NEIGHBOURS = 3  # on each side, in the mean that stands in for a gap


class FractionalSample:
    """A FractionalSample is a series under one form of the model. A gap is NaN."""

    def __init__(self, model: FractionalAirline, values: Floats) -> None:
        self.model, self.presample, self.length = model, presample_of(model), len(values)
        self.observed = ~np.isnan(values)
        self.gaps = np.flatnonzero(~self.observed)
        self.values = _with_stand_ins(values) if len(self.gaps) else values
        self.patterns, self.unseen = model.patterns(self.length), np.zeros((self.length, 0))
        if len(self.gaps):
            self._split_patterns()
        self.count: int = self.length - len(self.gaps) - self.patterns.shape[1]  # the observations in the likelihood

    def _split_patterns(self) -> None:
        """Set apart the patterns that show in the gaps alone, as when no Sunday has a value."""
        lengths = np.linalg.norm(self.patterns, axis=0)
        _, sizes, directions = np.linalg.svd(self.patterns[self.observed] / lengths, full_matrices=False)
        if not len(unseen := directions[sizes < _UNSEEN]):
            return
        from scipy.linalg import qr

        self.unseen = np.linalg.qr(self.patterns @ (unseen / lengths).T)[0]
        redundant = qr(unseen, mode="r", pivoting=True)[1][: len(unseen)]
        self.patterns = np.delete(self.patterns, redundant, axis=1)


def _with_stand_ins(values: Floats) -> Floats:
    """Fill each gap with a mean of the values around it. The likelihood does not depend on these."""
    rows = np.flatnonzero(~np.isnan(values))
    window = np.ones(2 * _NEIGHBOURS + 1)
    sums, counts = (np.convolve(x, window, "same") for x in (np.nan_to_num(values), ~np.isnan(values)))
    between = np.interp(np.arange(len(values)), rows, values[rows])
    return np.where(np.isnan(values), np.where(counts > 0, sums / np.maximum(counts, 1), between), values)
