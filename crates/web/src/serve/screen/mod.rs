//! The routes of the page: what its screen shows, and the same to take away.
//!
//! The page sends what a graph is of, and the [`Screen`] that it is on. Only here do the two become
//! a [`command`] or a [`query`]. Sent the same parameters, [`share`] writes that very command as
//! links and as lines for a shell, so nothing that is taken away can differ from what was seen.

mod command;
pub mod query;
mod share;
pub mod typed;
mod words;

use rrdgraph_base::error::Error;
use rrdgraph_base::keyword;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::time::Span;
use rrdgraph_engine::chart::Theme;
use serde_json::json;

use super::form::Form;
use super::problem::Problem;
use super::reply::Reply;
use super::{App, view};
use command::GraphCommand;
use query::Query;

/// What all graphs of a page share, and the room that one of them has.
pub struct Screen {
    zone: Option<String>,
    theme: Option<Theme>,
    /// The page's present. It stands still unless the page is live, so that all requests agree.
    now: Option<i64>,
    /// Without one, each graph has its own.
    range: Option<Range>,
    /// Of the whole picture, in the page's pixels.
    width: u32,
    plot_height: u32,
    /// The screen's pixels to one of the page's.
    density: f64,
}

#[derive(Clone, Copy)]
enum Range {
    /// So many seconds up to the present.
    Last(i64),
    Fixed(Span),
}

pub fn graph(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    let (screen, visit) = (Screen::of(form)?, app.served.current().confinement.visit(limits));
    let drawn =
        GraphCommand::with(app, form, &screen, &visit, |it| it.draw(&screen, &visit.context))?;
    Ok(Reply::json(&drawn))
}

pub fn query(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    let text = form.required("q")?;
    Ok(Reply::json(&Query::new(&text, &Screen::of(form)?)?.draw(app, limits)?))
}

pub fn share(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    let (screen, visit) = (Screen::of(form)?, app.served.current().confinement.visit(limits));
    let (machine, name) = (share::Machine::of(app), form.get("name"));
    let portable = match form.get("q") {
        Some(text) => Query::new(&text, &screen)?.share(form.get("prometheus")),
        None => GraphCommand::with(app, form, &screen, &visit, |it| it.share(&machine, &visit))?,
    };
    Ok(Reply::json(&portable.written(&machine, name.as_deref())))
}

pub fn spell(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    let (screen, visit) = (Screen::of(form)?, app.served.current().confinement.visit(limits));
    let text = GraphCommand::with(app, form, &screen, &visit, |it| it.spelled_out(&visit.context))?;
    Ok(Reply::json(&json!({ "text": text })))
}

impl Screen {
    fn of(form: &Form) -> Result<Self, Problem> {
        /// The end of the year 9999.
        const LATEST: i64 = 253_402_300_799;
        /// What is taken away has a command in ten forms.
        const MOST_BYTES: usize = 256 << 10;
        if form.0.len() > MOST_BYTES {
            return Err(Error::limit("bytes in a request of the page", MOST_BYTES).into());
        }
        let time = |name| form.number(name, 0..=LATEST);
        let range = match (time("from")?, time("to")?, form.number("last", 1..=LATEST)?) {
            (None, None, last) => last.map(Range::Last),
            (Some(start), Some(end), None) => Some(Range::Fixed(Span { start, end })),
            _ => return Err(Problem::usage("give both 'from' and 'to', or else 'last'")),
        };
        let theme = |name: String| {
            let found = keyword::find(&Theme::NAMES, &name);
            found.ok_or_else(|| Problem::usage("'theme' must be light, dark or classic"))
        };
        Ok(Self {
            zone: form.get("zone"),
            theme: form.get("theme").map(theme).transpose()?,
            now: time("now")?,
            range,
            width: form.number("width", 20..=8000)?.unwrap_or(800),
            plot_height: form.number("plot_height", 10..=view::TALL)?.unwrap_or(240),
            density: form.number("density", 0.1..=8.0)?.unwrap_or(1.0),
        })
    }
}
