//! The promises of `docs/reliability.md`.

mod documents;
mod extremes;
mod limits;
mod output;
