//! The programmable RPN calculator of the SDDS toolkit.
