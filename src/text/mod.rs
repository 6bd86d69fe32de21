//! From a string to its size and its positioned glyphs.
