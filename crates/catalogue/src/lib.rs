//! What data files hold, and the automatic graphs of them.
//!
//! A [`Pick`] is an argument that names data. With the [`Description`] of a file, which the [`Host`]
//! supplies, it is an [`Input`], whose columns each have a meaning by the `conventions` of their collector.
//! Each column that is shown is a `trace`. `group` makes graphs of those, `fleet` ranks and sums many,
//! `range` chooses the times, `design` how to show it all, and `elements` adds that to a script.
//! [`choose`] strings these together, and `survey` looks at the values where one of them needs to. An
//! option is chosen only where the user has given none.

#![forbid(unsafe_code)]
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod choice;
mod conventions;
mod description;
mod design;
mod elements;
mod fleet;
mod group;
mod hosts;
mod input;
mod meaning;
mod quantity;
mod range;
mod statistics;
mod survey;
#[cfg(test)]
mod tests;
mod trace;

pub use choice::{Choice, Found, choose, table};
pub use conventions::{Papers, Shelf};
pub use description::{Archive, Column, Description, History, stale_after};
pub use hosts::{Catalogue, GraphEntry, HostEntry};
pub use input::{Input, Origin, Pick, Placing, is_pattern, name_hosts};
pub use meaning::Rank;
pub use survey::Host;
