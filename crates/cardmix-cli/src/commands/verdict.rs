//! An answer in plain words.

use crate::output::plural;
use cardmix::mixing::Answer;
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

pub(super) fn sentence(answer: &Answer, routine: &Routine) -> String {
    let noun = match routine.to_string() {
        name if name == "riffle" => name,
        name if routine.step_count() == 1 && !name.contains('(') => format!("{name} shuffle"),
        _ => "repeat".to_owned(),
    };
    let counted =
        |count: u64| format!("{} {}", plural(count, &noun), if count == 1 { "is" } else { "are" });
    let goal = format!("a {} of at most {:?}", metric_name(answer.metric), answer.threshold)
        .replace("a l", "an l");
    match (&answer.obstacle, answer.enough, answer.at_least) {
        (Some(obstacle), Some(enough), _) => format!(
            "This never mixes the deck: {obstacle}. The hands are within the threshold at a count of {enough}, but may not stay so."
        ),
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
        let facings = answer
            .counts_facings
            .then_some("Which way each card faces counts as well as the order.");
        facings.into_iter().chain(simulated).chain(answer.advice)
    };
    answers.into_iter().flat_map(of_one).unique().map(str::to_owned).collect()
}
