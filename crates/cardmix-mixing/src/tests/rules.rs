//! What theory gives for free, and what it does not, by brute force alone.

use super::*;

fn joined(first: &Routine, second: &Routine) -> Routine {
    Routine::sequence([first.clone(), second.clone()]).unwrap()
}

fn once(view: &View, routine: &Routine, metric: Metric) -> f64 {
    truth(view, routine, 1, metric)
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn fewer_distinctions_only_help(deck in labels(4), hands in labels(4), routine in routine(4)) {
        let deal = hands.into();
        for metric in METRICS {
            let both = once(&View::of_both(&deck, &deal).unwrap(), &routine, metric);
            for view in [View::of_deck(&deck), View::of_deal(&deal)] {
                let alone = once(&view, &routine, metric);
                prop_assert!(both <= alone + ROUNDING);
                prop_assert!(alone <= once(&View::distinct(4), &routine, metric) + ROUNDING);
            }
        }
    }

    #[test]
    fn a_step_before_or_after_only_helps(deck in labels(4), first in routine(4), second in routine(4)) {
        let (distinct, dealt) = (View::distinct(4), View::of_deal(&deck.clone().into()));
        for metric in METRICS {
            for (view, part) in [(&distinct, &first), (&distinct, &second), (&View::of_deck(&deck), &first), (&dealt, &second)] {
                prop_assert!(once(view, &joined(&first, &second), metric) <= once(view, part, metric) + ROUNDING);
            }
        }
    }

    #[test]
    fn stretches_multiply(first in routine(4), between in routine(4), second in routine(4)) {
        let (view, whole) = (View::distinct(4), joined(&first, &joined(&between, &second)));
        let separation = once(&view, &second, Metric::Separation);
        for metric in METRICS {
            let shrink = match metric {
                Metric::Separation | Metric::Entropy => separation,
                _ => separation.min(2.0 * once(&view, &second, Metric::TotalVariation)),
            };
            prop_assert!(once(&view, &whole, metric) <= once(&view, &first, metric) * shrink + ROUNDING);
        }
    }
}

fn variation(view: &View, routine: &str) -> f64 {
    once(view, &routine.parse().unwrap(), Metric::TotalVariation)
}

#[test]
fn a_step_between_riffles_can_hurt() {
    // These steps exchange the second and fourth of five cards.
    let (view, between) = (View::distinct(5), "pile(piles=3) cut(at=2) overhand(p=1)");
    assert!(
        variation(&view, &format!("riffle^3 {between} riffle^3"))
            > 1.02 * variation(&view, "riffle^6")
    );
}

#[test]
fn a_step_before_can_hurt_a_deck_and_one_after_a_deal() {
    let (deck, deal) =
        (View::of_deck(&"(121212)".parse().unwrap()), View::of_deal(&"(121212)".parse().unwrap()));
    assert!(variation(&deck, "faro(out) riffle^3") > variation(&deck, "riffle^3") + 1e-3);
    assert!(variation(&deal, "riffle^2 faro(out)") > 1.02 * variation(&deal, "riffle^2"));
}
