//! Pixels as a PNG file: RGB if all are opaque, as rrdtool writes them, and else RGBA.

use png::{BitDepth, ColorType, DeflateCompression, Encoder, EncodingError, Filter, chunk};
use tiny_skia::Pixmap;

use crate::error::{Result, error};

/// Graphs are flat colours that repeat exactly, so filters and higher levels gain little.
const LEVEL: u8 = 3;

/// The background for viewers to show through a transparent picture, in 16 bits a channel.
const WHITE: [u8; 6] = [0, 255, 0, 255, 0, 255];

pub fn encode(pixmap: Pixmap) -> Result<Vec<u8>> {
    write(pixmap).map_err(|cause| error!("cannot encode the PNG: {cause}"))
}

fn write(pixmap: Pixmap) -> Result<Vec<u8>, EncodingError> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, pixmap.width(), pixmap.height());
    let mut bytes = pixmap.take();
    if is_opaque(&bytes) {
        drop_alpha(&mut bytes);
        encoder.set_color(ColorType::Rgb);
    } else {
        bytes.as_chunks_mut().0.iter_mut().for_each(unpremultiply);
        encoder.set_color(ColorType::Rgba);
    }
    encoder.set_depth(BitDepth::Eight);
    encoder.set_deflate_compression(DeflateCompression::Level(LEVEL));
    encoder.set_filter(Filter::NoFilter);
    let mut writer = encoder.write_header()?;
    writer.write_chunk(chunk::bKGD, &WHITE)?;
    writer.write_image_data(&bytes)?;
    writer.finish()?;
    Ok(file)
}

fn is_opaque(bytes: &[u8]) -> bool {
    let common_bits =
        bytes.as_chunks().0.iter().fold(u32::MAX, |all, &p| all & u32::from_le_bytes(p));
    common_bits >> 24 == 0xff
}

/// Works in place, as fresh memory costs more in page faults than the copying does.
fn drop_alpha(bytes: &mut Vec<u8>) {
    let pixels = bytes.len() / 4;
    for index in 0..pixels {
        bytes.copy_within(4 * index..4 * index + 4, 3 * index);
    }
    bytes.truncate(3 * pixels);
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

    use tiny_skia::IntSize;

    use super::*;

    fn round_trip(premultiplied: &[u8]) -> (ColorType, Vec<u8>) {
        let size = IntSize::from_wh(premultiplied.len() as u32 / 4, 1).unwrap();
        let file = encode(Pixmap::from_vec(premultiplied.to_vec(), size).unwrap()).unwrap();
        let mut reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
        assert_eq!(reader.info().bkgd.as_deref(), Some(&WHITE[..]));
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        (reader.next_frame(&mut bytes).unwrap().color_type, bytes)
    }

    #[test]
    fn an_opaque_picture_has_no_alpha_channel() {
        let pixels: Vec<u8> = (0..37).flat_map(|n| [n, n + 50, n + 100, 255]).collect();
        let colors: Vec<u8> = (0..37).flat_map(|n| [n, n + 50, n + 100]).collect();
        assert_eq!(round_trip(&pixels), (ColorType::Rgb, colors));
    }

    #[test]
    fn other_pictures_have_straight_alpha() {
        let straight = vec![1, 2, 3, 255, 111, 86, 197, 101, 0, 0, 0, 0];
        let premultiplied = [1, 2, 3, 255, 44, 34, 78, 101, 0, 0, 0, 0];
        assert_eq!(round_trip(&premultiplied), (ColorType::Rgba, straight));
    }
}
