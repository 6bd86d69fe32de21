//! The finished script.

use std::ops::Deref;

use rrdgraph_base::error::Error;
use rrdgraph_base::options::point_at;
use rrdgraph_base::time::{Span, Spec};

use super::draft::Draft;
use super::element::{self, Element};
use super::options::Format;
use crate::chart::LabelFormat;

#[derive(Debug)]
pub struct Script {
    pub(super) draft: Draft,
    pub span: Span,
    pub elements: Vec<Element>,
    /// The name of each DEF and CDEF, by its index.
    pub series_names: Vec<String>,
    /// The name of each single value, by its index.
    pub value_names: Vec<String>,
    /// Of the left axis and of the right one.
    pub label_formats: [LabelFormat; 2],
    /// For errors to point at: each element as it was typed, if it was.
    pub(super) typed: Vec<Option<String>>,
}

/// A script has all that its draft had, and none of it can change any more.
impl Deref for Script {
    type Target = Draft;

    fn deref(&self) -> &Draft {
        &self.draft
    }
}

impl Script {
    /// Points an error at the element with this index.
    pub fn blame(&self, element: usize, error: Error) -> Error {
        match &self.typed[element] {
            Some(argument) => blame(error, argument, self.output.as_deref()),
            None => error,
        }
    }

    /// Whether it calls for a picture.
    pub fn draws(&self) -> bool {
        self.elements.iter().any(Element::draws)
    }

    /// The resolution that is asked of every DEF.
    pub fn step(&self) -> i64 {
        let options = &self.options;
        let is_whole = options.all_rows || (options.spreadsheet && options.max_rows.is_none());
        options.step.unwrap_or(0).max(if is_whole { 0 } else { self.seconds_per_pixel() })
    }

    /// Whether an export of series that are measured has their own rows, and no even ones.
    pub fn lists_own_rows(&self) -> bool {
        let options = &self.options;
        let is_whole =
            options.all_rows || options.spreadsheet || matches!(self.format(), Format::Picture(_));
        is_whole && options.step.or(options.max_rows).is_none() && options.per.is_none()
    }

    pub fn seconds_per_pixel(&self) -> i64 {
        (self.span.end - self.span.start) / self.options.width()
    }

    /// Whether the same command would read another range a while later.
    pub fn follows_clock(&self) -> bool {
        let options = &self.options;
        let has_both_ends = options.start.is_some() && options.end.is_some();
        let of_defs = self.elements.iter().filter_map(|element| match element {
            Element::Def(def) => Some(def.range.iter().flatten()),
            _ => None,
        });
        let moves = options.range().iter().chain(of_defs.flatten()).any(Spec::follows_clock)
            || options.period.as_ref().is_some_and(|it| it.follows_clock && !has_both_ends);
        moves && options.now.is_none()
    }

    /// The same script with another height, which no data depends on.
    pub fn set_height(&mut self, height: i64) {
        self.draft.options.height = Some(height);
    }

    /// The same script, magnified by another factor.
    pub fn set_zoom(&mut self, zoom: f64) {
        self.draft.options.zoom = Some(zoom);
    }
}

/// Points at an argument, and names the slips that it shows signs of.
pub fn blame(error: Error, argument: &str, output: Option<&str>) -> Error {
    let error = point_at(error, argument);
    match output.filter(|file| element::begins_like_one(file)) {
        Some(file) => error.hint(format!(
            "'{file}' was taken for the output file; name that first, as in out.png"
        )),
        None => error,
    }
}
