use crate::support::*;
use cardmix_perm::{Deal, strategy};
use cardmix_repeated::{DealAdvice, FirstOrder, Table};
use num_traits::Zero;
use proptest::prelude::*;

#[test]
fn the_usual_patterns() {
    let bridge = Table::new([13; 4], 0).unwrap();
    for (found, preset) in [
        (bridge.ordered(), "bridge-ordered"),
        (bridge.cyclic(), "bridge"),
        (bridge.back_and_forth(), "bridge-back-and-forth"),
    ] {
        assert_eq!(found.pattern().kinds(), deal(preset).pattern().kinds());
    }
    assert_eq!(Table::new([3, 1, 2], 2).unwrap().back_and_forth(), deal("1 2 3 3 1 1 rest^2"));
    assert!(Table::new([3, 0], 2).is_err() && Table::new([usize::MAX; 2], 2).is_err());
}

#[test]
fn poker_goes_beyond_the_paper() {
    let advice = DealAdvice::new(&deal("poker")).unwrap();
    assert_eq!((advice.cut, &advice.best_cut.deal), (16, &deal("5^16 (1234)^5 5^16")));
    assert_eq!(advice.kappa_by_cut[7], ratio("341821927644147334195037/58314116113437633926400"));
    assert_eq!(advice.back_and_forth.kappa, ratio("523485619699747366033/633425392274974299000"));
    assert!(advice.best.riffles_saved(&advice.back_and_forth).unwrap().value() > 0.5);
}

#[test]
fn bridge_and_hold_em() {
    let bridge = DealAdvice::new(&deal("bridge")).unwrap();
    assert!(bridge.best.riffles_saved(&bridge.current).unwrap().value() >= 13f64.log2() - 1e-12);
    let hold_em = DealAdvice::new(&deal("(123456)^2 7^40")).unwrap();
    assert!(hold_em.best.kappa.is_zero() && hold_em.best.riffles_saved(&hold_em.current).is_none());
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn advice_is_rated_truly_and_never_worse(cards in strategy::deck(0..=9, 4)) {
        let advice = DealAdvice::new(&Deal::from(cards.clone()))?;
        for rated in [&advice.current, &advice.best_cut, &advice.back_and_forth, &advice.best] {
            prop_assert!(cards.kinds_of(rated.deal.pattern()).is_ok());
            prop_assert_eq!(&rated.kappa, &FirstOrder::of_deal(&rated.deal)?.kappa().clone());
            prop_assert!(advice.best.kappa <= rated.kappa);
        }
    }
}
