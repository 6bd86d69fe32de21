//! The commands' arguments, with rrdtool's complaints about them in rrdtool's order.

use std::ops::RangeInclusive;

use rrdgraph_base::error::{Error, Result, bail, error};
use rrdgraph_base::number::parse::{is_space, loose_integer, split_digits};
use rrdgraph_base::options::{self, Spelling};
use rrdgraph_base::raw;
use rrdgraph_base::time::{self, DAY, HOUR, MINUTE, Span, Spec};
use rrdgraph_rrd::Cf;
use rrdgraph_rrd::text::XmlHeader;

use super::Rrd;
use crate::context::{Context, Hosted};

/// The first second of 1980, as rrdtool counts it.
const EARLIEST: i64 = 3650 * DAY;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Command {
    Info,
    Fetch,
    Last,
    First,
    LastUpdate,
    Dump,
    List,
}

/// An option of some of the commands.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Flag {
    Daemon,
    NoFlush,
    Start,
    End,
    Resolution,
    AlignStart,
    RraIndex,
    Header,
    NoHeader,
    Recursive,
}

pub type Scanned = options::Scanned<Flag>;

/// What a command was given, checked.
pub struct Arguments {
    /// There is at least one.
    pub operands: Vec<String>,
    /// Empty for none, whatever the environment says.
    pub daemon: Option<String>,
    pub flush: bool,
    pub cf: Cf,
    pub range: RangeInclusive<i64>,
    pub resolution: i64,
    pub archive: usize,
    pub header: XmlHeader,
    pub recursive: bool,
}

impl Command {
    pub const ALL: [Self; 7] = [
        Self::Info,
        Self::Fetch,
        Self::Last,
        Self::First,
        Self::LastUpdate,
        Self::Dump,
        Self::List,
    ];

    pub fn scan(self, words: &[String]) -> Scanned {
        options::scan(words, self.flags().iter().map(|&flag| (flag, flag.spelling())))
    }

    pub fn word(self) -> &'static str {
        ["info", "fetch", "last", "first", "lastupdate", "dump", "list"][self as usize]
    }

    pub fn flags(self) -> &'static [Flag] {
        use Flag::*;
        match self {
            Self::Info => &[Daemon, NoFlush],
            Self::Fetch => &[Start, End, Resolution, AlignStart, Daemon],
            Self::Last | Self::LastUpdate => &[Daemon],
            Self::First => &[RraIndex, Daemon],
            Self::Dump => &[Header, NoHeader, Daemon],
            Self::List => &[Recursive, Daemon, NoFlush],
        }
    }

    fn operands(self) -> RangeInclusive<usize> {
        match self {
            Self::First => 1..=usize::MAX,
            Self::Fetch => 2..=usize::MAX,
            Self::Dump => 1..=2,
            _ => 1..=1,
        }
    }

    fn usage(self) -> Error {
        Error::new(match self {
            Self::Info => "Usage: rrdtool info [--daemon |-d <addr> [--noflush|-F]] <file>",
            Self::Fetch => "Usage: rrdtool fetch <file> <CF> [options]",
            Self::Last => "Usage: rrdtool last [--daemon|-d <addr>] <file>",
            Self::First => "usage rrdtool first [--rraindex number] [--daemon|-d <addr>] file.rrd",
            Self::LastUpdate => "Usage: rrdtool lastupdate [--daemon|-d <addr>] <file>",
            Self::Dump => {
                "usage rrdtool dump [--header|-h {none,xsd,dtd}]\n[--no-header|-n]\n\
                 [--daemon|-d address]\nfile.rrd [file.xml]"
            }
            Self::List => {
                "Usage: rrdtool list [--daemon <addr> [--noflush]] [--recursive] <directory>"
            }
        })
    }
}

impl Flag {
    pub fn spelling(self) -> Spelling {
        let (short, long, value, help) = match self {
            Self::Daemon => (
                Some('d'),
                "daemon",
                Some("ADDRESS"),
                "Ask this rrdcached; RRDCACHED_ADDRESS by default",
            ),
            Self::NoFlush => (
                Some('F'),
                "noflush",
                None,
                "Do not have rrdcached write its pending updates first",
            ),
            Self::Start => {
                (Some('s'), "start", Some("TIME"), "The start of the range; end-24h by default")
            }
            Self::End => (Some('e'), "end", Some("TIME"), "The end of the range; now by default"),
            Self::Resolution => (
                Some('r'),
                "resolution",
                Some("DURATION"),
                "Prefer the archive with this step, such as 300, 5m or 1d",
            ),
            Self::AlignStart => (
                Some('a'),
                "align-start",
                None,
                "Move the range back to begin on a multiple of the resolution",
            ),
            Self::RraIndex => (None, "rraindex", Some("N"), "The archive, counting from 0"),
            Self::Header => (
                Some('h'),
                "header",
                Some("KIND"),
                "How the XML names its grammar: dtd (the default), xsd or none",
            ),
            Self::NoHeader => (Some('n'), "no-header", None, "The same as --header none"),
            Self::Recursive => {
                (Some('r'), "recursive", None, "List the files in all folders below, too")
            }
        };
        Spelling { short, long, value, help }
    }
}

