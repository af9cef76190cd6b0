cdef extern from "lanes.h" nogil:
    enum: LANES
    ctypedef double Lanes
    ctypedef void Dispatched
    Lanes splat(double value)

ctypedef Lanes* LaneArray
