//! The stages of a graph, one type for each.

use std::ffi::OsStr;
use std::fmt;
use std::path::Path;

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::raw;
use rrdgraph_base::warning::Warning;
use rrdgraph_draw::render::Format;
use rrdgraph_engine::figure::{Figure, Geometry, LegendEntry};
use rrdgraph_engine::report::export::Table;
use rrdgraph_engine::report::print::{self, Dialect};
use rrdgraph_engine::script::options::Command;
use rrdgraph_engine::{data, script};

use crate::command::{self, picture};
use crate::system::context::Context;

/// What a graph is to show, checked.
pub struct Script {
    script: script::Script,
    context: Context,
}

/// A script's series and values, fetched and computed.
pub struct Dataset {
    script: Script,
    dataset: data::Dataset,
    /// For each element, its text if it prints one.
    texts: Vec<Option<String>>,
}

/// A graph that is laid out, and ready to be encoded.
#[derive(Debug)]
pub struct Drawing {
    figure: Figure,
    prints: Vec<String>,
    warnings: Vec<Warning>,
    limits: Limits,
}

impl Script {
    /// Checks the options and elements of `rrdtool graph`, without the file that comes before them.
    pub fn parse(
        arguments: impl IntoIterator<Item: AsRef<OsStr>>,
        context: &Context,
    ) -> Result<Self> {
        let arguments =
            ["-".to_owned()].into_iter().chain(arguments.into_iter().map(raw::decode_os));
        Self::of_words(&arguments.collect::<Vec<_>>(), context.clone())
    }

    /// The first word stands for the file.
    pub(super) fn of_words(words: &[String], context: Context) -> Result<Self> {
        Ok(Self { script: command::parse(Command::Graph, words, &context)?, context })
    }

    /// Fetches and computes the data.
    pub fn load(self) -> Result<Dataset> {
        let Self { script, context } = &self;
        let mut dataset = command::load(script, context)?;
        if let Some(fault) = dataset.fault.take() {
            return Err(fault);
        }
        let texts = print::texts(script, &dataset, Dialect::default())?;
        Ok(Dataset { script: self, dataset, texts })
    }
}

impl Dataset {
    /// The text of each PRINT.
    pub fn prints(&self) -> Vec<String> {
        let lines = print::lines(&self.script.script, &self.texts);
        lines.map(|line| raw::readable(line).into_owned()).collect()
    }

    /// What the user should know, such as that a coarser archive had to do.
    pub fn warnings(&self) -> Vec<Warning> {
        command::warnings(&self.script.script, &self.dataset)
    }

    /// The rows of each line, area and XPORT.
    pub fn table(&self) -> Result<Table> {
        Table::new(&self.script.script, &self.dataset, true)
    }

    /// Lays the graph out. The format matters already, as only some have pixels to snap lines to.
    pub fn draw(&self, format: Format) -> Result<Drawing> {
        let Script { script, context: Context { fonts, limits, .. } } = &self.script;
        let mut figure = Figure::draw(script, &self.dataset, &self.texts, format, (fonts, limits))?;
        if let Some(fault) = figure.fault.take() {
            return Err(fault);
        }
        Ok(Drawing {
            figure,
            prints: self.prints(),
            warnings: self.warnings(),
            limits: limits.clone(),
        })
    }
}

impl Drawing {
    /// Where the plot area lies, and what it spans.
    pub fn geometry(&self) -> Geometry {
        self.figure.geometry
    }

    /// The texts of the legend, and where they stand.
    pub fn legend(&self) -> &[LegendEntry] {
        &self.figure.legend
    }

    /// The text of each PRINT.
    pub fn prints(&self) -> &[String] {
        &self.prints
    }

    /// What the user should know, such as that a coarser archive had to do.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The bytes of the picture's file.
    pub fn encode(&self) -> Result<Vec<u8>> {
        self.figure.encode(&self.limits)
    }

    /// Writes the picture, so that a reader sees the old file or the new one, and never half.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let kind = picture::kind(self.figure.format());
        picture::save(&raw::decode_os(path.as_ref()), &self.encode()?, &kind)
    }
}

impl fmt::Debug for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.script.fmt(f)
    }
}

impl fmt::Debug for Dataset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.dataset.fmt(f)
    }
}
