//! Routines on parts of the deck.

use crate::support::{rng, routine, step};
use cardmix_perm::Facing;
use cardmix_shuffles::internal::placed_steps;
use cardmix_shuffles::{Model, Part, Parts, Restack, Routine, Shuffle};
use itertools::Itertools;

#[test]
fn pasted_forms() {
    for (text, expected) in [
        ("PART ( 1 .. 30 : Riffle^3 ) ^2", "part(1..30: riffle^3)^2"),
        ("part(1..=30:riffle,cut)", "part(1..30: riffle cut)"),
        ("parts(2:(riffle cut)^2 parts(3: riffle^0))", "parts(2: (riffle cut)^2 parts(3: ()))"),
        ("restack (1,3, 2 4)", "restack(1 3 2 4)"),
        ("riffle (part(1..1: cut))", "riffle part(1..1: cut)"),
    ] {
        assert_eq!(routine(text).to_string(), expected);
        assert_eq!(routine(expected), routine(text));
    }
}

#[test]
fn faults_name_their_cause_and_column() {
    let nested =
        |levels, inner| format!("{}{inner}{}", "parts(1: ".repeat(levels), ")".repeat(levels));
    assert_eq!(routine(&nested(32, "cut")).to_string(), nested(32, "cut"));
    assert!(routine(&nested(32, "cut")).simplified() == routine("cut"));
    for (text, expected) in [
        ("part", "write `part(1..30: riffle^3)`"),
        ("part(riffle)", "column 6: expected a range of positions"),
        ("part(1-30: riffle)", "column 6: expected a range of positions"),
        ("part(0..30: riffle)", "column 6: `0..30` is not a part: positions count from 1"),
        ("part(30..1: riffle)", "the lesser comes first"),
        ("part(1..99999999999999999999: cut)", "is not a whole number from 0 to"),
        ("part(1..30 riffle)", "column 12: expected `:`"),
        ("part(1..30:)", "column 12: expected a step"),
        ("part(1..30: rifle)", "column 13: `rifle` is not a step"),
        ("parts(2: riffle", "expected `)`"),
        ("parts(0: riffle)", "column 7: a deck is split into 1 to 100000 piles, not 0"),
        ("parts(1000: parts(1000: cut))", "too many piles within piles"),
        ("parts(2: riffle^9999)^9999", "too many steps"),
        ("restack()", "piles, not 0"),
        (
            "restack(1 3 3)",
            "column 13: in `restack`: pile 3 stands twice; list each of 1 to 3 once",
        ),
        ("restack(0 1)", "column 9: in `restack`: there is no pile 0"),
        ("restack(1324)", "put spaces between the piles"),
        ("restack(1 2.5)", "column 12: expected the number of a pile"),
        (&nested(33, "cut"), "too many levels of brackets"),
        (&nested(32, "cut^0"), "too many levels of brackets"),
        (&nested(100_000, "cut"), "too many levels of brackets"),
    ] {
        let message = text.parse::<Routine>().unwrap_err().to_string();
        assert!(message.contains(expected), "{text}: {message}");
    }
    assert!(Part::new(3..3, routine("cut")).is_err());
    assert!(Parts::new(2, routine(&nested(32, "cut"))).is_err());
    assert!(Restack::new([1, 2]).is_err());
}

#[test]
fn what_does_not_fit_is_an_error_but_still_shuffles() {
    for (text, expected) in [
        ("part(40..60: cut)", "`part(40..60: cut)` needs 60 or more cards, but the deck has 51"),
        ("parts(60: cut)", "`parts(60: cut)` needs 60 or more cards, but the deck has 51"),
        (
            "parts(2: cut(at=26))",
            "`cut(at=26)` needs 26 or more cards, but it is done to a part of 25",
        ),
        (
            "part(1..2: restack(3 2 1))",
            "`restack(3 2 1)` needs 3 or more cards, but it is done to a part of 2",
        ),
    ] {
        assert_eq!(routine(text).check(51).unwrap_err().to_string(), expected);
        let mut cards = (0..51u8).collect_vec();
        routine(text).shuffle(&mut cards, &mut rng(1));
        assert!(cards.into_iter().sorted().eq(0..51));
    }
}

#[test]
fn parts_are_their_steps_on_slices() {
    let whole = routine("parts(3: riffle^2 part(2..9: flip-riffle)) part(5..70: overhand)^2");
    let mut cards = (0..100u16).map(|card| (card, Facing::Down)).collect_vec();
    let mut by_hand = cards.clone();
    whole.shuffle_facing(&mut cards, &mut rng(1));

    let mut source = rng(1);
    let mut expected = Vec::new();
    for pile in [0..34, 34..67, 67..100] {
        let flipped = pile.start + 1..pile.start + 9;
        expected.extend([("riffle", pile.clone()), ("riffle", pile), ("flip-riffle", flipped)]);
    }
    expected.extend([("overhand", 4..70), ("overhand", 4..70)]);
    for ((text, positions), placed) in expected.into_iter().zip_eq(placed_steps(&whole, 100)) {
        assert_eq!((&step(text), &positions), (placed.step, &placed.positions));
        step(text).shuffle_facing(&mut by_hand[positions], &mut source);
    }
    assert_eq!(cards, by_hand);
    assert!(whole.turns_cards() && cards.iter().any(|&(_, facing)| facing == Facing::Up));
    assert_eq!((whole.step_count(), whole.steps().count()), (5, 3));
}

#[test]
fn fixed_parts_make_a_fixed_permutation() {
    let made = |text, cards| routine(text).fixed_permutation(cards).unwrap().unwrap().arrangement();
    assert_eq!(made("restack(1 3 2 4)", 10), [0, 1, 2, 6, 7, 3, 4, 5, 8, 9]);
    assert_eq!(made("parts(2: cut(at=1)^9999997)", 5), [1, 2, 0, 4, 3]);
    assert_eq!(made("parts(3: riffle)", 3), [0, 1, 2]);
}

#[test]
fn oversized_questions_are_refused() {
    assert!(step("parts(2: riffle^9999999)").card_matrix(52).is_err());
    assert!(step("parts(2: riffle^9999999)").law(8).is_err());
    assert!(step("parts(2: riffle^9999999)").card_matrix_float(52).is_ok());
}
