//! A chance as it is told to a player: in percent, beside a fair deck's.

use crate::{Chances, Finding};
use cardmix_core::gist::{Gist, Headline};
use cardmix_core::words::plural;
use cardmix_mixing::Value;
use cardmix_mixing::internal::{NEARLY_NONE, ends_in_hundredths, in_hundredths};

/// A chance nearer than this to certainty would round to 100%.
const NEARLY_CERTAIN: f64 = 0.9995;

/// Two chances whose ratio is nearer than this to 1 are called about the same.
const ALIKE: f64 = 0.01;

/// Chances are compared by their ratio only from this one up. A lesser is hard to picture.
const WORTH_A_RATIO: f64 = 1.5;

/// The gist of an event's chances.
pub fn chance_gist(chances: &Chances) -> Gist {
    let (shuffled, fair) = (&chances.shuffled, &chances.fair);
    let summary = format!(
        "The chance is {} after this shuffling, and {} with a fair deck.{}",
        in_percent(&shuffled.chance),
        in_percent(&fair.chance),
        comparison(&shuffled.chance, &fair.chance).unwrap_or_default()
    );
    let grounds = match [shuffled, fair].map(grounds) {
        [own, fair] if own == fair => vec![format!("Each chance {own}.")],
        [own, fair] => vec![
            format!("The chance after this shuffling {own}."),
            format!("The fair chance {fair}."),
        ],
    };
    Gist::new(Some(headline(&shuffled.chance)), summary).with_topic("How sure this is", grounds)
}

/// A chance in a few words, such as `2.16%` or `about 31%`.
pub fn in_percent(chance: &Value) -> String {
    let Headline { lead, figure, .. } = headline(chance);
    format!("{} {figure}", lead.to_lowercase()).trim_start().to_owned()
}

fn headline(chance: &Value) -> Headline {
    let is_simulated = matches!(chance, Value::Estimate(_));
    let [low, high] = ends_in_hundredths(chance);
    let (lead, hundredths) = match chance.value() {
        None => ("At most", high),
        // What is possible must not read as impossible, nor what is not certain as certain.
        Some(value) if value < NEARLY_NONE && chance.high() > 0.0 => ("At most", high),
        Some(value) if value >= NEARLY_CERTAIN && chance.low() < 1.0 => ("At least", low),
        Some(value) => (if is_simulated { "About" } else { "" }, in_hundredths(value, f64::round)),
    };
    Headline::new(lead, format!("{hundredths}%"), "chance")
}

/// A sentence that begins with a space. It claims a difference only where the ranges are apart.
fn comparison(shuffled: &Value, fair: &Value) -> Option<String> {
    let are_apart = shuffled.high() < fair.low() || fair.high() < shuffled.low();
    let is_simulated = [shuffled, fair].iter().any(|chance| matches!(chance, Value::Estimate(_)));
    if is_simulated && !are_apart {
        return Some(" The simulation cannot tell them apart.".to_owned());
    }
    let ratio = shuffled.value()? / fair.value()?;
    let about = if is_simulated { "about " } else { "" };
    let times = |ratio: f64| in_hundredths(ratio / 100.0, f64::round);
    Some(match ratio {
        _ if !ratio.is_normal() => return None,
        _ if (ratio - 1.0).abs() < ALIKE => " That is about the same.".to_owned(),
        WORTH_A_RATIO.. => {
            format!(" This shuffling makes it {about}{} times as likely.", times(ratio))
        }
        1.0.. => " This shuffling makes it somewhat more likely.".to_owned(),
        _ if ratio.recip() < WORTH_A_RATIO => {
            " This shuffling makes it somewhat less likely.".to_owned()
        }
        _ => format!(" A fair deck makes it {about}{} times as likely.", times(ratio.recip())),
    })
}

fn grounds(finding: &Finding) -> String {
    let [low, high] = ends_in_hundredths(&finding.chance);
    match (finding.trials_met.or(finding.trials), &finding.chance) {
        (Some(trials), _) => format!(
            "is simulated from {}, and lies from {low}% to {high}% with 95% confidence",
            plural(trials, "shuffle")
        ),
        (None, Value::Exact(_)) => "is exact, and rounded here".to_owned(),
        (None, Value::Float(_)) => "is computed, not simulated, and rounded here".to_owned(),
        (None, _) => format!("is proved to lie from {low}% to {high}%"),
    }
}
