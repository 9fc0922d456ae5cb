//! How many shuffles? Routines that are compared take turns, so that each soon has its count.

use super::{Job, Meter, SLICE};
use crate::command::Command;
use crate::limits::MAX_ROUTINES;
use crate::refusal::{Blame, Field, Refusal};
use crate::sheet::{Case, Chart, Sheet};
use crate::table::{GivenTable, Table};
use cardmix::mixing::{Answer, Solving};
use cardmix::prelude::*;
use cardmix::report::Comparison;
use cardmix_core::words::on_one_line;
use cardmix_distance::internal::check_threshold;
use cardmix_mixing::internal::{answer_gist, is_proving, ranking_gist};
use cardmix_report::internal::{level, snapshots};
use itertools::Itertools;
use serde::Deserialize;

/// The threshold that the command line takes without its flag.
const USUAL_THRESHOLD: f64 = 0.5;

/// The passes that are pictured of a routine that has no count.
const PASSES_WITHOUT_COUNT: u64 = 8;

const CAPTION: &str = "How far a chance can be from fair, as the shuffling goes on";

#[derive(Deserialize)]
pub(crate) struct Fields {
    pub(super) table: GivenTable,
    routines: Vec<String>,
    threshold: String,
    quick: bool,
}

pub(super) struct Mixing {
    contenders: Vec<Contender>,
    /// Names each routine as the command does.
    comparison: Comparison,
    command: Command,
}

struct Contender {
    routine: Routine,
    solving: Solving,
    meter: Meter,
}

/// A distance that the page can word in points: above 0 and below 1.
pub(super) fn threshold(text: &str) -> Result<f64, Refusal> {
    let threshold = level(text).blame(Field::Threshold)?;
    check_threshold(threshold).blame(Field::Threshold)?;
    if threshold >= 1.0 {
        let problem = "any deck is within that; write less than 100%, such as 5% or 0.05";
        return Err(Field::Threshold.refuses(problem));
    }
    Ok(threshold)
}

impl Fields {
    pub(super) fn start(self, table: Table) -> Result<Mixing, Refusal> {
        Field::Page.within("routines", self.routines.len(), MAX_ROUTINES)?;
        let threshold = threshold(&self.threshold)?;
        let mut command = table.command("mix", "--deck");
        let mut contenders = Vec::new();
        for (index, text) in self.routines.iter().enumerate() {
            let routine = table.routine(text, Field::Routine(index))?;
            let meter = Meter::default();
            let question = Question::new(table.view.clone(), routine.clone())
                .with_threshold(threshold)
                .with_progress(meter.callback());
            let question = if self.quick { question.quick() } else { question };
            let solving = question.start().blame(Field::Routine(index))?;
            contenders.push(Contender { routine, solving, meter });
            command.option("--shuffle", on_one_line(text));
        }
        if threshold != USUAL_THRESHOLD {
            command.option("--threshold", self.threshold.trim());
        }
        if self.quick {
            command.word("--quick");
        }
        let mut comparison = Comparison::new(self.routines.iter().map(|text| on_one_line(text)))
            .with_deals(&table.deal_words);
        if let Some(name) = table.name()? {
            comparison = comparison.with_deck(name);
        }
        Ok(Mixing { contenders, comparison, command })
    }
}

impl Contender {
    fn progress(&self) -> f64 {
        if self.solving.is_finished() { 1.0 } else { self.meter.share() }
    }

    fn has_estimates(&self) -> bool {
        self.solving.is_finished() || is_proving(&self.solving)
    }

    fn case(&self, answer: &Answer, name: Option<String>) -> Case {
        let without_count = if answer.is_finished { PASSES_WITHOUT_COUNT } else { 0 };
        let passes = answer.about.unwrap_or(without_count);
        let snapshots = snapshots(&self.routine, passes, answer.cards);
        Case { name, gist: answer_gist(answer), snapshots }
    }
}

impl Mixing {
    /// What the form calls each routine.
    fn names(&self) -> Vec<String> {
        match self.contenders.len() {
            1 => vec!["your routine".to_owned()],
            count => ('A'..).take(count).map(|letter| format!("Routine {letter}")).collect(),
        }
    }
}

impl Job for Mixing {
    fn advance(&mut self) -> Result<Option<Sheet>, Refusal> {
        for (index, contender) in self.contenders.iter_mut().enumerate() {
            contender.solving.refine(SLICE).blame(Field::Routine(index))?;
        }
        let answers = self.contenders.iter().map(|each| each.solving.answer()).collect_vec();
        let report = self.comparison.report(&answers).blame(Field::Page)?;
        let names = self.names();
        let by_name = Comparison::new(&names).report(&answers).blame(Field::Page)?;
        let mut sheet = Sheet::new(&report, &self.command, Chart::new(CAPTION, &by_name)?)?;

        let is_compared = answers.len() > 1;
        for ((contender, answer), name) in self.contenders.iter().zip(&answers).zip(&names) {
            sheet.cases.push(contender.case(answer, is_compared.then(|| name.clone())));
        }
        if is_compared && sheet.cases.iter().all(|case| case.gist.headline.is_some()) {
            sheet.ranking = Some(ranking_gist(&answers, &names));
        }
        sheet.chart.take_if(|_| answers.iter().all(|answer| answer.rows.len() < 2));
        sheet.is_finished = answers.iter().all(|answer| answer.is_finished);
        sheet.is_proving = self.contenders.iter().all(Contender::has_estimates);
        sheet.progress =
            self.contenders.iter().map(Contender::progress).sum::<f64>() / answers.len() as f64;
        Ok(Some(sheet))
    }
}
