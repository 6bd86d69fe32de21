//! The arguments that name data: `net.rrd`, `net.rrd:in,out`, `sys.rrd:load:yaxis=2`.

use rrdgraph_base::ending;
use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_engine::syntax::is_element;
use rrdgraph_rrd::request::listing;

use crate::description::{Description, History};

const FLAGS: [(&str, Placing); 3] =
    [(":STACK", Placing::Stacked), (":yaxis=1", Placing::Left), (":yaxis=2", Placing::Right)];

/// A data file, and what is wanted of it.
#[derive(Debug, Clone, PartialEq)]
pub struct Pick {
    pub file: String,
    /// One name, or several with commas between. Nothing stands for all.
    pub columns: Option<String>,
    pub placing: Placing,
}

/// Where the user wants an input, said with the flags of an element.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Placing {
    Free,
    Stacked,
    Left,
    Right,
}

/// A file that has been looked into, and those of its columns that were asked for.
pub struct Input {
    pub(crate) file: String,
    pub(crate) description: Description,
    /// Nothing if the whole file was.
    pub(crate) picked: Option<Vec<usize>>,
    pub(crate) placing: Placing,
}

impl Pick {
    pub fn whole(file: impl Into<String>) -> Self {
        Self { file: file.into(), columns: None, placing: Placing::Free }
    }

    /// What an argument names, if that is data: it is no element of rrdtool's, and begins with a
    /// file that `exists` or is named as data. Both a file and a column may have a colon in their
    /// names, so the longest file wins.
    pub fn of(argument: &str, exists: impl Fn(&str) -> bool) -> Option<Self> {
        const MOST_COLONS: usize = 4;
        if is_element(argument) {
            return None;
        }
        let strip = |(flag, placing)| Some((argument.strip_suffix(flag)?, placing));
        let (rest, placing) =
            FLAGS.into_iter().find_map(strip).unwrap_or((argument, Placing::Free));
        let is_file = |&end: &usize| match &rest[..end] {
            file if file.contains(':') => exists(file),
            file => ending::is_rrd(file) || ending::is_csv(file) || file == "-" || exists(file),
        };
        let colons = rest.rmatch_indices(':').take(MOST_COLONS).map(|(at, _)| at);
        let end = [rest.len()].into_iter().chain(colons).find(is_file)?;
        Some(Self {
            file: rest[..end].to_owned(),
            columns: rest.get(end + 1..).map(str::to_owned),
            placing,
        })
    }

    /// Points at it, if the error is about one of the names in it.
    pub fn blame(&self, error: Error) -> Error {
        if error.position().is_some() { error.within(&self.word()) } else { error }
    }

    /// The argument that [`Self::of`] reads as this.
    pub fn word(&self) -> String {
        let columns =
            self.columns.as_ref().map(|columns| format!(":{columns}")).unwrap_or_default();
        let flag =
            FLAGS.iter().find(|(_, placing)| *placing == self.placing).map_or("", |(flag, _)| flag);
        format!("{}{columns}{flag}", self.file)
    }
}

impl Input {
    pub fn new(pick: Pick, description: Description) -> Result<Self> {
        let picked = pick.columns.as_ref().map(|wanted| places(&description, &pick.file, wanted));
        let picked = picked.transpose().map_err(|error| error.within(&pick.word()))?;
        Ok(Self { file: pick.file, description, picked, placing: pick.placing })
    }
}

/// The columns that `in` or `in,out` names.
fn places(description: &Description, file: &str, wanted: &str) -> Result<Vec<usize>> {
    let columns = &description.columns;
    let place = |name: &str| {
        let exact = columns.iter().position(|column| column.name == name);
        exact.or_else(|| columns.iter().position(|column| column.answers_to(name)))
    };
    if wanted.is_empty() {
        bail!("a source's name is missing after '{file}:'");
    }
    if let History::Points { .. } = description.history {
        // A table is described with only those.
        return Ok((0..columns.len()).collect());
    }
    let missing = |name: &str| {
        let names: Vec<_> = columns.iter().map(|column| &column.name).collect();
        error!(NotFound: "No DS called '{name}' in '{file}'")
            .at(name, 0..name.len())
            .suggest(name, &names)
            .hint(format!("its data sources are {}", listing(&names)))
    };
    match place(wanted) {
        Some(place) => Ok(vec![place]),
        None => wanted.split(',').map(|name| place(name).ok_or_else(|| missing(name))).collect(),
    }
}
