//! The picture that stands in for a graph that failed, since an `<img>` shows no other answer.

use rrdgraph_base::error::Result;
use rrdgraph_draw::font::Fonts;
use rrdgraph_draw::like::Like;
use rrdgraph_draw::scene::{Color, Fill, Item, Scene, point};
use rrdgraph_draw::text::{self, Font, Style};

use crate::Settings;
use rrdgraph_engine::chart::{Extent, TextFonts, prose};

const MARGIN: i64 = 8;

/// Whose fault a failure is.
#[derive(Debug, Clone, Copy)]
pub enum Placard<'a> {
    /// With the message.
    UserError(&'a str),
    SystemError,
}

impl Placard<'_> {
    /// In Byblos's words and colours, and as large as `w` and `h` say.
    pub fn draw(self, settings: &Settings, fonts: &Fonts) -> Result<Scene> {
        let (message, ink, paper) = match self {
            Self::UserError(message) => (format!("USER ERROR: {message}"), 0x000000FF, 0xFFCF00FF),
            Self::SystemError => ("SYSTEM ERROR".to_owned(), 0xFFFFFFFF, 0xF82000FF),
        };
        let [width, height] = [settings.width, settings.height]
            .map(|(Extent::Plot(pixels) | Extent::Picture(pixels))| pixels);
        let font = Font { description: TextFonts::DEFAULT_FAMILY.to_owned(), points: 10.0 };
        let lay_out = |line: &str| text::lay_out(fonts, line, Style::new(&font), 1.0);
        let leading = lay_out("0")?.height().max(1);
        let columns = (width - 2 * MARGIN) / prose::character_width(&font, fonts)?;
        let rows = (height - 2 * MARGIN) / leading;

        let (right, bottom) = (width as f64, height as f64);
        let corners = [(0.0, 0.0), (right, 0.0), (right, bottom), (0.0, bottom)];
        let points = corners.map(|(x, y)| point(x, y)).into();
        let mut items = vec![Item::Fill(Fill { points, color: Color::hex(paper) })];
        for (row, line) in (0..).zip(prose::wrap(&message, columns as usize, rows as usize)) {
            let anchor = point(MARGIN as f64, (MARGIN + row * leading) as f64);
            lay_out(&line)?.paint(anchor, point(0.0, 0.0), 0.0, Color::hex(ink), &mut items);
        }
        let like = Like::default();
        Ok(Scene { width: right, height: bottom, zoom: 1.0, antialias: true, like, items })
    }
}
