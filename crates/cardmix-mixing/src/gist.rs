//! An answer as it is told to a player: one count, what is sure around it, and the pattern that is left.

use crate::advice::EXTRAPOLATED_ROWS;
use crate::verdict::is_or_are;
use crate::voice::{Voice, meaning};
use crate::{Answer, Ranking};
use cardmix_core::gist::{Gist, Headline};
use cardmix_core::words::noun_for;

/// What the plain voice's points are.
pub(crate) const POINTS: &str = "If no chance is off by more than 10 points, then what happens 30% of the time with a fair deck happens 20% to 40% of the time.";

pub(crate) const ESTIMATED: &str =
    "“About” marks a best estimate, which is not proved. It tends to be a little low.";
const COMPUTED: &str = "This answer is computed, not simulated.";
const SIMULATED: &str =
    "What is called sure or proved may rest on simulation, and then holds with 95% confidence.";
const APPROXIMATE: &str = "That confidence is itself approximate.";
const TREND: &str = "Below about 1 point, the estimates only carry on the trend.";
const BY_REPEATS: &str = "That counts repeats, however long each takes.";
const REPEAT: &str = "A repeat is the whole routine, done once.";

/// The gist of an answer in total variation.
pub fn answer_gist(answer: &Answer) -> Gist {
    let has_count = answer.obstacle.is_none();
    let repeat = (has_count && answer.subject.noun == "repeat").then(|| REPEAT.to_owned());
    let summary = Vec::from_iter(counts(answer).into_iter().chain(repeat)).join(" ");
    let meaning = has_count.then(|| format!("{} {POINTS}", meaning(answer.threshold)));
    Gist::new(headline(answer), summary)
        .with_topic("The pattern that is left", answer.tell.iter().map(|tell| &tell.sentence))
        .with_topic(
            "Stricter or looser",
            answer.milestones_in(Voice::Plain).into_iter().chain(meaning),
        )
        .with_topic("How sure this is", answer.assumptions().chain(grounds(answer)))
}

/// Which of several answers is better. Their `names` are words here, and no notation.
pub fn ranking_gist(answers: &[Answer], names: &[String]) -> String {
    let sentence = Ranking::new(answers, names).sentence.replace('`', "");
    let have_counts = answers.iter().filter(|answer| answer.about.is_some()).count() > 1;
    if have_counts { format!("{sentence} {BY_REPEATS}") } else { sentence }
}

/// The count and what is sure around it. A proof that lags far behind the estimate must not read as a
/// second answer, so the usual cases have sentences of their own.
fn counts(answer: &Answer) -> Vec<String> {
    let verdict = answer.verdict_in(Voice::Plain);
    let (Some(about), None) = (answer.about, &answer.obstacle) else { return vec![verdict] };
    let sure = |count: u64, what: &str| format!("{count} {} surely {what}.", is_or_are(count));
    let too_few = (answer.at_least > 1).then(|| sure(answer.at_least - 1, "too few"));
    let enough = match answer.enough {
        Some(enough) if enough < answer.at_least => return vec![verdict],
        Some(enough) if enough == answer.at_least => {
            return [verdict].into_iter().chain(too_few).collect();
        }
        Some(enough) if enough == about => sure(enough, "enough"),
        Some(enough) => format!("A proof is more cautious: {}", sure(enough, "enough")),
        None if answer.is_finished => "No proof was found that any count is enough.".to_owned(),
        None => "There is no proof yet.".to_owned(),
    };
    let estimate = format!(
        "The best estimate for {} is {}.",
        Voice::Plain.level(answer.threshold),
        answer.subject.counted(about)
    );
    [estimate].into_iter().chain(too_few).chain([enough]).collect()
}

/// How far the counts can be trusted. "Never" is always proved, and needs no such words.
fn grounds(answer: &Answer) -> Vec<&'static str> {
    if answer.obstacle.is_some() {
        return Vec::new();
    }
    let is_open = |about: Option<u64>, enough: Option<u64>, at_least: u64| {
        about.is_some() && enough.is_none_or(|enough| enough > at_least)
    };
    let is_estimated = is_open(answer.about, answer.enough, answer.at_least)
        || answer.milestones.iter().any(|level| is_open(level.about, level.enough, level.at_least));
    let is_simulated =
        answer.confidence.is_some() || answer.rows.iter().any(|row| row.confidence.is_some());
    let is_computed = answer.is_finished && !is_estimated && !is_simulated;
    let said = [
        (is_computed, COMPUTED),
        (is_estimated, ESTIMATED),
        (is_simulated, SIMULATED),
        (answer.rests_on_approximation(), APPROXIMATE),
    ];
    let said = said.into_iter().filter_map(|(holds, sentence)| holds.then_some(sentence));
    let plainly = |&caveat: &&'static str| if caveat == EXTRAPOLATED_ROWS { TREND } else { caveat };
    said.chain(answer.caveats.iter().map(plainly)).collect()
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
