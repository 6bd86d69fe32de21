//! Values that are chosen by name.

use rrdgraph_base::error::{Result, error};
use rrdgraph_base::keyword;

/// The entry called `name`, or an error that offers the others.
pub fn among<T: Copy>(choices: &[(&str, T)], what: &str, name: &str) -> Result<T> {
    keyword::choose(choices, name, || error!("unknown {what} '{name}'"))
}
