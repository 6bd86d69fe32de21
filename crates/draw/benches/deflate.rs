//! Our deflate beside zlib-rs, on the scanlines of the golden pictures.
//!
//!     cargo bench --package rrdgraph-draw [-- FOLDER]
//!
//! Ours is worth keeping while every level of zlib-rs is much slower or makes much larger files.

#![expect(
    clippy::disallowed_methods,
    clippy::disallowed_types,
    clippy::disallowed_macros,
    reason = "it is a program"
)]

use std::hint::black_box;
use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rrdgraph_draw::render::{Scanlines, deflate};
use zlib_rs::{DeflateConfig, InflateConfig};

const ROUNDS: usize = if cfg!(debug_assertions) { 1 } else { 9 };
/// `None` is ours.
const LEVELS: [Option<i32>; 5] = [None, Some(1), Some(2), Some(3), Some(6)];

fn main() {
    let given = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let golden = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../golden");
    let pictures = pictures(&given.map_or_else(golden, PathBuf::from));
    assert!(!pictures.is_empty(), "no picture was found");

    let mut totals = [(Duration::ZERO, 0); LEVELS.len()];
    for lines in &pictures {
        for (level, (time, size)) in LEVELS.into_iter().zip(&mut totals) {
            let packed = compress(lines, level);
            assert!(inflate(&packed, lines.bytes.len()) == lines.bytes);
            *size += packed.len();
            *time += (0..ROUNDS).map(|_| timed(lines, level)).min().unwrap_or_default();
        }
    }

    println!("{} pictures, the best of {ROUNDS} rounds each", pictures.len());
    println!("{:<10} {:>9} {:>7} {:>9} {:>7}", "", "µs each", "time", "bytes", "size");
    let (count, (our_time, our_size)) = (pictures.len(), totals[0]);
    for (level, (time, size)) in LEVELS.into_iter().zip(totals) {
        let name = level.map_or("ours".into(), |level| format!("zlib-rs {level}"));
        let (micros, bytes) = (time.as_micros() / count as u128, size / count);
        let (slower, larger) = (time.div_duration_f64(our_time), size as f64 / our_size as f64);
        println!("{name:<10} {micros:>9} {slower:>6.2}x {bytes:>9} {larger:>6.2}x");
    }
}

fn timed(lines: &Scanlines, level: Option<i32>) -> Duration {
    let start = Instant::now();
    black_box(compress(black_box(lines), level));
    start.elapsed()
}

fn compress(lines: &Scanlines, level: Option<i32>) -> Vec<u8> {
    let Some(level) = level else { return deflate(lines) };
    let mut packed = vec![0; zlib_rs::compress_bound(lines.bytes.len())];
    let length =
        zlib_rs::compress_slice(&mut packed, &lines.bytes, DeflateConfig::new(level)).0.len();
    packed.truncate(length);
    packed
}

fn inflate(packed: &[u8], length: usize) -> Vec<u8> {
    zlib_rs::decompress_slice(&mut vec![0; length], packed, InflateConfig::default()).0.to_vec()
}

fn pictures(folder: &Path) -> Vec<Scanlines> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let found = paths.flat_map(|path| match path.extension() {
        _ if path.is_dir() => pictures(&path),
        Some(ending) if ending == "png" => Vec::from_iter(scanlines(&path)),
        _ => Vec::new(),
    });
    found.collect()
}

/// Unfiltered, as rrdgraph writes them.
fn scanlines(path: &Path) -> Option<Scanlines> {
    let mut decoder = png::Decoder::new(Cursor::new(std::fs::read(path).ok()?));
    decoder.set_transformations(png::Transformations::EXPAND);
    let mut reader = decoder.read_info().ok()?;
    let mut pixels = vec![0; reader.output_buffer_size()?];
    let frame = reader.next_frame(&mut pixels).ok()?;
    let depth = Some(frame.color_type.samples()).filter(|&depth| depth >= 3)?;
    let bytes = pixels.chunks(frame.line_size).flat_map(|row| [&[0], row].concat()).collect();
    Some(Scanlines { bytes, depth, stride: frame.line_size + 1 })
}
