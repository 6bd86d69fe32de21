//! `--lazy`: whether the picture that is there will do.

use std::fs::{self, File};
use std::io::Read;

use rrdgraph_base::raw;
use rrdgraph_draw::render::Format;
use rrdgraph_engine::script::Script;

use crate::context::unix_time;

/// The size of a picture that is to be kept; only that of a PNG is known.
pub fn kept_size(script: &Script, file: &str, format: Format) -> Option<(i64, i64)> {
    if !script.options.lazy || file == "-" {
        return None;
    }
    let path = raw::path(file);
    let metadata = fs::metadata(&path).ok().filter(|metadata| metadata.is_file())?;
    let age = script.clock.now - unix_time(metadata.modified().ok()?);
    let file = File::open(&path).ok().filter(|_| age <= script.seconds_per_pixel())?;
    if format == Format::Png { png_size(file) } else { Some((0, 0)) }
}

fn png_size(file: impl Read) -> Option<(i64, i64)> {
    const HEADER_BYTES: u64 = 33;
    let mut header = Vec::new();
    file.take(HEADER_BYTES).read_to_end(&mut header).ok()?;
    let mut decoder = png::Decoder::new(std::io::Cursor::new(header));
    let (width, height) = decoder.read_header_info().ok()?.size();
    Some((width.into(), height.into()))
}