impl Arguments {
    pub fn parse(command: Command, scanned: Scanned, context: &Context) -> Result<Self> {
        let mut given = Self {
            operands: Vec::new(),
            daemon: None,
            flush: true,
            cf: Cf::Average,
            range: 0..=0,
            resolution: 1,
            archive: 0,
            header: XmlHeader::Dtd,
            recursive: false,
        };
        let clock = || context.clock(None, None);
        let time = |text, prefix| Spec::parse(text, &clock()?).map_err(|it| it.prefixed(prefix));
        let (mut start, mut end, mut is_aligned) = (None, None, false);
        for (flag, value) in &scanned.options {
            let value = value.as_str();
            match flag {
                Flag::Daemon => given.daemon = Some(value.to_owned()),
                Flag::NoFlush => given.flush = false,
                Flag::Start => start = Some(time(value, "start time: ")?),
                Flag::End => end = Some(time(value, "end time: ")?),
                Flag::Resolution => given.resolution = duration(value)?,
                Flag::AlignStart => is_aligned = true,
                Flag::RraIndex => given.archive = archive_index(value)?,
                Flag::Header if value == "dtd" => given.header = XmlHeader::Dtd,
                Flag::Header if value == "xsd" => given.header = XmlHeader::Xsd,
                Flag::Header | Flag::NoHeader => given.header = XmlHeader::None,
                Flag::Recursive => given.recursive = true,
            }
        }
        match scanned.fault {
            Some(_) if command == Command::Dump => return Err(command.usage()),
            Some(fault) => {
                return Err(
                    fault.hint(format!("'rrdgraph {}' alone lists its options", command.word()))
                );
            }
            None => {}
        }
        if command == Command::Fetch {
            let clock = clock()?;
            let start = start.unwrap_or_else(Spec::day_before_end);
            let span = time::ends(&start, &end.unwrap_or_else(Spec::now), &clock)?;
            given.range = range(span, if is_aligned { given.resolution } else { 1 })?;
        }
        given.operands = scanned.operands.into_iter().map(|(_, word)| word).collect();
        if !command.operands().contains(&given.operands.len()) {
            return Err(command.usage());
        }
        if let (Command::Fetch, [_, cf, ..]) = (command, &given.operands[..]) {
            given.cf = Cf::from_name(cf).ok_or_else(|| {
                error!("unknown consolidation function '{cf}'").suggest(cf, Cf::names())
            })?;
        }
        Ok(given)
    }

    /// The address of rrdcached, from the options or else from the environment.
    pub fn daemon<'a>(&'a self, context: &'a Context) -> Option<&'a str> {
        self.daemon.as_deref().or(context.defaults.daemon.as_deref()).filter(|it| !it.is_empty())
    }

    /// The file that the first operand names.
    pub fn rrd<'a>(&self, context: &'a Context) -> Rrd<'a> {
        let mut rrd = Rrd::at(raw::path(&self.operands[0]), context).via(self.daemon(context));
        rrd.flush = self.flush;
        rrd
    }
}

/// Both ends move back by as much as puts the start on a multiple of `alignment`.
fn range(Span { start, end, .. }: Span, alignment: i64) -> Result<RangeInclusive<i64>> {
    if start < EARLIEST {
        bail!("the first entry to fetch should be after 1980");
    }
    let (start, end) = (start - start % alignment, end.saturating_sub(start % alignment));
    if end < start {
        bail!("start ({start}) should be less than end ({end})");
    }
    Ok(start..=end)
}

/// Digits and a unit. Like rrdtool, this ignores what follows the unit's first letter.
fn duration(text: &str) -> Result<i64> {
    let (digits, rest) = split_digits(text);
    let unit = match rest.chars().next() {
        _ if digits.is_empty() => bail!("resolution: value must be (suffixed) positive number"),
        None | Some('s') => 1,
        Some('m') => MINUTE,
        Some('h') => HOUR,
        Some('d') => DAY,
        Some('w') => 7 * DAY,
        Some('M') => 31 * DAY,
        Some('y') => 366 * DAY,
        Some(_) => bail!("resolution: value has trailing garbage"),
    };
    match loose_integer(digits).saturating_mul(unit) {
        0 => bail!("resolution: value must be positive"),
        seconds => Ok(seconds),
    }
}

/// As C's `strtol` reads it: `0x` begins hexadecimal, `0` octal, and what is no number is 0.
fn archive_index(text: &str) -> Result<usize> {
    let text = text.trim_start_matches(is_space);
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (digits, radix) = match unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X")) {
        Some(digits) => (digits, 16),
        None => (unsigned, if unsigned.starts_with('0') { 8 } else { 10 }),
    };
    let digits = digits.chars().map_while(|digit| digit.to_digit(radix));
    let index = digits.fold(0, |it: u32, digit| it.saturating_mul(radix).saturating_add(digit));
    if index > i32::MAX as u32 || index > 0 && text.starts_with('-') {
        bail!("invalid rraindex number");
    }
    Ok(index as usize)
}
