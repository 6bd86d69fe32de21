//! The XML of `dump`, from which `rrdtool restore` makes the same RRD on any machine.

use std::ops::Range;

use rrdgraph_base::error::Result;
use rrdgraph_base::number::exported;
use rrdgraph_base::number::pair;
use rrdgraph_base::time::{Civil, DAY, HOUR, MINUTE, Zone};

use super::details::{Details, Item};
use super::slots::{self, SOURCE_PARAMETERS, SOURCE_VALUE, Slot, UNKNOWN_SECONDS, WRITTEN_ROWS};
use super::{Printer, digits};
use crate::archive::Archive;
use crate::header::SourceRecord;
use crate::layout::Fields;
use crate::rows::Cell;

/// How the document names its grammar.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum XmlHeader {
    /// Not at all, and it has no XML declaration either.
    None,
    /// By a document type, which is rrdtool's default.
    #[default]
    Dtd,
    /// By an XML schema.
    Xsd,
}

/// A document that is being written. Archives come in their order, each with all its rows.
pub struct Dump<'a, 'out> {
    details: &'a Details,
    printer: &'a mut Printer<'out>,
    zone: &'a Zone,
    day: Day<'a>,
}

/// Times that share their date and their zone's offset, so that neither is worked out for each row.
struct Day<'a> {
    times: Range<i64>,
    /// When the day would have begun under this offset.
    midnight: i64,
    date: String,
    abbreviation: &'a str,
}

impl<'a> Day<'a> {
    /// From `time` to midnight; or just that second, if the clocks change before then.
    fn starting(time: i64, zone: &'a Zone) -> Self {
        let offset = zone.offset(time);
        let midnight = time - (time + offset.seconds).rem_euclid(DAY);
        let is_steady = zone.offset(midnight + DAY - 1) == offset;
        let Civil { year, month, day, .. } = Civil::from_wall(time + offset.seconds);
        Self {
            times: time..if is_steady { midnight + DAY } else { time + 1 },
            midnight,
            date: format!("{year}-{:02}-{day:02} ", month + 1),
            abbreviation: offset.abbreviation,
        }
    }
}

impl Printer<'_> {
    /// The beginning of a dump, up to the line of its version.
    pub fn xml_header(&mut self, header: XmlHeader) {
        const SITE: &str = "https://oss.oetiker.ch/rrdtool";
        if header != XmlHeader::None {
            self.text("<?xml version=\"1.0\" encoding=\"utf-8\"?>\n");
        }
        if header == XmlHeader::Dtd {
            self.text(&format!("<!DOCTYPE rrd SYSTEM \"{SITE}/rrdtool.dtd\">\n"));
        }
        self.text("<!-- Round Robin Database Dump -->\n<rrd");
        if header == XmlHeader::Xsd {
            self.text(&format!(
                " xmlns=\"{SITE}/rrdtool-dump.xml\" \
                 xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\"\n\
                 \txsi:schemaLocation=\"{SITE}/rrdtool-dump.xml {SITE}/rrdtool-dump.xsd\""
            ));
        }
        self.text(">\n");
    }
}

impl<'a, 'out> Dump<'a, 'out> {
    /// Writes all from the version to the first archive. Comments show times in `zone`.
    pub fn begin(
        details: &'a Details,
        zone: &'a Zone,
        printer: &'a mut Printer<'out>,
    ) -> Result<Self> {
        let header = &details.header;
        let day = Day::starting(header.last_update(), zone);
        let mut dump = Self { details, printer, zone, day };
        // What `restore` makes has microseconds, which came with version 3.
        let version = if header.head.version < 3 { "0003".into() } else { header.version() };
        dump.element(1, "version", &version)?;
        dump.line(1, &format!("<step>{}</step> <!-- Seconds -->", header.step()))?;
        dump.printer.text(&format!("\t<lastupdate>{}</lastupdate> <!-- ", header.last_update()));
        dump.date(header.last_update());
        dump.line(0, " -->\n")?;
        for (source, formula) in header.source_records().zip(&details.formulas) {
            dump.source(&source, formula.as_deref())?;
        }
        dump.line(1, "<!-- Round Robin Archives -->")?;
        Ok(dump)
    }

