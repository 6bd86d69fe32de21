//! The lists of printed texts, legends and rules that XML and JSON carry beside the data.

use rrdgraph_base::keyword;
use rrdgraph_base::number::exported;
use rrdgraph_base::number::parse::is_space;

use super::Export;
use crate::chart::{Align, Shape};
use crate::script::element::Element;

const NAMES: [&str; 3] = ["prints", "gprints", "rules"];

pub struct List {
    pub name: &'static str,
    /// Each item's kind and text.
    pub items: Vec<(&'static str, String)>,
}

/// The lists that have items. `texts` has each element's printed text.
pub(super) fn lists(export: &Export, texts: Vec<Option<String>>) -> Vec<List> {
    let dataset = export.dataset;
    let [mut prints, mut gprints, mut rules] = NAMES.map(|name| List { name, items: Vec::new() });
    for (element, text) in export.script.elements.iter().zip(texts) {
        let (list, kind, text) = match element {
            Element::Print(print) if print.in_legend => {
                (&mut gprints, "gprint", text.unwrap_or_default())
            }
            Element::Print(_) => (&mut prints, "print", text.unwrap_or_default()),
            Element::Comment(text) => (&mut gprints, "comment", text.string.clone()),
            Element::TextAlign(align) => {
                (&mut gprints, "align", keyword::name(&Align::NAMES, align).to_owned())
            }
            Element::Plot(plot) => match plot.shape {
                Shape::Line(_) => (
                    &mut gprints,
                    "line",
                    plot.label.legend.string.trim_start_matches(is_space).to_owned(),
                ),
                Shape::Area(_) => (&mut gprints, "area", plot.label.indented()),
                Shape::Tick(_) => continue,
            },
            Element::Rule(rule) if rule.upright => {
                (&mut rules, "vrule", export.time(dataset.time(rule.at)))
            }
            Element::Rule(rule) => (&mut rules, "hrule", exported::cell(dataset.number(rule.at))),
            _ => continue,
        };
        list.items.push((kind, text));
    }
    [prints, gprints, rules].into_iter().filter(|list| !list.items.is_empty()).collect()
}
