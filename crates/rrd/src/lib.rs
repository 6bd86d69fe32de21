//! The RRD file format, over bytes.
//!
//! An RRD is a dump of C structures: a header, and then one ring of rows for each archive. Byte
//! order, word size and padding are those of the machine that wrote it, and all are read here.
//!
//! The bytes come from an [`Origin`]: a slice in memory, a mapped file or positioned reads.
//! [`Header::read`] checks that the file is as long as it claims, and all else follows from that
//! header: a typed [`Summary`], and the [`Archive`]s, whose [`Rows`] are read a piece at a time.
//! [`text`] prints them as rrdtool's `info`, `fetch` and `dump` do.
//!
//! A [`Request`] names some data sources, a consolidation function and a range, and is answered
//! with [`Fetched`] rows.

#![forbid(unsafe_code)]
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod archive;
mod cf;
mod formula;
mod header;
mod layout;
mod origin;
pub mod request;
mod rows;
mod sections;
mod summary;
pub mod text;

pub use archive::{Archive, choose, finer};
pub use cf::Cf;
pub use header::Header;
pub use origin::Origin;
pub use request::{Fetched, Request};
pub use rows::{Cell, Rows};
pub use sections::{MAGIC, lookalike};
pub use summary::{ArchiveSummary, DataSource, SourceType, Summary};
