//! The glyphs of one face that a PDF uses, and the text that they stand for.

use std::{collections::BTreeMap, sync::Arc};

use pdf_writer::{
    Filter, Finish, Name, Pdf, Rect, Ref, Str,
    types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap},
};
use rrdgraph_base::error::{Result, error};
use skrifa::{
    FontRef, GlyphId, MetadataProvider,
    instance::{LocationRef, Size},
    string::StringId,
};
use subsetter::GlyphRemapper;

use super::deflate;
use crate::font::{Face, Glyph};

/// PDF measures glyphs in thousandths of the em.
const EM: f32 = 1000.0;

const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

pub struct Subset {
    face: Arc<Face>,
    /// A glyph's number in the subset is also its character code.
    codes: GlyphRemapper,
    characters: BTreeMap<u16, Character>,
}

struct Character {
    advance: f32,
    text: String,
}

impl Subset {
    pub fn new(face: Arc<Face>) -> Self {
        Self { face, codes: GlyphRemapper::new(), characters: BTreeMap::new() }
    }

    /// Returns the glyph's code, and its advance in ems.
    pub fn add(&mut self, glyph: &Glyph) -> (u16, f64) {
        let code = self.codes.remap(glyph.id);
        let character = self.characters.entry(code).or_insert_with(|| Character {
            advance: advance(&self.face, glyph.id).unwrap_or_default(),
            text: String::new(),
        });
        if character.text.is_empty() {
            character.text.push_str(glyph.text);
        }
        (code, f64::from(character.advance / EM))
    }

    pub fn embed(&self, pdf: &mut Pdf, ids: &mut Ref) -> Result<Ref> {
        let font = open(&self.face).ok_or_else(|| error!("cannot read a font to embed it"))?;
        let name = self.name(&font);
        let program = subsetter::subset(self.face.bytes(), self.face.index(), &self.codes)
            .map_err(|cause| error!("cannot embed the font {name}: {cause}"))?;
        let is_cff = program.starts_with(b"OTTO");
        let name = Name(name.as_bytes());
        let [id, glyphs, descriptor, file, texts] = [(); 5].map(|()| ids.bump());

        let mut composite = pdf.type0_font(id);
        composite.base_font(name).encoding_predefined(Name(b"Identity-H"));
        composite.descendant_font(glyphs).to_unicode(texts);
        composite.finish();

        let mut cid_font = pdf.cid_font(glyphs);
        cid_font.subtype(if is_cff { CidFontType::Type0 } else { CidFontType::Type2 });
        cid_font.base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
        if !is_cff {
            cid_font.cid_to_gid_map_predefined(Name(b"Identity"));
        }
        let advance = |code| self.characters.get(&code).map_or(0.0, |character| character.advance);
        cid_font.widths().consecutive(0, (0..self.codes.num_gids()).map(advance));
        cid_font.finish();

        let mut description = pdf.font_descriptor(descriptor);
        describe(description.name(name), &font);
        if is_cff {
            description.font_file3(file)
        } else {
            description.font_file2(file)
        };
        description.finish();

        let packed = deflate(&program);
        let mut stream = pdf.stream(file, &packed);
        stream.filter(Filter::FlateDecode);
        if is_cff {
            stream.pair(Name(b"Subtype"), Name(b"OpenType"));
        } else {
            stream.pair(Name(b"Length1"), program.len() as i32);
        }
        stream.finish();

        pdf.stream(texts, &self.texts());
        Ok(id)
    }

    /// The face's name, after the six capitals that tell one subset of it from another.
    fn name(&self, font: &FontRef) -> String {
        const TAGS: u64 = 26u64.pow(6);
        let sum =
            self.codes.remapped_gids().fold(0, |sum, id| (sum * 65_537 + u64::from(id)) % TAGS);
        let tag = (0..6).map(|place| char::from(b'A' + (sum / 26u64.pow(place) % 26) as u8));
        let name = font.localized_strings(StringId::POSTSCRIPT_NAME).english_or_first();
        let name = name.iter().flat_map(|name| name.chars()).filter(char::is_ascii_graphic);
        tag.chain(['+']).chain(name.take(63)).collect()
    }

    fn texts(&self) -> Vec<u8> {
        let mut map = UnicodeCmap::new(Name(b"Text"), IDENTITY);
        for (&code, Character { text, .. }) in &self.characters {
            if !text.is_empty() {
                // A map's entry may have 512 bytes.
                map.pair_with_multiple(code, text.chars().take(128));
            }
        }
        map.finish().into_vec()
    }
}

pub fn open(face: &Face) -> Option<FontRef<'_>> {
    FontRef::from_index(face.bytes(), face.index()).ok()
}

fn advance(face: &Face, id: u16) -> Option<f32> {
    open(face)?
        .glyph_metrics(Size::new(EM), LocationRef::default())
        .advance_width(GlyphId::from(id))
}

fn describe(descriptor: &mut pdf_writer::writers::FontDescriptor, font: &FontRef) {
    /// Required, but read only when the font is not embedded.
    const STEM_WIDTH: f32 = 80.0;
    let metrics = font.metrics(Size::new(EM), LocationRef::default());
    let bounds = metrics.bounds.unwrap_or_default();
    descriptor
        .flags(FontFlags::SYMBOLIC)
        .bbox(Rect::new(bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max))
        .italic_angle(metrics.italic_angle)
        .ascent(metrics.ascent)
        .descent(metrics.descent)
        .cap_height(metrics.cap_height.unwrap_or(metrics.ascent))
        .stem_v(STEM_WIDTH);
}
