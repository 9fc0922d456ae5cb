//! The likely cause of unfair deals, in a bridge player's words.
//!
//! One fault upsets many tests: a favoured seat also has the strongest hand, and widens the spread.
//! So only the test that fails worst is explained.

use super::names::*;
use crate::diagnosis::seed::Mixing;
use crate::diagnosis::{Cause, Suspect, previous_deck_suspect, seed};
use crate::finding::names::LIKENESS;
use crate::finding::{Finding, Findings};
use crate::repeats::Repeats;

const FLAT: &str = "The hands are too flat, as when the tricks of the last game are gathered, shuffled too little and dealt round. Riffle seven times or more, or deal by computer with no limits on shape.";
const FAVOURED: &str = "One seat or side gets the better cards, as when deals are picked for a lesson, or turned so that declarer always sits in one seat. Check the dealing program for limits on points, and audit every board as it was dealt.";
const EVENED: &str = "The points look evened out, as when a dealing program throws out one-sided boards or gives each side its turn. Switch off any balancing of points, or if you deal by hand, shuffle more.";
const STRONG: &str = "The boards look picked for their points, as when passed-out or part-score deals are dealt again. Check the dealing program for limits on points, and keep every board that it deals.";
const WILD: &str = "The hands are too wild, as in a goulash, or when boards are picked for long suits and big fits. Shuffle fully and deal one card at a time, or check the dealing program for limits on shape.";
const PICKED_SHAPES: &str = "The boards look picked for a seat's shape or for their fits, as for a bidding lesson. Check the dealing program for limits on shape.";

pub(super) fn suspect(findings: &Findings, repeats: &Repeats) -> Option<Suspect> {
    if let Some(suspect) = seed::suspect(findings, repeats, Mixing::Unknown) {
        return Some(suspect);
    }
    // A bias that all deals share makes them alike too, so a likeness must be the only fault.
    if findings.failure(LIKENESS).is_some() && findings.failures().count() == 1 {
        return Some(previous_deck_suspect());
    }
    let explained = |finding: &Finding| Some((finding.test.p_value, explanation(finding)?));
    let worst = findings.failures().filter_map(explained).min_by(|a, b| a.0.total_cmp(&b.0));
    let (_, suspect) = worst?;
    if suspect.cause != Cause::Smoothing {
        return Some(suspect);
    }
    // Even points also come of a favoured seat that never has a poor hand, and of a poor shuffle
    // that deals runs of cards round the table.
    let favour = findings.failure(SEAT_POINTS).or(findings.failure(SIDE_POINTS));
    let flatness = findings.failure(UNEVEN_SUITS).filter(|finding| finding.is_too_low());
    favour.or(flatness).and_then(explanation).or(Some(suspect))
}

fn explanation(finding: &Finding) -> Option<Suspect> {
    let is_low = finding.is_too_low();
    let (cause, sentence) = match finding.test.name {
        SEAT_POINTS | SIDE_POINTS => (Cause::Selection, FAVOURED),
        SPREAD | SEAT_SPREAD | SIDE_SPREAD | STRONGEST | STRONG_BOARDS | WEAK_BOARDS => {
            if is_low {
                (Cause::Smoothing, EVENED)
            } else {
                (Cause::Selection, STRONG)
            }
        }
        TURNS if !is_low => (Cause::Smoothing, EVENED),
        UNEVEN_SUITS | VOIDS | LONG_SUITS => {
            if is_low {
                (Cause::Riffles, FLAT)
            } else {
                (Cause::Selection, WILD)
            }
        }
        SEAT_SHAPE | BEST_FIT => (Cause::Selection, PICKED_SHAPES),
        _ => return None,
    };
    Some(Suspect::new(cause, sentence))
}