    /// Writes an archive, around the rows that `rows` [gives](Self::rows).
    pub fn archive(
        &mut self,
        archive: &Archive,
        rows: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let details = self.details;
        let Some(record) = details.header.archive_records().nth(archive.index) else {
            return Ok(());
        };
        let (cf, samples, step) = (record.shown_as(), record.steps_per_row, archive.step);
        self.line(1, "<rra>")?;
        self.element(2, "cf", &record.cf)?;
        self.line(2, &format!("<pdp_per_row>{samples}</pdp_per_row> <!-- {step} seconds -->\n"))?;
        self.line(2, "<params>")?;
        self.slots(
            2,
            slots::archive_parameters(cf, details.header.head.version),
            record.parameters,
            0,
        )?;
        self.line(2, "</params>")?;
        self.line(2, "<cdp_prep>")?;
        for state in details.states(archive.index) {
            self.line(3, "<ds>")?;
            self.slots(3, WRITTEN_ROWS, state, 0)?;
            self.slots(3, slots::archive_state(cf), state, record.window())?;
            self.line(3, "</ds>")?;
        }
        self.line(2, "</cdp_prep>")?;
        self.line(2, "<database>")?;
        rows(self)?;
        self.line(2, "</database>")?;
        self.line(1, "</rra>")
    }

    /// Writes whole rows of an archive, of which the first has this `stamp`.
    pub fn rows(&mut self, archive: &Archive, mut stamp: i64, cells: &[Cell]) -> Result<()> {
        for row in cells.chunks_exact(archive.sources) {
            self.printer.buffer.extend(b"\t\t\t<!-- ");
            self.date(stamp);
            let out = &mut self.printer.buffer;
            out.extend(b" / ");
            digits::push_integer(out, stamp, 0);
            out.extend(b" --> <row>");
            for &cell in row {
                out.extend(b"<v>");
                exported::push_cell(out, f64::from_ne_bytes(cell));
                out.extend(b"</v>");
            }
            out.extend(b"</row>");
            self.printer.end_line()?;
            stamp += archive.step;
        }
        Ok(())
    }

    /// Closes the document.
    pub fn end(mut self) -> Result<()> {
        self.line(0, "</rrd>")
    }

    fn source(&mut self, source: &SourceRecord, formula: Option<&str>) -> Result<()> {
        let spaced = |text: &str| format!(" {text} ");
        self.line(1, "<ds>")?;
        self.element(2, "name", &spaced(&source.name))?;
        self.element(2, "type", &spaced(&source.kind))?;
        match formula {
            Some(formula) => self.element(2, "cdef", &spaced(formula))?,
            None => self.slots(2, SOURCE_PARAMETERS, source.parameters, 0)?,
        }
        self.line(0, "\n\t\t<!-- PDP Status -->")?;
        self.element(2, "last_ds", &source.last_input)?;
        self.slots(2, &[SOURCE_VALUE], source.state, 0)?;
        self.element(2, "unknown_sec", &spaced(&text_of(UNKNOWN_SECONDS.read(source.state, 0))))?;
        self.line(1, "</ds>\n")
    }

    fn slots(&mut self, depth: usize, slots: &[Slot], fields: Fields, window: u64) -> Result<()> {
        slots.iter().try_for_each(|slot @ Slot(.., key)| {
            self.element(depth, key, &text_of(slot.read(fields, window)))
        })
    }

    fn element(&mut self, depth: usize, name: &str, content: &str) -> Result<()> {
        let content = content.replace('&', "&amp;").replace('<', "&lt;");
        self.line(depth, &format!("<{name}>{content}</{name}>"))
    }

    fn line(&mut self, depth: usize, text: &str) -> Result<()> {
        self.printer.text(&"\t\t\t"[..depth]);
        self.printer.text(text);
        self.printer.end_line()
    }

    /// As `%Y-%m-%d %H:%M:%S %Z`, which `strftime` would spend most of a dump's time on.
    fn date(&mut self, time: i64) {
        if !self.day.times.contains(&time) {
            self.day = Day::starting(time, self.zone);
        }
        let Day { midnight, ref date, abbreviation, .. } = self.day;
        let second = time - midnight;
        let [hour, minute, second] =
            [second / HOUR, second % HOUR / MINUTE, second % MINUTE].map(|part| pair(part as u64));
        let out = &mut self.printer.buffer;
        out.extend(date.as_bytes());
        out.extend(&[
            hour[0], hour[1], b':', minute[0], minute[1], b':', second[0], second[1], b' ',
        ]);
        out.extend(abbreviation.as_bytes());
    }
}

fn text_of(item: Item) -> String {
    match item {
        Item::Integer(integer) => integer.to_string(),
        Item::Real(real) => exported::cell(real),
        Item::Text(text) => text,
    }
}
