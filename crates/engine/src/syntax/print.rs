//! From a script to the words that would be read as it.

use rrdgraph_base::keyword;
use rrdgraph_base::number::parse::spelling;
use rrdgraph_base::time::{self, Clock};
use rrdgraph_base::track::Kind;
use rrdgraph_base::unit::{Prefixes, Unit};
use rrdgraph_draw::scene::{Color, Dash};

use super::elements::{DEFAULT_GRADIENT_HEIGHT, is_flag};
use super::table;
use crate::chart::{Align, Shape};
use crate::script::element::{
    Cell, Def, Element, Label, Measure, Operand, Plot, Print, PrintStyle, Rule, Scalar, Subject,
};
use crate::script::{Command, Options, Script, Text};

/// The output, the options and the elements. What `standing` has already is left out.
pub fn words(script: &Script, standing: &Options) -> Vec<String> {
    let is_dashed = |file: &str| file.len() > 1 && file.starts_with('-');
    let output =
        script.output.iter().map(|it| if is_dashed(it) { format!("./{it}") } else { it.clone() });
    let options = option_words(script.command, &script.options, standing, &script.clock);
    output.chain(options).chain(script.elements.iter().map(|it| element_word(it, script))).collect()
}

pub fn option_words(
    command: Command,
    options: &Options,
    standing: &Options,
    clock: &Clock,
) -> Vec<String> {
    let mut words = Vec::new();
    for (_, option) in table::options(command) {
        let [own, usual] = [options, standing].map(|it| (option.show)(it, clock));
        for value in own.strip_prefix(&usual[..]).unwrap_or(&own) {
            words.push(format!("--{}", option.spelling.long));
            words.extend(option.spelling.value.map(|_| value.clone()));
        }
    }
    words
}

pub fn element_word(element: &Element, script: &Script) -> String {
    let (series_name, value_name) = (&script.series_names, &script.value_names);
    let scalar = |scalar: Scalar| match scalar {
        Scalar::Number(number) => spelling(number),
        Scalar::Vdef(index) => value_name[index].clone(),
    };
    let fields = match element {
        Element::Def(def) => self::def(def, &series_name[def.series], &script.clock),
        Element::Cdef { series, expression } => {
            defining("CDEF", &series_name[*series], "rpn", expression.text())
        }
        Element::Formula { value, expression } => {
            defining("CDEF", &value_name[*value], "rpn", expression.text())
        }
        Element::Vdef { value, of, aggregate } => defining(
            "VDEF",
            &value_name[*value],
            "rpn",
            &format!("{},{}", series_name[*of], aggregate.text()),
        ),
        Element::Shift { series, seconds } => {
            vec![
                "SHIFT".into(),
                slot("vname", &series_name[*series]),
                slot("shift", &scalar(*seconds)),
            ]
        }
        Element::Plot(plot @ Plot { operand: Operand::Series(index), .. }) => {
            self::plot(plot, &series_name[*index])
        }
        Element::Plot(plot @ Plot { operand: Operand::Scalar(at), .. }) => {
            self::plot(plot, &scalar(*at))
        }
        Element::Rule(Rule { upright, at, label, dash, on_right }) => {
            let kind = if *upright { "VRULE" } else { "HRULE" };
            let keys = dashes(dash).into_iter().chain(on_right.then(|| "yaxis=2".into()));
            labelled(vec![kind.into(), colored(&scalar(*at), &[label.color])], &label.legend, keys)
        }
        Element::Xport { series, label: Label { color, legend } } => {
            labelled(vec!["XPORT".into(), colored(&series_name[*series], &[*color])], legend, None)
        }
        Element::Print(print) => self::print(print, script),
        Element::Cell(Cell { value, heading, unit }) => {
            let symbol = (!unit.symbol.is_empty()).then(|| slot("unit", &unit.symbol));
            let prefixes = (*unit != Unit::of(&unit.symbol))
                .then(|| format!("prefixes={}", keyword::name(&Prefixes::NAMES, &unit.prefixes)));
            let fields =
                ["CELL".into(), slot("vname", &value_name[*value]), slot("heading", heading)];
            fields.into_iter().chain(symbol).chain(prefixes).collect()
        }
        Element::Comment(text) => vec!["COMMENT".into(), legend(text)],
        Element::TextAlign(align) => {
            vec!["TEXTALIGN".into(), keyword::name(&Align::NAMES, align).into()]
        }
    };
    Vec::from_iter(fields.iter().map(|field| field.replace(':', "\\:"))).join(":")
}

/// A field that could be taken for a key or a flag is given its own key.
fn slot(key: &str, text: &str) -> String {
    if is_flag(text) || text.contains('=') { format!("{key}={text}") } else { text.to_owned() }
}

fn legend(text: &Text) -> String {
    if text.is_verbatim {
        format!("verbatim={}", text.string)
    } else {
        slot("legend", &text.string)
    }
}

