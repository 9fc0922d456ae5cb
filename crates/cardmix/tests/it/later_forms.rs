//! What release 85c5ee5 can store besides the values of `forms`, and its seeded shuffles.
//! `released/85c5ee5.tsv` holds what it wrote for both, so this file uses only what it had.

use crate::forms::{EVERY_STEP, Visitor, parsed};
use cardmix::events::{Event, Statistic};
use cardmix::perm::Facing;
use cardmix::prelude::*;
use cardmix::sim::{Histogram, Mean, Proportion, statistics};
use std::ops::Range;

const NEW_STEPS: &str = "riffle(spread=1.85) riffle(top=0.2) riffle(bottom=2/3) \
    riffle(neatness=0.6,bias=0.45,spread=2,top=0.2,bottom=80%) mash mash(neatness=0.9) hindu \
    hindu(p=1/5) box box(packets=3,spread=0.5) reverse monge milk down-under sattolo \
    swap(position=2) part(3..40:riffle^2,cut) parts(3:riffle,parts(2:overhand)) restack(1,3,2,4)";

pub(crate) fn visit_all(visitor: &mut impl Visitor) {
    visit_notation(visitor);
    visit_seeded_shuffles(visitor);
    visitor.visit("histogram of new steps", histogram(0..60));
    visitor.visit("proportion of new steps", proportion(0..60));
    visitor.visit("mean of new steps", mean(0..60));
}

fn visit_notation(visitor: &mut impl Visitor) {
    for text in ["blackjack^2", "blackjack^1", r#""Ace of Spades"^2 "a ""b"", (c)" Joker"#] {
        visitor.visit(&format!("deck {text}"), parsed::<Deck>(text));
    }
    for text in ["poker^2", r#"("my hand" "your hand")^5 rest^42"#] {
        visitor.visit(&format!("deal {text}"), parsed::<Deal>(text));
    }
    // These get a caution, and keep their meaning.
    for text in ["1,000", "land^1,000 x^2", "24 land, 36 spell", "24x land", "land*24 spell*36"] {
        visitor.visit(&format!("deck {text}"), parsed::<Deck>(text));
    }
    visitor.visit("routine of every new step", parsed::<Routine>(NEW_STEPS));
    for text in [
        "count(a b in 1..7)",
        "most(a in 3)",
        "position(♠)",
        r#"run("Ace of Spades")"#,
        "gap(a b, c)",
        "neighbours",
    ] {
        visitor.visit(&format!("statistic {text}"), parsed::<Statistic>(text));
    }
    for text in [
        "count(land in 1..7) = 0",
        "neighbours > 1 or 1 < run(a) <= 4 and position(b) != 2",
        "not (gap(a, a) >= 2 or most(a b in 1..13) < 3)",
    ] {
        visitor.visit(&format!("event {text}"), parsed::<Event>(text));
    }
}

/// Each step on a deck within one word of random bits, and on a deck beyond it.
fn visit_seeded_shuffles(visitor: &mut impl Visitor) {
    let old_steps = EVERY_STEP.split_whitespace().take_while(|step| !step.starts_with('('));
    for step in old_steps.chain(NEW_STEPS.split_whitespace()) {
        let routine = parsed::<Routine>(step);
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(85);
        let decks = [52, 70].map(|count| {
            let mut cards: Vec<(u8, Facing)> =
                (0..count).map(|card| (card, Facing::Down)).collect();
            (&routine).times(2).shuffle_facing(&mut cards, &mut rng);
            let (mut order, facings): (Vec<u8>, Vec<Facing>) = cards.into_iter().unzip();
            routine.shuffle(&mut order, &mut rng);
            let turned: Vec<usize> =
                (0..facings.len()).filter(|&at| facings[at] == Facing::Up).collect();
            (order, turned)
        });
        visitor.visit(&format!("seeded {step}"), decks);
    }
}

fn simulation() -> Simulation<Routine, u8> {
    Simulation::new(0..52u8, parsed(NEW_STEPS))
}

fn trials(numbers: Range<u64>) -> Trials {
    Trials::numbered(numbers).with_seed(85).with_confidence(1.0 - 1.0 / 13.0)
}

pub(crate) fn histogram(numbers: Range<u64>) -> Histogram {
    simulation().histogram(&trials(numbers), statistics::rising_sequences).unwrap()
}

pub(crate) fn proportion(numbers: Range<u64>) -> Proportion {
    simulation().proportion(&trials(numbers), |cards| cards[0] < 20).unwrap()
}

pub(crate) fn mean(numbers: Range<u64>) -> Mean {
    let seventh = |cards: &[u8]| f64::from(cards[0]) / 7.0;
    simulation().bounded_mean(&trials(numbers), 0.0..=52.0 / 7.0, seventh).unwrap()
}
