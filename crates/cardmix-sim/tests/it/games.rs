use crate::support::*;
use cardmix_core::counting::to_f64;
use cardmix_distance::Walk;
use cardmix_shuffles::{FisherYates, Gilbreath, Riffle, Shuffle};
use cardmix_sim::{
    Estimate, Game, GuessingStrategy, Score, Trials, guess_without_feedback, suit_patterns,
};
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

fn guess(cards: usize, text: &str, count: u64) -> Score {
    Game::Guess.score(cards, routine(text), &Trials::new(count).with_confidence(0.999)).unwrap()
}

#[test]
fn a_shelf_machine_meets_the_published_strategy() {
    // Diaconis, Fulman and Holmes's strategy, simulated independently.
    for (shelves, figure) in [(1, 39.0), (2, 27.0), (4, 17.5), (10, 9.25)] {
        let score = guess(52, &format!("shelf(shelves={shelves})"), 1_000);
        assert_eq!(score.strategy, Some(GuessingStrategy::SameDirection));
        assert_meets(score.estimate, figure, 0.05);
    }
}

#[test]
fn one_riffle_is_guessed_as_well_as_it_can_be() {
    for (cards, best) in [(4, 3.0), (6, 273.0 / 64.0)] {
        assert_meets(guess(cards, "riffle", 20_000).estimate, best, 0.0);
    }
    let backwards = guess(52, "riffle reverse", 1_000);
    assert_eq!(backwards.strategy, Some(GuessingStrategy::LongestStretchBackwards));
    assert_meets(backwards.estimate, 31.169_506, 0.0);
}

#[test]
fn patterns_that_no_fixed_strategy_knows_are_learned() {
    for (text, least) in
        [("riffle(neatness=0.99)^4", 20.0), ("faro(out)^3", 51.0), ("pile(piles=7) cut", 45.0)]
    {
        let score = guess(52, text, 500);
        assert_eq!(score.strategy, Some(GuessingStrategy::Learned), "{text}");
        assert!(score.estimate.low > least, "{text}: {}", score.estimate);
    }
}

#[test]
fn choosing_a_strategy_does_not_flatter_a_fair_deck() {
    let fair = to_f64(&Game::Guess.fair_value(12).unwrap());
    let play =
        |seed| Game::Guess.play(12, FisherYates::new(), &Trials::new(100).with_seed(seed)).unwrap();
    let mean = (0..300).map(|seed| play(seed).value).sum::<f64>() / 300.0;
    // One trial has a standard deviation of 1.24, so this is 3.5 standard errors.
    assert!((mean - fair).abs() < 0.025, "{mean}");
}

#[test]
fn guessing_without_feedback_is_the_best_bet_at_each_position() {
    for (count, figure) in [(1, 7.2140), (2, 4.1778), (3, 2.6851), (4, 1.8557)] {
        let best = guess_without_feedback(52, &routine(&format!("riffle^{count}"))).unwrap();
        assert!((best.score.value() - figure).abs() < 5e-5 && best.score.error() < 1e-9);
    }
    let uneven = routine("top-in riffle(bias=1/3) cut(at=1)");
    let law = Walk::of_routine(5, &uneven).unwrap().law(1).unwrap();
    let chance = |card: usize, position: usize| -> BigRational {
        law.iter()
            .filter(|(moves, _)| moves.destinations()[card] == position)
            .map(|(_, chance)| chance)
            .sum()
    };
    let most: BigRational =
        (0..5).map(|at| (0..5).map(|card| chance(card, at)).max().unwrap()).sum();
    let best = guess_without_feedback(5, &uneven).unwrap();
    assert!(best.score.contains(to_f64(&most)));
    assert_eq!((0..5).map(|at| chance(best.guesses[at], at)).sum::<BigRational>(), most);
    assert!([0, usize::MAX].iter().all(|&cards| guess_without_feedback(cards, &uneven).is_err()));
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

#[test]
fn guessing_kinds_is_held_against_every_order() {
    use cardmix_sim::KindGuessing;
    let deck: cardmix_perm::Deck = "(aaabbc)".parse().unwrap();
    let (game, mut right) = (KindGuessing::new(deck.clone()).unwrap(), 0);
    for moves in cardmix_perm::Permutation::all(6).unwrap() {
        let mut left = deck.counts();
        for kind in moves.arrangement().into_iter().map(|card| deck.kinds()[card]) {
            right += u32::from((0..3).max_by_key(|&kind| left[kind]) == Some(kind));
            left[kind] -= 1;
        }
    }
    assert!((game.fair_score().value() - f64::from(right) / 720.0).abs() < 1e-12);

    // No strategy may peek, and so beat the best on a fair deck; and an unshuffled one is known.
    let (game, trials) =
        (KindGuessing::new("(a b c)^8".parse().unwrap()).unwrap(), Trials::new(4_000));
    let routine = |text: &str| text.parse::<cardmix_shuffles::Routine>().unwrap();
    assert!(
        game.score(routine("fisher-yates"), &trials)
            .unwrap()
            .estimate
            .contains(game.fair_score().value())
    );
    assert_eq!(game.score(routine("reverse"), &trials).unwrap().estimate.value, 24.0);
    let blind = game.without_feedback(&routine("cut")).unwrap();
    assert!(blind.fair == 8 && (blind.score.value() - 8.0).abs() < 1e-9);
}
