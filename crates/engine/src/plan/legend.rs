//! The legend: a table of the elements that have cells, and the others' texts with their codes read.

use std::mem;

use rrdgraph_base::error::{Result, error};
use rrdgraph_base::raw;
use rrdgraph_base::unit::ESTIMATE;
use rrdgraph_draw::scene::Color;

use crate::chart::{
    Align, Ending, Entry, Legend, Note, Plot, Shape, Swatch, SwatchShape, Table, TableRow,
};
use crate::data::Dataset;
use crate::report::statistics::estimate_note;
use crate::script::element::{self, Cell, Element, Label, Rule};
use crate::script::{Script, Text};

/// One entry for each element, since even one without text can end a line.
pub fn build(
    script: &Script,
    dataset: &Dataset,
    texts: &[Option<String>],
    plots: &[Plot],
) -> Result<Legend> {
    let (mut numbers, modern) = (0.., script.options.is_modern());
    let entry = |(index, (element, printed)): (usize, (&Element, &Option<String>))| {
        let (text, swatch) = content(element, printed.as_deref(), script, dataset, modern);
        let (text, ending) = match element {
            Element::Comment(Text { is_verbatim: true, .. }) => (text, Ending::Line(Align::Left)),
            _ if is_verbatim(element) => (text, Ending::Gap),
            _ => read_codes(text).map_err(|error| script.blame(index, error))?,
        };
        Ok(Entry {
            text,
            ending,
            swatch,
            comment: matches!(element, Element::Comment(_)),
            realign: if let Element::TextAlign(align) = element { Some(*align) } else { None },
            plot: if let Element::Plot(_) = element { numbers.next() } else { None },
        })
    };
    let mut entries: Vec<_> =
        script.elements.iter().zip(texts).enumerate().map(entry).collect::<Result<_>>()?;
    let table = table(script, dataset, &mut entries);
    let has_estimate =
        table.rows.iter().flat_map(|row| &row.cells).any(|cell| cell.digits.starts_with(ESTIMATE));
    let estimate = has_estimate.then(estimate_note);
    let remarks = estimate
        .into_iter()
        .chain(dataset.notes.iter().cloned())
        .map(|text| Note { text, swatch: None });
    let notes = doubt_note(dataset, plots).into_iter().chain(remarks).collect();
    let tables = Vec::from_iter(Some(table).filter(|it| !it.rows.is_empty()));
    Ok(Legend {
        tables,
        entries,
        notes,
        direction: script.options.legend_direction.unwrap_or_default(),
    })
}

/// Takes the entries of the plots and rules that have cells, and makes rows of them.
fn table(script: &Script, dataset: &Dataset, entries: &mut [Entry]) -> Table {
    let (mut owners, mut headings) = (Vec::<(usize, Vec<&Cell>)>::new(), Vec::<String>::new());
    for (index, element) in script.elements.iter().enumerate() {
        match (element, owners.last_mut()) {
            (Element::Plot(_) | Element::Rule(_), _) => owners.push((index, Vec::new())),
            (Element::Cell(cell), Some((_, cells))) => {
                headings.extend((!headings.contains(&cell.heading)).then(|| cell.heading.clone()));
                cells.push(cell);
            }
            _ => {}
        }
    }
    let value = |cell: &Cell| dataset.values[cell.value].value;
    let row = |(owner, cells): (usize, Vec<&Cell>)| {
        let write = |heading: &String| {
            let cell = cells.iter().rfind(|cell| cell.heading == *heading)?;
            let alike = cells.iter().filter(|other| other.unit == cell.unit);
            let largest = alike.map(|other| value(other).abs()).fold(0.0, f64::max);
            let mut written =
                cell.unit.write_beside(value(cell), largest, script.clock.locale.decimal_mark());
            if dataset.values[cell.value].is_estimate && !value(cell).is_nan() {
                written.digits.insert(0, ESTIMATE);
            }
            Some(written)
        };
        let Entry { text, swatch, plot, .. } = mem::take(&mut entries[owner]);
        let (name, swatch) =
            (text.trim_start().to_owned(), swatch.unwrap_or(Swatch::square(Color::TRANSPARENT)));
        TableRow {
            name,
            swatch,
            plot,
            cells: headings.iter().map(|it| write(it).unwrap_or_default()).collect(),
        }
    };
    let rows = owners.into_iter().filter(|(_, cells)| !cells.is_empty()).map(row).collect();
    Table { headings, rows, ..Table::default() }
}

