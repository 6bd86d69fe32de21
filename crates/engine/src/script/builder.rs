//! Puts a script together, element by element.

use std::collections::HashSet;

use rrdgraph_base::ending;
use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_base::number::template::{self, Template, pattern};
use rrdgraph_base::time::{self, Span, Spec};
use rrdgraph_base::unit::Unit;
use rrdgraph_base::warning::Warning;

use super::automatic::Automatic;
use super::draft::Draft;
use super::element::{Cell, Def, Element};
use super::model::{self, Script};
use super::names::Names;
use super::options::{AxisOptions, Command, Formatter};
use crate::chart::LabelFormat;
use crate::rpn::{Aggregate, Expression, Term};

pub const ENDINGS: &str =
    "pictures end in .png, .svg, .pdf or .eps, and data in .csv, .tsv, .json or .xml";

pub struct Builder {
    pub(crate) draft: Draft,
    pub(crate) names: Names,
    pub(crate) elements: Vec<Element>,
    /// Those that typed cells have named.
    pub(crate) headings: HashSet<String>,
    span: Span,
    label_formats: [LabelFormat; 2],
    typed: Vec<Option<String>>,
}

impl Builder {
    /// Checks the options against each other, in rrdtool's order, and works out the range.
    pub fn new(mut draft: Draft) -> Result<Self> {
        let options = &draft.options;
        let label_formats = [
            label_format(&options.left, "--left-axis-format")?,
            label_format(&options.right, "--right-axis-format")?,
        ];
        if options.width().min(options.height()) < 1
            || options.zoom.is_some_and(|zoom| zoom.is_nan() || zoom <= 0.0)
        {
            bail!("the width, the height and the zoom must be above 0");
        }
        let is_not_positive = |limit: Option<f64>| limit.is_some_and(|limit| limit <= 0.0);
        if options.logarithmic && is_not_positive(options.left.lower) {
            bail!("for a logarithmic yaxis you must specify a lower-limit > 0");
        }
        if options.logarithmic && options.rigid && is_not_positive(options.left.upper) {
            bail!("for a logarithmic yaxis you must specify an upper-limit > 0");
        }
        if options.right.lower.zip(options.right.upper).is_some_and(|(lower, upper)| lower >= upper)
        {
            bail!("--right-lower-limit must be below --right-upper-limit");
        }
        if options.automatic != Automatic::default() {
            return Err(error!(
                "an option of automatic graphs was given, but no data file to draw"
            )
            .hint("name a file in place of the elements; a DEF takes as=KIND and reduce=TOTAL"));
        }
        if options.spreadsheet && options.json {
            bail!("give either --csv or --json");
        }
        let [start, end] = options.range();
        let span = time::resolve(&start, &end, &draft.clock)?;
        if draft.output.is_none() && draft.command != Command::Xport {
            bail!("missing filename");
        }
        let doubts = [draft.clock.zone.warning(), start.warning(), end.warning()];
        draft.warnings.splice(..0, doubts.into_iter().flatten());
        let (names, elements, headings, typed) = Default::default();
        Ok(Self { draft, names, elements, headings, span, label_formats, typed })
    }

    pub fn draft(&self) -> &Draft {
        &self.draft
    }

    pub fn span(&self) -> Span {
        self.span
    }

    /// Adds an element that defines no name.
    pub fn add(&mut self, element: Element) {
        self.elements.push(element);
        self.typed.push(None);
    }

    /// Adds the element that `read` makes of an argument, at which errors will then point.
    pub(crate) fn add_typed(
        &mut self,
        argument: String,
        read: impl FnOnce(&mut Self, &str) -> Result<Element>,
    ) -> Result<()> {
        let element = read(self, &argument);
        let element =
            element.map_err(|it| model::blame(it, &argument, self.draft.output.as_deref()))?;
        self.elements.push(element);
        self.typed.push(Some(argument));
        Ok(())
    }

    /// Gives the index of the new series.
    pub fn def(&mut self, name: &str, def: Def) -> Result<usize> {
        self.names.check_unused(name)?;
        let span = self.span_of(&def.range)?;
        let series = self.names.add_series(name.to_owned());
        self.add(Element::Def(Def { series, span, ..def }));
        Ok(series)
    }

