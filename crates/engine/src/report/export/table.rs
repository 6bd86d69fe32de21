//! The exported columns, on one grid of time.

use rrdgraph_base::error::{Error, Result, bail};
use rrdgraph_base::number::parse::is_space;
use rrdgraph_base::raw;
use rrdgraph_base::series::{self, align_down, align_up};

use crate::chart::Shape;
use crate::data::Dataset;
use crate::script::Script;
use crate::script::element::{Element, Label, Operand, Plot};

const MAX_BYTES: usize = 300_000_000;

/// The data that `xport` prints: one column for each XPORT, and a row for each step.
#[derive(Debug, Clone)]
pub struct Table {
    start: i64,
    step: i64,
    legends: Vec<Vec<u8>>,
    /// Row after row.
    cells: Vec<f64>,
}

impl Table {
    /// With `plots`, lines and areas are columns too.
    pub fn new(script: &Script, dataset: &Dataset, plots: bool) -> Result<Self> {
        let columns = script.elements.iter().filter_map(|element| column(element, plots));
        let (series, legends): (Vec<_>, Vec<_>) = columns
            .filter(|&(index, _)| !looks_like_number(&script.series_names[index]))
            .map(|(index, label)| {
                let legend = raw::encode(label.legend.trim_start_matches(is_space));
                (&dataset.series[index], legend.into_owned())
            })
            .unzip();
        if series.is_empty() {
            bail!("no XPORT found, nothing to do");
        }
        let step = series::common_step(series.iter().map(|series| series.step));
        let (start, end) = (align_down(script.span.start, step), align_up(script.span.end, step));
        let rows = if script.options.check { 0 } else { series::row_count(start, end, step)? };
        if rows.saturating_mul(row_bytes(script, series.len())) > MAX_BYTES {
            return Err(Error::limit("bytes in an export", MAX_BYTES));
        }
        let row =
            |row: usize| series.iter().map(move |series| series.at(start + row as i64 * step));
        Ok(Self { start, step, legends, cells: (0..rows).flat_map(row).collect() })
    }

    /// The Unix time at which the first row begins.
    pub fn start(&self) -> i64 {
        self.start
    }

    /// The Unix time at which the last row ends.
    pub fn end(&self) -> i64 {
        self.start + self.rows().len() as i64 * self.step
    }

    /// The seconds to a row.
    pub fn step(&self) -> i64 {
        self.step
    }

    /// Each column's legend, in the bytes that were given.
    pub fn legends(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        self.legends.iter().map(Vec::as_slice)
    }

    /// The time at which each row ends, and its value in each column. An unknown one is NaN.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = (i64, &[f64])> {
        let rows = self.cells.chunks_exact(self.legends.len()).enumerate();
        rows.map(|(index, values)| (self.start + (index as i64 + 1) * self.step, values))
    }
}

/// About the most that a row takes in any document.
fn row_bytes(script: &Script, columns: usize) -> usize {
    const VALUE: usize = "<v99>-1.0000000000e+00</v99>".len();
    const FRAME: usize = "    <row><t>1712147400</t></row>\n".len();
    const ESCAPE: usize = r"\u0000".len();
    let options = &script.options;
    let time = |format: &String| options.clock.strftime(format, script.span.end).len() * ESCAPE;
    FRAME + options.time_format.as_ref().map_or(0, time) + columns * VALUE
}

fn column(element: &Element, plots: bool) -> Option<(usize, &Label)> {
    match element {
        Element::Xport { series, label } => Some((*series, label)),
        Element::Plot(Plot { shape: Shape::Tick(_), .. }) => None,
        Element::Plot(Plot { operand: Operand::Series(series), label, .. }) if plots => {
            Some((*series, label))
        }
        _ => None,
    }
}

/// rrdtool leaves out such a column even when the name is that of a series.
fn looks_like_number(name: &str) -> bool {
    let digits = name.strip_prefix('-').unwrap_or(name).replacen('.', "", 1);
    !name.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}
