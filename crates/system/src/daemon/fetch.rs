//! The reply to FETCH, whose rows are used as they arrive.

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::series::{UNKNOWN, align_down};
use rrdgraph_rrd::request::{Fetched, MAX_STEP, Request, Sink, is_time};

use super::protocol::Reply;

/// The lines from `FlushVersion` to `DSName`.
const HEADER_LINES: u64 = 6;

/// How many values are read between two checks of the limits.
const CHECKED_VALUES: usize = 1 << 14;

/// What the daemon says before the rows. The first of them begins at `start`.
pub struct Heading {
    pub start: i64,
    pub end: i64,
    pub step: i64,
    pub sources: Vec<String>,
}

impl Heading {
    /// Reads it, and checks that it fits a request from `start` to `end`.
    pub fn read(reply: &mut Reply, start: i64, end: i64) -> Result<Self> {
        let (count, _) = reply.status()?;
        let Some(rows) = count.checked_sub(HEADER_LINES) else {
            return Err(reply.malformed(&format!("it has only {count} lines")));
        };
        let wanted = [start, end];
        reply.number("FlushVersion")?;
        let (start, end, step) =
            (reply.number("Start")?, reply.number("End")?, reply.number("Step")?);
        let width = reply.number("DSCount")?;
        let sources: Vec<_> =
            reply.field("DSName")?.split_ascii_whitespace().map(String::from).collect();
        if !(1..=MAX_STEP).contains(&step) || width != sources.len() as i64 || width == 0 {
            let how = format!("{width} sources, {} names, step {step}", sources.len());
            return Err(reply.malformed(&how));
        }
        let fits = wanted.into_iter().all(is_time)
            && [start, end.saturating_sub(step)] == wanted.map(|time| align_down(time, step))
            && rows as i64 == (end - start) / step;
        if !fits {
            let how = format!("{count} lines from {start} to {end} do not fit the request");
            return Err(reply.malformed(&how));
        }
        Ok(Self { start, end, step, sources })
    }

    /// Gives `put` the stamp and the values of each row. Those of sources that are not `wanted` are unknown.
    pub fn read_rows(
        &self,
        reply: &mut Reply,
        limits: &Limits,
        wanted: impl Fn(&str) -> bool,
        mut put: impl FnMut(i64, &[f64]) -> Result<()>,
    ) -> Result<()> {
        let (mut values, mut unchecked) = (Vec::new(), 0);
        let wanted = Vec::from_iter(self.sources.iter().map(|name| wanted(name)));
        for row in 1..=(self.end - self.start) / self.step {
            let stamp = self.start + row * self.step;
            let found = parse_row(&reply.line()?, &wanted, &mut values);
            if found != Some(stamp) || values.len() != self.sources.len() {
                return Err(reply.misfit(&format!("the row for {stamp}")));
            }
            put(stamp, &values)?;
            unchecked += values.len();
            if unchecked >= CHECKED_VALUES {
                unchecked = 0;
                limits.check()?;
            }
        }
        Ok(())
    }
}

/// Reduces the rows of a reply as `request` asks.
pub fn read_reply(reply: &mut Reply, request: &Request, limits: &Limits) -> Result<Fetched> {
    let heading = Heading::read(reply, request.start, request.end)?;
    let Heading { start, end, step, .. } = heading;
    let mut sink = Sink::new(request, step, &heading.sources, limits)?;
    sink.expect(((end - start) / step) as u64)?;
    let mut row = 0;
    // A name that is too long stands for its beginning.
    let is_wanted = |source: &str| request.names.iter().any(|name| name.starts_with(source));
    heading.read_rows(reply, limits, is_wanted, |_, values| {
        sink.put_values(row, values);
        row += 1;
        Ok(())
    })?;
    Ok(sink.finish())
}

/// Reads `STAMP: VALUE VALUE...` into `values`, and gives the stamp.
fn parse_row(line: &str, wanted: &[bool], values: &mut Vec<f64>) -> Option<i64> {
    let (stamp, rest) = line.split_once(':')?;
    values.clear();
    for value in rest.split(' ').filter(|value| !value.is_empty()) {
        values.push(if wanted.get(values.len()) == Some(&true) {
            value.parse().ok()?
        } else {
            UNKNOWN
        });
    }
    stamp.trim_start().parse().ok()
}
