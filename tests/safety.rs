//! The promises of `docs/reliability.md`.

#[allow(dead_code)]
#[path = "cli/sandbox.rs"]
mod sandbox;

mod safety {
    mod documents;
    mod extremes;
    mod limits;
    mod output;
}
