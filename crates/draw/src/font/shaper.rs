//! From the characters of one run to its glyphs: kerning, ligatures, marks and joining.

use std::ops::Range;
use std::sync::Arc;

use harfrust::font::Blob;
use harfrust::{Buffer, BufferFlags, ClusterLevel, Direction, Feature, Language, Script, Tag};
use harfrust::{ShapeOptions, ShapePlan, ShaperFont};

use super::cache::Cache;
use super::region::Region;

/// A stretch of a line in one script and direction. The rest of the line is its context.
#[derive(Debug, Clone)]
pub struct TextSegment<'a> {
    pub line: &'a str,
    pub range: Range<usize>,
    pub properties: SegmentProperties,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SegmentProperties {
    /// An ISO 15924 tag.
    pub script: u32,
    pub right_to_left: bool,
    pub ligatures: bool,
    /// A CJK face may hold the shapes of other regions than its own.
    pub region: Option<Region>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shaped {
    /// 0 if the face lacks the character.
    pub id: u16,
    /// Where in the line the characters of this glyph start.
    pub cluster: usize,
    pub advance: i64,
    /// To the right, and downward.
    pub offset: (i64, i64),
}

pub(super) struct Shaper {
    font: harfrust::Font,
    plans: Cache<SegmentProperties, Arc<ShapePlan>>,
}

impl Shaper {
    const PLANS: usize = 32;

    pub fn new(bytes: Blob, index: u32) -> Option<Self> {
        Some(Self { font: harfrust::Font::new(bytes, index)?, plans: Cache::holding(Self::PLANS) })
    }

    pub fn shape(&self, segment: &TextSegment, em: i64) -> Vec<Shaped> {
        let properties = segment.properties;
        let features = properties.features();
        let plan = self.plans.get(&properties, || {
            let language = properties.language();
            ShapePlan::new(
                &self.font,
                properties.direction(),
                properties.script(),
                language.as_ref(),
                &features,
            )
            .into()
        });
        let font = ShaperFont::new(&self.font).with_scale(em as i32);
        let options = ShapeOptions::new().plan(Some(&plan)).features(&features);
        let mut buffer = segment.buffer();
        if harfrust::shape(&font, &mut buffer, options).is_err() {
            return Vec::new();
        }
        let glyphs = buffer.glyph_infos().iter().zip(buffer.glyph_positions());
        glyphs
            .map(|(glyph, position)| Shaped {
                id: u16::try_from(glyph.glyph_id).unwrap_or(0),
                cluster: glyph.cluster as usize,
                advance: position.x_advance.into(),
                offset: (position.x_offset.into(), -i64::from(position.y_offset)),
            })
            .collect()
    }
}

impl TextSegment<'_> {
    fn buffer(&self) -> Buffer {
        let Range { start, end } = self.range;
        let mut buffer = Buffer::new();
        for (at, c) in self.line[start..end].char_indices() {
            buffer.push(c.into(), (start + at) as u32);
        }
        buffer.set_pre_context(&self.line[..start]);
        buffer.set_post_context(&self.line[end..]);
        buffer.set_direction(self.properties.direction());
        buffer.set_script(self.properties.script());
        buffer.set_cluster_level(ClusterLevel::MonotoneCharacters);
        buffer.set_flags(BufferFlags::BEGINNING_OF_TEXT | BufferFlags::END_OF_TEXT);
        buffer
    }
}

impl SegmentProperties {
    fn direction(self) -> Direction {
        if self.right_to_left { Direction::RightToLeft } else { Direction::LeftToRight }
    }

    fn script(self) -> Option<Script> {
        Script::from_iso15924_tag(Tag::from_u32(self.script))
    }

    fn language(self) -> Option<Language> {
        self.region?.language().parse().ok()
    }

    fn features(self) -> Vec<Feature> {
        let off = if self.ligatures { &[][..] } else { &[b"liga", b"clig", b"dlig", b"hlig"] };
        off.iter().map(|tag| Feature::new(Tag::new(tag), 0, ..)).collect()
    }
}
