from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Vector: TypeAlias = NDArray[np.float64]
ConstVector: TypeAlias = NDArray[np.float64]
Matrix: TypeAlias = NDArray[np.float64]
ConstMatrix: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
ConstIndices: TypeAlias = NDArray[np.intp]
