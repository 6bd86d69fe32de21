//! Where series come from.
