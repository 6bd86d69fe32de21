//! Encapsulated PostScript, level 3, in 7-bit text. Its one font holds the glyphs that are used.

use super::{
    code::Code,
    deflate,
    flatten::{self, Backgrounds},
    marks,
    operators::{Page, rgb},
    page_size,
    table::Table,
};
use crate::{
    error::Result,
    font::{GlyphKey, GlyphRun, Segment},
    render::units::Bounds,
    scene::{Color, Item, Rect, Scene},
};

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

const FONT_START: &str = "\
/RrdgraphGlyphs << /FontType 3 /FontMatrix [1 0 0 1 0 0] /FontBBox [0 0 0 0]
/Encoding [256 {/.notdef} repeat]
/BuildGlyph {exch /CharProcs get exch get exec} bind
/BuildChar {pop pop 0 0 setcharwidth} bind
/CharProcs 1 dict dup begin /.notdef {0 0 setcharwidth} def
";

pub fn encode(scene: &Scene) -> Result<Vec<u8>> {
    let mut writer = Writer { page: Page::new(scene), glyphs: Table::new() };
    let mut backgrounds = Backgrounds::new(scene.zoom);
    let mut painted = 0;
    for group in scene.items.chunk_by(|_, next| !matches!(next, Item::Clip(_))) {
        painted += group.len();
        match group[0] {
            Item::Clip(Some(clip)) if marks(group).any(|item| flatten::is_translucent(&item)) => {
                writer.page.clip(Some(clip));
                writer.image(scene, &scene.items[..painted], clip)?;
                let texts = group.iter().filter(|item| matches!(item, Item::Glyphs(..)));
                texts.for_each(|item| writer.paint(&backgrounds.flatten(item)));
            }
            Item::Clip(Some(_)) => marks(group).for_each(|item| writer.paint(&item)),
            _ => marks(group).for_each(|item| writer.paint(&backgrounds.flatten(&item))),
        }
    }
    Ok(writer.finish(page_size(scene)))
}

struct Writer {
    page: Page,
    glyphs: Table<GlyphKey, Vec<Segment>>,
}

impl Writer {
    /// Paints an item as if it were opaque.
    fn paint(&mut self, item: &Item) {
        match item {
            Item::Fill(fill) => self.page.fill(fill),
            Item::Stroke(stroke) => self.page.stroke(stroke),
            Item::Gradient(gradient) => self.page.gradient(gradient, |code| {
                let (from, to) = (rgb(gradient.from.1), rgb(gradient.to.1));
                code.put("[").numbers(from).put("] [").numbers(to).put("] sh\n");
            }),
            Item::Glyphs(run, color) => self.text(run, *color),
            Item::Clip(clip) => self.page.clip(*clip),
        }
    }

    fn text(&mut self, run: &GlyphRun, color: Color) {
        let code = self.page.fill_color(color);
        for glyph in run.glyphs() {
            let number = self.glyphs.number(glyph.key(), || glyph.outline());
            code.put("/g")
                .integer(number)
                .put(" ")
                .numbers([glyph.origin.0, glyph.origin.1])
                .put(" g\n");
        }
    }

    /// Paints the part of `items` that lies within `clip` as one image.
    fn image(&mut self, scene: &Scene, items: &[Item], clip: Rect) -> Result<()> {
        let (pixmap, zoom) = flatten::image(scene, items)?;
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
        code.put("%%Page: 1 1\nsave rrdgraph begin\n").put(FONT_START);
        for (number, outline) in self.glyphs.entries.iter().enumerate() {
            glyph_procedure(code.put("/g").integer(number), outline);
        }
        code.put("end >> definefont setfont\n0 0 ").numbers(size).put(" rectclip\n");
        code.bytes.extend(self.page.finish());
        code.put("end restore showpage\n%%EOF\n");
        code.bytes
    }
}

fn glyph_procedure(code: &mut Code, outline: &[Segment]) {
    let points = outline.iter().flat_map(|segment| match *segment {
        Segment::Move(a) | Segment::Line(a) => [a; 3],
        Segment::Quad(a, b) => [a, b, b],
        Segment::Cubic(a, b, c) => [a, b, c],
        Segment::Close => [(0.0, 0.0); 3],
    });
    let extent = points.fold([0.0; 4], |[left, top, right, bottom], (x, y)| {
        [x.min(left), y.min(top), x.max(right), y.max(bottom)]
    });
    code.put(" {0 0 ").numbers(extent).put(" setcachedevice\n");
    let mut pen = (0.0, 0.0);
    for &segment in outline {
        match segment {
            Segment::Move((x, y)) => code.numbers([x, y]).put(" m\n"),
            Segment::Line((x, y)) => code.numbers([x, y]).put(" l\n"),
            Segment::Quad(control, to) => {
                let toward =
                    |(x, y): (f64, f64)| ((x + 2.0 * control.0) / 3.0, (y + 2.0 * control.1) / 3.0);
                curve(code, [toward(pen), toward(to), to])
            }
            Segment::Cubic(a, b, to) => curve(code, [a, b, to]),
            Segment::Close => code.put("h\n"),
        };
        if let Segment::Move(to)
        | Segment::Line(to)
        | Segment::Quad(_, to)
        | Segment::Cubic(_, _, to) = segment
        {
            pen = to;
        }
    }
    code.put("f} def\n");
}

fn curve(code: &mut Code, points: [(f64, f64); 3]) -> &mut Code {
    code.numbers(points.into_iter().flat_map(|(x, y)| [x, y])).put(" c\n")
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
