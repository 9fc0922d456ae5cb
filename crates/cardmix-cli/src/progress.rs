use crate::interrupt;
use cardmix::distance::Progress;
use cardmix::sim::Trials;
use indicatif::{ProgressBar, ProgressStyle};
use std::ops::ControlFlow;
use std::time::Duration;

/// Work that is over sooner than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(300);

/// A bar on standard error, if that is a terminal and the work is not quick. It clears when dropped.
pub(crate) struct Bar(ProgressBar);

impl Bar {
    pub(crate) fn new() -> Self {
        let style = ProgressStyle::with_template("{bar:40} {percent}% {elapsed}\n{wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self(ProgressBar::no_length().with_style(style))
    }

    /// Trials that report to this bar.
    pub(crate) fn trials(&self, count: u64, seed: u64) -> Trials {
        Trials::new(count).with_seed(seed).with_progress(self.callback())
    }

    pub(crate) fn callback(&self) -> impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static {
        let bar = self.0.clone();
        move |progress| {
            if bar.elapsed() > PATIENCE {
                bar.set_length(progress.total);
                bar.set_position(progress.done);
            }
            if interrupt::has_come() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        }
    }

    /// Shows a line under the bar, if the bar can be seen.
    pub(crate) fn show(&self, line: impl FnOnce() -> String) {
        if !self.0.is_hidden() && self.0.elapsed() > PATIENCE {
            self.0.set_message(line());
        }
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
