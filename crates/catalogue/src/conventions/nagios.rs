//! pnp4nagios writes `HOST/SERVICE.rrd`, or `HOST/SERVICE_LABEL.rrd` for each value, with the sources `1`,
//! `2` and so on. `SERVICE.xml` has their labels, units and thresholds.

use roxmltree::{Document, Node};

use super::shelf::Shelf;
use super::{Place, in_words};
use crate::description::Column;
use crate::meaning::{Meaning, Threshold};
use crate::quantity::Quantity;

pub fn meanings(place: &Place, shelf: &Shelf) -> Option<Vec<Meaning>> {
    if !(1..).zip(place.columns).all(|(number, column): (u32, _)| column.name == number.to_string())
    {
        return None;
    }
    let ends =
        [place.stem.len()].into_iter().chain(place.stem.rmatch_indices('_').map(|(at, _)| at));
    let read = |end| {
        Some((
            &place.stem[..end],
            shelf.papers.text(&format!("{}{}.xml", place.prefix(), &place.stem[..end]))?,
        ))
    };
    let (service, text) = ends.into_iter().find_map(read)?;
    let document = Document::parse(&text).ok()?;
    let root = document.root_element();
    let meaning = |column: &Column| {
        let is_its = |source: &Node| match place.stem.get(service.len() + 1..) {
            Some(label) => child(*source, "NAME") == Some(label),
            None => child(*source, "DS") == Some(&column.name),
        };
        let source = root.children().filter(|it| it.has_tag_name("DATASOURCE")).find(is_its)?;
        let get = |tag| child(source, tag).unwrap_or_default();
        let quantity = match get("UNIT").replace("%%", "%").as_str() {
            // `c` is a counter of anything.
            "" | "c" => place.plain(column).quantity,
            "%" => Quantity::PERCENT,
            symbol if column.is_rate() => {
                Quantity::spelled(&format!("{symbol}/s")).of_kind(column.kind)
            }
            symbol => Quantity::spelled(symbol),
        };
        let thresholds =
            [("WARN", false), ("CRIT", true)].into_iter().filter(|_| !column.is_rate());
        Some(Meaning {
            host: child(root, "NAGIOS_DISP_HOSTNAME").unwrap_or(place.folder(0)).to_owned(),
            topic: child(root, "NAGIOS_DISP_SERVICEDESC")
                .map_or_else(|| in_words(service), str::to_owned),
            thresholds: thresholds
                .flat_map(|(tag, is_critical)| Threshold::of_range(get(tag), is_critical, 1.0))
                .collect(),
            ..Meaning::new(child(source, "LABEL").or(child(source, "NAME"))?, quantity)
        })
    };
    Some(place.each(|column| meaning(column).unwrap_or_else(|| place.plain(column))))
}

fn child<'a>(node: Node<'a, '_>, tag: &str) -> Option<&'a str> {
    node.children().find(|it| it.has_tag_name(tag))?.text().map(str::trim)
}