/// Explains the marks of periods that are only partly known, or estimates.
fn doubt_note(dataset: &Dataset, plots: &[Plot]) -> Option<Note> {
    let periods = 0..dataset.periods.as_ref()?.bounds.len();
    let shown =
        plots.iter().filter(|plot| plot.color.alpha > 0.0 && !matches!(plot.shape, Shape::Tick(_)));
    let doubts =
        shown.flat_map(|plot| periods.clone().map(move |period| (plot, plot.data.doubts(period))));
    let (mut are_bars, mut is_partial, mut is_estimate) = (false, false, false);
    for (plot, [partial, estimated]) in doubts.filter(|(_, doubts)| doubts.contains(&true)) {
        are_bars |= matches!(plot.shape, Shape::Area(_));
        is_partial |= partial;
        is_estimate |= estimated && !partial;
    }
    let text = match (is_partial, is_estimate) {
        (false, false) => return None,
        (true, false) => "Only partly known",
        (false, true) => "An estimate, shared out by time",
        (true, true) => "Only partly known, or an estimate that is shared out by time",
    };
    let hatched = Swatch { color: Color::hex(0x8088_90FF), shape: SwatchShape::Hatched };
    Some(match are_bars {
        true => Note { text: text.to_owned(), swatch: Some(hatched) },
        false => Note { text: format!("Dotted: {}", text.to_lowercase()), swatch: None },
    })
}

fn is_verbatim(element: &Element) -> bool {
    match element {
        Element::Plot(element::Plot { label, .. })
        | Element::Rule(Rule { label, .. })
        | Element::Xport { label, .. } => label.legend.is_verbatim,
        _ => false,
    }
}

fn content(
    element: &Element,
    printed: Option<&str>,
    script: &Script,
    dataset: &Dataset,
    modern: bool,
) -> (String, Option<Swatch>) {
    let swatch = |label: &Label, dashed: bool, dynamic: Option<SwatchShape>| {
        let shape = dynamic.filter(|_| script.options.dynamic_labels || modern);
        Some(Swatch { color: label.color, shape: shape.unwrap_or(SwatchShape::Square { dashed }) })
    };
    match element {
        Element::Plot(plot) => match &plot.shape {
            Shape::Line(line) => {
                let slope = SwatchShape::Slope { width: line.width };
                (plot.label.indented(), swatch(&plot.label, line.dash.is_some(), Some(slope)))
            }
            Shape::Tick(_) if script.options.like().unindented_tick_legends => {
                (plot.label.legend.string.clone(), swatch(&plot.label, false, None))
            }
            _ => (plot.label.indented(), swatch(&plot.label, false, None)),
        },
        Element::Rule(rule)
            if script.options.force_rules_legend || is_in_range(rule, script, dataset) =>
        {
            let dashed = rule.dash.is_some();
            let shape =
                if rule.upright { SwatchShape::Upright } else { SwatchShape::Level { dashed } };
            (rule.label.indented(), swatch(&rule.label, dashed, Some(shape)))
        }
        Element::Xport { label, .. } => (label.legend.string.clone(), swatch(label, false, None)),
        Element::Comment(text) => (text.string.clone(), None),
        Element::Print(print) if print.in_legend && modern => {
            (printed.unwrap_or_default().replace("-nan", "–"), None)
        }
        Element::Print(print) if print.in_legend => (printed.unwrap_or_default().to_owned(), None),
        _ => (String::new(), None),
    }
}

/// rrdtool goes by the limits as they were given, not by the final range.
fn is_in_range(rule: &Rule, script: &Script, dataset: &Dataset) -> bool {
    if rule.upright {
        return (script.span.start..=script.span.end).contains(&dataset.time(rule.at));
    }
    let options = &script.options;
    let is_right = super::axes::axis_index(rule.on_right, options) == 1;
    let [lower, upper] = if is_right { &options.right } else { &options.left }.limits();
    let value = dataset.number(rule.at);
    !(lower.is_some_and(|lower| value < lower) || upper.is_some_and(|upper| value > upper))
}

/// Turns `\t` into tabs, and takes a control code off the end.
fn read_codes(text: String) -> Result<(String, Ending)> {
    let mut text = if text.contains("\\t") { text.replace("\\t", "\t") } else { text };
    let ending = match *raw::encode(&text) {
        [.., b'\\', b'l' | b'n'] => Ending::Line(Align::Left),
        [.., b'\\', b'r'] => Ending::Line(Align::Right),
        [.., b'\\', b'c'] => Ending::Line(Align::Center),
        [.., b'\\', b'j'] => Ending::Line(Align::Justified),
        [.., b'\\', b's'] => Ending::ShortLine,
        [.., b'\\', b'u'] => Ending::SameLine,
        [.., b'\\', b'g'] => Ending::Glue,
        [.., b'\\', b'.'] => Ending::Gap,
        [.., b'\\', _] => {
            let hint = "the codes are \\l \\r \\c \\j \\n \\s \\u and \\g; end with \\. to show a backslash";
            return Err(error!("Unknown control code at the end of '{text}'").hint(hint));
        }
        _ => return Ok((text, Ending::Gap)),
    };
    text.truncate(text.len() - 2);
    if ending == Ending::Glue {
        text.truncate(text.trim_end_matches(' ').len());
    }
    Ok((text, ending))
}
