use crate::support::*;
use crate::walks::{law_on, weights};
use cardmix_core::counting::to_f64;
use cardmix_distance::bounds::{self, Minorisation};
use cardmix_distance::*;
use cardmix_shuffles::Chance;
use num_rational::BigRational;
use num_traits::Signed;
use proptest::prelude::*;

#[test]
fn top_in_lies_between_its_bounds() {
    for cards in [1, 2, 5, 52] {
        let mut curve = ClosedForm::new(cards, &routine("top-in")).unwrap();
        for times in (0..400).step_by(7) {
            let exact = to_f64(&curve.distance(times, TV).unwrap());
            assert!(bounds::top_in_upper(cards, times).contains(exact));
            assert!(bounds::top_in_lower(cards, times).unwrap().contains(exact));
            assert!(
                bounds::top_in_lower_from_bottom(cards, times, cards.min(3))
                    .unwrap()
                    .contains(exact)
            );
        }
    }
    assert_eq!(bounds::top_in_steps(52, 1.0 / 3.0), Ok(263));
    // No card has yet gone back in from among the bottom three.
    assert_near(bounds::top_in_lower_from_bottom(52, 49, 3).unwrap().low(), 5.0 / 6.0, 1e-11);
}

#[test]
fn the_top_card_bounds_the_riffle() {
    for (count, value) in [(5, 0.2003612004), (6, 0.1026812626), (7, 0.0516669136)] {
        assert_near(
            bounds::riffle_top_card_lower(52, &riffles(count)).unwrap().low(),
            value,
            1e-10,
        );
    }
}

#[test]
fn the_circle_obeys_the_corrected_bound_and_not_the_printed_one() {
    for points in [1, 3, 5, 11, 31] {
        let mut walk = Walk::on_circle(points).unwrap();
        for times in (0..6 * points * points).map(|times| times as u64) {
            assert!(
                walk.distance_float(times, TV).unwrap().low()
                    <= bounds::circle_upper(points, times).unwrap().high()
            );
        }
    }
    let distance = Walk::on_circle(11).unwrap().distance_float(121, TV).unwrap().value();
    assert_near(distance, 0.00429, 5e-6);
    assert!(distance > 6.0 * (-4.0 * std::f64::consts::PI.powi(2) / 3.0).exp());
}

#[test]
fn the_doubling_walk_obeys_its_bound() {
    for modulus in [1, 3, 7, 31, 1023] {
        let mut walk = DoublingWalk::new(modulus).unwrap();
        for times in 0..120 {
            assert!(
                walk.distance_float(times, TV).unwrap().low() <= walk.bounds(times).unwrap().high()
            );
        }
    }
    assert!(DoublingWalk::new(1023).unwrap().bounds(80).unwrap().high() < 0.003);
    assert!(DoublingWalk::new(9).unwrap().bounds(5).is_err());
}

#[test]
fn jonassons_formula_gives_telkamps_figure() {
    assert_near(asymptotic::overhand_shuffles_needed(52, Chance::HALF).unwrap().value(), 67.5, 0.5);
}

#[test]
fn the_optimal_time_of_the_riffle_is_the_birthday_time() {
    let mut curve = ClosedForm::new(8, &routine("riffle")).unwrap();
    let birthday = StoppingTime::new(StoppingRule::Birthday { cards: 8 }).unwrap();
    let law = bounds::optimal_time_law(&mut curve, 12).unwrap();
    assert_eq!(law.iter().sum::<BigRational>() + birthday.tail(12).unwrap(), whole(1));
    for (float, exact) in
        bounds::optimal_time_law_float(&mut curve, 12).unwrap().into_iter().zip(&law)
    {
        assert_holds(float, to_f64(exact));
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn general_bounds_hold_on_random_walks(weights in weights(), cards in 2..=4usize) {
        let step = law_on(Symmetric::new(cards)?, &weights);
        let mut walk = Walk::new(*step.group(), step.iter())?;
        let Ok(minorisation) = Minorisation::find(&mut walk) else {
            prop_assert!(walk.obstacle()?.is_some());
            return Ok(());
        };
        prop_assert!(minorisation.block() == 1 || walk.distance(minorisation.block() - 1, Metric::Separation)? == whole(1));
        prop_assert!(!bounds::optimal_time_law(&mut walk, 30)?.iter().any(Signed::is_negative));
        for times in 0..60 {
            let variation = walk.distance_float(times, TV)?.high().min(1.0);
            prop_assert!(walk.distance_float(times, Metric::Separation)?.low() <= minorisation.bounds(times).high());
            let doubled = walk.distance_float(2 * times, Metric::Separation)?.low();
            prop_assert!(doubled <= bounds::separation_after_doubling(variation)?.high());
        }
    }
}
