//! PNG files of any kind in, and plain RGBA out.

use std::io::Cursor;

use png::{BitDepth, ColorType, Decoder, DecodingError, Encoder, Transformations};
use rrdgraph_base::error::{Error, Result, error};

pub struct Decoded {
    pub width: u32,
    pub height: u32,
    pub rgba: Vec<[u8; 4]>,
}

/// The number of pixels in a picture, if it is at most `most`.
pub fn area(width: u32, height: u32, most: u64) -> Result<usize> {
    match u64::from(width) * u64::from(height) {
        area if area <= most => Ok(area as usize),
        _ => Err(Error::limit(&format!("pixels in a picture, at {width}x{height}"), most)),
    }
}

pub fn decode(bytes: &[u8], max_pixels: u64) -> Result<Decoded> {
    let mut decoder = Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(Transformations::ALPHA | Transformations::STRIP_16);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let (width, height) = decoder.read_header_info().map_err(damaged)?.size();
    let area = area(width, height, max_pixels)?;

    let mut reader = decoder.read_info().map_err(damaged)?;
    let mut rgba = vec![[0; 4]; area];
    let frame = reader.next_frame(rgba.as_flattened_mut()).map_err(damaged)?;
    reader.finish().map_err(damaged)?;
    if frame.color_type == ColorType::GrayscaleAlpha {
        // Backwards, as the pairs of grey and alpha fill the first half of the same buffer.
        for index in (0..area).rev() {
            let [grey, alpha] = [0, 1].map(|channel| rgba.as_flattened()[2 * index + channel]);
            rgba[index] = [grey, grey, grey, alpha];
        }
    }
    Ok(Decoded { width, height, rgba })
}

fn damaged(error: DecodingError) -> Error {
    match error {
        DecodingError::IoError(_) => error!(Input: "damaged PNG: the file is cut short"),
        _ => error!(Input: "damaged PNG: {error}"),
    }
}

pub fn encode(width: u32, height: u32, rgba: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = Encoder::new(&mut bytes, width, height);
    encoder.set_color(ColorType::Rgba);
    encoder.set_depth(BitDepth::Eight);
    let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(rgba));
    written.expect("a picture has as many pixels as its size says");
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;

    fn saved(colour: ColorType, depth: BitDepth, transparent: &[u8], data: &[u8]) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut encoder = Encoder::new(&mut bytes, 3, 1);
        encoder.set_color(colour);
        encoder.set_depth(depth);
        if colour == ColorType::Indexed {
            encoder.set_palette(&[0, 0, 0, 85, 85, 85, 255, 255, 255]);
        }
        if !transparent.is_empty() {
            encoder.set_trns(transparent);
        }
        encoder.write_header().unwrap().write_image_data(data).unwrap();
        bytes
    }

    #[test]
    fn every_colour_type_and_depth_decodes_alike() {
        use {BitDepth::*, ColorType::*};
        let expected = [[0, 0, 0, 0], [85, 85, 85, 255], [255; 4]];
        let kinds: [(_, &[u8], &[u8]); 4] = [
            (Grayscale, &[0; 2], &[0, 85, 255]),
            (GrayscaleAlpha, &[], &[0, 0, 85, 255, 255, 255]),
            (Rgb, &[0; 6], &[0, 0, 0, 85, 85, 85, 255, 255, 255]),
            (Rgba, &[], expected.as_flattened()),
        ];
        let mut files = vec![
            saved(Grayscale, Two, &[0; 2], &[0b00_01_11_00]),
            saved(Indexed, Four, &[0], &[0x01, 0x20]),
        ];
        for (colour, transparent, data) in kinds {
            let wide: Vec<u8> = data.iter().flat_map(|&byte| [byte; 2]).collect();
            files.push(saved(colour, Eight, transparent, data));
            files.push(saved(colour, Sixteen, transparent, &wide));
        }
        for (number, file) in files.iter().enumerate() {
            assert_eq!(decode(file, 3).unwrap().rgba, expected, "file {number}");
        }
        let opaque = decode(&saved(Grayscale, One, &[], &[0b0100_0000]), 3).unwrap();
        assert_eq!(opaque.rgba, [[0, 0, 0, 255], [255; 4], [0, 0, 0, 255]]);
    }

    #[test]
    fn interlaced_pixels_find_their_places() {
        use base64::prelude::{BASE64_STANDARD, Engine};
        // 3x3, with the greys 0 to 8.
        let file = "iVBORw0KGgoAAAANSUhEUgAAAAMAAAADCAAAAAEERNr1AAAAF0lEQVR4nGNg\
                    YGBiYONgYGRgZ2BmYQUAAOsAJfp3+GUAAAAASUVORK5CYII=";
        let picture = decode(&BASE64_STANDARD.decode(file).unwrap(), 9).unwrap();
        assert_eq!(picture.rgba, Vec::from_iter((0..9).map(|grey| [grey, grey, grey, 255])));
    }

    #[test]
    fn any_cut_or_flipped_byte_is_an_error() {
        let file = encode(2, 2, &[7; 16]);
        for at in 0..file.len() {
            let mut flipped = file.clone();
            flipped[at] ^= 0x10;
            assert!(decode(&file[..at], 4).is_err() && decode(&flipped, 4).is_err(), "byte {at}");
        }
    }

    #[test]
    fn a_large_picture_is_refused_by_its_header() {
        let error = decode(&encode(2, 2, &[7; 16])[..33], 3).err().unwrap();
        assert_eq!(error.to_string(), "over the limit of 3 pixels in a picture, at 2x2");
    }
}
