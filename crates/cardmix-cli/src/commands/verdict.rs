//! An answer in plain words.

use crate::output::plural;
use cardmix::mixing::{Answer, Milestone, Value};
use cardmix::prelude::*;
use itertools::Itertools;

pub(super) fn metric_name(metric: Metric) -> &'static str {
    match metric {
        Metric::TotalVariation => "total variation",
        Metric::Separation => "separation",
        Metric::LInfinity => "l∞ distance",
        Metric::L2 => "l² distance",
        Metric::Entropy => "missing entropy",
        _ => "distance",
    }
}

/// What one pass of `routine` is called.
fn noun(routine: &Routine) -> String {
    match routine.to_string() {
        name if name == "riffle" => name,
        name if routine.step_count() == 1 && !name.contains('(') => format!("{name} shuffle"),
        _ => "repeat".to_owned(),
    }
}

/// What a distance at the threshold would mean at the table.
fn meaning(answer: &Answer) -> Option<String> {
    let level = answer.threshold;
    let percent = |share: f64| {
        format!("{:?}", (share * 1e12).round() / 1e10).trim_end_matches(".0").to_owned()
    };
    let gist = match answer.metric {
        _ if answer.obstacle.is_some() || level >= answer.metric.ceiling() || level < 1e-9 => {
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
            format!("the chance of some outcome may still be off by {}% of itself", percent(level))
        }
        Metric::L2 => format!(
            "the chance of a typical outcome is still off by about {}% of itself",
            percent(level)
        ),
        _ => format!("{level:?} bits of randomness are still missing"),
    };
    Some(format!("At {} of {level:?}, {gist}.", with_article(metric_name(answer.metric))))
}

fn with_article(name: &str) -> String {
    format!("{} {name}", if name.starts_with('l') { "an" } else { "a" })
}

/// A count that is above twice the least that might do, and by more than this, is not known well
/// enough to print.
const LOOSE_COUNTS: u64 = 4;

/// The counts for the customary levels, if any is known besides the threshold's.
pub(super) fn milestones(answer: &Answer, routine: &Routine) -> Option<String> {
    let in_words = |milestone: &Milestone| {
        let count = match (milestone.at_least, milestone.enough?) {
            (least, enough) if least >= enough || !answer.is_monotone => enough.to_string(),
            (least, enough) if enough > least.saturating_mul(2).saturating_add(LOOSE_COUNTS) => {
                return None;
            }
            (least, enough) => format!("{least} to {enough}"),
        };
        Some((count, milestone.threshold))
    };
    let known = answer.milestones.iter().filter_map(in_words).collect_vec();
    if known.iter().all(|&(_, level)| level == answer.threshold) {
        return None;
    }
    let metric = with_article(metric_name(answer.metric));
    let phrase = |(index, (count, level)): (usize, &(String, f64))| match index {
        0 => format!("{count} for {metric} of {level}"),
        _ => format!("{count} for {level}"),
    };
    let phrases = known.iter().enumerate().map(phrase).join(", ");
    Some(format!("The {}s needed are {phrases}.", noun(routine)))
}

/// A row's distance for a table. One that is all but 1 says so, in place of a range of no width.
pub(super) fn shown(distance: &Value, metric: Metric) -> String {
    const NEARLY_ONE: f64 = 0.999;
    let is_range = matches!(distance, Value::Bounds(_) | Value::Estimate(_));
    if is_range && metric.ceiling() == 1.0 && distance.low() > NEARLY_ONE {
        return format!("> {NEARLY_ONE}");
    }
    distance.to_string()
}

pub(super) fn sentence(answer: &Answer, routine: &Routine) -> String {
    let noun = noun(routine);
    let counted =
        |count: u64| format!("{} {}", plural(count, &noun), if count == 1 { "is" } else { "are" });
    let goal =
        format!("{} of at most {:?}", with_article(metric_name(answer.metric)), answer.threshold);
    match (&answer.obstacle, answer.enough, answer.at_least) {
        (Some(obstacle), Some(enough), _) => format!(
            "This never mixes the hands for good: {obstacle}. They are within the threshold at a count of {enough}, but do not stay so."
        ),
        (Some(obstacle), ..) if !answer.is_monotone => {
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
        (_, Some(enough), at_least) if at_least == 0 || !answer.is_monotone => {
            format!("{} enough for {goal}; fewer may do.", counted(enough))
        }
        (_, Some(enough), at_least) => format!(
            "{} enough for {goal}; fewer may do, but at least {} needed.",
            counted(enough),
            counted(at_least)
        ),
        (_, None, 0 | 1) if !answer.is_monotone => {
            format!("How many {noun}s are enough for {goal} is not known.")
        }
        (_, None, 0) => format!("How many {noun}s are enough for {goal} is not known."),
        (_, None, at_least) if !answer.is_monotone => format!(
            "{} not enough for {goal}, and no count that was tried is known to be.",
            counted(at_least - 1)
        ),
        (_, None, at_least) => format!(
            "At least {} needed for {goal}; how many are enough is not known.",
            counted(at_least)
        ),
    }
}

/// What a reader needs to know to read the rows.
pub(super) fn notes<'a>(answers: impl IntoIterator<Item = &'a Answer>) -> Vec<String> {
    let of_one = |answer: &'a Answer| {
        let simulated = if answer.rows.iter().any(|row| row.confidence.is_some()) {
            Some("Simulated ranges hold at 95%.")
        } else {
            answer.confidence.map(|_| "The count below rests on simulation, at 95%.")
        };
        let approximate = (answer.is_approximate
            || answer.rows.iter().any(|row| row.is_approximate))
        .then_some("That confidence is approximate where a range rests on steady annealing.");
        let facings = answer
            .counts_facings
            .then_some("Which way each card faces counts as well as the order.");
        facings
            .into_iter()
            .chain(simulated)
            .chain(approximate)
            .chain(answer.advice)
            .map(str::to_owned)
            .chain(meaning(answer))
    };
    answers.into_iter().flat_map(of_one).unique().collect()
}
