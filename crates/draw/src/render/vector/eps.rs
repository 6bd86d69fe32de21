//! Encapsulated PostScript, level 3, in 7-bit text.

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;

use super::{
    code::Code,
    deflate,
    flatten::{self, Backgrounds},
    marks,
    operators::{Page, rgb},
    page_size,
    type3::Font,
};
use crate::render::units::Bounds;
use crate::scene::{Item, Rect, Scene};

/// PDF's operators, and three more: `sh` takes two colours, `g` shows a glyph, `im` an image.
const PROLOG: &str = "\
/rrdgraph 32 dict def rrdgraph begin
/m {moveto} bind def /l {lineto} bind def /c {curveto} bind def /h {closepath} bind def
/f {fill} bind def /S {stroke} bind def /W {clip} bind def /n {newpath} bind def
/q {gsave} bind def /Q {grestore} bind def /cm {6 array astore concat} bind def
/rg {setrgbcolor} bind def /RG {setrgbcolor} bind def /w {setlinewidth} bind def
/J {setlinecap} bind def /j {setlinejoin} bind def /d {setdash} bind def
/g {moveto glyphshow newpath} bind def
/sh {/to exch def /from exch def
 << /ShadingType 2 /ColorSpace /DeviceRGB /Coords [0 0 1 0] /Extend [true true]
 /Function << /FunctionType 2 /Domain [0 1] /N 1 /C0 from /C1 to >> >> shfill} bind def
/im {/rows exch def /columns exch def /text currentfile /ASCII85Decode filter def
 columns rows 8 [columns 0 0 rows 0 0] text /FlateDecode filter false 3 colorimage
 text flushfile} bind def
end
";

pub fn encode(scene: &Scene, limits: &Limits) -> Result<Vec<u8>> {
    let mut writer = Writer { page: Page::new(scene), font: Font::new() };
    let mut backgrounds = Backgrounds::new(scene.zoom);
    let mut painted = 0;
    for group in scene.items.chunk_by(|_, next| !matches!(next, Item::Clip(_))) {
        painted += group.len();
        match group[0] {
            Item::Clip(Some(clip)) if marks(group).any(|item| flatten::is_translucent(&item)) => {
                writer.page.clip(Some(clip));
                writer.image(scene, &scene.items[..painted], clip, limits)?;
                let texts = group.iter().filter(|item| matches!(item, Item::Glyphs(..)));
                texts.for_each(|item| writer.paint(&backgrounds.flatten(item)));
            }
            Item::Clip(Some(_)) => {
                marks(group).try_for_each(|item| limits.check().map(|()| writer.paint(&item)))?;
            }
            _ => marks(group).for_each(|item| writer.paint(&backgrounds.flatten(&item))),
        }
    }
    Ok(writer.finish(page_size(scene)))
}

struct Writer {
    page: Page,
    font: Font,
}

impl Writer {
    /// Paints an item as if it were opaque.
    fn paint(&mut self, item: &Item) {
        match item {
            Item::Fill(fill) => self.page.fill(fill),
            Item::Stroke(stroke) => self.page.stroke(stroke),
            Item::Ticks(ticks) => ticks.strokes().for_each(|stroke| self.page.stroke(&stroke)),
            Item::Gradient(gradient) => self.page.gradient(gradient, |code| {
                let (from, to) = (rgb(gradient.from.1), rgb(gradient.to.1));
                code.put("[").numbers(from).put("] [").numbers(to).put("] sh\n");
            }),
            Item::Glyphs(run, color) => self.font.show(run, self.page.fill_color(*color)),
            Item::Clip(clip) => self.page.clip(*clip),
        }
    }

    /// Paints the part of `items` that lies within `clip` as one image.
    fn image(&mut self, scene: &Scene, items: &[Item], clip: Rect, limits: &Limits) -> Result<()> {
        let (pixmap, zoom) = flatten::image(scene, items, limits)?;
        let (width, height) = (pixmap.width(), pixmap.height());
        let part = Bounds::from_layout(clip, zoom).intersection(Bounds::of_picture(width, height));
        if part.is_empty() {
            return Ok(());
        }
        let (columns, rows) = (part.columns(), part.rows());
        let mut samples = Vec::with_capacity(3 * columns.len() * rows.len());
        for row in pixmap.pixels().chunks_exact(width as usize).take(rows.end).skip(rows.start) {
            samples
                .extend(row[columns.clone()].iter().flat_map(|p| [p.red(), p.green(), p.blue()]));
        }
        let matrix = [columns.len(), 0, 0, rows.len(), columns.start, rows.start];
        let code = &mut self.page.code;
        code.put("q ").numbers(matrix.map(|pixels| pixels as f64 / zoom * scene.zoom)).put(" cm ");
        code.integer(columns.len()).put(" ").integer(rows.len()).put(" im\n");
        ascii85(code, &deflate(&samples));
        code.put("Q\n");
        Ok(())
    }

    fn finish(self, size: [f64; 2]) -> Vec<u8> {
        let mut code = Code::new(1.0);
        code.put("%!PS-Adobe-3.0 EPSF-3.0\n%%Creator: rrdgraph\n%%LanguageLevel: 3\n");
        code.put("%%BoundingBox: 0 0 ").numbers(size.map(f64::ceil));
        code.put("\n%%HiResBoundingBox: 0 0 ").numbers(size);
        code.put("\n%%DocumentData: Clean7Bit\n%%Pages: 1\n%%EndComments\n");
        code.put("%%BeginProlog\n").put(PROLOG).put("%%EndProlog\n");
        self.font.define(code.put("%%Page: 1 1\nsave rrdgraph begin\n"));
        code.put("0 0 ").numbers(size).put(" rectclip\n");
        code.bytes.extend(self.page.finish());
        code.put("end restore showpage\n%%EOF\n");
        code.bytes
    }
}

/// Each line starts with a space, so that none can pass for a `%%` comment.
fn ascii85(code: &mut Code, bytes: &[u8]) {
    for line in bytes.chunks(60) {
        code.put(" ");
        for group in line.chunks(4) {
            let word = (0..4)
                .fold(0, |word, index| word << 8 | u32::from(*group.get(index).unwrap_or(&0)));
            let digits = [4, 3, 2, 1, 0].map(|place| b'!' + (word / 85u32.pow(place) % 85) as u8);
            code.bytes.extend_from_slice(&digits[..=group.len()]);
        }
        code.put("\n");
    }
    code.put("~>\n");
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ascii85_shortens_its_last_group() {
        let mut code = Code::new(1.0);
        ascii85(&mut code, b"Man sure.");
        assert_eq!(code.bytes, b" 9jqo^F*2M7/c\n~>\n");
    }
}
