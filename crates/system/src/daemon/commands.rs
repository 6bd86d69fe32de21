//! The daemon's side of the read-only commands.

use rrdgraph_base::error::{Result, bail, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_rrd::request::{Fetched, Reach, Reduction, Request};
use rrdgraph_rrd::text::{Item, Printer, XmlHeader};
use rrdgraph_rrd::{ArchiveSummary, Summary};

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

    /// What a file holds, with its newest values.
    pub fn summary(&self, daemon: &str, file: &str, limits: &Limits) -> Result<Summary> {
        let mut summary = self.header(daemon, file, limits)?;
        let Some(&ArchiveSummary { cf, step, end, .. }) = summary.finest() else {
            return Ok(summary);
        };
        let names: Vec<&str> = summary.sources.iter().map(|source| &*source.name).collect();
        let (start, end, reduction) = (end - step, end - 1, Reduction::None);
        let request = Request { file, cf, start, end, step, names: &names, reduction };
        let columns = self.fetch(daemon, &request, limits)?.columns;
        for (source, column) in summary.sources.iter_mut().zip(columns) {
            source.newest = column?.first().copied().unwrap_or(source.newest);
        }
        Ok(summary)
    }

    fn header(&self, daemon: &str, file: &str, limits: &Limits) -> Result<Summary> {
        let mut entries = Vec::new();
        self.info(daemon, file, limits, &mut |key, item| {
            entries.push((key.to_owned(), item));
            Ok(())
        })?;
        let odd = || error!(Input: "rrdcached@{daemon}: its account of '{file}' makes no sense");
        Summary::from_info(&entries).ok_or_else(odd)
    }

    /// Adds what FETCH does not tell: the last update, and how far back the finer archives go.
    pub(super) fn complete(
        &self,
        daemon: &str,
        request: &Request,
        limits: &Limits,
        fetched: &mut Fetched,
    ) -> Result<()> {
        let Summary { archives, last_update, step, .. } =
            self.header(daemon, request.file, limits)?;
        let serving = archives.iter().filter(|it| it.cf.serves(request.cf, it.step == step));
        let finer = serving.filter(|archive| archive.step < fetched.archive_step);
        fetched.finer = finer.map(|it| Reach { step: it.step, start: it.start }).collect();
        fetched.last_update = Some(last_update);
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
