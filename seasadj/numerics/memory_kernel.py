"""This module gives the kernels their work space, at a fraction of the cost of numpy arrays."""

import cython
from cython.cimports.libc.stdlib import free, malloc
from cython.cimports.seasadj.numerics.lanes import LaneArray, Lanes
from cython.cimports.seasadj.numerics.sanitiser import forbid

ALIGNMENT = cython.declare(cython.Py_ssize_t, 32)


class Arena:
    """An Arena hands out arrays, not yet set, that live as long as it does.

    `make checked` guards both ends of each, so take one for each purpose rather than parts of a large one.
    """

    def __cinit__(self) -> None:
        self.latest = cython.NULL

    def __dealloc__(self) -> None:
        while self.latest:
            block = self.latest
            self.latest = cython.cast(cython.pp_void, block[0])
            free(block)

    def take(self, size: cython.Py_ssize_t) -> cython.p_void:
        """Return `size` bytes that start at a multiple of ALIGNMENT."""
        block = cython.cast(cython.pp_void, malloc(size + 2 * ALIGNMENT))
        if not block:
            raise MemoryError
        block[0] = self.latest  # each block starts with a link to the one before
        self.latest = block
        link = cython.cast(cython.p_char, block)
        offset: cython.Py_ssize_t = 2 * ALIGNMENT - cython.cast(cython.size_t, link) % ALIGNMENT
        forbid(block + 1, offset - cython.sizeof(cython.p_void))
        forbid(link + offset + size, 2 * ALIGNMENT - offset)
        return link + offset

    def doubles(self, count: cython.Py_ssize_t) -> cython.p_double:
        return cython.cast(cython.p_double, self.take(count * cython.sizeof(cython.double)))

    def indices(self, count: cython.Py_ssize_t) -> cython.p_Py_ssize_t:
        return cython.cast(cython.p_Py_ssize_t, self.take(count * cython.sizeof(cython.Py_ssize_t)))

    def lanes(self, count: cython.Py_ssize_t) -> LaneArray:
        return cython.cast(LaneArray, self.take(count * cython.sizeof(Lanes)))
