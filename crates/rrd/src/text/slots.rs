//! What the ten slots of each record mean, and what `info` and `dump` call them.

use crate::cf::Cf::{self, *};

/// How the 8 bytes of a slot are read.
#[derive(Clone, Copy)]
pub enum Kind {
    Word,
    Real,
    /// From here on, a byte for each step in the window of a FAILURES archive.
    History,
}

use Kind::{History, Real, Word};

/// A slot's place, its kind, its key in `info` (empty if it has none) and its key in `dump`.
/// Each table is in the order of `dump`.
#[derive(Clone, Copy)]
pub struct Slot(pub usize, pub Kind, pub &'static str, pub &'static str);

/// Of any source but a COMPUTE one.
pub const SOURCE_PARAMETERS: &[Slot] = &[
    Slot(0, Word, "minimal_heartbeat", "minimal_heartbeat"),
    Slot(1, Real, "min", "min"),
    Slot(2, Real, "max", "max"),
];

/// The rate times the known seconds of the unfinished base step, and the unknown seconds.
pub const SOURCE_VALUE: Slot = Slot(1, Real, "value", "value");
pub const UNKNOWN_SECONDS: Slot = Slot(0, Word, "unknown_sec", "unknown_sec");

/// Of a FAILURES archive.
pub const WINDOW: Slot = Slot(4, Word, "window_length", "window_len");
pub const LONGEST_WINDOW: u64 = 28;

const PARTNER: Slot = Slot(3, Word, "", "dependent_rra_idx");
const GAMMA: Slot = Slot(1, Real, "gamma", "seasonal_gamma");
const SMOOTHED_AT: Slot = Slot(4, Word, "", "seasonal_smooth_idx");

pub fn archive_parameters(cf: Cf, version: u32) -> &'static [Slot] {
    match cf {
        Average | Minimum | Maximum | Last => &[Slot(0, Real, "xff", "xff")],
        HwPredict | MhwPredict => {
            &[Slot(1, Real, "alpha", "hw_alpha"), Slot(2, Real, "beta", "hw_beta"), PARTNER]
        }
        Seasonal | DevSeasonal if version < 4 => &[GAMMA, SMOOTHED_AT, PARTNER],
        Seasonal | DevSeasonal => {
            &[GAMMA, SMOOTHED_AT, Slot(2, Real, "smoothing_window", "smoothing_window"), PARTNER]
        }
        DevPredict => &[PARTNER],
        Failures => &[
            Slot(1, Real, "delta_pos", "delta_pos"),
            Slot(2, Real, "delta_neg", "delta_neg"),
            WINDOW,
            Slot(5, Word, "failure_threshold", "failure_threshold"),
            PARTNER,
        ],
    }
}

/// What every archive's state begins with: the rows that the last update wrote.
pub const WRITTEN_ROWS: &[Slot] =
    &[Slot(8, Real, "", "primary_value"), Slot(9, Real, "", "secondary_value")];

const LAST_SEASONAL: Slot = Slot(3, Real, "", "last_seasonal");
const SEASONS_SEEN: Slot = Slot(6, Word, "", "init_flag");

pub fn archive_state(cf: Cf) -> &'static [Slot] {
    match cf {
        Average | Minimum | Maximum | Last => &[
            Slot(0, Real, "value", "value"),
            Slot(1, Word, "unknown_datapoints", "unknown_datapoints"),
        ],
        HwPredict | MhwPredict => &[
            Slot(2, Real, "intercept", "intercept"),
            Slot(3, Real, "", "last_intercept"),
            Slot(4, Real, "slope", "slope"),
            Slot(5, Real, "", "last_slope"),
            Slot(6, Word, "NaN_count", "nan_count"),
            Slot(7, Word, "", "last_nan_count"),
        ],
        Seasonal => &[Slot(2, Real, "seasonal", "seasonal"), LAST_SEASONAL, SEASONS_SEEN],
        DevSeasonal => &[Slot(2, Real, "deviation", "seasonal"), LAST_SEASONAL, SEASONS_SEEN],
        DevPredict => &[],
        Failures => &[Slot(0, History, "history", "history")],
    }
}
