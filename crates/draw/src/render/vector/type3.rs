//! One PostScript font that holds the glyphs in use, of all faces. They are not hinted, as in PDF.

use skrifa::{
    GlyphId, MetadataProvider,
    instance::{LocationRef, Size},
    outline::OutlinePen,
};

use super::{code::Code, interner::Interner, subset};
use crate::font::{Face, GlyphRun};

/// DejaVu's own units, in which its outlines have short numbers.
const EM: f32 = 2048.0;

const START: &str = "\
/RrdgraphGlyphs << /FontType 3 /FontMatrix [1 2048 div 0 0 1 2048 div 0 0] /FontBBox [0 0 0 0]
/Encoding [256 {/.notdef} repeat]
/BuildGlyph {exch /CharProcs get exch get exec} bind
/BuildChar {pop pop 0 0 setcharwidth} bind
/CharProcs 1 dict dup begin /.notdef {0 0 setcharwidth} def
";

pub struct Font {
    procedures: Interner<(u64, u16), Vec<u8>>,
}

impl Font {
    pub fn new() -> Self {
        Self { procedures: Interner::new() }
    }

    pub fn show(&mut self, run: &GlyphRun, code: &mut Code) {
        // A matrix without an inverse is an error.
        let em = run.em().max(0.01);
        let (sin, cos) = run.degrees().to_radians().sin_cos();
        let matrix = [cos, -sin, -sin, -cos, 0.0, 0.0].map(|entry| entry * em);
        code.put("/RrdgraphGlyphs [").numbers(matrix).put("] selectfont\n");
        for glyph in run.glyphs() {
            let (face, (x, y)) = (run.face(), glyph.origin);
            let number =
                self.procedures.number((face.key(), glyph.id), || procedure(face, glyph.id));
            code.put("/g").integer(number).put(" ").numbers([x, y]).put(" g\n");
        }
    }

    pub fn define(&self, code: &mut Code) {
        code.put(START);
        for (number, procedure) in self.procedures.entries.iter().enumerate() {
            code.put("/g").integer(number).put(" {").bytes.extend_from_slice(procedure);
            code.put("} def\n");
        }
        code.put("end >> definefont pop\n");
    }
}

/// A glyph that cannot be read is blank, as in the other formats.
fn procedure(face: &Face, id: u16) -> Vec<u8> {
    let mut writer = GlyphWriter { code: Code::new(1.0), at: [0.0; 2], extent: [0.0; 4] };
    let glyph = subset::open(face).and_then(|font| font.outline_glyphs().get(GlyphId::from(id)));
    let drawn = glyph
        .and_then(|glyph| glyph.draw((Size::new(EM), LocationRef::default()), &mut writer).ok());
    let mut code = Code::new(1.0);
    code.put("0 0 ").numbers(writer.extent.map(f64::from)).put(" setcachedevice\n");
    if drawn.is_some() {
        code.bytes.append(&mut writer.code.put("f").bytes);
    }
    code.bytes
}

struct GlyphWriter {
    code: Code,
    at: [f32; 2],
    extent: [f32; 4],
}

impl GlyphWriter {
    fn step(&mut self, points: &[[f32; 2]], operator: &str) {
        for &[x, y] in points {
            let [left, bottom, right, top] = self.extent;
            self.extent = [left.min(x), bottom.min(y), right.max(x), top.max(y)];
            self.at = [x, y];
            self.code.numbers([x, y].map(|value| value.round().into())).put(" ");
        }
        self.code.put(operator).put("\n");
    }
}

impl OutlinePen for GlyphWriter {
    fn move_to(&mut self, x: f32, y: f32) {
        self.step(&[[x, y]], "m");
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.step(&[[x, y]], "l");
    }

    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        let pulled = |[x, y]: [f32; 2]| [(x + 2.0 * control_x) / 3.0, (y + 2.0 * control_y) / 3.0];
        self.step(&[pulled(self.at), pulled([x, y]), [x, y]], "c");
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.step(&[[x1, y1], [x2, y2], [x, y]], "c");
    }

    fn close(&mut self) {
        self.step(&[], "h");
    }
}
