//! The quickest good shuffle.

use super::{Job, Meter, SLICE, mix};
use crate::command::Command;
use crate::limits::MAX_CARDS;
use crate::refusal::{Blame, Field, Refusal};
use crate::sheet::{Case, Chart, Sheet};
use crate::table::{GivenTable, Table};
use cardmix::mixing::{Error, Move, Planner, Planning, limits::MAX_PLAN_CARDS};
use cardmix::report::Report;
use cardmix_mixing::internal::plan_gist;
use cardmix_report::internal::snapshots;
use serde::Deserialize;

const CAPTION: &str = "How far a chance can be from fair, with the best plan for each time";

#[derive(Deserialize)]
pub(crate) struct Fields {
    pub(super) table: GivenTable,
    moves: Vec<GivenMove>,
    goal: Goal,
    /// Empty for hands that hold the whole deck.
    grip: String,
    quick: bool,
}

#[derive(Deserialize)]
struct GivenMove {
    routine: String,
    seconds: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Goal {
    Seconds(String),
    Threshold(String),
}

pub(super) struct Searching {
    planning: Planning,
    meter: Meter,
    command: Command,
}

/// Many phones offer only a comma for the point. Before three digits it may mark thousands, and is refused.
fn seconds(text: &str, field: Field) -> Result<f64, Refusal> {
    let number = text.trim().trim_end_matches('s').trim_end();
    let number = match number.split_once(',') {
        Some((whole, part)) if part.len() != 3 => format!("{whole}.{part}"),
        _ => number.to_owned(),
    };
    let seconds = number.parse().ok().filter(|seconds: &f64| seconds.is_finite());
    seconds.ok_or_else(|| field.refuses("write a number of seconds, such as 3 or 2.5"))
}

impl Fields {
    pub(super) fn start(self, table: Table) -> Result<Searching, Refusal> {
        let mut command = table.command("plan", "--deck");
        let meter = Meter::default();
        let mut planner = Planner::new(table.view.clone())
            .with_moves(self.moves(&table, &mut command)?)
            .with_progress(meter.callback());
        if !self.grip.trim().is_empty() {
            let grip = Field::Grip.count(&self.grip, 2, MAX_CARDS)?;
            planner = planner.with_grip(grip);
            command.option("--grip", grip);
        }
        if self.quick {
            planner = planner.quick();
            command.word("--quick");
        }
        let (aimed, goal_field) = match &self.goal {
            Goal::Seconds(text) => {
                let seconds = seconds(text, Field::Seconds)?;
                command.option("--seconds", seconds);
                (planner.clone().within(seconds), Field::Seconds)
            }
            Goal::Threshold(text) => {
                command.option("--threshold", text.trim());
                (planner.clone().with_threshold(mix::threshold(text)?), Field::Threshold)
            }
        };
        // The goal is at fault if the same moves would do for the usual one.
        let refuse = |error: Error| match planner.start() {
            Ok(_) => goal_field.refuses(error),
            Err(error) if table.deck.len() > MAX_PLAN_CARDS || table.deck.len() < 2 => {
                Field::Deck.refuses(error)
            }
            Err(error) => Field::Moves.refuses(error),
        };
        Ok(Searching { planning: aimed.start().map_err(refuse)?, meter, command })
    }

    fn moves(&self, table: &Table, command: &mut Command) -> Result<Vec<Move>, Refusal> {
        // With none, the planner would assume moves that the form does not show.
        if self.moves.is_empty() {
            return Err(Field::Moves.refuses("add at least one move"));
        }
        let mut moves = Vec::new();
        for (index, given) in self.moves.iter().enumerate() {
            let field = Field::Move(index);
            let routine = table.routine(&given.routine, field)?;
            let offered = Move::new(routine, seconds(&given.seconds, field)?).blame(field)?;
            command.option("--move", &offered);
            moves.push(offered);
        }
        Ok(moves)
    }
}

impl Job for Searching {
    fn advance(&mut self) -> Result<Option<Sheet>, Refusal> {
        self.planning.refine(SLICE).blame(Field::Moves)?;
        let plan = self.planning.plan().blame(Field::Moves)?;
        let report = Report::of_plan(&plan);
        let mut sheet = Sheet::new(&report, &self.command, Chart::new(CAPTION, &report)?)?;
        let snapshots = snapshots(&plan.best.routine, 1, plan.cards);
        sheet.cases.push(Case { name: None, gist: plan_gist(&plan), snapshots });
        sheet.chart.take_if(|_| plan.frontier.len() < 2);
        sheet.steps = plan.best.steps();
        sheet.is_finished = plan.is_finished;
        sheet.progress = self.meter.share();
        Ok(Some(sheet))
    }
}
