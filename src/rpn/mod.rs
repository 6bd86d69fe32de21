//! CDEF expressions and VDEF functions.
