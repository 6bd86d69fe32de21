//! The daemon's side of the read-only commands.

use std::collections::HashMap;

use rrdgraph_base::error::{Result, bail};
use rrdgraph_base::limits::Limits;
use rrdgraph_rrd::Cf;
use rrdgraph_rrd::request::{Fetched, MAX_STEP, Reach, Request, is_time};
use rrdgraph_rrd::text::{Item, Printer, XmlHeader};

use super::{Daemons, Reply};

impl Daemons {
    /// Gives `put` the keys and values of `info`.
    pub fn info(
        &self,
        daemon: &str,
        file: &str,
        limits: &Limits,
        put: &mut dyn FnMut(&str, Item) -> Result<()>,
    ) -> Result<()> {
        let words = ["info", &self.path(daemon, file)?];
        self.exchange(daemon, &words, limits, |reply| read_info(reply, put))
    }

    /// It counts the updates that are still in the cache, and is rounded down to the base step.
    pub fn last(&self, daemon: &str, file: &str, limits: &Limits) -> Result<i64> {
        self.exchange(daemon, &["last", &self.path(daemon, file)?], limits, read_time)
    }

    pub fn first(&self, daemon: &str, file: &str, archive: usize, limits: &Limits) -> Result<i64> {
        let words = ["first", &self.path(daemon, file)?, &archive.to_string()];
        self.exchange(daemon, &words, limits, read_time)
    }

    /// Prints the daemon's dump. False if it is too old to know the command.
    pub fn dump(
        &self,
        daemon: &str,
        file: &str,
        header: XmlHeader,
        limits: &Limits,
        printer: &mut Printer,
    ) -> Result<bool> {
        let style = match header {
            XmlHeader::None => "none",
            XmlHeader::Dtd => "dtd",
            XmlHeader::Xsd => "xsd",
        };
        let words = ["dump", &self.path(daemon, file)?, style];
        self.exchange(daemon, &words, limits, |reply| read_dump(reply, header, printer))
    }

    /// `path` counts from the daemon's base folder.
    pub fn list(
        &self,
        daemon: &str,
        path: &str,
        recursive: bool,
        limits: &Limits,
    ) -> Result<Vec<String>> {
        let words: &[&str] = if recursive { &["list", "RECURSIVE", path] } else { &["list", path] };
        self.exchange(daemon, words, limits, |reply| {
            (0..reply.status()?.0).map(|_| Ok(reply.line()?.into_owned())).collect()
        })
    }

    /// Has the daemon begin to write all pending updates to disk.
    pub fn flush_all(&self, daemon: &str, limits: &Limits) -> Result<()> {
        self.exchange(daemon, &["flushall"], limits, |reply| reply.status().map(drop))
    }

    /// Adds what FETCH does not tell: the last update, and how far back the finer archives go.
    pub(super) fn complete(
        &self,
        daemon: &str,
        request: &Request,
        limits: &Limits,
        fetched: &mut Fetched,
    ) -> Result<()> {
        let mut entries = HashMap::new();
        self.info(daemon, request.file, limits, &mut |key, item| {
            entries.insert(key.to_owned(), item);
            Ok(())
        })?;
        let integer = |key: &str| match entries.get(key)? {
            Item::Integer(integer) => i64::try_from(*integer).ok().filter(|&it| is_time(it)),
            _ => None,
        };
        let archive = |index: usize| {
            let key = |name: &str| format!("rra[{index}].{name}");
            let Item::Text(cf) = entries.get(&key("cf"))? else { return None };
            let samples = integer(&key("pdp_per_row"))?;
            let step =
                integer("step")?.checked_mul(samples).filter(|it| (1..=MAX_STEP).contains(it))?;
            let oldest = integer("last_update")?.div_euclid(step) - integer(&key("rows"))?;
            let serves = Cf::from_name(cf).is_some_and(|cf| cf.serves(request.cf, samples == 1));
            Some((serves, Reach { step, start: oldest.checked_mul(step)? }))
        };
        let serving =
            (0..).map_while(archive).filter_map(|(serves, reach)| serves.then_some(reach));
        fetched.finer = serving.filter(|reach| reach.step < fetched.archive_step).collect();
        fetched.last_update = integer("last_update");
        Ok(())
    }
}

/// Each line is `KEY TYPE VALUE`.
pub fn read_info(reply: &mut Reply, put: &mut dyn FnMut(&str, Item) -> Result<()>) -> Result<()> {
    fn entry(line: &str) -> Option<(String, Item)> {
        let (key, rest) = line.split_once(' ')?;
        let item = match rest.split_once(' ')? {
            ("0", real) => Item::Real(real.parse().ok()?),
            ("1" | "3", integer) => Item::Integer(integer.parse().ok()?),
            ("2", text) => Item::Text(text.to_owned()),
            _ => return None,
        };
        Some((key.to_owned(), item))
    }
    for _ in 0..reply.status()?.0 {
        let entry = entry(&reply.line()?);
        let (key, item) = entry.ok_or_else(|| reply.misfit("a key, a type and a value"))?;
        put(&key, item)?;
    }
    Ok(())
}

fn read_time(reply: &mut Reply) -> Result<i64> {
    let time = reply.status()?.1.trim().parse::<i128>();
    // The daemon prints a time before 1970 as an unsigned number.
    time.map(|time| time as i64).map_err(|_| reply.misfit("a time"))
}

/// The reply is the bare document, always with a DTD. The wanted `header` takes the place of that.
pub fn read_dump(reply: &mut Reply, header: XmlHeader, printer: &mut Printer) -> Result<bool> {
    const LONGEST_HEADER: usize = 8;
    let mut line = reply.line()?.into_owned();
    if line.starts_with("-1 Unknown command") {
        return Ok(false);
    }
    if !line.starts_with('<') {
        bail!(Input: "rrdc_dump: failed to dump: {line}");
    }
    for skipped in 0.. {
        match line.trim_start().starts_with("<version>") {
            true => break,
            false if skipped == LONGEST_HEADER => return Err(reply.misfit("a version")),
            false => line = reply.line()?.into_owned(),
        }
    }
    printer.xml_header(header);
    printer.text(&line);
    printer.end_line()?;
    loop {
        let line = reply.line()?;
        printer.text(&line);
        printer.end_line()?;
        if line == "</rrd>" {
            return Ok(true);
        }
    }
}
