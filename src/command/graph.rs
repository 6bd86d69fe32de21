//! `graph` and `graphv`.

use rrdgraph_base::error::Result;
use rrdgraph_draw::render;
use rrdgraph_draw::scene::Rect;
use rrdgraph_engine::chart::{self, Chart, Drawing, Frame};
use rrdgraph_engine::data::Dataset;
use rrdgraph_engine::plan;
use rrdgraph_engine::report::export::{self, Table};
use rrdgraph_engine::report::print::{self, Dialect};
use rrdgraph_engine::report::{Info, Value, imginfo};
use rrdgraph_engine::script::Script;
use rrdgraph_engine::script::element::Element;
use rrdgraph_engine::script::options::{Command, Document, Format};

use super::{lazy, picture};
use crate::system::context::Context;

/// One command on its way to its [`Info`].
struct Job<'a> {
    script: &'a Script,
    dataset: &'a Dataset,
    context: &'a Context,
    info: Info,
}

pub fn graph(command: Command, arguments: &[String], context: &Context) -> Result<Info> {
    let script = Script::parse(command, arguments, &context.defaults())?;
    let dataset = Dataset::load(&script, context.source(), &context.limits)?;
    let mut job = Job { script: &script, dataset: &dataset, context, info: Info::default() };
    job.info.fail_late(dataset.fault.clone());
    match script.options.format() {
        format if script.options.check => job.check(format).map(|()| job.info = Info::default())?,
        Format::Data(document) => job.data(document)?,
        Format::Picture(format) => job.picture(format)?,
    }
    job.info.warnings = super::warnings(&script, &dataset);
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
            Format::Data(_) => drop(Table::new(self.script, self.dataset, true)?),
            Format::Picture(_) if self.draws() => {
                let chart = plan::chart(self.script, self.dataset, &texts)?;
                chart::draw(&chart, &self.context.fonts, &self.context.limits)?
                    .fault
                    .map_or(Ok(()), Err)?;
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
        let (mut size, mut blob) = (kept.unwrap_or_default(), None);
        if self.draws() {
            let chart = plan::chart(self.script, self.dataset, &texts)?;
            let frame = if kept.is_some() {
                let frame = chart::measure(&chart, &self.context.fonts)?;
                self.report_frame(&frame);
                frame
            } else {
                let drawing = chart::draw(&chart, &self.context.fonts, &self.context.limits)?;
                self.report_drawing(&chart, &drawing);
                blob = self.save(&chart, &drawing, format)?;
                drawing.frame
            };
            size = (frame.picture_width, frame.picture_height);
        }
        self.imginfo(size)?;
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
        let table = Table::new(self.script, self.dataset, true)?;
        let written = export::write(document, &table, self.script, self.dataset, dialect.repeated);
        written.error.map_or(Ok(()), Err)?;
        self.info.push_integers([
            ("graph_start", table.start()),
            ("graph_end", table.end()),
            ("graph_step", table.step()),
        ]);
        self.prints(dialect)?;
        Ok(written.bytes)
    }

    fn report_frame(&mut self, frame: &Frame) {
        self.info.push_integers([
            ("graph_left", frame.left),
            ("graph_top", frame.top),
            ("graph_width", frame.width),
            ("graph_height", frame.height),
            ("image_width", frame.picture_width),
            ("image_height", frame.picture_height),
            ("graph_start", self.script.span.start),
            ("graph_end", self.script.span.end),
        ]);
    }

    fn report_drawing(&mut self, chart: &Chart, drawing: &Drawing) {
        self.report_frame(&drawing.frame);
        self.info.push("value_min", Value::Real(drawing.low));
        self.info.push("value_max", Value::Real(drawing.high));
        let entries = chart.legend.as_ref().map_or(&[][..], |legend| &legend.entries);
        for (index, entry) in drawing.entries.iter().enumerate() {
            self.info.push_text(format!("legend[{index}]"), &entries[entry.index].text);
            self.info.push_text(format!("coords[{index}]"), &corners(&entry.text_box));
        }
        self.info.fail_late(drawing.fault.clone());
    }

    fn save(
        &mut self,
        chart: &Chart,
        drawing: &Drawing,
        format: render::Format,
    ) -> Result<Option<Value>> {
        let encoded = if self.script.options.interactive {
            let annotations = chart::annotate(chart, drawing, plan::plot_names(self.script))?;
            Ok(render::encode_interactive(&drawing.scene, &annotations))
        } else {
            picture::encode(&drawing.scene, format, &self.script.file, &self.context.limits)?
        };
        Ok(match encoded {
            Ok(bytes) => self.deliver(bytes, &picture::kind(format)),
            Err(error) => {
                self.info.fail_late(Some(error));
                None
            }
        })
    }

    /// Writes the file, or hands the bytes back if they are for stdout.
    fn deliver(&mut self, bytes: Vec<u8>, kind: &str) -> Option<Value> {
        if self.script.file == "-" {
            return Some(Value::Blob(bytes));
        }
        self.info.fail_late(picture::save(&self.script.file, &bytes, kind).err());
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

fn corners(Rect { x, y, width, height }: &Rect) -> String {
    let [left, top, right, bottom] =
        [*x, *y, x + width, y + height].map(|v| v.round_ties_even() as i64);
    format!("{left},{top},{right},{bottom}")
}
