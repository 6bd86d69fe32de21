//! A progress bar on stderr, shown only if that is a terminal and the build has the feature.

#[cfg(feature = "progress")]
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

/// Counts finished items from any thread, and clears its line when dropped.
pub struct Progress(#[cfg(feature = "progress")] ProgressBar);

#[cfg(feature = "progress")]
impl Progress {
    /// Without a total it shows only the count.
    pub fn new(total: Option<u64>) -> Self {
        let template = match total {
            Some(_) => "{wide_bar} {pos}/{len}, {eta} left",
            None => "{pos} done in {elapsed}",
        };
        let style = ProgressStyle::with_template(template).expect("the templates are sound");
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::stderr());
        Self(bar.with_style(style).with_finish(ProgressFinish::AndClear))
    }

    pub fn advance(&self) {
        self.0.inc(1);
    }

    /// Takes the bar away while `print` writes to the terminal.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        self.0.suspend(print)
    }
}

#[cfg(not(feature = "progress"))]
impl Progress {
    pub fn new(_total: Option<u64>) -> Self {
        Self()
    }

    pub fn advance(&self) {}

    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        print()
    }
}
