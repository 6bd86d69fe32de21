//! rrdgraph on the web: a server with its page, and static sites.
//!
//! Both see one folder through a confinement, and draw with the pipeline that commands use.

#![forbid(unsafe_code)]
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod overview;
pub mod serve;
pub mod site;
