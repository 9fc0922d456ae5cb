//! Riffles among strips and cuts, undone on a word.
//!
//! A word is a row of weighted copies of the cards. Picking one copy of each card, by weight, gives
//! a deck that the steps undone so far could have started from, with its true chance. So once every
//! step is undone, the order's chance is the weight of the ways to pick the cards in sorted order.

use cardmix_perm::Permutation;
use rand::Rng;
use rand::seq::{IndexedRandom, index};

#[derive(Clone, Copy)]
pub(crate) enum Step {
    Riffle,
    Strip { packets: usize },
    Cut,
}

#[derive(Clone, Copy)]
struct Letter {
    card: usize,
    weight: f64,
    /// A bit for each strip in whose first piece this copy lay.
    first_pieces: u32,
}

pub(crate) fn ratio(steps: &[Step], order: &Permutation, effort: u64, rng: &mut impl Rng) -> f64 {
    super::mean_of(effort, || sample(steps, order, rng))
}

fn sample(steps: &[Step], order: &Permutation, rng: &mut impl Rng) -> f64 {
    let cards = order.len();
    let letter = |card| Letter { card, weight: 1.0, first_pieces: 0 };
    let mut word: Vec<Letter> = order.arrangement().into_iter().map(letter).collect();
    let mut scale: f64 = (1..=cards).map(|factor| factor as f64).product();
    let mut strips = 0;

    // 1. Undo the steps, from the last.
    for step in steps.iter().rev() {
        match *step {
            Step::Riffle => {
                word.iter_mut().for_each(|letter| letter.weight /= 2.0);
                word.extend_from_within(..);
            }
            Step::Cut => word = restacked(cut_at_markers(word, cards, 1, rng)),
            Step::Strip { packets } => {
                let mut pieces = cut_at_markers(word, cards, packets - 1, rng);
                pieces[0].iter_mut().for_each(|letter| letter.first_pieces |= 1 << strips);
                word = restacked(pieces);
                strips += 1;
                // The markers miss the top card with this chance, and only those draws count.
                scale /= 1.0 - (packets - 1) as f64 / cards as f64;
            }
        }
    }

    // 2. No strip may have an empty first packet. Inclusion and exclusion takes those spellings out.
    let mut weight = 0.0;
    for emptied in 0..1u32 << strips {
        let sign = if emptied.count_ones() % 2 == 0 { 1.0 } else { -1.0 };
        weight += sign * spelling_weight(&word, cards, emptied);
    }
    scale * weight.max(0.0)
}

/// Chooses `markers` cards, keeps one copy of each, and cuts the word just before those copies.
fn cut_at_markers(
    mut word: Vec<Letter>,
    cards: usize,
    markers: usize,
    rng: &mut impl Rng,
) -> Vec<Vec<Letter>> {
    let mut kept_copy = vec![None; cards];
    for marker in index::sample(rng, cards, markers) {
        let copies: Vec<usize> = (0..word.len()).filter(|&at| word[at].card == marker).collect();
        let kept = *copies.choose_weighted(rng, |&at| word[at].weight).unwrap();
        word[kept].weight = 1.0;
        kept_copy[marker] = Some(kept);
    }
    let mut pieces = vec![Vec::new()];
    for (at, letter) in word.into_iter().enumerate() {
        match kept_copy[letter.card] {
            None => pieces.last_mut().unwrap().push(letter),
            Some(kept) if kept == at => pieces.push(vec![letter]),
            Some(_) => {}
        }
    }
    pieces
}

fn restacked(pieces: Vec<Vec<Letter>>) -> Vec<Letter> {
    pieces.into_iter().rev().flatten().collect()
}

/// The weight of the ways to spell the sorted deck, without the first piece of the `emptied` strips.
fn spelling_weight(word: &[Letter], cards: usize, emptied: u32) -> f64 {
    let mut spelt = vec![0.0; cards + 1];
    spelt[0] = 1.0;
    for letter in word.iter().filter(|letter| letter.first_pieces & emptied == 0) {
        spelt[letter.card + 1] += spelt[letter.card] * letter.weight;
    }
    spelt[cards]
}
