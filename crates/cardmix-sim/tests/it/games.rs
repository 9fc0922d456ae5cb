use crate::support::*;
use cardmix_perm::internal::to_f64;
use cardmix_shuffles::{FisherYates, Gilbreath, Riffle, Shuffle};
use cardmix_sim::{Estimate, Game, Trials, suit_patterns};
use num_rational::BigRational;

fn trials() -> Trials {
    Trials::new(20_000).with_confidence(0.999)
}

fn after_riffles(game: Game, count: u64) -> Estimate {
    game.play(52, Riffle::new().times(count), &trials()).unwrap()
}

#[test]
fn bayer_and_diaconis_table_2() {
    for (guesses, row) in [
        (1, [997, 839, 288, 88, 42, 28]),
        (2, [1000, 943, 471, 168, 83, 57]),
        (3, [1000, 965, 590, 238, 123, 85]),
        (13, [1000, 998, 884, 617, 427, 334]),
        (26, [1000, 999, 975, 835, 688, 596]),
    ] {
        for (count, thousandths) in (2..).zip(row) {
            assert_meets(
                after_riffles(Game::Premo { guesses }, count),
                f64::from(thousandths) / 1000.0,
                0.0015,
            );
        }
    }
}

#[test]
fn bayer_and_diaconis_table_5() {
    // With a cut, the table prints 29.45 and 19.09 for one and two riffles.
    for (count, plain, cut) in [
        (1, 31.17, 30.6),
        (2, 19.69, 19.4),
        (3, 12.92, 12.69),
        (4, 8.80, 8.70),
        (5, 6.56, 6.50),
        (7, 5.01, 4.97),
        (10, 4.60, 4.57),
    ] {
        assert_meets(after_riffles(Game::Guess, count), plain, 0.05);
        assert_meets(after_riffles(Game::GuessAfterCut, count), cut, 0.05);
    }
}

#[test]
fn new_age_and_the_suit_trick() {
    assert_meets(after_riffles(Game::NewAge, 7), 0.810, 0.002);
    assert_meets(after_riffles(Game::NewAge, 10), 0.543, 0.002);
    assert_eq!(Game::Gilbreath.play(52, Gilbreath::new(), &trials()).unwrap().value, 1.0);
}

#[test]
fn a_fair_deck_scores_its_fair_value() {
    for game in [
        Game::Premo { guesses: 3 },
        Game::Guess,
        Game::GuessAfterCut,
        Game::NewAge,
        Game::Gilbreath,
    ] {
        assert_meets(
            game.play(8, FisherYates::new(), &trials()).unwrap(),
            to_f64(&game.fair_value(8).unwrap()),
            0.0,
        );
        assert!(game.fair_value(0).is_err() && game.fair_value(usize::MAX).is_err());
    }
    assert_eq!(Game::Guess.play(1, Riffle::new(), &trials()).unwrap().high, 1.0);
    assert!(
        Game::NewAge.fair_value(7).is_err() && Game::Premo { guesses: 0 }.fair_value(7).is_err()
    );
}

#[test]
fn suit_patterns_are_too_even_after_few_riffles() {
    let shapes = |count| {
        suit_patterns(
            &deck("suits"),
            &"bridge".parse().unwrap(),
            Riffle::new().times(count),
            &trials().with_confidence(0.9999),
        )
        .unwrap()
    };
    let fair = shapes(30);
    assert_eq!((fair.len(), fair[0].lengths), (39, [4, 4, 3, 2]));
    assert!((to_f64(&fair[0].fair) - 0.2155).abs() < 5e-5);
    assert_eq!(fair.iter().map(|shape| &shape.fair).sum::<BigRational>().to_string(), "1");
    assert!(fair.iter().all(|shape| shape.shuffled.contains(to_f64(&shape.fair))));
    let even = shapes(2).into_iter().find(|shape| shape.lengths == [4, 3, 3, 3]).unwrap();
    assert!(even.shuffled.low > to_f64(&even.fair));
}