fn defining(kind: &str, name: &str, key: &str, body: &str) -> Vec<String> {
    match name.contains('=') {
        true => vec![kind.into(), format!("vname={name}"), format!("{key}={body}")],
        false => vec![kind.into(), format!("{name}={body}")],
    }
}

fn def(def: &Def, name: &str, clock: &Clock) -> Vec<String> {
    let mut fields = defining("DEF", name, "rrd", &def.file);
    let [start, end] = def.range.each_ref().map(|spec| spec.as_ref().map(|spec| spec.words(clock)));
    let reduce = (def.reduce != def.cf.into()).then(|| def.reduce.name().to_owned());
    let step = def.step.map(|step| step.to_string());
    let keys = [
        ("step", step),
        ("start", start),
        ("end", end),
        ("reduce", reduce),
        ("daemon", def.daemon.clone()),
    ];
    let measure = def.measure.into_iter().flat_map(|Measure { kind, scale, ceiling, lag }| {
        [
            ("as", Some(keyword::name(&Kind::NAMES, &kind).to_owned())),
            ("scale", (scale != 1.0).then(|| scale.to_string())),
            ("drop-above", ceiling.map(|it| it.to_string())),
            ("earlier", lag.map(time::Unit::length_text)),
        ]
    });
    fields.extend([slot("ds", &def.source), def.cf.name().to_owned()]);
    fields.extend(
        keys.into_iter()
            .chain(measure)
            .filter_map(|(key, value)| Some(format!("{key}={}", value?))),
    );
    fields
}

fn plot(plot: &Plot, name: &str) -> Vec<String> {
    let (mut colors, mut keys) = (vec![plot.label.color], Vec::new());
    let (kind, fraction) = match &plot.shape {
        Shape::Line(line) => {
            keys = dashes(&line.dash);
            (if line.width == 1.0 { "LINE".into() } else { format!("LINE{}", line.width) }, None)
        }
        Shape::Area(gradient) => {
            colors.extend(gradient.map(|gradient| gradient.to));
            let height = gradient.map(|it| it.height).filter(|&it| it != DEFAULT_GRADIENT_HEIGHT);
            keys.extend(height.map(|height| format!("gradheight={height}")));
            ("AREA".into(), None)
        }
        Shape::Tick(fraction) => ("TICK".into(), Some(spelling(*fraction))),
    };
    let flags = [
        (plot.stacked, "STACK"),
        (!plot.scales && fraction.is_none(), "skipscale"),
        (plot.on_right, "yaxis=2"),
    ];
    keys.extend(flags.into_iter().filter(|(is_set, _)| *is_set).map(|(_, flag)| flag.to_owned()));
    labelled(
        [kind, colored(name, &colors)].into_iter().chain(fraction).collect(),
        &plot.label.legend,
        keys,
    )
}

fn print(Print { subject, format, style, in_legend }: &Print, script: &Script) -> Vec<String> {
    let mut fields = vec![if *in_legend { "GPRINT" } else { "PRINT" }.to_owned()];
    match *subject {
        Subject::Vdef(index) => fields.push(slot("vname", &script.value_names[index])),
        Subject::Series(index, cf) => {
            fields.extend([slot("vname", &script.series_names[index]), cf.name().into()])
        }
    }
    let style = match style {
        PrintStyle::Number => None,
        PrintStyle::Time => Some("strftime"),
        PrintStyle::Timestamp => Some("valstrftime"),
        PrintStyle::Duration => Some("valstrfduration"),
    };
    with_text(fields, slot("format", format), style.map(str::to_owned))
}

fn labelled(
    mut fields: Vec<String>,
    text: &Text,
    keys: impl IntoIterator<Item = String>,
) -> Vec<String> {
    if !text.string.is_empty() {
        return with_text(fields, legend(text), keys);
    }
    fields.extend(keys);
    fields
}

/// Keys follow the text, unless a backslash at its end would swallow their colon.
fn with_text(
    mut fields: Vec<String>,
    text: String,
    keys: impl IntoIterator<Item = String>,
) -> Vec<String> {
    let place = fields.len();
    fields.extend(keys);
    fields.insert(if text.ends_with('\\') { fields.len() } else { place }, text);
    fields
}

fn colored(name: &str, colors: &[Color]) -> String {
    let shown = if colors == [Color::TRANSPARENT] { &[] } else { colors };
    slot(
        "vname",
        &shown.iter().fold(name.to_owned(), |text, color| text + "#" + &color.hex_digits()),
    )
}

fn dashes(dash: &Option<Dash>) -> Vec<String> {
    let Some(Dash { lengths, offset }) = dash else { return Vec::new() };
    let lengths = Vec::from_iter(lengths.iter().map(f64::to_string)).join(",");
    let offset = (*offset != 0.0).then(|| format!("dash-offset={offset}"));
    [format!("dashes={lengths}")].into_iter().chain(offset).collect()
}
