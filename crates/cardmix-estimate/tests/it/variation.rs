use crate::support::*;
use cardmix_core::counting::to_f64;
use cardmix_distance::{DistanceCurve, Metric, Walk};
use cardmix_engine::*;
use cardmix_estimate::*;
use cardmix_repeated::{DescentPolynomial, Enumeration, FirstOrder, HandLaw};
use cardmix_shuffles::Shuffle;

const TV: Metric = Metric::TotalVariation;

fn variation(view: &View, count: u64, trials: u64) -> Estimate {
    estimate_variation(view, &riffles(count), &Trials::new(trials).with_confidence(0.99)).unwrap()
}

fn of_deal(text: &str) -> View {
    View::of_deal(&text.parse().unwrap())
}

#[test]
fn intervals_cover_exact_distances() {
    for (text, seeds, trials) in
        [("(1111222233)", 200, 200), ("(12312312)", 150, 60), ("(1221122112211221)", 50, 60)]
    {
        let cards = deck(text);
        let cases = [
            (View::of_deck(&cards), Enumeration::of_deck(&cards)),
            (of_deal(text), Enumeration::of_deal(&cards.clone().into())),
        ];
        for (view, listed) in cases {
            for count in [1, 2, 4, 10] {
                let truth =
                    to_f64(&listed.as_ref().unwrap().distance(&riffles(count), TV).unwrap());
                let found: Vec<_> = (0..seeds)
                    .map(|seed| {
                        estimate_variation(
                            &view,
                            &riffles(count),
                            &Trials::new(trials).with_seed(seed),
                        )
                        .unwrap()
                    })
                    .collect();
                let what = format!("{view:?} after {count}, at {truth}");
                assert_rare(
                    found.iter().filter(|estimate| !estimate.contains(truth)).count(),
                    seeds,
                    0.05,
                    &what,
                );
                assert!(
                    found.iter().map(Estimate::half_width).sum::<f64>()
                        < 1.5 * truth * seeds as f64,
                    "{what}: {}",
                    found[0]
                );
            }
        }
    }
}

#[test]
fn independently_simulated_values() {
    let (blackjack, colours, ordered) = (
        View::of_deck(&deck("blackjack")),
        View::of_deck(&deck("red-black")),
        of_deal("bridge-ordered"),
    );
    for (view, first, values, error) in [
        (&blackjack, 4, &[0.481, 0.216][..], 0.002),
        (&colours, 1, &[0.577, 0.361, 0.207, 0.104], 0.002),
        (&ordered, 4, &[0.9901, 0.7477, 0.4231, 0.2186], 0.0004),
    ] {
        (first..).zip(values).for_each(|(count, &value)| {
            assert_meets(variation(view, count, 50_000), value, 2.0 * error)
        });
    }
    // Conger and Viswanath's mixing times.
    for (view, enough) in [(&blackjack, 4), (&ordered, 6)] {
        assert!(
            variation(view, enough - 1, 50_000).low > 0.5
                && variation(view, enough, 50_000).high < 0.5
        );
    }
}

#[test]
fn conger_and_howalds_table_1() {
    let (cyclic, turning) = (of_deal("bridge"), of_deal("bridge-back-and-forth"));
    let meets = |view: &View, count, value: f64| {
        let found = variation(view, count, 300);
        assert_meets(found, value, 5e-5);
        assert!(found.half_width() < 0.25 * found.value, "{found}");
    };
    for (count, value) in (5..).zip([0.7477, 0.4230, 0.2183, 0.1104, 0.0550, 0.0274]) {
        assert_meets(variation(&of_deal("bridge-ordered"), count, 50_000), value, 2e-4);
    }
    for (count, value) in (5..).zip([0.0735, 0.0346, 0.0169, 0.0084, 0.0042, 0.0021]) {
        meets(&cyclic, count, value);
    }
    for (count, value) in (5..).zip([0.0260, 0.0073, 0.0022, 0.0008, 0.0003, 0.0002]) {
        meets(&turning, count, value);
    }
    // The table prints 0.2349 and 0.3118 for four riffles.
    let (cyclic, turning) = (variation(&cyclic, 4, 600), variation(&turning, 4, 600));
    assert!(
        cyclic.contains(0.16)
            && cyclic.high < 0.2
            && turning.contains(0.093)
            && turning.high < cyclic.low,
        "{cyclic}, {turning}"
    );
}

#[test]
fn a_chance_is_estimated_without_bias() {
    let long = ("A^270 B^2", "A^120 B A^125 B A^25", 6);
    for (from, to, count) in [
        ("(RB)^10", "(RBBR)^5", 2),
        ("(RB)^10", "(BR)^10", 6),
        ("(ABC)^5", "(AABBCC)^2 (CBA)", 3),
        ("blackjack", "(1 2 3 4 5 6 7 8 9 10 11 12 13)^4", 4),
        long,
    ] {
        let exact = to_f64(
            &DescentPolynomial::between(&deck(from), &deck(to))
                .unwrap()
                .chance(&riffles(count))
                .unwrap(),
        );
        let found = estimate_chance(
            &deck(from),
            &deck(to),
            &riffles(count),
            &Trials::new(200).with_confidence(0.999),
        )
        .unwrap();
        assert!(
            found.contains(exact) && found.half_width() < 0.2 * exact,
            "{found:?} for {exact}, from {from}"
        );
    }
    let impossible =
        estimate_chance(&deck("(ABC)^3"), &deck("(CBA)^3"), &riffles(0), &Trials::new(20)).unwrap();
    assert_eq!((impossible.value, impossible.low), (0.0, 0.0));
}

