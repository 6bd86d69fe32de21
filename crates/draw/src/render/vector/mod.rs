//! SVG, PDF and EPS. Their pages have one point for each pixel of the PNG.
//!
//! Each format has a writer that goes through the scene's items once, and appends numbers and
//! operators to a [`code::Code`]; PDF and EPS share their [`operators`]. They differ most in text. SVG
//! defines each glyph's outline once, and uses it at each place. PDF embeds a [`subset`] of each face,
//! and EPS a [`type3`] font of the outlines. EPS has no translucency, which is [`flatten`]ed.

mod code;
pub mod eps;
mod flatten;
mod interner;
mod operators;
pub mod pdf;
mod subset;
pub mod svg;
mod type3;

use std::borrow::Cow;

use rrdgraph_base::error::{Error, Result};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::memory;
use zlib_rs::DeflateConfig;

use super::color;
use crate::scene::{Fill, Gradient, Item, Path, Point, Scene, Stroke, Ticks, point};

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
        Item::Ticks(Ticks { color, .. }) | Item::Glyphs(_, color) if color.alpha <= 0.0 => None,
        Item::Gradient(gradient) => {
            Some(plain(gradient).map_or(Cow::Borrowed(item), |fill| Cow::Owned(Item::Fill(fill))))
        }
        _ => Some(Cow::Borrowed(item)),
    })
}

/// Refuses a scene whose file would not fit in memory, and makes sure of the room for one that will.
pub fn check_size(scene: &Scene, limits: &Limits) -> Result<()> {
    const BYTES_PER_POINT: usize = 10;
    const BYTES_PER_GLYPH: usize = 50;
    const BYTES_PER_SHAPE: usize = 100;
    let bytes = |item: &Item| match item {
        Item::Fill(fill) => BYTES_PER_POINT * fill.points.len(),
        Item::Stroke(Stroke { path: Path::Round(subpaths), .. }) => {
            BYTES_PER_POINT * subpaths.iter().map(Vec::len).sum::<usize>()
        }
        Item::Ticks(ticks) => BYTES_PER_SHAPE * ticks.xs.len(),
        Item::Gradient(_) => 2 * BYTES_PER_SHAPE,
        Item::Glyphs(run, _) => BYTES_PER_GLYPH * run.glyphs().count(),
        Item::Stroke(_) | Item::Clip(_) => 0,
    };
    let total: u64 = scene.items.iter().map(|item| (BYTES_PER_SHAPE + bytes(item)) as u64).sum();
    let most = limits.memory / 2;
    if total > most as u64 {
        return Err(Error::limit("bytes in a vector picture", most).hint("a PNG takes fewer"));
    }
    // The buffer grows by doubling.
    memory::with_capacity::<u8>(2 * total as usize).map(drop)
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
