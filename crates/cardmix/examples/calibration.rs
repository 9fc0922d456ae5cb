//! How often `about` is right, on questions whose true count is known.
//!
//! ```sh
//! cargo run --release --package cardmix --features parallel --example calibration
//! ```
//!
//! Each question is asked twice. As a routine, its count is settled by a formula, an exact walk or exact
//! likelihoods. As a shuffle that is known only by its sampler, it gets `about` from the learned test.
//! That is right if it is within one of the truth, or within 10% of a count over 20.

use cardmix::prelude::*;

/// A deck, a deal and a routine. An empty deck is of distinct cards.
type Case = (&'static str, &'static str, &'static str);

const CASES: &[Case] = &[
    // Distinct cards, by formula.
    ("32", "", "riffle"),
    ("40", "", "cut riffle"),
    ("78", "", "riffle"),
    ("108", "", "unriffle"),
    ("208", "", "riffle"),
    ("60", "", "riffle(packets=3)"),
    ("54", "", "riffle^2"),
    ("48", "", "gilbreath"),
    ("60", "", "shelf(shelves=2)"),
    ("100", "", "shelf"),
    ("36", "", "top-in"),
    ("60", "", "random-to-top"),
    ("32", "", "transposition"),
    ("44", "", "transposition"),
    ("60", "", "parts(2: fisher-yates) cut(at=15)"),
    ("100", "", "parts(2: fisher-yates) cut(at=10)"),
    // Distinct cards, by an exact walk.
    ("8", "", "overhand"),
    ("8", "", "mash"),
    ("8", "", "strip(packets=3) thorp"),
    ("8", "", "riffle(neatness=0.8)"),
    ("7", "", "hindu"),
    ("8", "", "pile(piles=3) riffle(bias=0.3)"),
    // Repeated cards.
    ("R^30 B^30", "", "riffle"),
    ("a^13 b^13 c^13 d^13", "", "riffle"),
    ("land^17 spell^23", "", "riffle"),
    ("(a b)^8", "", "riffle"),
    ("(a b c)^4", "", "riffle"),
    ("x^53 joker", "", "overhand"),
    ("ace x^39", "", "hindu"),
    ("x^30 key x^29", "", "mash"),
    ("a^3 b^3 c^2", "", "overhand"),
    // Deals.
    ("", "N^10 E^10 S^10 W^10", "riffle"),
    ("", "hand^7 rest^53", "riffle"),
    ("", "(1 2 3)^4", "riffle"),
    ("", "cut rest^51", "box"),
    ("", "(N E S W)^2", "strip(packets=3)"),
    // A deck and a deal together.
    ("land^17 spell^23", "hand^7 rest^33", "riffle"),
    ("land^37 spell^62", "hand^7 rest^92", "riffle"),
    ("x^51 ace", "(N E S W)^13", "riffle(neatness=0.7)"),
    ("a^4 b^4", "(N S)^4", "top-in"),
];

/// Each case is asked at three of these, in turn.
const THRESHOLDS: [f64; 7] = [0.5, 0.1, 0.01, 0.3, 0.05, 0.2, 0.02];

/// A routine of which the solver is told nothing.
struct Hidden(Routine);

impl Shuffle for Hidden {
    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        self.0.shuffle(cards, rng);
    }

    fn shuffle_times<T, R: Rng + ?Sized>(&self, times: u64, cards: &mut [T], rng: &mut R) {
        self.0.shuffle_times(times, cards, rng);
    }
}

fn view(deck: &str, deal: &str) -> cardmix::Result<View> {
    Ok(match (deck, deal) {
        (deck, "") => View::of_deck(&deck.parse()?),
        ("", deal) => View::of_deal(&deal.parse()?),
        (deck, deal) => View::of_both(&deck.parse()?, &deal.parse()?)?,
    })
}

fn main() -> cardmix::Result<()> {
    let (mut asked, mut right, mut exact) = (0, 0, 0);
    let mut thresholds = THRESHOLDS.into_iter().cycle();
    for &(deck, deal, text) in CASES {
        let (view, routine) = (view(deck, deal)?, text.parse::<Routine>()?);
        for threshold in thresholds.by_ref().take(3) {
            let name = format!("deck `{deck}`, deal `{deal}`, `{text}`, threshold {threshold}");
            let known = Question::new(view.clone(), routine.clone()).with_threshold(threshold);
            let known = known.with_times([1]).quick().answer()?;
            let Some(truth) = known.enough.filter(|&enough| enough == known.at_least) else {
                println!("not settled, and left out: {name}");
                continue;
            };
            let hidden = Question::of_shuffle(view.clone(), Hidden(routine.clone()));
            let about = hidden.with_threshold(threshold).quick().answer()?.about;
            let allowed = if truth > 20 { truth / 10 } else { 1 };
            asked += 1;
            exact += usize::from(about == Some(truth));
            if about.is_some_and(|about| about.abs_diff(truth) <= allowed) {
                right += 1;
            } else {
                println!("wrong: {name}: about {about:?}, and the truth is {truth}");
            }
        }
    }
    println!(
        "`about` is right for {right} of {asked} questions, and is the true count itself for {exact}."
    );
    Ok(())
}
