//! The names and the decimal mark of a language.
