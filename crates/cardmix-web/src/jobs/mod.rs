//! The four jobs of the page. Each reads its fields, and then works a slice at a time.

mod audit;
mod chance;
mod mix;
mod plan;

use crate::refusal::Refusal;
use crate::sheet::Sheet;
use crate::table::{Outline, Table};
use cardmix::distance::Progress;
use serde::Deserialize;
use std::ops::ControlFlow;
use std::sync::{Arc, atomic::AtomicU64, atomic::Ordering::Relaxed};
use std::time::Duration;

/// The work between two sheets, on an ordinary core. A browser takes some times as long.
const SLICE: Duration = Duration::from_millis(60);

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Request {
    Mix(mix::Fields),
    Plan(plan::Fields),
    Chance(chance::Fields),
    Audit(audit::Fields),
}

/// Work in hand.
pub(crate) trait Job {
    /// Does a slice of it, and gives what is known by then, if anything.
    fn advance(&mut self) -> Result<Option<Sheet>, Refusal>;
}

/// Reads the remaining fields of a job, and begins it.
pub(crate) type Start = Box<dyn FnOnce() -> Result<Box<dyn Job>, Refusal>>;

/// A request whose deck has been read. The form needs its outline even if another field is at fault.
pub(crate) struct Read {
    pub(crate) outline: Option<Outline>,
    pub(crate) start: Start,
}

impl Read {
    fn at<J: Job + 'static>(
        table: Table,
        start: impl FnOnce(Table) -> Result<J, Refusal> + 'static,
    ) -> Self {
        Self { outline: Some(table.outline()), start: Box::new(|| Ok(Box::new(start(table)?))) }
    }
}

impl Request {
    pub(crate) fn read(self, file: Vec<u8>) -> Result<Read, Refusal> {
        Ok(match self {
            Self::Mix(fields) => Read::at(fields.table.read()?, |table| fields.start(table)),
            Self::Plan(fields) => Read::at(fields.table.read()?, |table| fields.start(table)),
            Self::Chance(fields) => Read::at(fields.table.read()?, |table| fields.start(table)),
            Self::Audit(fields) => {
                Read { outline: None, start: Box::new(|| Ok(Box::new(fields.start(file)?))) }
            }
        })
    }
}

/// The last share of its work that a library reported done.
#[derive(Clone, Default)]
struct Meter(Arc<AtomicU64>);

impl Meter {
    fn callback(&self) -> impl Fn(Progress) -> ControlFlow<()> + Send + Sync + use<> {
        let meter = self.clone();
        move |progress| {
            let share = progress.done as f64 / progress.total.max(1) as f64;
            meter.0.store(share.to_bits(), Relaxed);
            ControlFlow::Continue(())
        }
    }

    fn share(&self) -> f64 {
        f64::from_bits(self.0.load(Relaxed))
    }
}
