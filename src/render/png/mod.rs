//! Pixels as a PNG file: RGB if all are opaque, as rrdtool writes them, and else RGBA.
//!
//! Graphs are flat colours that repeat exactly, so rows are not filtered. They are compressed here
//! because zlib, which looks for repeats at every byte, is slower and makes larger files.

mod deflate;
mod huffman;
mod matcher;

use png::{BitDepth, ColorType, Encoder, EncodingError, chunk};
use tiny_skia::Pixmap;

use self::matcher::Scanlines;
use crate::error::{Result, error};

/// The background for viewers to show through a transparent picture, in 16 bits a channel.
const WHITE: [u8; 6] = [0, 255, 0, 255, 0, 255];

const NO_FILTER: u8 = 0;

pub fn encode(pixmap: Pixmap) -> Result<Vec<u8>> {
    write(pixmap).map_err(|cause| error!("cannot encode the PNG: {cause}"))
}

fn write(pixmap: Pixmap) -> Result<Vec<u8>, EncodingError> {
    let (width, height) = (pixmap.width(), pixmap.height());
    let bytes = pixmap.take();
    let (color, lines) = if is_opaque(&bytes) {
        (ColorType::Rgb, rgb_lines(bytes, width as usize))
    } else {
        (ColorType::Rgba, rgba_lines(bytes, width as usize))
    };
    let data = deflate::compress(&lines);
    let mut file = Vec::with_capacity(data.len() + 128);
    let mut encoder = Encoder::new(&mut file, width, height);
    encoder.set_color(color);
    encoder.set_depth(BitDepth::Eight);
    let mut writer = encoder.write_header()?;
    writer.write_chunk(chunk::bKGD, &WHITE)?;
    writer.write_chunk(chunk::IDAT, &data)?;
    writer.finish()?;
    Ok(file)
}

fn is_opaque(bytes: &[u8]) -> bool {
    let common_bits =
        bytes.as_chunks().0.iter().fold(u32::MAX, |all, &p| all & u32::from_le_bytes(p));
    common_bits >> 24 == 0xff
}

/// Works in place, as fresh memory costs more in page faults than the copying does.
fn rgb_lines(mut bytes: Vec<u8>, width: usize) -> Scanlines {
    let (height, stride) = (bytes.len() / (4 * width), 1 + 3 * width);
    let mut line = vec![NO_FILTER; stride];
    for y in 0..height {
        drop_alpha(&bytes[4 * width * y..][..4 * width], &mut line[1..]);
        bytes[stride * y..][..stride].copy_from_slice(&line);
    }
    bytes.truncate(stride * height);
    Scanlines { bytes, depth: 3, stride }
}

/// Moves four pixels at a time, as three words.
fn drop_alpha(rgba: &[u8], rgb: &mut [u8]) {
    let ((fours, rest), (packed, packed_rest)) =
        (rgba.as_chunks::<16>(), rgb.as_chunks_mut::<12>());
    for (four, packed) in fours.iter().zip(packed) {
        let four = u128::from_le_bytes(*four);
        let color = |index: u32| (four >> (32 * index) & 0xff_ffff) << (24 * index);
        packed.copy_from_slice(&(color(0) | color(1) | color(2) | color(3)).to_le_bytes()[..12]);
    }
    for (pixel, packed) in rest.chunks(4).zip(packed_rest.chunks_mut(3)) {
        packed.copy_from_slice(&pixel[..3]);
    }
}

fn rgba_lines(mut bytes: Vec<u8>, width: usize) -> Scanlines {
    let (height, stride) = (bytes.len() / (4 * width), 1 + 4 * width);
    bytes.as_chunks_mut().0.iter_mut().for_each(unpremultiply);
    bytes.reserve_exact(height);
    bytes.resize(stride * height, 0);
    for y in (0..height).rev() {
        bytes.copy_within(4 * width * y..4 * width * (y + 1), stride * y + 1);
        bytes[stride * y] = NO_FILTER;
    }
    Scanlines { bytes, depth: 4, stride }
}

fn unpremultiply(pixel: &mut [u8; 4]) {
    let alpha = u32::from(pixel[3]);
    if alpha != 0 && alpha != 255 {
        for channel in &mut pixel[..3] {
            *channel = ((255 * u32::from(*channel) + alpha / 2) / alpha) as u8;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use proptest::{
        prelude::Rng,
        test_runner::{RngAlgorithm, TestRng},
    };
    use tiny_skia::IntSize;

    use super::*;

    fn round_trip(premultiplied: &[u8], width: usize) -> (ColorType, Vec<u8>) {
        let size =
            IntSize::from_wh(width as u32, (premultiplied.len() / 4 / width) as u32).unwrap();
        let file = encode(Pixmap::from_vec(premultiplied.to_vec(), size).unwrap()).unwrap();
        let mut options = png::DecodeOptions::default();
        options.set_ignore_adler32(false);
        let mut reader =
            png::Decoder::new_with_options(Cursor::new(file), options).read_info().unwrap();
        assert_eq!(reader.info().bkgd.as_deref(), Some(&WHITE[..]));
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        (reader.next_frame(&mut bytes).unwrap().color_type, bytes)
    }

    #[test]
    fn a_translucent_picture_has_straight_alpha() {
        let straight = vec![1, 2, 3, 255, 111, 86, 197, 101, 0, 0, 0, 0];
        let premultiplied = [1, 2, 3, 255, 44, 34, 78, 101, 0, 0, 0, 0];
        assert_eq!(round_trip(&premultiplied, 3), (ColorType::Rgba, straight));
    }

    /// Runs of pixels, each new or copied from any distance.
    fn repetitive_pixels(count: usize, rng: &mut TestRng) -> Vec<[u8; 4]> {
        let mut pixels = Vec::new();
        while pixels.len() < count {
            let mut scaled = |most| 1 + ((rng.next_u32() as usize % most) >> (rng.next_u32() % 12));
            let (length, distance) = (scaled(300), scaled(20_000));
            let fresh = (rng.next_u32() & rng.next_u32() | 0xff00_0000).to_le_bytes();
            pixels.push(fresh);
            for _ in 1..length {
                pixels.push(pixels[pixels.len().saturating_sub(distance)]);
            }
        }
        pixels.truncate(count);
        pixels
    }

    #[test]
    fn any_picture_is_read_back_unchanged() {
        let mut rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
        let small = (1..12).flat_map(|width| [1, 2, 7, 300].map(|height| (width, height)));
        for (width, height) in small.chain([(497, 400), (12_000, 4)]) {
            let mut pixels = repetitive_pixels(width * height, &mut rng);
            let colors: Vec<u8> = pixels.iter().flat_map(|pixel| &pixel[..3]).copied().collect();
            assert!(round_trip(pixels.as_flattened(), width) == (ColorType::Rgb, colors));
            pixels[0] = [0; 4];
            let bytes = pixels.into_flattened();
            assert!(round_trip(&bytes, width) == (ColorType::Rgba, bytes), "{width} by {height}");
        }
    }
}
