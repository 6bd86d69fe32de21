//! What the targets share.

use std::sync::LazyLock;

use rrdgraph_system::context::Context;
use rrdgraph_system::fuzzing;

/// The only folder that a generated command may read.
pub const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../golden/rrd");

pub static CONTEXT: LazyLock<Context> = LazyLock::new(fuzzing::context);
