//! A candidate for a plan: its moves in order, and the shortest way to say them.

use super::moves::{Millis, Way};
use crate::Error;
use cardmix_shuffles::Routine;

/// Each move is the index of a [`Way`].
pub(super) type Sequence = Vec<u8>;

/// A pattern is looked for up to this many runs long.
const LONGEST_PATTERN: usize = 4;

/// Some runs of one move each, and how often they are done in turn.
struct Phrase<'a> {
    runs: Vec<&'a [u8]>,
    repeats: usize,
}

pub(super) fn time_of(sequence: &[u8], ways: &[Way]) -> Millis {
    sequence.iter().map(|&way| ways[usize::from(way)].time).sum()
}

/// From the start, each phrase is the repeated pattern that covers most, or else one run.
fn phrases(sequence: &[u8]) -> Vec<Phrase<'_>> {
    let runs: Vec<&[u8]> = sequence.chunk_by(|a, b| a == b).collect();
    let (mut phrases, mut rest) = (Vec::new(), &runs[..]);
    while !rest.is_empty() {
        let repeats =
            |length: usize| rest.chunks(length).take_while(|&next| next == &rest[..length]).count();
        let lengths =
            (2..=LONGEST_PATTERN.min(rest.len())).rev().filter(|&length| repeats(length) > 1);
        let length = lengths.max_by_key(|&length| length * repeats(length)).unwrap_or(1);
        let phrase = Phrase { runs: rest[..length].to_vec(), repeats: repeats(length) };
        rest = &rest[length * phrase.repeats..];
        phrases.push(phrase);
    }
    phrases
}

/// The things that a player must remember: each run, and each repeat of several.
pub(super) fn burden(sequence: &[u8]) -> usize {
    phrases(sequence).iter().map(|phrase| phrase.runs.len() + usize::from(phrase.repeats > 1)).sum()
}

pub(super) fn routine_of(sequence: &[u8], ways: &[Way]) -> Result<Routine, Error> {
    let mut routines = Vec::new();
    for phrase in phrases(sequence) {
        let run = |run: &&[u8]| ways[usize::from(run[0])].repeated(run.len() as u64);
        let runs: Vec<Routine> = phrase.runs.iter().map(run).collect::<Result<_, _>>()?;
        routines.push(Routine::sequence(runs)?.repeated(phrase.repeats as u64)?);
    }
    Ok(Routine::sequence(routines)?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Move;
    use proptest::prelude::*;

    fn ways() -> Vec<Way> {
        ["riffle=3", "cut=2", "strip=4"]
            .map(|text| text.parse::<Move>().unwrap().ways(9, 9).unwrap().remove(0))
            .into()
    }

    #[test]
    fn patterns_are_said_once() {
        let sequence = [0, 0, 1, 0, 0, 1, 0, 0, 1, 2];
        assert_eq!(routine_of(&sequence, &ways()).unwrap().to_string(), "(riffle^2 cut)^3 strip");
        assert_eq!(burden(&sequence), 4);
    }

    proptest! {
        #![proptest_config(crate::tests::seeded(300))]

        #[test]
        fn the_notation_has_every_move_in_order(sequence in prop::collection::vec(0..3u8, 0..20)) {
            let routine = routine_of(&sequence, &ways()).unwrap();
            let names = sequence.iter().map(|&way| ["riffle", "cut", "strip"][usize::from(way)]);
            prop_assert!(routine.steps().map(ToString::to_string).eq(names));
        }
    }
}
