//! Automatic graphs: from data files to a script.
//!
//! A [`Pick`] is an argument that names a data file. With the [`Description`] of that file, which
//! the host supplies, it is an [`Input`]. `conventions` tells what each column means, `range`
//! chooses the times, `design` how to show it all, and `elements` adds that to the script. An
//! option is chosen only where the user has given none.

#![forbid(unsafe_code)]
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod conventions;
mod description;
mod design;
mod elements;
mod input;
mod quantity;
mod range;
#[cfg(test)]
mod tests;

pub use description::{Archive, Column, Description, History, stale_after};
use design::Design;
pub use input::{Input, Pick, Placing};
use rrdgraph_base::error::Result;
use rrdgraph_engine::script::{Builder, Document, Draft, Format, Script};
use rrdgraph_engine::syntax;

/// The script that shows the inputs, of which there is at least one, under the user's own elements.
pub fn script(mut draft: Draft, inputs: &[Input], own_elements: Vec<String>) -> Result<Script> {
    let automatic = std::mem::take(&mut draft.options.automatic);
    let traces = design::traces(inputs, &automatic)?;
    let stale_note = range::choose(inputs, &traces, &mut draft)?;
    draft.options.per = draft.options.per.or(range::periods(&traces, &automatic, &draft)?);
    let design = Design::new(traces, &own_elements, &automatic, &draft);
    let (format, options) = (draft.format(), &mut draft.options);
    let mut builder = match format {
        Format::Data(document) => {
            options.spreadsheet |= document == Document::Separated(',') && options.format.is_none();
            options.all_rows |=
                !options.spreadsheet && options.max_rows.or(options.width).is_none();
            elements::export(&design, Builder::new(draft)?)?
        }
        Format::Picture(_) => {
            design.choose_options(options);
            let note = stale_note.map(|note| options.shown(&note));
            if options.no_legend {
                options.watermark = options.watermark.take().or(note.clone());
            }
            elements::picture(&design, note, Builder::new(draft)?)?
        }
    };
    syntax::add_elements(&mut builder, own_elements)?;
    Ok(builder.finish())
}
