//! Comparing pictures by their pixels, for golden-image tests.
//!
//! ```
//! use rrdgraph_compare::{Comparison, Options, Picture};
//!
//! let square = |fill: &str| {
//!     let svg = format!(
//!         r#"<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8">
//!              <rect x="2" y="3" width="4" height="4" fill="{fill}"/></svg>"#
//!     );
//!     Picture::decode(svg.as_bytes())
//! };
//! let (expected, actual) = (square("#000000")?, square("#000003")?);
//!
//! let exact = Comparison::new(&expected, &actual, &Options::default());
//! assert_eq!(exact.to_string(), "16 pixels differ (25%), by up to 3, in 2,3,4,4");
//!
//! let lenient = Options { tolerance: 3, ..Options::default() };
//! assert!(Comparison::new(&expected, &actual, &lenient).passes());
//! # Ok::<(), rrdgraph_base::error::Error>(())
//! ```

#![forbid(unsafe_code)]
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod comparison;
mod fonts;
mod options;
pub mod pairs;
mod picture;
mod png;
pub mod report;
pub mod summary;
mod svg;

pub use comparison::{Comparison, Difference};
pub use options::{Allowance, Options, Region};
pub use picture::Picture;
