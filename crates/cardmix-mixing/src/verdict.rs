//! An answer in plain words. Every front end shows these sentences, and writes none of its own.

use crate::words::percent;
use crate::{Answer, Milestone};
use cardmix_core::words::plural;
use cardmix_distance::Metric;
use itertools::Itertools;
use std::fmt;

/// A count that is above twice the least that might do, and by more than this, is not known well
/// enough to print.
const LOOSE_COUNTS: u64 = 4;

/// A line for each row, and then the notes, the milestones and the verdict.
impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n", self.rows.iter().format("\n"))?;
        for line in self.notes().into_iter().chain(self.milestones_in_words()) {
            writeln!(f, "{line}")?;
        }
        f.write_str(&self.verdict())
    }
}

impl Answer {
    /// One sentence that says how many shuffles are enough, or as much of that as is known.
    pub fn verdict(&self) -> String {
        let noun = &self.subject.noun;
        let counted = |count: u64| {
            format!("{} {}", plural(count, noun), if count == 1 { "is" } else { "are" })
        };
        let goal = format!("{} of at most {:?}", with_article(self.metric_name()), self.threshold);
        match (&self.obstacle, self.enough, self.at_least) {
            (Some(obstacle), Some(enough), _) => format!(
                "This never mixes the hands for good: {obstacle}. They are within the threshold at a count of {enough}, but do not stay so."
            ),
            (Some(obstacle), ..) if !self.is_monotone => {
                format!("This never mixes the hands for good: {obstacle}.")
            }
            (Some(obstacle), ..) => format!("This never mixes the deck: {obstacle}."),
            (_, Some(enough), at_least) if enough == at_least => {
                format!("{} enough for {goal}.", counted(enough))
            }
            (_, Some(enough), at_least) if enough < at_least => format!(
                "{} enough for {goal}, but after {} it is above that again.",
                counted(enough),
                at_least - 1
            ),
            (_, Some(enough), at_least) if at_least == 0 || !self.is_monotone => {
                format!("{} enough for {goal}; fewer may do.", counted(enough))
            }
            (_, Some(enough), at_least) => format!(
                "{} enough for {goal}; fewer may do, but at least {} needed.",
                counted(enough),
                counted(at_least)
            ),
            (_, None, 0 | 1) if !self.is_monotone => {
                format!("How many {noun}s are enough for {goal} is not known.")
            }
            (_, None, 0) => format!("How many {noun}s are enough for {goal} is not known."),
            (_, None, at_least) if !self.is_monotone => format!(
                "{} not enough for {goal}, and no count that was tried is known to be.",
                counted(at_least - 1)
            ),
            (_, None, at_least) => format!(
                "At least {} needed for {goal}; how many are enough is not known.",
                counted(at_least)
            ),
        }
    }

    /// The counts for the customary levels, if any is known besides the threshold's.
    pub fn milestones_in_words(&self) -> Option<String> {
        let in_words = |milestone: &Milestone| {
            let count = match (milestone.at_least, milestone.enough?) {
                (least, enough) if least >= enough || !self.is_monotone => enough.to_string(),
                (least, enough)
                    if enough > least.saturating_mul(2).saturating_add(LOOSE_COUNTS) =>
                {
                    return None;
                }
                (least, enough) => format!("{least} to {enough}"),
            };
            Some((count, milestone.threshold))
        };
        let known = self.milestones.iter().filter_map(in_words).collect_vec();
        if known.iter().all(|&(_, level)| level == self.threshold) {
            return None;
        }
        let metric = with_article(self.metric_name());
        let phrase = |(index, (count, level)): (usize, &(String, f64))| match index {
            0 => format!("{count} for {metric} of {level}"),
            _ => format!("{count} for {level}"),
        };
        let phrases = known.iter().enumerate().map(phrase).join(", ");
        Some(format!("The {}s needed are {phrases}.", self.subject.noun))
    }

    /// What a reader needs to know to read the rows, a sentence or two each.
    pub fn notes(&self) -> Vec<String> {
        let simulated = if self.rows.iter().any(|row| row.confidence.is_some()) {
            Some("Simulated ranges hold at 95%.")
        } else {
            self.confidence.map(|_| "The count below rests on simulation, at 95%.")
        };
        let approximate = (self.is_approximate || self.rows.iter().any(|row| row.is_approximate))
            .then_some("That confidence is approximate where a range rests on steady annealing.");
        let facings =
            self.counts_facings.then_some("Which way each card faces counts as well as the order.");
        facings
            .into_iter()
            .chain(simulated)
            .chain(approximate)
            .chain(self.advice)
            .map(str::to_owned)
            .chain(self.meaning())
            .collect()
    }

    /// The metric as a sentence names it, such as `total variation`.
    pub fn metric_name(&self) -> &'static str {
        match self.metric {
            Metric::TotalVariation => "total variation",
            Metric::Separation => "separation",
            Metric::LInfinity => "l∞ distance",
            Metric::L2 => "l² distance",
            Metric::Entropy => "missing entropy",
            _ => "distance",
        }
    }

    /// What a distance at the threshold would mean at the table.
    fn meaning(&self) -> Option<String> {
        let level = self.threshold;
        let gist = match self.metric {
            _ if self.obstacle.is_some() || level >= self.metric.ceiling() || level < 1e-9 => {
                return None;
            }
            Metric::TotalVariation => format!(
                "the chance of some event may still be off by {} percentage points",
                percent(level)
            ),
            Metric::Separation => {
                format!("some outcome may still be {}% rarer than it should be", percent(level))
            }
            Metric::LInfinity => {
                format!(
                    "the chance of some outcome may still be off by {}% of itself",
                    percent(level)
                )
            }
            Metric::L2 => format!(
                "the chance of a typical outcome is still off by about {}% of itself",
                percent(level)
            ),
            _ => format!("{level:?} bits of randomness are still missing"),
        };
        Some(format!("At {} of {level:?}, {gist}.", with_article(self.metric_name())))
    }
}

fn with_article(name: &str) -> String {
    format!("{} {name}", if name.starts_with('l') { "an" } else { "a" })
}