    /// Gives the index of the new series.
    pub fn cdef(&mut self, name: &str, terms: &[Term]) -> Result<usize> {
        self.names.check_unused(name)?;
        let expression = Expression::of_terms(terms, [&self.names.series, &self.names.values])?;
        let series = self.names.add_series(name.to_owned());
        self.add(Element::Cdef { series, expression });
        Ok(series)
    }

    /// Gives the index of the new value.
    pub fn vdef(&mut self, name: &str, of: usize, aggregate: Aggregate) -> Result<usize> {
        self.names.check_unused(name)?;
        let value = self.names.add_value(name.to_owned());
        self.add(Element::Vdef { value, of, aggregate });
        Ok(value)
    }

    /// Gives the index of the new value, which is another one times a factor.
    pub fn multiple(&mut self, name: &str, of: usize, factor: f64) -> Result<usize> {
        self.names.check_unused(name)?;
        let terms = [Term::Value(of), Term::Number(factor), Term::Operator("*")];
        let expression = Expression::of_terms(&terms, [&self.names.series, &self.names.values])?;
        let value = self.names.add_value(name.to_owned());
        self.add(Element::Formula { value, expression });
        Ok(value)
    }

    /// Gives the last plot its minimum, average, maximum and last value in the legend's table.
    pub fn statistics(&mut self, series: usize, unit: &Unit) -> Result<()> {
        let name = self.names.series[series].clone();
        let columns = [
            ("Min", "min", Aggregate::MINIMUM),
            ("Average", "avg", Aggregate::AVERAGE),
            ("Max", "max", Aggregate::MAXIMUM),
            ("Last", "last", Aggregate::LAST),
        ];
        let mut cells = Vec::new();
        for (heading, suffix, aggregate) in columns {
            let value = self.vdef(&format!("{name}_{suffix}"), series, aggregate)?;
            cells.push(Cell { value, heading: heading.to_owned(), unit: unit.clone() });
        }
        cells.into_iter().for_each(|cell| self.add(Element::Cell(cell)));
        Ok(())
    }

    /// That of a DEF, whose ends default to the graph's.
    pub(crate) fn span_of(&mut self, [start, end]: &[Option<Spec>; 2]) -> Result<Span> {
        let start = start.clone().unwrap_or(Spec::at(self.span.start));
        let end = end.clone().unwrap_or(Spec::at(self.span.end));
        self.draft.warnings.extend(start.warning().into_iter().chain(end.warning()));
        time::resolve(&start, &end, &self.draft.clock)
    }

    pub fn finish(self) -> Script {
        let Self { mut draft, names, elements, span, label_formats, typed, .. } = self;
        // After the word `graph`, such a file gets a PNG, as it does from rrdtool.
        if let Some(file) = draft.output.as_ref().filter(|file| ending::is_foreign(file))
            && draft.named_format().is_none()
            && elements.iter().any(Element::draws)
        {
            let ending = ending::of(file).unwrap_or_default();
            let message = format!(
                "'{file}' will hold a PNG, since .{ending} is not a format of rrdgraph; {ENDINGS}"
            );
            draft.warnings.push(Warning::new(message));
        }
        draft.warnings.dedup();
        let (series_names, value_names) = (names.series, names.values);
        Script { draft, span, elements, series_names, value_names, label_formats, typed }
    }
}

/// A formatter and its format can be checked only when both are known.
fn label_format(axis: &AxisOptions, option: &str) -> Result<LabelFormat> {
    /// Every label is a copy of it.
    const LONGEST: usize = 500;
    let format = axis.format.as_deref().unwrap_or_default();
    if format.len() > LONGEST {
        return Err(Error::limit("bytes in the format of an axis", LONGEST));
    }
    Ok(match axis.formatter.unwrap_or(Formatter::Numeric) {
        Formatter::Timestamp => LabelFormat::Timestamp(format.to_owned()),
        Formatter::Duration => LabelFormat::Duration(format.to_owned()),
        Formatter::Numeric if format.is_empty() => LabelFormat::Number(None),
        Formatter::Numeric => {
            let refusal =
                || template::refusal(format, pattern::AXIS).within(&format!("{option} {format}"));
            LabelFormat::Number(Some(Template::parse(format).ok_or_else(refusal)?))
        }
    })
}
