//! SVG, PDF and EPS. Their pages have one point for each pixel of the PNG.

mod code;
pub mod eps;
mod flatten;
mod operators;
pub mod pdf;
mod subset;
pub mod svg;
mod table;
mod type3;

use std::borrow::Cow;

use zlib_rs::DeflateConfig;

use super::color;
use crate::scene::{Fill, Gradient, Item, Point, Scene, point};

/// The page's width and height in points.
fn page_size(scene: &Scene) -> [f64; 2] {
    [scene.width * scene.zoom, scene.height * scene.zoom]
}

/// The items that leave a mark, with a fill for each gradient that is really one colour.
fn marks(items: &[Item]) -> impl Iterator<Item = Cow<'_, Item>> {
    let plain =
        |gradient| Some(Fill { color: color::plain(gradient)?, points: corners(gradient).into() });
    items.iter().filter_map(move |item| match item {
        Item::Fill(fill) if fill.color.alpha <= 0.0 || fill.points.len() < 3 => None,
        Item::Stroke(stroke) if stroke.color.alpha <= 0.0 || stroke.width <= 0.0 => None,
        Item::Glyphs(_, color) if color.alpha <= 0.0 => None,
        Item::Gradient(gradient) => {
            Some(plain(gradient).map_or(Cow::Borrowed(item), |fill| Cow::Owned(Item::Fill(fill))))
        }
        _ => Some(Cow::Borrowed(item)),
    })
}

fn corners(gradient: &Gradient) -> [Point; 4] {
    let [a, b] = gradient.corners;
    [a, point(b.x, a.y), b, point(a.x, b.y)]
}

fn deflate(bytes: &[u8]) -> Vec<u8> {
    let mut packed = vec![0; zlib_rs::compress_bound(bytes.len())];
    let length = zlib_rs::compress_slice(&mut packed, bytes, DeflateConfig::new(3)).0.len();
    packed.truncate(length);
    packed
}
