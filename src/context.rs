//! Everything that a command takes from its surroundings.

use std::sync::Arc;
use std::time::SystemTime;

use crate::error::{Error, Result};
use crate::font::{Fonts, Installed};
use crate::locale::Locale;
use crate::raw;
use crate::source::{Daemons, Locking};
use crate::time::{self, Clock, Zone};

/// The zone, locale, clock and other settings that commands run under, and the caches they share.
///
/// Make one and use it for every graph, from as many threads as you like: fonts are then prepared
/// once, and a connection to rrdcached is kept.
#[derive(Clone)]
pub struct Context {
    pub(crate) zone: Zone,
    pub(crate) locale: Locale,
    pinned_now: Option<String>,
    pub(crate) default_font: Option<String>,
    pub(crate) default_options: String,
    pub(crate) daemon: Option<String>,
    pub(crate) locking: Result<Locking>,
    pub(crate) fonts: Arc<Fonts>,
    pub(crate) daemons: Arc<Daemons>,
}

/// Looks up an environment variable.
type Variables<'a> = &'a dyn Fn(&str) -> Option<String>;

pub(crate) fn process_variable(name: &str) -> Option<String> {
    std::env::var_os(name).map(raw::decode_os)
}

impl Context {
    /// Reads the process's environment: `TZ`, the locale, `RRDGRAPH_NOW` and the rest.
    pub fn from_env() -> Self {
        Self::from_variables(process_variable)
    }

    /// Like [`from_env`](Self::from_env), with your own answer for each variable.
    pub fn from_variables(get: impl Fn(&str) -> Option<String>) -> Self {
        let fonts = Fonts::new(Installed::from_env(&get));
        let daemons = Daemons::new(get("RRDCACHED_STRIPPATH"));
        Self::with_caches(&get, Locale::from_env(&get), Arc::new(fonts), Arc::new(daemons))
    }

    /// The same caches under the process's environment and locale as they are now. A program
    /// that hosts the C library changes these between calls.
    #[doc(hidden)]
    pub fn renewed(&self) -> Self {
        let (fonts, daemons) = (self.fonts.clone(), self.daemons.clone());
        Self::with_caches(&process_variable, Locale::of_process(), fonts, daemons)
    }

    fn with_caches(
        get: Variables,
        locale: Locale,
        fonts: Arc<Fonts>,
        daemons: Arc<Daemons>,
    ) -> Self {
        let filled = |name| get(name).filter(|value| !value.is_empty());
        Self {
            zone: Zone::from_env(get("TZ").as_deref()),
            locale,
            pinned_now: filled("RRDGRAPH_NOW"),
            default_font: filled("RRD_DEFAULT_FONT"),
            default_options: get("RRDGRAPH_OPTIONS").unwrap_or_default(),
            daemon: get("RRDCACHED_ADDRESS"),
            locking: filled("RRD_LOCKING")
                .map_or(Ok(Locking::default()), |name| Locking::from_name(&name)),
            fonts,
            daemons,
        }
    }

    /// The clock for a command that starts now, given its `--timezone` and `--now`.
    pub(crate) fn clock(&self, zone: Option<&str>, now: Option<&str>) -> Result<Clock> {
        let zone = zone.map_or_else(|| Ok(self.zone.clone()), Zone::named)?;
        let clock = Clock { now: unix_time(SystemTime::now()), zone, locale: self.locale.clone() };
        let (text, origin) = match (now, &self.pinned_now) {
            (Some(text), _) => (text, "--now: "),
            (None, Some(text)) => (text.as_str(), "RRDGRAPH_NOW: "),
            (None, None) => return Ok(clock),
        };
        let now = time::instant(text, &clock).map_err(|error| error.prefixed(origin))?;
        Ok(Clock { now, ..clock })
    }

    /// A setting that was not understood, and has been replaced by its default.
    pub(crate) fn warning(&self) -> Option<&Error> {
        self.locking.as_ref().err()
    }
}

pub(crate) fn unix_time(time: SystemTime) -> i64 {
    time.duration_since(SystemTime::UNIX_EPOCH).map_or(0, |since| since.as_secs() as i64)
}
