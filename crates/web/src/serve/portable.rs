//! Carries a graph's command between a machine and the folder that is served.
//!
//! A cron job names files by their paths on its machine, and may name a daemon and font files. A
//! request can do none of that. The dashboard and the page's editor translate in the same way.

use std::path::Path;

use rrdgraph_base::error::Result;
use rrdgraph_base::raw;
use rrdgraph_base::time::Clock;
use rrdgraph_catalogue::Pick;
use rrdgraph_draw::font::has_font_ending;
use rrdgraph_engine::script::element::Element;
use rrdgraph_engine::script::{Command, Draft, Options};
use rrdgraph_engine::syntax;

/// Drops the options that concern only the machine, or what is written to it.
pub fn leave_out(options: &mut Options) {
    (options.daemon, options.imginfo, options.lazy, options.add_json) = Default::default();
    (options.check, options.explain) = Default::default();
    for font in &mut options.fonts {
        font.description.take_if(|name| name.contains('/') || has_font_ending(name));
    }
}

/// An operand whose file, if it names one, has the name that `locate` gives.
pub fn relocate(
    operand: &str,
    draft: &Draft,
    exists: impl Fn(&str) -> bool,
    mut locate: impl FnMut(&str) -> Result<String>,
) -> Result<String> {
    let mut locate =
        |name: &str| locate(name).map_err(|error| error.at(name, 0..name.len()).within(operand));
    if let Some(pick) = Pick::of(operand, exists) {
        return Ok(Pick { file: locate(&pick.file)?, ..pick }.word());
    }
    if !is_def(operand) {
        return Ok(operand.to_owned());
    }
    // A DEF needs no other element, so it is a script by itself.
    let mut script = syntax::script(draft.clone(), vec![operand.to_owned()])?;
    let Element::Def(def) = &mut script.elements[0] else { return Ok(operand.to_owned()) };
    let file = locate(&def.file)?;
    // As it was typed, an error can point into it.
    if file == def.file && def.daemon.is_none() {
        return Ok(operand.to_owned());
    }
    (def.file, def.daemon) = (file, None);
    Ok(syntax::element_word(&script.elements[0], &script))
}

/// A path that counts from the folder, as an argument.
pub fn argument(inside: &Path) -> String {
    match raw::decode_os(inside) {
        top if top.is_empty() => ".".to_owned(),
        path => Pick::argument(&path),
    }
}

pub fn is_def(operand: &str) -> bool {
    operand.starts_with("DEF:")
}

/// The arguments of a graph, without its output and without the options that `standing` has.
pub fn words(
    options: &Options,
    standing: &Options,
    clock: &Clock,
    operands: &[String],
) -> Vec<String> {
    let mut words = syntax::option_words(Command::Graph, options, standing, clock);
    words.extend(operands.iter().any(|it| it.starts_with('-')).then(|| "--".to_owned()));
    words.extend_from_slice(operands);
    words
}
