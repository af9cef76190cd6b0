from math import cos as cos
from math import exp as exp
from math import fabs as fabs
from math import floor as floor
from math import isfinite as isfinite
from math import isnan as isnan
from math import lgamma as lgamma
from math import log as log
from math import log10 as log10
from math import pow as pow
from math import sin as sin
from math import sqrt as sqrt

INFINITY: float
M_PI: float
NAN: float
