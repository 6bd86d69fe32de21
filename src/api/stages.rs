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
use rrdgraph_engine::script::Command;
use rrdgraph_system::context::Context;
use rrdgraph_system::pipeline::{Loaded, Ready, Texts};
use rrdgraph_system::{command, output};

/// What a graph is to show, checked.
pub struct Script(pub(super) Ready);

/// A script's series and values, fetched and computed.
pub struct Dataset {
    loaded: Loaded,
    texts: Texts,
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
        command::ready(Command::Graph, &Vec::from_iter(arguments), context).map(Self)
    }

    /// Fetches and computes the data.
    pub fn load(self) -> Result<Dataset> {
        let loaded = self.0.load()?.faultless()?;
        Ok(Dataset { texts: loaded.texts(Dialect::default())?, loaded })
    }
}

impl Dataset {
    /// The text of each PRINT.
    pub fn prints(&self) -> Vec<String> {
        let lines = print::lines(&self.loaded.script, &self.texts);
        lines.map(|line| raw::readable(line).into_owned()).collect()
    }

    /// What the user should know, such as that a coarser archive had to do.
    pub fn warnings(&self) -> Vec<Warning> {
        self.loaded.warnings()
    }

    /// The rows of each line, area and XPORT.
    pub fn table(&self) -> Result<Table> {
        self.loaded.export(true)?.table()
    }

    /// Lays the graph out. The format matters already, as only some have pixels to snap lines to.
    pub fn draw(&self, format: Format) -> Result<Drawing> {
        Ok(Drawing {
            figure: self.loaded.sound_figure(&self.texts, format, false)?,
            prints: self.prints(),
            warnings: self.warnings(),
            limits: self.loaded.limits().clone(),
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
        output::save(&raw::decode_os(path.as_ref()), &self.encode()?, self.figure.format().name())
    }
}

impl fmt::Debug for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.script.fmt(f)
    }
}

impl fmt::Debug for Dataset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.loaded.dataset.fmt(f)
    }
}
