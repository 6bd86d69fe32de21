//! Pixels as a PNG file: RGB if all are opaque, as rrdtool writes them, and else RGBA.
//!
//! Graphs are flat colours that repeat exactly, so [`rows`] are not filtered. They are compressed here:
//! the [`matcher`] finds repeats a pixel at a time, where zlib looks at every byte, and [`deflate`]
//! writes them in [`huffman`] codes. `benches/deflate.rs` holds that against zlib-rs.

mod bits;
mod blocks;
mod deflate;
mod huffman;
mod matcher;
mod rows;
mod token;

pub use self::{deflate::compress as deflate, rows::Scanlines};

use png::{BitDepth, ColorType, Encoder, EncodingError, chunk};
use tiny_skia::Pixmap;

use rrdgraph_base::error::{Result, error};

/// The background for viewers to show through a transparent picture, in 16 bits a channel.
const WHITE: [u8; 6] = [0, 255, 0, 255, 0, 255];

pub fn encode(pixmap: Pixmap) -> Result<Vec<u8>> {
    write(pixmap).map_err(|cause| error!(Internal: "cannot encode the PNG: {cause}"))
}

fn write(pixmap: Pixmap) -> Result<Vec<u8>, EncodingError> {
    let (width, height) = (pixmap.width(), pixmap.height());
    let lines = rows::scanlines(pixmap.take(), width as usize);
    let color = if lines.depth == 3 { ColorType::Rgb } else { ColorType::Rgba };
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
        for (width, height) in small.chain([(497, 400), (12_000, 4), (32_000, 5), (900, 1500)]) {
            let mut pixels = repetitive_pixels(width * height, &mut rng);
            let colors: Vec<u8> = pixels.iter().flat_map(|pixel| &pixel[..3]).copied().collect();
            assert!(round_trip(pixels.as_flattened(), width) == (ColorType::Rgb, colors));
            pixels[0] = [0; 4];
            let bytes = pixels.into_flattened();
            assert!(round_trip(&bytes, width) == (ColorType::Rgba, bytes), "{width} by {height}");
        }
    }
}
