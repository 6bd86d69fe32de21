//! The legend's entries, with their control codes read.

use rrdgraph_base::error::{Result, error};
use rrdgraph_base::raw;
use rrdgraph_draw::scene::Color;

use crate::chart::{
    Align, Ending, Entry, Legend, Plot, PlotData, Shape, Style, Swatch, SwatchShape,
};
use crate::data::Dataset;
use crate::script::Script;
use crate::script::element::{Element, Label, Rule};

/// One entry for each element, since even one without text can end a line.
pub fn build(
    script: &Script,
    dataset: &Dataset,
    texts: &[Option<String>],
    plots: &[Plot],
) -> Result<Legend> {
    let (mut numbers, modern) = (0.., script.options.look().style == Style::Modern);
    let entry = |(index, (element, printed)): (usize, (&Element, &Option<String>))| {
        let (text, swatch) = content(element, printed.as_deref(), script, dataset, modern);
        let (text, ending) = read_codes(text).map_err(|error| script.blame(index, error))?;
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
    entries.extend(partial_note(plots));
    Ok(Legend { entries, direction: script.options.legend_direction })
}

/// A line of its own that explains the marks of periods which are only partly known.
fn partial_note(plots: &[Plot]) -> Vec<Entry> {
    let is_marked = |plot: &&Plot| {
        let partial =
            matches!(plot.data, PlotData::Periods { partial, .. } if partial.contains(&true));
        partial && plot.color.alpha > 0.0 && !matches!(plot.shape, Shape::Tick(_))
    };
    let is_bar = |plot: &&Plot| matches!(plot.shape, Shape::Area(_));
    let (text, swatch) = match plots.iter().filter(is_marked).max_by_key(is_bar) {
        None => return Vec::new(),
        Some(plot) if is_bar(&plot) => {
            let swatch = Swatch { color: Color::hex(0x8088_90FF), shape: SwatchShape::Hatched };
            ("  Only partly known", Some(swatch))
        }
        Some(_) => ("Dotted: only partly known", None),
    };
    let line_end = Entry { ending: Ending::Line(Align::Left), ..Entry::default() };
    vec![line_end.clone(), Entry { text: text.to_owned(), swatch, comment: true, ..line_end }]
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
                (plot.label.legend.clone(), swatch(&plot.label, false, None))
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
        Element::Xport { label, .. } => (label.legend.clone(), swatch(label, false, None)),
        Element::Comment(text) => (text.clone(), None),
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
    let (lower, upper) = match super::axis_index(rule.on_right, options) {
        0 => (options.left.bounds.lower, options.left.bounds.upper),
        _ => (options.right.lower, options.right.upper),
    };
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
