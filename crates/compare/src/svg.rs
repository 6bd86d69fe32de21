//! SVG files as pixels, the same on every machine.

use std::sync::atomic::{AtomicBool, Ordering};

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, ImageHrefResolver, Resolvers, Tree};
use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_base::text;

use super::fonts::BundledOnly;
use super::png::{Decoded, area};

/// rrdtool gives a page's size in points, one for each pixel of its PNG.
const POINTS_PER_INCH: f32 = 72.0;

/// Parsing and drawing recurse into nested elements.
const MAX_DEPTH: u32 = 64;

/// Whether the first character is `<`, after any byte-order mark, in UTF-8 or UTF-16.
pub fn is_xml(bytes: &[u8]) -> bool {
    bytes.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'<')
}

pub fn draw(bytes: &[u8], max_pixels: u64) -> Result<Decoded> {
    let tree = parse(text::decode(bytes, None).0.trim_start())?;
    // Rounded down, as the size of a zoomed graph's PNG is.
    let [width, height] = [tree.size().width(), tree.size().height()].map(|n| (n as u32).max(1));
    area(width, height, max_pixels)?;
    let mut pixmap =
        Pixmap::new(width, height).ok_or_else(|| error!(Input: "the SVG has no area"))?;
    resvg::render(&tree, Transform::identity(), &mut pixmap.as_mut());
    let colours = pixmap.pixels().iter().map(|pixel| pixel.demultiply());
    let rgba = colours.map(|c| [c.red(), c.green(), c.blue(), c.alpha()]).collect();
    Ok(Decoded { width, height, rgba })
}

fn parse(text: &str) -> Result<Tree> {
    let has_image = AtomicBool::new(false);
    let image_href = ImageHrefResolver {
        // As in a browser's `<img>`, other files stay unread.
        resolve_string: Box::new(|_, _, _| None),
        resolve_data: Box::new(|_, _, _, _| {
            has_image.store(true, Ordering::Relaxed);
            None
        }),
    };
    let options =
        usvg::Options { dpi: POINTS_PER_INCH, max_depth: MAX_DEPTH, ..usvg::Options::default() };
    let resolvers = Resolvers { image_href, font: &BundledOnly::default() };
    let tree = Tree::from_str(text, &options, &resolvers).map_err(|error| match error {
        usvg::Error::ParsingFailed(usvg::roxmltree::Error::NodesLimitReached)
        | usvg::Error::ElementsLimitReached => {
            Error::limit("elements in an SVG", format!("{MAX_DEPTH} nested or a million"))
        }
        usvg::Error::ParsingFailed(error) => error!(Input: "damaged SVG: {error}"),
        _ => error!(Input: "damaged SVG: {error}"),
    })?;
    // Leaving it out would let a change in it pass.
    if has_image.load(Ordering::Relaxed) {
        bail!(Input: "an SVG with an embedded image cannot be compared");
    }
    Ok(tree)
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    const RED: &str = r#"<rect width="20" height="20" fill="red"/>"#;

    fn page(size: &str, body: &str) -> String {
        format!(
            "<?xml version=\"1.0\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{size}\" \
             height=\"{size}\" viewBox=\"0 0 20 20\">\n{body}</svg>\n"
        )
    }

    fn pixels(body: &str) -> Result<Vec<[u8; 4]>> {
        draw(page("20pt", body).as_bytes(), 400).map(|picture| picture.rgba)
    }

    #[test]
    fn a_point_is_a_pixel_however_the_file_was_saved() {
        let text = page("20pt", &format!("<!-- größe -->{RED}"));
        let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let latin1 = text.chars().map(|c| c as u8).collect();
        for bytes in [format!("\n{text}").into_bytes(), marked.into_bytes(), utf16, latin1] {
            assert!(is_xml(&bytes));
            assert_eq!(draw(&bytes, 400).unwrap().rgba, [[255, 0, 0, 255]; 400]);
        }
    }

    #[test]
    fn a_fractional_size_is_rounded_down() {
        let width = |size| draw(page(size, RED).as_bytes(), 400).unwrap().width;
        assert_eq!(["19.9pt", "19pt", "0.4pt"].map(width), [19, 19, 1]);
    }

    #[test]
    fn text_is_drawn_in_any_family() {
        let text = |family, word| {
            pixels(&format!(r#"<text y="15" font-family="{family}">{word}</text>"#)).unwrap()
        };
        assert_ne!(text("Unheard Of", "up"), text("Unheard Of", "on"));
        assert_eq!(text("DejaVu Sans Mono", "up"), text("monospace", "up"));
    }

    #[test]
    fn other_files_are_not_read() {
        let mut other = tempfile::Builder::new().suffix(".svg").tempfile().unwrap();
        other.write_all(page("20", RED).as_bytes()).unwrap();
        let path = other.path().display();
        let image = format!(r#"<image href="{path}" width="20" height="20"/>"#);
        assert_eq!(pixels(&image).unwrap(), [[0; 4]; 400]);

        let entity = format!(r#"<!DOCTYPE svg [<!ENTITY e SYSTEM "{path}">]><svg>&e;</svg>"#);
        assert!(parse(&entity).unwrap_err().to_string().starts_with("damaged SVG"));
    }

    #[test]
    fn what_cannot_be_drawn_is_an_error() {
        let nested = format!("{}{RED}{}", "<g>".repeat(50_000), "</g>".repeat(50_000));
        for (body, message) in [
            (r#"<image href="data:image/png;base64,AAAA"/>"#, "an SVG with an embedded image"),
            ("<g>", "damaged SVG: expected 'g' tag"),
            (&nested, "over the limit of 64 nested"),
        ] {
            let error = pixels(body).unwrap_err().to_string();
            assert!(error.starts_with(message), "{error}");
        }
        let enormous = draw(page("1e9", RED).as_bytes(), 400).err().unwrap();
        assert!(enormous.to_string().starts_with("over the limit of 400 pixels"));
    }
}
