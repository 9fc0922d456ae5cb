//! An answer as it is told to a player: one count, what is sure around it, and the pattern that is left.

use crate::Answer;
use crate::voice::Voice;
use cardmix_core::gist::{Gist, Headline};
use cardmix_core::words::noun_for;

/// What the plain voice's points are.
pub(crate) const POINTS: &str = "Points are percentage points. Within 10 points of fair, something that happens 30% of the time with a fair deck still happens 20% to 40% of the time.";

const COMPUTED: &str = "The counts that are called enough or too few are computed, not simulated.";

/// The gist of an answer in total variation.
pub fn answer_gist(answer: &Answer) -> Gist {
    let has_counts = answer.enough.is_some() || answer.at_least > 0;
    let is_computed = has_counts && answer.confidence.is_none() && answer.obstacle.is_none();
    let grounds = is_computed.then_some(COMPUTED).into_iter().chain(answer.grounds());
    Gist::new(headline(answer), answer.verdict_in(Voice::Plain))
        .with_topic("The pattern that is left", answer.tell.iter().map(|tell| &tell.sentence))
        .with_topic("Stricter or looser", answer.milestones_in(Voice::Plain))
        .with_topic("How sure this is", grounds.chain(answer.obstacle.is_none().then_some(POINTS)))
}

/// Early proofs are far from the count, so until the work ends only a best estimate makes a headline.
fn headline(answer: &Answer) -> Option<Headline> {
    let counted = |lead: &'static str, count: u64| {
        Some(Headline::new(lead, count, noun_for(count, &answer.subject.noun)))
    };
    match (answer.enough, answer.about) {
        _ if answer.obstacle.is_some() => Some(Headline::new("", "Never", "mixed")),
        (Some(enough), _) if enough <= answer.at_least => counted("", enough),
        (_, Some(about)) => counted("About", about),
        _ if !answer.is_finished => None,
        (Some(enough), None) => counted("At most", enough),
        (None, None) if answer.is_monotone && answer.at_least > 0 => {
            counted("At least", answer.at_least)
        }
        (None, None) => Some(Headline::new("", "Not known", "")),
    }
}
