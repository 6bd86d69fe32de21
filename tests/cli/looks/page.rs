//! A drawn graph, read back from its SVG. Lengths are pixels at zoom 1.

use std::collections::HashMap;

use roxmltree::{Document, Node};
use rrdgraph::{Context, Format, Geometry, Script};

use super::ensure;
use crate::sandbox::NOW;

pub struct Page {
    pub geometry: Geometry,
    pub texts: Vec<Text>,
    pub strokes: Vec<Stroke>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Text {
    pub words: String,
    /// Around all its glyphs.
    pub ink: Bounds,
    /// The middle of its first digit.
    pub height: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

pub struct Stroke {
    pub color: String,
    pub bounds: Bounds,
}

pub fn context(zone: &str) -> Context {
    Context::from_variables(|name| match name {
        "RRDGRAPH_NOW" => Some(NOW.to_owned()),
        "RRDGRAPH_FONTS" => Some("bundled".to_owned()),
        "TZ" => Some(zone.to_owned()),
        _ => None,
    })
}

/// Words that are parted by blanks. An underscore stands for a blank within one.
pub fn words(command: &str) -> impl Iterator<Item = String> {
    command.split_whitespace().map(|word| word.replace('_', " "))
}

impl Page {
    pub fn draw(command: &str, context: &Context) -> Self {
        // Only an interactive picture says which words its glyphs stand for.
        let arguments = words(command).chain(words("-a SVG --interactive"));
        let drawing = Script::parse(arguments, context)
            .and_then(|script| script.load()?.draw(Format::Svg))
            .unwrap_or_else(|error| panic!("{command}: {error}"));
        let svg = String::from_utf8(drawing.encode().unwrap()).unwrap();
        let (document, geometry) = (Document::parse(&svg).unwrap(), drawing.geometry());
        let page = document.root_element().attribute("viewBox").unwrap();
        let zoom = numbers(page)[2] / geometry.image_width as f64;
        let stroke = |node: Node| {
            let color = node.attribute("stroke")?.to_owned();
            Some(Stroke { color, bounds: outline(node.attribute("d")?, zoom)? })
        };
        let strokes = document.descendants().filter_map(stroke).collect();
        Self { geometry, texts: texts(&document, zoom), strokes }
    }

    pub fn plot(&self) -> Bounds {
        let area = self.geometry.plot;
        let [left, top, width, height] =
            [area.left, area.top, area.width, area.height].map(|length| length as f64);
        Bounds { left, top, right: left + width, bottom: top + height }
    }

    #[cfg(feature = "all-faces")]
    pub fn text(&self, words: &str) -> &Text {
        let found = self.texts.iter().find(|text| text.words == words);
        let all = || Vec::from_iter(self.texts.iter().map(|text| &text.words));
        found.unwrap_or_else(|| panic!("no {words:?} in {:?}", all()))
    }

    /// That a text lies inside the picture, and touches no other.
    pub fn check_room(&self, text: &Text) -> Result<(), String> {
        self.check_room_among(text, |_| true)
    }

    pub fn check_room_among(
        &self,
        text: &Text,
        counts: impl Fn(&Text) -> bool,
    ) -> Result<(), String> {
        let Bounds { left, top, right, bottom } = text.ink;
        let inside = left.min(top) >= 0.0
            && right <= self.geometry.image_width as f64
            && bottom <= self.geometry.image_height as f64;
        ensure(inside, || format!("{:?} is cut off", text.words))?;
        let mut others = self.texts.iter().filter(|other| !std::ptr::eq(*other, text));
        match others.find(|other| counts(other) && other.ink.touches(text.ink)) {
            Some(other) => Err(format!("{:?} touches {:?}", text.words, other.words)),
            None => Ok(()),
        }
    }
}

impl Bounds {
    fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    fn touches(self, other: Self) -> bool {
        self.left <= other.right
            && other.left <= self.right
            && self.top <= other.bottom
            && other.top <= self.bottom
    }
}

fn numbers(list: &str) -> Vec<f64> {
    list.split_whitespace().map(|number| number.parse().unwrap()).collect()
}

/// Around the points of a path whose commands are all absolute.
fn outline(path: &str, zoom: f64) -> Option<Bounds> {
    let (mut xs, mut ys) = (Vec::new(), Vec::new());
    for (command, list) in
        path.matches(char::is_alphabetic).zip(path[1..].split(char::is_alphabetic))
    {
        for (index, number) in numbers(list).into_iter().enumerate() {
            if command == "V" || index % 2 == 1 { &mut ys } else { &mut xs }.push(number / zoom);
        }
    }
    let ends = |all: &[f64]| [f64::min, f64::max].map(|pick| all.iter().copied().reduce(pick));
    let ([left, right], [top, bottom]) = (ends(&xs), ends(&ys));
    Some(Bounds { left: left?, top: top?, right: right?, bottom: bottom? })
}

/// Each run of glyphs is a group, and has its words in a `text` element, in the same order.
fn texts(document: &Document, zoom: f64) -> Vec<Text> {
    let named = |tag: &'static str| document.descendants().filter(move |n| n.has_tag_name(tag));
    let outlines: HashMap<_, _> = named("path")
        .filter_map(|node| Some((node.attribute("id")?, outline(node.attribute("d")?, zoom)?)))
        .collect();
    let glyph = |node: Node| {
        let own = outlines[&node.attribute(("http://www.w3.org/1999/xlink", "href")).unwrap()[1..]];
        let [x, y] = ["x", "y"].map(|name| numbers(node.attribute(name).unwrap())[0] / zoom);
        Bounds {
            left: own.left + x,
            top: own.top + y,
            right: own.right + x,
            bottom: own.bottom + y,
        }
    };
    let runs = named("g").filter(|group| group.children().any(|child| child.has_tag_name("use")));
    let words = named("text").filter_map(|node| node.text()).map(str::trim);
    let words: Vec<_> = words.filter(|words| !words.is_empty()).collect();
    assert_eq!(runs.clone().count(), words.len());
    let text = |(run, words): (Node, &str)| {
        let glyphs: Vec<_> = run.children().map(glyph).collect();
        let digit = glyphs[usize::from(words.starts_with('-') && glyphs.len() > 1)];
        let ink = glyphs.into_iter().reduce(Bounds::union).unwrap();
        Text { words: words.to_owned(), ink, height: digit.top.midpoint(digit.bottom) }
    };
    runs.zip(words).map(text).collect()
}
