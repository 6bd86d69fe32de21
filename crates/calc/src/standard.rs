//! The standard names, which `standard.rpn` defines and describes.

use super::reference::{Entry, Section};

pub const DEFINITIONS: &str = include_str!("standard.rpn");

/// The one variable of the user's that a standard function heeds.
pub const SETTING: &str = "on_div_by_zero";

pub fn is_private(name: &str) -> bool {
    name.starts_with('_')
}

pub fn sections() -> impl Iterator<Item = Section> {
    DEFINITIONS.split("\n/* # ").skip(1).map(|text| Section {
        title: text.lines().next().unwrap_or_default(),
        entries: text.lines().filter_map(entry).collect(),
    })
}

fn entry(line: &'static str) -> Option<Entry> {
    let mut fields = line.strip_prefix("/* ")?.split(" | ");
    let mut field = || fields.next();
    Some(Entry {
        name: field()?,
        effect: field()?,
        summary: field()?,
        example: field()?,
        output: field()?,
    })
}

impl Entry {
    /// How many numbers the effect says must be on the stack, at the least.
    pub(super) fn operands(&self) -> usize {
        let before = self.effect.split(' ').take_while(|&item| item != "--");
        before.filter(|&item| item != "p" && !item.contains("..")).count()
    }
}
