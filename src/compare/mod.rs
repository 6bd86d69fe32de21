//! Comparing pictures by their pixels.
