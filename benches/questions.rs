//! Whole questions at the default effort, each written as the arguments of `cardmix mix`.
//!
//! A case is named `GROUP/ARGUMENTS`, and arguments select the cases whose names contain one of
//! them. So `everyday` is one group, `routines` is the other three, `routines/` is the first of
//! those, and `overhand` picks from them all.
//!
//! | Group | Questions |
//! |---|---|
//! | `everyday` | Those that a formula, a walk or an estimate for riffles answers in a few seconds |
//! | `routines` | Routines that have no formula, and need the estimators of likelihood |
//! | `routines-strict` | The same, with the threshold 0.01 |
//! | `routines-bridge` | Those of 52 cards, dealt for bridge |

use cardmix_benches::{is_selected, once, report};
use cardmix_mixing::{Question, internal::answer_with_spending};
use cardmix_perm::{Deal, Deck};
use cardmix_shuffles::Routine;
use cardmix_sim::View;
use std::collections::HashMap;

const EVERYDAY: &[&str] = &[
    // Distinct cards, riffled.
    "--deck 52",
    "--deck 52 --threshold 0.01",
    "--deck 52 --metric separation",
    "--deck 100",
    "--deck 1000000",
    // Distinct cards, with other shuffles.
    "--shuffle 'riffle cut'",
    "--shuffle top-in",
    "--shuffle shelf",
    "--shuffle 'faro(out)'",
    "--deck 60 --shuffle transposition",
    "--deck 520 --shuffle 'parts(2: fisher-yates) cut(at=26)'",
    "--deck 8 --shuffle 'riffle strip'",
    "--deck 10 --shuffle overhand",
    // Repeated cards.
    "--deck blackjack",
    "--deck blackjack --metric separation",
    "--deck 'blackjack^6'",
    "--deck '(A 2 3 4 5 6 7 8 9 T^4)^32' --times 9",
    "--deck red-black",
    "--deck suits",
    "--deck '(R B)^26'",
    "--deck 'x^51 A'",
    "--deck 'land^24 spell^36'",
    "--deck '(spell spell land)^20'",
    // Deals.
    "--deal bridge",
    "--deal bridge --threshold 0.01",
    "--deal bridge-ordered",
    "--deal bridge-back-and-forth",
    "--deal poker",
    "--deal '(123)^10 4^2' --times 4 --seed 11",
    // A deck and a deal together.
    "--deck 'land^24 spell^36' --deal 'hand^7 rest^53'",
    "--deck 'land^37 spell^62' --deal 'hand^7 rest^92'",
    "--deck suits --deal bridge",
];

const ROUTINES: &[&str] = &[
    "--shuffle 'riffle riffle strip riffle cut'",
    "--deck 40 --shuffle 'riffle(neatness=0.3)'",
    "--deck 100 --shuffle 'riffle(neatness=0.3)'",
    "--deck 40 --shuffle 'riffle(neatness=0.7)'",
    "--deck 100 --shuffle 'riffle(neatness=0.7)'",
    "--shuffle 'riffle(neatness=0.8)'",
    "--shuffle 'riffle(bias=0.4)'",
    "--shuffle 'riffle(cut=26)'",
    "--shuffle overhand",
    "--deck 15 --shuffle overhand",
    "--shuffle 'overhand(p=0.1)'",
    "--deck 60 --shuffle hindu",
    "--shuffle thorp",
    "--shuffle naive-swap",
    "--deck 40 --shuffle 'pile riffle^3'",
];

/// The question that `cardmix mix` would ask.
fn question(arguments: &str) -> Question {
    let words = shlex::split(arguments).unwrap();
    let mut flags: HashMap<&str, &str> =
        words.chunks(2).map(|pair| (pair[0].as_str(), pair[1].as_str())).collect();

    let deck: Option<Deck> = flags.remove("--deck").map(|text| text.parse().unwrap());
    let deal: Option<Deal> = flags.remove("--deal").map(|text| text.parse().unwrap());
    let view = match (deck, deal) {
        (None, None) => View::distinct(52),
        (Some(deck), None) => View::of_deck(&deck),
        (None, Some(deal)) => View::of_deal(&deal),
        (Some(deck), Some(deal)) => View::of_both(&deck, &deal).unwrap(),
    };
    let routine: Routine = flags.remove("--shuffle").unwrap_or("riffle").parse().unwrap();
    routine.check(view.cards()).unwrap();

    let mut question = Question::new(view, routine);
    for (flag, text) in flags {
        question = match flag {
            "--metric" => question.with_metric(text.parse().unwrap()),
            "--seed" => question.with_seed(text.parse().unwrap()),
            "--threshold" => question.with_threshold(text.parse().unwrap()),
            "--times" => question.with_times([text.parse().unwrap()]),
            _ => panic!("this benchmark does not read {flag}"),
        };
    }
    question
}

/// Reports the seconds, the work over the budget, the counts, and the width of the row nearest to
/// `at_least`. `enough` is left out if it is not known, and both counts if the cards never mix.
fn measure(name: &str, question: &Question) {
    let (answer, spending) = once(name, || answer_with_spending(question).unwrap());
    report(&format!("{name}/work"), spending.spent / spending.budget);
    if answer.obstacle.is_none() {
        report(&format!("{name}/at_least"), answer.at_least as f64);
        if let Some(enough) = answer.enough {
            report(&format!("{name}/enough"), enough as f64);
        }
    }
    let nearest = answer.rows.iter().min_by_key(|row| row.times.abs_diff(answer.at_least)).unwrap();
    report(&format!("{name}/width"), nearest.distance.high() - nearest.distance.low());
}

fn main() {
    // Every question is built before any is timed, so that a mistyped one fails at once.
    let mut cases = Vec::new();
    let mut add = |group: &str, arguments: &str| {
        cases.push((format!("{group}/{arguments}"), question(arguments)));
    };
    for arguments in EVERYDAY {
        add("everyday", arguments);
    }
    for arguments in ROUTINES {
        add("routines", arguments);
    }
    for arguments in ROUTINES {
        add("routines-strict", &format!("{arguments} --threshold 0.01"));
    }
    for arguments in ROUTINES.iter().filter(|arguments| !arguments.contains("--deck")) {
        add("routines-bridge", &format!("{arguments} --deal bridge"));
    }
    for (name, question) in cases.iter().filter(|(name, _)| is_selected(name)) {
        measure(name, question);
    }
}
