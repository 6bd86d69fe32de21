//! Automatic graphs, CSV files and `inspect`.
