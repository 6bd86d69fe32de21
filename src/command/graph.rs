//! `graph` and `graphv`: the engine's stages in rrdtool's order, and the saving of their result.

use rrdgraph_base::error::Result;
use rrdgraph_draw::render;
use rrdgraph_engine::data::Dataset;
use rrdgraph_engine::figure::{self, Figure};
use rrdgraph_engine::report::export::Export;
use rrdgraph_engine::report::imginfo;
use rrdgraph_engine::report::print::{self, Dialect};
use rrdgraph_engine::script::Script;
use rrdgraph_engine::script::element::Element;
use rrdgraph_engine::script::options::{Command, Document, Format};

use super::{Info, Value, lazy, picture};
use crate::system::context::Context;

/// One command on its way to its [`Info`].
struct Job<'a> {
    script: &'a Script,
    dataset: &'a Dataset,
    context: &'a Context,
    info: Info,
    /// Where the file goes, if it is not to be saved yet.
    held: Option<&'a mut Option<File>>,
}

/// A graph that has been drawn without fault, and has changed nothing yet.
pub struct Unsaved {
    info: Info,
    file: Option<File>,
}

struct File {
    name: String,
    bytes: Vec<u8>,
    kind: String,
}

pub fn graph(command: Command, arguments: &[String], context: &Context) -> Result<Info> {
    run_script(&super::parse(command, arguments, context)?, context, None)
}

/// Whether a graph is the same whichever pictures have been saved, and under any limits that it
/// fits; and whether no other graph reads what it saves.
pub fn can_be_drawn_early(Script { options, .. }: &Script) -> bool {
    use render::Format::{Pdf, Png, Svg};
    !options.lazy
        && !options.explain
        && matches!(options.format(), Format::Picture(Png | Svg | Pdf))
}

pub fn draw_unsaved(script: &Script, context: &Context) -> Result<Unsaved> {
    let mut file = None;
    let info = run_script(script, context, Some(&mut file))?.checked()?;
    Ok(Unsaved { info, file })
}

impl Unsaved {
    pub fn save(mut self) -> Info {
        self.info.fail_late(self.file.and_then(|file| file.save().err()));
        self.info
    }
}

impl File {
    fn save(self) -> Result<()> {
        picture::save(&self.name, &self.bytes, &self.kind)
    }
}

/// If the script's file is `-`, nothing is written, and the picture is in the result.
fn run_script(script: &Script, context: &Context, held: Option<&mut Option<File>>) -> Result<Info> {
    let dataset = super::load(script, context)?;
    let mut job = Job { script, dataset: &dataset, context, info: Info::default(), held };
    job.info.fail_late(dataset.fault.clone());
    match script.options.format() {
        format if script.options.check => job.check(format).map(|()| job.info = Info::default())?,
        Format::Data(document) => job.data(document)?,
        Format::Picture(format) => job.picture(format)?,
    }
    job.info.warnings = super::warnings(script, &dataset);
    Ok(job.info)
}

impl Job<'_> {
    fn draws(&self) -> bool {
        self.script.elements.iter().any(Element::draws)
    }

    /// Everything that can be found wrong without data.
    fn check(&mut self, format: Format) -> Result<()> {
        let texts = self.prints(Dialect::default())?;
        match format {
            Format::Data(_) => drop(Export::new(self.script, self.dataset, true)?),
            Format::Picture(format) if self.draws() => {
                if let Some(fault) = self.draw(&texts, format)?.fault {
                    return Err(fault);
                }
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
        let texts = self.prints(Dialect::default())?;
        let kept = lazy::kept_size(self.script, format);
        let mut blob = None;
        if self.draws() && kept.is_some() {
            let Context { fonts, limits, .. } = self.context;
            self.info.push_geometry(figure::measure(
                self.script,
                self.dataset,
                &texts,
                (fonts, limits),
            )?);
        } else if self.draws() {
            let figure = self.draw(&texts, format)?;
            self.info.push_figure(&figure);
            blob = self.save(&figure)?;
        }
        let size = self.info.geometry().map(|it| (it.image_width, it.image_height));
        self.imginfo(size.or(kept).unwrap_or_default())?;
        blob.into_iter().for_each(|blob| self.info.push("image", blob));
        if self.script.options.add_json {
            let dialect = Dialect { repeated: true, ..Dialect::default() };
            let bytes = self.export(Document::Json { times: true }, dialect)?;
            self.info.push("datapoints", Value::Blob(bytes));
        }
        Ok(())
    }

    /// Reports the PRINT lines, and returns each element's text.
    fn prints(&mut self, dialect: Dialect) -> Result<Vec<Option<String>>> {
        let texts = print::texts(self.script, self.dataset, dialect)?;
        for (index, line) in print::lines(self.script, &texts).enumerate() {
            self.info.push_text(format!("print[{index}]"), line);
        }
        Ok(texts)
    }

    fn export(&mut self, document: Document, dialect: Dialect) -> Result<Vec<u8>> {
        let table = Export::new(self.script, self.dataset, true)?;
        let bytes = table.to_bytes(document, dialect.repeated)?;
        self.info.push_integers([
            ("graph_start", table.start()),
            ("graph_end", table.end()),
            ("graph_step", table.step()),
        ]);
        self.prints(dialect)?;
        Ok(bytes)
    }

    fn draw(&self, texts: &[Option<String>], format: render::Format) -> Result<Figure> {
        let Context { fonts, limits, .. } = self.context;
        Figure::draw(self.script, self.dataset, texts, format, (fonts, limits))
    }

    /// rrdtool meets an impossible size only when it saves, and so reports it late.
    fn save(&mut self, figure: &Figure) -> Result<Option<Value>> {
        let kind = picture::kind(figure.format());
        if let Some(reason) = figure::impossible_size(&figure.scene, figure.format()) {
            self.info.fail_late(Some(picture::unsaved(&kind, &self.script.file).hint(reason)));
            return Ok(None);
        }
        Ok(self.deliver(figure.encode(&self.context.limits)?, &kind))
    }

    /// Writes the file, or hands the bytes back if they are for stdout.
    fn deliver(&mut self, bytes: Vec<u8>, kind: &str) -> Option<Value> {
        if self.script.file == "-" {
            return Some(Value::Blob(bytes));
        }
        let file = File { name: self.script.file.clone(), bytes, kind: kind.to_owned() };
        match &mut self.held {
            Some(held) => **held = Some(file),
            None => self.info.fail_late(file.save().err()),
        }
        None
    }

    fn imginfo(&mut self, (width, height): (i64, i64)) -> Result<()> {
        let options = &self.script.options;
        if !options.imginfo.is_empty() {
            let zoomed = |side: i64| (side as f64 * options.look().zoom) as i64;
            let line = imginfo::line(
                &options.imginfo,
                &self.script.file,
                (zoomed(width), zoomed(height)),
            )?;
            self.info.push_text("image_info", &line);
        }
        Ok(())
    }
}
