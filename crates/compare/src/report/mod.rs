//! One web page, needing no other file, that shows every pair that differs.

use std::cmp::Reverse;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use super::comparison::{Comparison, Difference};
use super::pairs::{Outcome, Verdict};
use super::picture::Picture;
use super::summary;

/// The expected picture, the actual one and the difference, as far as they exist, as `data:` URLs.
///
/// They hold the pixels that were compared, so nothing in an SVG reaches the browser.
#[derive(Default)]
pub struct Views([Option<String>; 3]);

impl Views {
    pub fn new(pictures: &[Option<Picture>; 2], comparison: Option<&Comparison>) -> Self {
        let marks = comparison.and_then(|comparison| comparison.marks().ok());
        let url = |picture: &Picture| {
            format!("data:image/png;base64,{}", BASE64_STANDARD.encode(picture.to_png()))
        };
        Self([&pictures[0], &pictures[1], &marks].map(|picture| picture.as_ref().map(url)))
    }
}

/// `views` has an item for each outcome.
pub fn page(outcomes: &[Outcome], views: Vec<Views>) -> String {
    let mut shown: Vec<_> = outcomes.iter().zip(views).collect();
    shown.retain(|(outcome, _)| !matches!(outcome.verdict, Verdict::Same(_)));
    shown.sort_by_key(|(outcome, _)| Reverse(severity(&outcome.verdict)));
    let entry = |(outcome, views): (&Outcome, Views)| {
        let mut entry = outcome.to_json();
        entry["views"] = views.0.into();
        entry
    };
    let pictures: Value = shown.into_iter().map(entry).collect();
    let data = json!({ "totals": summary::totals(outcomes), "pictures": pictures });
    format!(
        include_str!("page.html"),
        style = include_str!("page.css"),
        script = include_str!("page.js"),
        // Without a `<`, no file name can end the element that holds the data.
        data = data.to_string().replace('<', "\\u003c"),
    )
}

fn severity(verdict: &Verdict) -> (u8, u64, u8) {
    match *verdict {
        Verdict::Trouble(_) => (5, 0, 0),
        Verdict::Missing => (4, 0, 0),
        Verdict::Different(Difference::Size { .. }) => (3, 0, 0),
        Verdict::Different(Difference::Pixels { count, total, largest_error, .. }) => {
            (2, (count << 32) / total, largest_error)
        }
        Verdict::Extra => (1, 0, 0),
        Verdict::Same(_) => (0, 0, 0),
    }
}
