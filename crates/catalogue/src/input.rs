//! The arguments that name data: `net.rrd`, `net.rrd:in,out`, `sys.rrd:load:yaxis=2`, a folder,
//! or a pattern such as `fleet/*/load/load.rrd:shortterm`.

use std::collections::HashSet;

use rrdgraph_base::ending;
use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_engine::syntax::is_element;
use rrdgraph_rrd::request::listing;

use crate::conventions::{self, Shelf};
use crate::description::{Description, History};
use crate::meaning::{Meaning, Role};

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
    /// One for each column.
    pub(crate) meanings: Vec<Meaning>,
    pub(crate) origin: Origin,
}

/// How a file came to be among the inputs.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Origin {
    Named,
    Pattern,
    Folder,
}

pub fn is_pattern(name: &str) -> bool {
    name.contains(['*', '?', '['])
}

impl Pick {
    pub fn whole(file: impl Into<String>) -> Self {
        Self { file: file.into(), columns: None, placing: Placing::Free }
    }

    /// A path as an argument, in which it is no option and no element.
    pub fn argument(path: &str) -> String {
        if path.starts_with('-') || is_element(path) {
            format!("./{path}")
        } else {
            path.to_owned()
        }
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
            file => ending::is_data(file) || file == "-" || is_pattern(file) || exists(file),
        };
        let colons = rest.rmatch_indices(':').take(MOST_COLONS).map(|(at, _)| at);
        let end = [rest.len()].into_iter().chain(colons).find(is_file)?;
        Some(Self {
            file: rest[..end].to_owned(),
            columns: rest.get(end + 1..).map(str::to_owned),
            placing,
        })
    }

    /// Points at it, if the error is about one of the names in it. rrdtool's words for a damaged file
    /// may have none.
    pub fn blame(&self, error: Error) -> Error {
        match error.position() {
            Some(_) => error.within(&self.word()),
            None if ending::is_rrd(&self.file) => error.at(&self.file, 0..self.file.len()),
            None => error,
        }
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
    /// `path` is the file's name with all the folders that may say what it is.
    pub fn new(
        pick: Pick,
        path: &str,
        origin: Origin,
        description: Description,
        shelf: &Shelf,
    ) -> Result<Self> {
        let picked = pick.columns.as_ref().map(|wanted| places(&description, &pick.file, wanted));
        let picked = picked.transpose().map_err(|error| error.within(&pick.word()))?;
        let meanings = conventions::meanings(&pick.file, path, &description, shelf);
        Ok(Self { file: pick.file, description, picked, placing: pick.placing, meanings, origin })
    }

    pub fn file(&self) -> &str {
        &self.file
    }

    /// Empty if it has none.
    pub fn host(&self) -> &str {
        self.meanings.first().map_or("", |meaning| &meaning.host)
    }

    pub fn history(&self) -> &History {
        &self.description.history
    }

    pub(crate) fn is_rrd(&self) -> bool {
        matches!(self.description.history, History::Archives { .. })
    }

    /// The places of the columns to show, when there are so many files.
    pub(crate) fn shown(&self, files: usize) -> Vec<usize> {
        if let Some(picked) = &self.picked {
            return picked.clone();
        }
        // The loss of several targets in one graph would bury their latencies.
        let is_shown = |&place: &usize| match self.meanings[place].role {
            Role::Hidden => files == 1 && self.meanings.len() == 1,
            Role::Loss(_) => files == 1 || self.origin == Origin::Folder,
            _ => true,
        };
        let mut all = Vec::from_iter((0..self.meanings.len()).filter(is_shown));
        all.sort_by_key(|&place| matches!(self.meanings[place].role, Role::Loss(_)));
        all
    }

    fn folders(&self) -> Vec<&str> {
        let folder = self.file.rsplit_once('/').map_or("", |(folder, _)| folder);
        folder.split('/').filter(|part| !matches!(*part, "" | ".")).collect()
    }
}

/// Gives a host to the files that their collector gives none: that of a folder above them if other files
/// have it, and else the folders that tell them from each other.
pub fn name_hosts(inputs: &mut [Input]) {
    let is_hostless = |input: &Input| input.meanings.first().is_some_and(|it| it.host.is_empty());
    if !inputs.iter().any(is_hostless) {
        return;
    }
    let known: HashSet<String> =
        inputs.iter().filter_map(|it| Some(it.meanings.first()?.host.clone())).collect();
    let all = Vec::from_iter(inputs.iter().map(Input::folders));
    let least = all.iter().map(Vec::len).min().unwrap_or(0);
    let above =
        (0..least).take_while(|&level| all.iter().all(|it| it[level] == all[0][level])).count();
    let below = (1..=least - above)
        .take_while(|&level| {
            all.iter().all(|it| it[it.len() - level] == all[0][all[0].len() - level])
        })
        .count();
    let words =
        |folders: &Vec<&str>| match folders.iter().rposition(|folder| known.contains(*folder)) {
            Some(at) => (folders[at].to_owned(), folders[at + 1..].join(" ")),
            None => (folders[above..folders.len() - below].join("/"), String::new()),
        };
    let words = Vec::from_iter(all.iter().map(words));
    for (input, (host, within)) in
        inputs.iter_mut().zip(words).filter(|(input, _)| is_hostless(input))
    {
        for meaning in &mut input.meanings {
            meaning.host.clone_from(&host);
            if !within.is_empty() && within != meaning.instance {
                meaning.instance = format!("{within} {}", meaning.instance);
            }
        }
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