#[test]
fn kappa_is_estimated() {
    let exact = to_f64(FirstOrder::of_deck(&deck("suits")).unwrap().kappa());
    assert!(
        estimate_kappa(&View::of_deck(&deck("suits")), &Trials::new(50_000))
            .unwrap()
            .contains(exact)
    );
}

#[test]
fn counting_covers_an_opening_hand() {
    let cards = deck("land^24 spell^36");
    let view = View::of_both(&cards, &"hand^7 rest^53".parse().unwrap()).unwrap();
    for count in [1, 4, 12] {
        let truth = HandLaw::new(&cards, 7, &riffles(count)).unwrap().distance_float(TV).value();
        let found = |seed| {
            estimate_by_counting(
                &view,
                routine("riffle").times(count),
                &Trials::new(2_000).with_seed(seed),
            )
            .unwrap()
        };
        assert_rare(
            (0..100).filter(|&seed| !found(seed).contains(truth)).count(),
            100,
            0.05,
            "counting",
        );
        assert!(found(0).half_width() < 0.05);
    }
    assert!(matches!(
        estimate_by_counting(&View::distinct(52), routine("riffle"), &Trials::new(50_000)),
        Err(Error::TooLarge { .. })
    ));
}

#[test]
fn witnesses_stay_below_the_truth_and_near_it() {
    let (kinds, hands) = (deck("(AABBCC)"), deck("(121233)"));
    let views = [
        View::distinct(6),
        View::of_deck(&kinds),
        View::of_deal(&hands.clone().into()),
        View::of_both(&kinds, &hands.clone().into()).unwrap(),
    ];
    for (index, view) in views.iter().enumerate() {
        for text in ["riffle", "overhand^3", "riffle^2 cut", "naive-swap", "riffle^12"] {
            let mut walk = Walk::of_routine(6, &routine(text)).unwrap().observing(|moves| {
                let seen = |card: usize, to: usize| {
                    (
                        if index % 2 == 1 { kinds.kinds()[card] } else { card },
                        if index > 1 { hands.kinds()[to] } else { to },
                    )
                };
                itertools::sorted(
                    moves.destinations().iter().enumerate().map(|(card, &to)| seen(card, to)),
                )
                .collect::<Vec<_>>()
            });
            let found: Vec<_> = (0..20)
                .map(|seed| {
                    Witness::find(view, routine(text), &Trials::new(1_000).with_seed(seed)).unwrap()
                })
                .collect();
            for &metric in Metric::ALL {
                let truth = walk.distance_float(1, metric).unwrap().high();
                assert_rare(
                    found.iter().filter(|witness| witness.bounds(metric).low() > truth).count(),
                    20,
                    0.05,
                    text,
                );
            }
            let truth = walk.distance_float(1, TV).unwrap().value();
            assert!(
                found[0].bounds(TV).low() > 0.5 * truth - 0.1,
                "{view:?}, {text}: {:?} for {truth}",
                found[0]
            );
        }
    }
}

#[test]
fn witnesses_for_a_real_deck() {
    let found =
        |text| Witness::find(&View::distinct(52), routine(text), &Trials::new(40_000)).unwrap();
    for (text, gap) in [("overhand^100", 0.94), ("overhand^220", 0.53), ("overhand^400", 0.15)] {
        let witness = found(text);
        assert!((witness.shuffled.value - witness.fair.value - gap).abs() < 0.02, "{witness:?}");
    }
    assert!(found("overhand^220").bounds(TV).low() > 0.5);
    assert!((0.31..0.334).contains(&found("riffle^7").bounds(TV).low()));
}

#[test]
fn intervals_cover_chances_and_kappa() {
    let (from, to, seeded) =
        (deck("(ABC)^3"), deck("(ABCCBABAC)"), |trials, seed| Trials::new(trials).with_seed(seed));
    for count in [2, 7] {
        let truth = to_f64(
            &DescentPolynomial::between(&from, &to).unwrap().chance(&riffles(count)).unwrap(),
        );
        let misses = |&seed: &u64| {
            !estimate_chance(&from, &to, &riffles(count), &seeded(12, seed))
                .unwrap()
                .contains(truth)
        };
        assert_rare((0..100).filter(misses).count(), 100, 0.05, "a chance");
    }
    let truth = to_f64(FirstOrder::of_deck(&from).unwrap().kappa());
    let misses = |&seed: &u64| {
        !estimate_kappa(&View::of_deck(&from), &seeded(200, seed)).unwrap().contains(truth)
    };
    assert_rare((0..400).filter(misses).count(), 400, 0.05, "κ₁");
}
