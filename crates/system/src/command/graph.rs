//! `graph` and `graphv`: the pipeline's stages in rrdtool's order, and the saving of their result.

use rrdgraph_base::error::Result;
use rrdgraph_draw::render;
use rrdgraph_engine::figure::{self, Figure};
use rrdgraph_engine::report::imginfo;
use rrdgraph_engine::report::print::{self, Dialect};
use rrdgraph_engine::script::{Document, Format};

use super::info::{Info, Value};
use super::lazy;
use crate::fonts::maps;
use crate::output;
use crate::pipeline::{Loaded, Texts};

/// One command on its way to its [`Info`].
struct Reporter<'a> {
    loaded: &'a Loaded,
    output: &'a str,
    info: Info,
}

/// If the script's output is `-`, nothing is written, and the picture is in the result.
pub fn run(loaded: &Loaded) -> Result<Info> {
    let script = &loaded.script;
    let output = script.output.as_deref().unwrap_or("-");
    let mut reporter = Reporter { loaded, output, info: Info::default() };
    reporter.info.fail_late(loaded.dataset.fault.clone());
    match script.format() {
        format if script.options.check => {
            reporter.check(format).map(|()| reporter.info = Info::default())?
        }
        Format::Data(document) => reporter.data(document)?,
        Format::Picture(format) => reporter.picture(format)?,
    }
    reporter.info.warnings = loaded.warnings();
    Ok(reporter.info)
}

impl Reporter<'_> {
    /// Everything that can be found wrong without data.
    fn check(&mut self, format: Format) -> Result<()> {
        let texts = self.prints(Dialect::default())?;
        match format {
            Format::Data(_) => drop(self.loaded.export(true)?),
            Format::Picture(format) if self.loaded.script.draws() => {
                self.loaded.sound_figure(&texts, format, false)?;
            }
            Format::Picture(_) => {}
        }
        self.imginfo((0, 0))
    }

    fn data(&mut self, document: Document) -> Result<()> {
        let bytes = self.export(document, Dialect::default())?;
        let blob = self.deliver(bytes, "data");
        self.imginfo((0, 0))?;
        blob.into_iter().for_each(|blob| self.info.push("image", blob));
        Ok(())
    }

    fn picture(&mut self, format: render::Format) -> Result<()> {
        let (script, texts) = (&self.loaded.script, self.prints(Dialect::default())?);
        let kept = lazy::kept_size(script, self.output, format);
        let mut blob = None;
        if script.draws() && kept.is_some() {
            self.info.push_geometry(self.loaded.measure(&texts)?);
        } else if script.draws() {
            let figure = self.loaded.figure(&texts, format, false)?;
            self.info.push_figure(&figure);
            blob = self.save(&figure)?;
        }
        let size = self.info.geometry().map(|it| (it.image_width, it.image_height));
        self.imginfo(size.or(kept).unwrap_or_default())?;
        blob.into_iter().for_each(|blob| self.info.push("image", blob));
        if script.options.add_json {
            let dialect = Dialect { repeated: true, ..Dialect::default() };
            let bytes = self.export(Document::Json { times: true }, dialect)?;
            self.info.push("datapoints", Value::Blob(bytes));
        }
        Ok(())
    }

    /// Reports the PRINT lines, and returns each element's text.
    fn prints(&mut self, dialect: Dialect) -> Result<Texts> {
        let texts = self.loaded.texts(dialect)?;
        for (index, line) in print::lines(&self.loaded.script, &texts).enumerate() {
            self.info.push_text(format!("print[{index}]"), line);
        }
        Ok(texts)
    }

    fn export(&mut self, document: Document, dialect: Dialect) -> Result<Vec<u8>> {
        let table = self.loaded.export(true)?;
        let bytes = table.to_bytes(document, dialect.repeated)?;
        self.info.push_integers([
            ("graph_start", table.start()),
            ("graph_end", table.end()),
            ("graph_step", table.step()),
        ]);
        self.prints(dialect)?;
        Ok(bytes)
    }

    /// rrdtool meets an impossible size only when it saves, and so reports it late.
    fn save(&mut self, figure: &Figure) -> Result<Option<Value>> {
        let kind = figure.format().name();
        if let Some(reason) = figure::impossible_size(&figure.scene, figure.format()) {
            self.info.fail_late(Some(output::unsaved(kind, self.output).hint(reason)));
            return Ok(None);
        }
        let bytes = figure.encode(self.loaded.limits())?;
        maps::check().map(|()| self.deliver(bytes, kind))
    }

    /// Writes the file, or hands the bytes back if they are for stdout.
    fn deliver(&mut self, bytes: Vec<u8>, kind: &str) -> Option<Value> {
        if self.output == "-" {
            return Some(Value::Blob(bytes));
        }
        self.info.fail_late(output::save(self.output, &bytes, kind).err());
        None
    }

    fn imginfo(&mut self, (width, height): (i64, i64)) -> Result<()> {
        let options = &self.loaded.script.options;
        if let Some(format) = options.imginfo.as_ref().filter(|format| !format.is_empty()) {
            let zoomed = |side: i64| (side as f64 * options.zoom.unwrap_or(1.0)) as i64;
            let line = imginfo::line(format, self.output, (zoomed(width), zoomed(height)))?;
            self.info.push_text("image_info", &line);
        }
        Ok(())
    }
}
