//! The keys and values of `info`.

use rrdgraph_base::error::Result;

use super::details::{Details, Item};
use super::slots::{self, SOURCE_PARAMETERS, SOURCE_VALUE, Slot, UNKNOWN_SECONDS};
use crate::cf::Cf;
use crate::layout::Fields;

/// Hands on items under keys that all begin alike.
struct Entries<'a> {
    prefix: String,
    put: &'a mut dyn FnMut(&str, Item) -> Result<()>,
}

impl Details {
    /// Gives `put` each key with its value, in rrdtool's order.
    pub fn entries(&self, put: &mut dyn FnMut(&str, Item) -> Result<()>) -> Result<()> {
        let (header, mut out) = (&self.header, Entries { prefix: String::new(), put });
        out.text("filename", header.name())?;
        out.text("rrd_version", &header.version())?;
        out.integer("step", header.step())?;
        out.integer("last_update", header.last_update())?;
        out.integer("header_size", header.sections.positions.end)?;

        for (index, (source, formula)) in header.source_records().zip(&self.formulas).enumerate() {
            out.prefix = format!("ds[{}].", source.name);
            out.integer("index", index as u64)?;
            out.text("type", &source.kind)?;
            match formula {
                Some(formula) => out.text("cdef", formula)?,
                None => out.slots(SOURCE_PARAMETERS, source.parameters, 0)?,
            }
            out.text("last_ds", &source.last_input)?;
            out.slots(&[SOURCE_VALUE, UNKNOWN_SECONDS], source.state, 0)?;
        }

        for (index, archive) in header.archive_records().enumerate() {
            out.prefix = format!("rra[{index}].");
            out.text("cf", &archive.cf)?;
            out.integer("rows", archive.rows)?;
            out.integer("cur_row", archive.position)?;
            out.integer("pdp_per_row", archive.steps_per_row)?;
            let cf = archive.shown_as();
            let mut parameters = slots::archive_parameters(cf, header.head.version).to_vec();
            if cf == Cf::Failures {
                // Unlike `dump`, rrdtool's `info` has the threshold before the window.
                parameters.swap(2, 3);
            }
            out.slots(&parameters, archive.parameters, 0)?;
            for (source, state) in self.states(index).enumerate() {
                out.prefix = format!("rra[{index}].cdp_prep[{source}].");
                out.slots(slots::archive_state(cf), state, archive.window())?;
            }
        }
        Ok(())
    }
}

impl Entries<'_> {
    fn item(&mut self, key: &str, item: Item) -> Result<()> {
        (self.put)(&[&self.prefix, key].concat(), item)
    }

    fn text(&mut self, key: &str, text: &str) -> Result<()> {
        self.item(key, Item::Text(text.to_owned()))
    }

    fn integer(&mut self, key: &str, integer: impl Into<i128>) -> Result<()> {
        self.item(key, Item::Integer(integer.into()))
    }

    fn slots(&mut self, slots: &[Slot], fields: Fields, window: u64) -> Result<()> {
        let mut shown = slots.iter().filter(|Slot(_, _, key, _)| !key.is_empty());
        shown.try_for_each(|slot @ Slot(_, _, key, _)| self.item(key, slot.read(fields, window)))
    }
}
