//! A command before it has elements: its options, and what it takes from its surroundings.

use std::sync::Arc;

use rrdgraph_base::error::Result;
use rrdgraph_base::time::{self, Clock};
use rrdgraph_base::warning::Warning;
use rrdgraph_csv::Dialect;
use rrdgraph_draw::font::Region;
use rrdgraph_draw::like::Probe;

use super::options::{Command, Document, Format, Options};
use crate::chart::{Colors, Look, Theme};

/// What a command takes from its surroundings, unless its options say otherwise.
#[derive(Debug, Clone)]
pub struct Defaults {
    pub clock: Clock,
    /// `RRDGRAPH_NOW`, which is read only once the zone is known.
    pub pinned_now: Option<String>,
    /// `RRD_DEFAULT_FONT`.
    pub font: Option<String>,
    /// `RRDGRAPH_OPTIONS`.
    pub options: String,
    /// `RRDCACHED_ADDRESS`.
    pub daemon: Option<String>,
    /// Answers `--like installed`.
    pub rrdtool: Option<Arc<dyn Probe>>,
    /// Messages go to a page or a front end, and so must not quote what a table holds.
    pub is_discreet: bool,
}

impl Defaults {
    /// Nothing but a clock.
    pub fn new(clock: Clock) -> Self {
        let (pinned_now, font, options, daemon, rrdtool, is_discreet) = Default::default();
        Self { clock, pinned_now, font, options, daemon, rrdtool, is_discreet }
    }

    /// The clock of a command, given its `--timezone` and `--now`.
    pub fn clock(&self, zone: Option<&str>, now: Option<&str>) -> Result<Clock> {
        let mut clock = self.clock.clone();
        if let Some(zone) = zone {
            clock.zone = clock.zone_named(zone)?;
        }
        let (text, origin) = match (now, &self.pinned_now) {
            (Some(text), _) => (text, "--now: "),
            (None, Some(text)) => (text.as_str(), "RRDGRAPH_NOW: "),
            (None, None) => return Ok(clock),
        };
        let now = time::instant(text, &clock).map_err(|error| error.prefixed(origin))?;
        Ok(Clock { now, ..clock })
    }
}

#[derive(Debug, Clone)]
pub struct Draft {
    pub command: Command,
    /// Where the picture goes; `-` is stdout. An export has none.
    pub output: Option<String>,
    pub options: Options,
    /// That of the options' `zone` and `now`.
    pub clock: Clock,
    pub warnings: Vec<Warning>,
    family: Option<String>,
    usual_daemon: Option<String>,
    is_discreet: bool,
}

impl Draft {
    /// With no output yet.
    pub fn new(command: Command, options: Options, defaults: &Defaults) -> Result<Self> {
        Ok(Self {
            command,
            output: None,
            clock: defaults.clock(options.zone.as_deref(), options.now.as_deref())?,
            options,
            warnings: Vec::new(),
            family: defaults.font.clone(),
            usual_daemon: defaults.daemon.clone(),
            is_discreet: defaults.is_discreet,
        })
    }

    /// The format that an option or the output's ending names, if any does.
    pub fn named_format(&self) -> Option<Format> {
        let options = &self.options;
        let times = options.shows_times;
        match self.command {
            _ if options.spreadsheet => Some(Format::Data(Document::Spreadsheet)),
            Command::Xport if options.json => Some(Format::Data(Document::Json { times })),
            Command::Xport => {
                Some(Format::Data(Document::Xml { times, numbered: options.numbers_columns }))
            }
            Command::ShortGraph => {
                options.format.or_else(|| Format::of_file(self.output.as_ref()?))
            }
            Command::Graph => options.format,
        }
    }

    pub fn format(&self) -> Format {
        self.named_format().unwrap_or(Format::PNG)
    }

    /// The address of the rrdcached to read through.
    pub fn daemon(&self) -> Option<&str> {
        self.options.daemon.as_deref().or(self.usual_daemon.as_deref()).filter(|it| !it.is_empty())
    }

    /// How to read CSV files.
    pub fn dialect(&self) -> Dialect {
        Dialect { is_discreet: self.is_discreet, ..self.options.csv.clone() }
    }

    /// The clock of the time axis and of `:strftime`.
    pub fn shown_clock(&self) -> Clock {
        if self.options.utc { self.clock.in_utc() } else { self.clock.clone() }
    }

    /// The theme, under whatever single options change in it.
    pub fn look(&self) -> Look {
        let options = &self.options;
        let paint = |mut colors: Colors| {
            let given = options.colors.iter().filter(|_| !options.force_theme);
            given.for_each(|&(part, color)| *colors.part(part) = color);
            colors
        };
        let theme = options.theme.unwrap_or(if options.is_modern() {
            Theme::Light
        } else {
            Theme::Classic
        });
        let style = options.style.unwrap_or_default();
        let mut look = Look::styled(style, theme.suiting(paint(theme.colors()).back));
        self.family.iter().for_each(|family| look.fonts.set_family(family));
        options.fonts.iter().for_each(|change| look.fonts.change(change));
        let colors = paint(look.colors);
        // A grid colour that was chosen for rrdtool's dotted lines is too heavy for solid ones.
        let is_dotted = colors.grid != look.colors.grid && !options.is_modern();
        Look {
            colors,
            border: options.border.unwrap_or(look.border),
            grid_dash: options.grid_dash.unwrap_or(if is_dotted {
                [1.0; 2]
            } else {
                look.grid_dash
            }),
            minor_grid: !options.no_minor_grid,
            tag_margin: !options.no_tag,
            hinting: options.hinting.unwrap_or(look.hinting),
            like: options.like(),
            region: Region::of_language(self.clock.locale.language()),
            markup: options.markup,
            tab_width: options.tab_width.unwrap_or(look.tab_width),
            zoom: options.zoom.unwrap_or(look.zoom),
            antialias: options.antialias.unwrap_or(look.antialias),
            slopes: options.slopes,
            snap: !options.no_gridfit,
            ..look
        }
    }
}
