//! A table of statistics with a row for each series, for people and for programs.

use rrdgraph_base::number::tidied;
use rrdgraph_base::time::{Clock, Span};
use rrdgraph_base::unit::{ESTIMATE, Prefixes, Unit};
use rrdgraph_base::{csv, grid, raw};
use serde_json::{Value, json};

use crate::rpn::Statistic;
use crate::script::automatic::Figure;

#[derive(Debug, Clone)]
pub struct Statistics {
    pub title: String,
    pub span: Span,
    pub clock: Clock,
    pub rows: Vec<Row>,
    /// What was assumed or left out.
    pub notes: Vec<String>,
}

#[derive(Debug, Clone)]
pub struct Row {
    pub name: String,
    /// With its source, unless it is made of several.
    pub file: Option<(String, String)>,
    pub unit: Unit,
    /// Nothing if it has no total.
    pub total_unit: Option<Unit>,
    /// In the order of [`Figure::NAMES`].
    pub figures: [Statistic; 6],
    /// The share of the range that has values, from 0 to 1.
    pub known: f64,
}

const TOTAL: usize = Figure::Total as usize;

/// Such as `2024-03-01 00:00 to 2024-04-01 00:00 UTC`.
pub fn range_in_words(Span { start, end }: Span, clock: &Clock) -> String {
    let [from, to] = [start, end].map(|time| clock.strftime("%Z", time));
    let from = if from == to { String::new() } else { format!(" {from}") };
    format!("{}{from} to {} {to}", clock.strftime("%F %R", start), clock.strftime("%F %R", end))
}

impl Statistics {
    /// The headings, and then each row's name and its values with their units.
    pub fn cells(&self) -> Vec<Vec<String>> {
        let has_totals = self.rows.iter().any(|row| row.total_unit.is_some());
        let (count, mark) = (TOTAL + usize::from(has_totals), self.clock.locale.decimal_mark());
        let headings = ["Min", "Average", "Max", "Last", "95th", "Total"];
        let headings = [&["Series"], &headings[..count], &["Known"]].concat();
        let row = |row: &Row| {
            let largest = row.figures[..TOTAL].iter().map(|it| it.value.abs()).fold(0.0, f64::max);
            let is_large = row.unit.prefixes == Prefixes::IfNeeded
                && Prefixes::IfNeeded.largest(largest).size > 1.0;
            let unit = Unit {
                prefixes: if is_large { Prefixes::Decimal } else { row.unit.prefixes },
                ..row.unit.clone()
            };
            let cell = |(place, &Statistic { value, is_estimate, .. }): (usize, &Statistic)| {
                let written = match (place, &row.total_unit) {
                    (TOTAL, None) => return String::new(),
                    (TOTAL, Some(unit)) => unit.write(value, mark),
                    _ => unit.write_beside(value, largest, mark),
                };
                if is_estimate && !value.is_nan() {
                    format!("{ESTIMATE}{written}")
                } else {
                    written.to_string()
                }
            };
            // Only what is whole reads as 100%.
            let known = if row.known.is_nan() {
                String::new()
            } else {
                format!("{:.0}%", (row.known * 100.0 + 1e-9).floor())
            };
            [raw::visible(&raw::readable(&row.name))]
                .into_iter()
                .chain(row.figures[..count].iter().enumerate().map(cell))
                .chain([known])
                .collect()
        };
        [headings.into_iter().map(String::from).collect()]
            .into_iter()
            .chain(self.rows.iter().map(row))
            .collect()
    }

    /// Its notes, and what its marks mean.
    pub fn remarks(&self) -> Vec<String> {
        let has_estimate = self
            .rows
            .iter()
            .flat_map(|row| &row.figures)
            .any(|it| it.is_estimate && !it.value.is_nan());
        has_estimate.then(estimate_note).into_iter().chain(self.notes.iter().cloned()).collect()
    }

    pub fn text(&self) -> String {
        let heading = [self.title.clone(), range_in_words(self.span, &self.clock)];
        let heading =
            Vec::from_iter(heading.into_iter().filter(|part| !part.is_empty())).join(", ");
        let line = |text: &str| raw::visible(&raw::readable(text)) + "\n";
        [line(&heading), grid::aligned(&self.cells(), "", 1)]
            .into_iter()
            .chain(self.remarks().iter().map(|it| line(it)))
            .collect()
    }

    pub fn csv(&self) -> String {
        let mut text =
            "series,file,source,unit,min,average,max,last,p95,total,total_unit,known,estimated\n"
                .to_owned();
        let number =
            |value: f64| if value.is_nan() { String::new() } else { tidied(value).to_string() };
        let quoted = |text: &str| {
            if text.is_empty() { String::new() } else { csv::quoted(&raw::readable(text)) }
        };
        for row in &self.rows {
            let (file, source) =
                row.file.as_ref().map_or(("", ""), |(file, source)| (file, source));
            let total_unit = row.total_unit.as_ref().map_or("", |unit| &unit.symbol);
            let fields = ([&*row.name, file, source, &row.unit.symbol].map(quoted).into_iter())
                .chain(row.figures.map(|it| number(it.value)))
                .chain([quoted(total_unit), number(row.known), row.estimated().join(" ")]);
            text += &Vec::from_iter(fields).join(",");
            text.push('\n');
        }
        text
    }

    /// Each series is on a line of its own.
    pub fn json(&self) -> String {
        let series = |row: &Row| {
            let (file, source) = row
                .file
                .as_ref()
                .map(|(file, source)| (raw::readable(file), raw::readable(source)))
                .unzip();
            let mut all = json!({ "series": raw::readable(&row.name), "file": file, "source": source, "unit": row.unit.symbol });
            Figure::NAMES
                .iter()
                .zip(row.figures)
                .for_each(|((name, _), it)| all[name] = tidied(it.value).into());
            all["total_unit"] = row.total_unit.as_ref().map(|unit| &*unit.symbol).into();
            (all["known"], all["estimated"]) = (tidied(row.known).into(), row.estimated().into());
            all.to_string()
        };
        let notes = Value::from_iter(self.notes.iter().map(|note| raw::readable(note)));
        let (Span { start, end }, series) =
            (self.span, Vec::from_iter(self.rows.iter().map(series)).join(",\n"));
        format!("{{\"start\":{start},\"end\":{end},\"notes\":{notes},\"series\":[\n{series}\n]}}\n")
    }
}

impl Row {
    /// The names of the figures that are estimates.
    fn estimated(&self) -> Vec<&'static str> {
        let all = Figure::NAMES.iter().zip(self.figures);
        all.filter(|(_, it)| it.is_estimate && !it.value.is_nan())
            .map(|((name, _), _)| *name)
            .collect()
    }
}

pub fn estimate_note() -> String {
    format!("{ESTIMATE} An estimate, as the rows that are kept are too coarse to tell")
}
