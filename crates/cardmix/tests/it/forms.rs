//! One value or more of every type that has a stored form. `released/3cbe48d.tsv` holds what that
//! release, 0.1.0, wrote for each, so this file uses only what it had.

use cardmix::perm::{Facing, SignedPermutation};
use cardmix::prelude::*;
use cardmix::repeated::DescentPolynomial;
use cardmix::shuffles::Chance;
use cardmix::sim::{Mean, sample_stopping_times, statistics};
use serde::{Serialize, de::DeserializeOwned};
use std::{fmt::Debug, ops::Range, str::FromStr};

pub(crate) trait Form: Serialize + DeserializeOwned + PartialEq + Debug {}

impl<T: Serialize + DeserializeOwned + PartialEq + Debug> Form for T {}

pub(crate) trait Visitor {
    fn visit(&mut self, name: &str, value: impl Form);
}

pub(crate) const EVERY_STEP: &str = "riffle riffle(packets=3) unriffle unriffle(packets=3) riffle(bias=0.4) \
    riffle(cut=26) riffle(neatness=0.8) flip-riffle overhand overhand(p=1/4) strip \
    strip(packets=4) top-in random-to-top gilbreath fisher-yates cut cut(binomial) cut(at=16) \
    faro(out) faro(in) pile(piles=7) transposition naive-swap thorp shelf(shelves=10) \
    ((riffle cut)^2 strip)^3";

/// The number of means that [`awkward_mean`] has fixtures for.
pub(crate) const AWKWARD_MEANS: u64 = 24;

/// A mean whose extremes, range and confidence all need 16 or 17 digits. Every third one has no
/// range, and every fourth is of a statistic that never varies.
pub(crate) fn awkward_mean(case: u64, numbers: Range<u64>) -> Mean {
    let scale = (case + 1) as f64 / 7.0 * [1.0, 1e-30, 1e25, 1e-3, 1e9][case as usize % 5];
    let confidence = 1.0 - 1.0 / (case + 3) as f64;
    let trials = Trials::numbered(numbers).with_seed(case).with_confidence(confidence);
    let statistic = |cards: &[u8]| {
        let steps = if case.is_multiple_of(4) { 2.0 } else { f64::from(cards[0]) - 1.0 };
        scale * steps / 3.0
    };
    let simulation = Simulation::new(0..6u8, Riffle::new().times(2));
    if case.is_multiple_of(3) {
        simulation.mean(&trials, statistic).unwrap()
    } else {
        simulation.bounded_mean(&trials, -scale / 3.0..=scale * 4.0 / 3.0, statistic).unwrap()
    }
}

pub(crate) fn parsed<T: FromStr<Err: Debug>>(text: &str) -> T {
    text.parse().unwrap()
}

pub(crate) fn visit_all(visitor: &mut impl Visitor) {
    visit_notation(visitor);
    visit_permutations(visitor);
    visit_summaries(visitor);
}

fn visit_notation(visitor: &mut impl Visitor) {
    for text in ["52", "0", "blackjack", "(R B)^26", "land^24 spell^36", "♠A é \"x\" a\\b", "x^1"]
    {
        visitor.visit(&format!("deck {text}"), parsed::<Deck>(text));
    }
    for text in ["bridge", "bridge-back-and-forth", "poker"] {
        visitor.visit(&format!("deal {text}"), parsed::<Deal>(text));
    }
    visitor.visit("routine of every step", parsed::<Routine>(EVERY_STEP));
    visitor.visit("routine of no step", parsed::<Routine>("()"));
    visitor.visit("packets 3", parsed::<Packets>("3"));
    visitor.visit("packets of 70 riffles", Packets::from_riffles(70).unwrap());
    for text in ["0", "25%", "1/3", "1"] {
        visitor.visit(&format!("chance {text}"), parsed::<Chance>(text));
    }
    for text in ["tv", "separation", "linf", "l2", "entropy"] {
        visitor.visit(&format!("metric {text}"), parsed::<Metric>(text));
    }
}

fn visit_permutations(visitor: &mut impl Visitor) {
    let cycle = Permutation::from_destinations([2, 0, 1]).unwrap();
    let facings = [Facing::Up, Facing::Down, Facing::Up];
    visitor.visit("permutation", cycle.clone());
    visitor.visit("facings", facings);
    visitor.visit("signed permutation", SignedPermutation::new(cycle, facings).unwrap());
    let polynomial = DescentPolynomial::between(&parsed("R^14 B^14"), &parsed("(R B)^14"));
    visitor.visit("descent polynomial", polynomial.unwrap());
}

fn visit_summaries(visitor: &mut impl Visitor) {
    let simulation = Simulation::new(0..52u8, Riffle::new().times(7));
    let trials = |numbers| Trials::numbered(numbers).with_seed(u64::MAX - 1);
    let histogram =
        |numbers| simulation.histogram(&trials(numbers), statistics::rising_sequences).unwrap();
    visitor.visit("histogram", histogram(0..500).merge(&histogram(900..1000)).unwrap());

    let awkward = trials(0..500).with_confidence(1.0 - 1.0 / 11.0);
    visitor.visit("proportion", simulation.proportion(&awkward, |cards| cards[0] < 9).unwrap());

    // The denominator of this bias does not fit 32 bits.
    let bias = Chance::new(3_000_000_019, 10_000_000_019).unwrap();
    let rule = cardmix::distance::StoppingRule::BiasedBirthday { cards: 8, bias };
    visitor.visit("stopping times", sample_stopping_times(rule, &trials(0..200)).unwrap());

    for case in 0..AWKWARD_MEANS {
        visitor.visit(&format!("mean {case}"), awkward_mean(case, 0..40));
    }
}
