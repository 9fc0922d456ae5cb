//! My chances: an event after the user's shuffling, and after more or less of it for the curve.
//!
//! Each count first gets one slice of its trials, so that the whole curve shows at once. Then each is finished in
//! turn. The user's own count comes first both times.

use super::Job;
use crate::command::Command;
use crate::conditions::Conditions;
use crate::limits::MAX_TIMES;
use crate::refusal::{Blame, Field, Refusal};
use crate::sheet::{Bar, Case, Chart, Sheet};
use crate::table::{GivenTable, Table};
use cardmix::events::{Chances, Error, Event, Experiment, Finding};
use cardmix::report::Report;
use cardmix_core::words::on_one_line;
use cardmix_events::internal::{Inquiry, chance_gist, in_percent};
use cardmix_report::internal::snapshots;
use itertools::Itertools;
use serde::Deserialize;

/// The points of the curve.
const POINTS: u64 = 8;

const CAPTION: &str = "The chance, as the shuffling goes on";

#[derive(Deserialize)]
pub(crate) struct Fields {
    pub(super) table: GivenTable,
    routine: String,
    times: String,
    event: GivenEvent,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum GivenEvent {
    Notation(String),
    Conditions(Conditions),
}

pub(super) struct Chancing {
    event: Event,
    /// The user's own comes first.
    points: Vec<Point>,
    /// Without its counts, which are those that could be found.
    command: Command,
}

/// One count of repeats.
struct Point {
    experiment: Experiment,
    /// None before its first slice.
    inquiry: Option<Inquiry>,
}

/// The counts of the curve, beginning with the user's own.
fn counts(times: u64) -> Vec<u64> {
    let spaced = |point: u64| if times <= POINTS { point } else { 2 * times * point / POINTS };
    [times].into_iter().chain((1..=POINTS).map(spaced)).unique().collect()
}

impl Fields {
    pub(super) fn start(self, table: Table) -> Result<Chancing, Refusal> {
        let routine = table.routine(&self.routine, Field::Routine(0))?;
        let times = Field::Times.count(&self.times, 1, MAX_TIMES)? as u64;
        let mut experiment = Experiment::new(table.deck.clone(), routine);
        if let Some(deal) = &table.deal {
            experiment = experiment.with_deal(deal.clone());
        }
        let event: Event = match &self.event {
            GivenEvent::Notation(text) => text.parse().blame(Field::Event)?,
            GivenEvent::Conditions(conditions) => {
                let parts = conditions.parts(table.deck.len())?;
                for (index, part) in parts.iter().enumerate() {
                    check(part, &table).blame(Field::Condition(index))?;
                }
                conditions.joined(&parts).parse().blame(Field::Event)?
            }
        };
        let mut command = table.command("chance", "--from");
        command.option("--event", &event);
        command.option("--shuffle", on_one_line(&self.routine));
        let point =
            |times| Point { experiment: experiment.clone().with_times(times), inquiry: None };
        Ok(Chancing { event, points: counts(times).into_iter().map(point).collect(), command })
    }
}

/// Whether the deck and the deal have what a condition names. The message has no column, since the user
/// never saw the notation.
fn check(condition: &str, table: &Table) -> Result<(), String> {
    let checked = condition.parse().and_then(|event| {
        cardmix_events::internal::check(&event, &table.deck, table.deal.as_ref())
    });
    checked.map_err(|error| match error {
        Error::Parse { problem, .. } => problem,
        other => other.to_string(),
    })
}

fn bars(chances: &Chances) -> Vec<Bar> {
    let size = |finding: &Finding| finding.chance.value().unwrap_or(0.0);
    let longest = size(&chances.shuffled).max(size(&chances.fair)).max(f64::MIN_POSITIVE);
    let bar = |name: &'static str, finding: &Finding| Bar {
        name,
        figure: in_percent(&finding.chance),
        length: size(finding) / longest,
    };
    vec![bar("After this shuffling", &chances.shuffled), bar("With a fair deck", &chances.fair)]
}

impl Point {
    fn progress(&self) -> f64 {
        self.inquiry.as_ref().map_or(0.0, Inquiry::progress)
    }

    fn chances(&self) -> Option<Chances> {
        self.inquiry.as_ref()?.chances().ok()
    }

    /// Fails only once it is sure that there will be no chances.
    fn refine(&mut self, event: &Event) -> Result<(), Error> {
        let inquiry = match &mut self.inquiry {
            Some(inquiry) => inquiry,
            none => none.insert(Inquiry::of_event(&self.experiment, event)?),
        };
        inquiry.refine()?;
        if inquiry.progress() < 1.0 { Ok(()) } else { inquiry.chances().map(drop) }
    }
}

impl Chancing {
    fn refine(&mut self) -> Result<(), Refusal> {
        let unseen = self.points.iter().position(|point| point.inquiry.is_none());
        let unfinished = self.points.iter().position(|point| point.progress() < 1.0);
        let Some(index) = unseen.or(unfinished) else { return Ok(()) };
        match self.points[index].refine(&self.event) {
            Ok(()) => {}
            Err(error) if index == 0 => return Err(Field::Event.refuses(error)),
            // A condition after `given` may be impossible after fewer shuffles than the user's.
            Err(_) => drop(self.points.remove(index)),
        }
        Ok(())
    }

    fn sheet(&self, chances: &Chances) -> Result<Sheet, Refusal> {
        let row = |point: &Point| Some((point.experiment.clone(), point.chances()?));
        let mut rows = self.points.iter().filter_map(row).collect_vec();
        rows.sort_by_key(|(experiment, _)| experiment.times());
        let report = Report::of_event_rows(&self.event, &rows, None).blame(Field::Page)?;
        let mut command = self.command.clone();
        command.option("--times", rows.iter().map(|(experiment, _)| experiment.times()).join(","));
        let mut sheet = Sheet::new(&report, &command, Chart::new(CAPTION, &report)?)?;

        let own = &self.points[0].experiment;
        let snapshots = snapshots(own.routine(), own.times(), own.cards());
        sheet.cases.push(Case { name: None, gist: chance_gist(chances), snapshots });
        sheet.bars = bars(chances);
        sheet.is_finished = self.points.iter().all(|point| point.progress() >= 1.0);
        sheet.progress =
            self.points.iter().map(Point::progress).sum::<f64>() / self.points.len() as f64;
        Ok(sheet)
    }
}

impl Job for Chancing {
    fn advance(&mut self) -> Result<Option<Sheet>, Refusal> {
        self.refine()?;
        // There are none until a trial of the user's own count has met the `given` condition.
        self.points[0].chances().map(|chances| self.sheet(&chances)).transpose()
    }
}
