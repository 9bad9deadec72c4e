//! A progress bar on standard error, shown only on a terminal and only for long work.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::case::Progress;

/// Work that ends sooner shows no bar.
const DELAY: Duration = Duration::from_millis(400);

/// Dropping it clears the line.
pub struct Bar {
    bar: ProgressBar,
    reveal: std::sync::Once,
}

impl Bar {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {elapsed}");
        let bar = ProgressBar::with_draw_target(Some(0), ProgressDrawTarget::hidden())
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            .with_finish(ProgressFinish::AndClear);
        Self { bar, reveal: std::sync::Once::new() }
    }
}

impl Progress for Bar {
    fn expect(&self, units: u64) {
        self.bar.inc_length(units);
    }

    fn advance(&self, units: u64) {
        if !self.reveal.is_completed() && self.bar.elapsed() > DELAY {
            self.reveal.call_once(|| self.bar.set_draw_target(ProgressDrawTarget::stderr()));
        }
        self.bar.inc(units);
    }
}

/// A line that says what is being done, for work whose length is not known. Dropping it clears the line.
pub struct Activity(ProgressBar);

impl Activity {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{spinner} {msg}  {elapsed}");
        let spinner = ProgressBar::new_spinner()
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
            .with_finish(ProgressFinish::AndClear);
        spinner.enable_steady_tick(Duration::from_millis(200));
        Self(spinner)
    }

    pub fn show(&self, message: String) {
        self.0.set_message(message);
    }
}
