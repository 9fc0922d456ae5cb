use cardmix_events::{Chances, Experiment, Finding};
use cardmix_mixing::Value;
use cardmix_perm::{Deck, strategy};
use num_rational::BigRational;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::{Config, RngSeed};
use std::ops::RangeInclusive;

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub(crate) fn experiment(deck: &str, routine: &str) -> Experiment {
    Experiment::new(deck.parse().unwrap(), routine.parse().unwrap())
}

pub(crate) fn chances(deck: &str, routine: &str, event: &str) -> Chances {
    experiment(deck, routine).with_trials(20_000).chance(&event.parse().unwrap()).unwrap()
}

#[track_caller]
pub(crate) fn exact(finding: &Finding) -> BigRational {
    match &finding.chance {
        Value::Exact(fraction) => fraction.clone(),
        _ => panic!("{finding:?} is not exact"),
    }
}

#[track_caller]
pub(crate) fn assert_near(finding: &Finding, figure: f64, slack: f64) {
    let (low, high) = (finding.chance.low(), finding.chance.high());
    assert!(low - slack <= figure && figure <= high + slack, "{} is not {figure}", finding.chance);
}

/// A statistic, with a slow and obvious way to read it.
#[derive(Debug, Clone)]
pub(crate) struct Plain {
    name: &'static str,
    first: Vec<String>,
    second: Vec<String>,
    span: RangeInclusive<usize>,
}

impl Plain {
    pub(crate) fn text(&self) -> String {
        let (name, first) = (self.name, self.first.join(" "));
        match name {
            "count" | "most" => {
                format!("{name}({first} in {}..{})", self.span.start(), self.span.end())
            }
            "position" | "run" => format!("{name}({first})"),
            "gap" => format!("gap({first}, {})", self.second.join(" ")),
            _ => name.to_owned(),
        }
    }

    /// `order` lists the cards from the top, each by where it began. A lone card has no gap.
    pub(crate) fn value(&self, deck: &Deck, order: &[usize]) -> Option<usize> {
        let before: Vec<_> = deck.labels().collect();
        let places_of = |labels: &[String]| -> Vec<usize> {
            (1..=order.len())
                .filter(|at| labels.iter().any(|label| *label == before[order[at - 1]]))
                .collect()
        };
        let in_span = |labels: &[String]| {
            places_of(labels).iter().filter(|at| self.span.contains(at)).count()
        };
        let places = places_of(&self.first);
        match self.name {
            "count" => Some(in_span(&self.first)),
            "most" => self.first.chunks(1).map(in_span).max(),
            "position" => places.first().copied(),
            "run" => places.chunk_by(|a, b| a + 1 == *b).map(<[usize]>::len).max(),
            "gap" => {
                let others = places_of(&self.second);
                let gaps = places.iter().flat_map(|a| others.iter().map(|b| a.abs_diff(*b)));
                gaps.filter(|&gap| gap > 0).min()
            }
            "fixed" => Some((0..order.len()).filter(|&at| before[order[at]] == before[at]).count()),
            _ => {
                let place = |card: usize| order.iter().position(|&other| other == card).unwrap();
                Some(
                    (1..order.len())
                        .filter(|&card| place(card).abs_diff(place(card - 1)) == 1)
                        .count(),
                )
            }
        }
    }
}

const NAMES: &[&str] =
    &["count", "count", "most", "position", "position", "run", "gap", "gap", "neighbours", "fixed"];

/// A deck, and two statistics that fit it.
pub(crate) fn two_statistics(
    cards: RangeInclusive<usize>,
) -> impl Strategy<Value = (Deck, Plain, Plain)> {
    let of_deck = |deck: Deck| {
        let labels: Vec<String> =
            (0..deck.kind_count()).map(|kind| deck.label(kind).unwrap().into()).collect();
        let kinds = subsequence(labels.clone(), 1..=labels.len().min(3));
        let plain = (select(NAMES), kinds.clone(), kinds, 1..=deck.len(), 1..=deck.len()).prop_map(
            |(name, first, second, a, b)| Plain { name, first, second, span: a.min(b)..=a.max(b) },
        );
        (Just(deck), plain.clone(), plain)
    };
    strategy::deck(cards, 4).prop_flat_map(of_deck).prop_filter(
        "a gap needs two cards",
        |(deck, a, b)| {
            let order: Vec<usize> = (0..deck.len()).collect();
            a.value(deck, &order).and(b.value(deck, &order)).is_some()
        },
    )
}

/// An event of two statistics, A and B, and a number, N; and whether it holds for their values.
type Shape = (&'static str, fn(usize, usize, usize) -> bool);

pub(crate) const SHAPES: &[Shape] = &[
    ("A = N", |a, _, n| a == n),
    ("N > A", |a, _, n| n > a),
    ("1 < A <= N", |a, _, n| 1 < a && a <= n),
    ("A < B", |a, b, _| a < b),
    ("A + 2*B >= N", |a, b, n| a + 2 * b >= n),
    ("1 - A*3 + B < -N or A = 0", |a, b, n| 1 + b + n < 3 * a || a == 0),
    ("A >= N and B != 1", |a, b, n| a >= n && b != 1),
    ("not A < N or B = 2 and A != B", |a, b, n| a >= n || b == 2 && a != b),
    ("not (A = 1 or N <= B)", |a, b, n| a != 1 && n > b),
];

pub(crate) fn event_text(shape: &str, first: &Plain, second: &Plain, number: usize) -> String {
    let word = |letter| match letter {
        'A' => first.text(),
        'B' => second.text(),
        'N' => number.to_string(),
        other => other.to_string(),
    };
    shape.chars().map(word).collect()
}
