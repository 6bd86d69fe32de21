//! A graph of Prometheus, as the page shows it.

use rrdgraph_base::error::Result;
use rrdgraph_base::keyword;
use rrdgraph_base::limits::Limits;
use rrdgraph_engine::chart::Theme;
use rrdgraph_stack::{Parameters, unescape};
use rrdgraph_system::command::{Verb, query};
use serde_json::Value;

use super::share::{self, Portable};
use super::typed::Typed;
use super::{Range, Screen};
use crate::serve::problem::Problem;
use crate::serve::{App, byblos};

pub struct Query<'a> {
    text: &'a str,
    own: Parameters,
    /// With the screen's zone, theme and range, and its size, on which the step depends.
    following: Parameters,
    /// The same at the screen's present.
    seen: Parameters,
    density: f64,
    is_overruled: bool,
}

impl<'a> Query<'a> {
    pub fn new(text: &'a str, screen: &Screen) -> Result<Self, Problem> {
        let own =
            read(text).map_err(|error| Problem::from(error).marked(text, |_, at| Some(at)))?;
        let (mut first, mut last) = (with("q", own.get("q")), with("look", Some("modern")));
        let ends = screen.range.map(|range| match range {
            Range::Last(seconds) => [format!("e-{seconds}s"), "now".to_owned()],
            Range::Fixed(span) => [span.start, span.end].map(|time| time.to_string()),
        });
        ["s", "e"].iter().zip(ends.iter().flatten()).for_each(|(name, end)| first.add(name, end));
        first.add("layout", "iw");
        first.add("w", &screen.width.to_string());
        first.add("h", &screen.plot_height.to_string());
        last = last.or(with("tz", screen.zone.as_deref()));
        last = last.or(with("theme", screen.theme.map(|it| keyword::name(&Theme::NAMES, &it))));
        let following = first.or(own.clone()).or(last);
        let seen =
            following.clone().or(with("now", screen.now.map(|it| it.to_string()).as_deref()));
        let has_range = ["s", "e", "period"].iter().any(|name| own.get(name).is_some());
        let is_overruled = has_range && ends.is_some();
        Ok(Self { text, own, following, seen, density: screen.density, is_overruled })
    }

    pub fn draw(&self, app: &App, limits: Limits) -> Result<Value, Problem> {
        let zoom = with("zoom", Some(&self.density.to_string()));
        let find = |expression: &str, at: std::ops::Range<usize>| {
            self.text.find(expression).map(|start| start + at.start..start + at.end)
        };
        let drawn = byblos::annotated(app, &zoom.or(in_format("png", &self.seen)), limits);
        let mut drawn = drawn.map_err(|problem| problem.marked(self.text, find))?;
        (drawn["rigid"], drawn["overruled"]) = (false.into(), self.is_overruled.into());
        Ok(drawn)
    }

    /// The server never tells where its Prometheus is, so the `address` is the viewer's.
    pub fn share(&self, address: Option<String>) -> Portable {
        let address = address.filter(|it| !it.is_empty()).unwrap_or_else(|| "ADDRESS".to_owned());
        let words = |link| vec![legible(link), "--prometheus".to_owned(), address.clone()];
        let link = |format, given| {
            let link = in_format(format, given).or(with("times", Some("extended")));
            format!("api/v1/graph?{}", link.to_query_string())
        };
        Portable {
            verb: Verb::Query,
            name: self.own.get("title").or(self.own.get("q")).unwrap_or_default().to_owned(),
            ending: self.own.get("format").unwrap_or("png").to_lowercase(),
            files: share::DOWNLOADS.map(|format| link(format, &self.seen)),
            tag: link("png", &self.following),
            seen: words(&self.seen),
            following: words(&self.following),
            own: vec![legible(&self.own)],
            text: legible(&self.own),
        }
    }
}

/// An expression, a link, or a whole `rrdgraph query` command.
fn read(text: &str) -> Result<Parameters> {
    if text.contains("rrdgraph query ") {
        let typed = Typed::read(text)?;
        if typed.verb == Some(Verb::Query) {
            return Ok(query::Arguments::parse(&typed.arguments()).into_link()?.1);
        }
    }
    let link = Parameters::parse(text);
    // `up=1` has the look of a link, but is a slip in PromQL, which Prometheus explains best.
    let is_slip = link.get("q").is_none() && !text.contains(['&', '?']);
    Ok(if is_slip { with("q", Some(text)) } else { link })
}

fn with(name: &str, value: Option<&str>) -> Parameters {
    let mut parameters = Parameters::default();
    value.into_iter().for_each(|value| parameters.add(name, value));
    parameters
}

fn in_format(format: &str, given: &Parameters) -> Parameters {
    with("format", Some(format)).or(with("interactive", Some("0"))).or(given.clone())
}

/// A link on one line as a person would type it, or only its expression if that is all it has.
pub fn legible(link: &Parameters) -> String {
    let fields = link.to_query_string();
    let is_plain = |q: &&str| !q.contains('\n') && Parameters::parse(q).get("q") == Some(q);
    if let Some(expression) = link.get("q").filter(is_plain).filter(|_| !fields.contains('&')) {
        return expression.to_owned();
    }
    let escaped = |c: char| match c {
        '%' | '&' | '+' | ';' | '\n' | '\r' => format!("%{:02X}", c as u8),
        _ => c.to_string(),
    };
    let field = |field| unescape(field).chars().map(escaped).collect::<String>();
    Vec::from_iter(fields.split('&').map(field)).join("&")
}
