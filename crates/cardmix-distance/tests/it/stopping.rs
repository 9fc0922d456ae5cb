use crate::support::*;
use cardmix_core::counting::to_f64;
use cardmix_distance::StoppingRule::*;
use cardmix_distance::{DistanceCurve, Metric, StoppingRule, StoppingTime, Walk};
use cardmix_shuffles::Chance;
use itertools::Itertools;
use num_rational::BigRational;
use std::collections::BTreeMap;

fn time(rule: StoppingRule) -> StoppingTime {
    StoppingTime::new(rule).unwrap()
}

/// Follows every path of a walk, as its position and the rule's memory. The paths that stop at
/// each step must be spread evenly over all `outcomes`, and the rest must be the stated tail.
fn assert_strongly_uniform<P: Ord, M: Ord>(
    (rule, outcomes, steps): (StoppingRule, usize, u64),
    start: (P, M),
    moves: impl Fn(&P, &M) -> Vec<(P, M, BigRational)>,
    stops: impl Fn(&M) -> bool,
) {
    let mut running = BTreeMap::from([(start, whole(1))]);
    for step in 1..=steps {
        let (mut stopped, mut next) = (BTreeMap::<P, BigRational>::new(), BTreeMap::new());
        for ((position, memory), chance) in &running {
            for (position, memory, share) in moves(position, memory) {
                *if stops(&memory) {
                    stopped.entry(position).or_default()
                } else {
                    next.entry((position, memory)).or_default()
                } += chance * share;
            }
        }
        running = next;
        assert!(
            stopped.is_empty() || stopped.len() == outcomes && stopped.values().all_equal(),
            "{rule:?} at {step}"
        );
        assert_eq!(time(rule).tail(step).unwrap(), running.values().sum(), "{rule:?} at {step}");
    }
    assert!(time(rule).tail(steps).unwrap() < whole(1));
}

#[test]
fn birthday_rules_are_strongly_uniform() {
    type ChanceOfTops = fn(usize) -> BigRational;
    let rules: [(StoppingRule, ChanceOfTops); 3] = [
        (Birthday { cards: 4 }, |_| ratio("1/16")),
        (BiasedBirthday { cards: 4, bias: Chance::new(1, 3).unwrap() }, |tops| {
            whole(1 << (4 - tops)) / whole(81)
        }),
        (FixedCutBirthday { cards: 4, cut: 2 }, |tops| whole((tops == 2).into()) / whole(6)),
    ];
    for (rule, chance) in rules {
        // An inverse riffle pulls the chosen cards to the top.
        let moves = |deck: &Vec<usize>, records: &Vec<usize>| {
            let pull = |chosen: usize| {
                let deck = deck.iter().copied().sorted_by_key(|card| !chosen >> card & 1).collect();
                let records = (0..4).map(|card| 2 * records[card] + (chosen >> card & 1)).collect();
                (deck, records, chance(chosen.count_ones() as usize))
            };
            (0..16).map(pull).filter(|(_, _, chance)| *chance > whole(0)).collect()
        };
        assert_strongly_uniform((rule, 24, 4), (vec![0, 1, 2, 3], vec![0; 4]), moves, |records| {
            records.iter().all_unique()
        });
    }
}

#[test]
fn the_bottom_card_rule_is_strongly_uniform() {
    let moves = |deck: &Vec<usize>, _: &bool| {
        let insert = |place| {
            let mut next = deck.clone();
            next[..=place].rotate_left(1);
            (next, deck[0] == 3, ratio("1/4"))
        };
        (0..4).map(insert).collect()
    };
    assert_strongly_uniform(
        (BottomCard { cards: 4 }, 24, 9),
        (vec![0, 1, 2, 3], false),
        moves,
        |done| *done,
    );
}

#[test]
fn broders_rule_is_strongly_uniform() {
    let moves = |deck: &Vec<usize>, marked: &u8| {
        let swap = |(i, j): (usize, usize)| {
            let (mut next, marks) = (deck.clone(), i == j || marked >> deck[i] & 1 == 1);
            next.swap(i, j);
            (next, marked | u8::from(marks) << deck[j], ratio("1/16"))
        };
        (0..4).cartesian_product(0..4).map(swap).collect()
    };
    assert_strongly_uniform(
        (MarkedCards { cards: 4 }, 24, 8),
        (vec![0, 1, 2, 3], 0),
        moves,
        |marked| *marked == 15,
    );
}

#[test]
fn the_cube_and_circle_rules_are_strongly_uniform() {
    let flips = |corner: &u8, seen: &u8| {
        (0..3)
            .cartesian_product(0..2)
            .map(|(axis, coin)| (corner ^ coin << axis, seen | 1 << axis, ratio("1/6")))
            .collect()
    };
    assert_strongly_uniform((EveryCoordinate { dimension: 3 }, 8, 7), (0, 0), flips, |seen| {
        *seen == 7
    });

    // One block of four steps for each of the five points.
    let stopping =
        [vec![1, 1, 1, 1], vec![1, 1, 1, 4], vec![1, 1, 4, 4], vec![1, 4, 4, 4], vec![4, 4, 4, 4]];
    let steps = |point: &u8, block: &Vec<u8>| {
        [1, 4]
            .map(|step| {
                ((point + step) % 5, [&block[..block.len() % 4], &[step]].concat(), ratio("1/2"))
            })
            .into()
    };
    assert_strongly_uniform(
        (BlockPattern { points: 5, block: 4 }, 5, 13),
        (0, vec![]),
        steps,
        |block| stopping.contains(block),
    );
}

#[test]
fn tails_bound_the_separation_and_sum_to_the_moments() {
    let walk = |text| Box::new(Walk::of_routine(5, &routine(text)).unwrap());
    let cases: [(_, Box<dyn DistanceCurve>); 7] = [
        (Birthday { cards: 5 }, walk("riffle")),
        (BiasedBirthday { cards: 5, bias: Chance::new(2, 7).unwrap() }, walk("riffle(bias=2/7)")),
        (FixedCutBirthday { cards: 5, cut: 2 }, walk("riffle(cut=2)")),
        (BottomCard { cards: 5 }, walk("top-in")),
        (MarkedCards { cards: 5 }, walk("transposition")),
        (BlockPattern { points: 5, block: 6 }, Box::new(Walk::on_circle(5).unwrap())),
        (EveryCoordinate { dimension: 4 }, Box::new(Walk::on_cube(4).unwrap())),
    ];
    for (rule, mut walk) in cases {
        let (time, mut mean, mut square) = (time(rule), 0.0, 0.0);
        for times in 0..300 {
            let tail = time.tail(times).unwrap();
            assert!(
                times > 30 || walk.distance(times, Metric::Separation).unwrap() <= tail,
                "{rule:?}"
            );
            assert_holds(time.tail_float(times).unwrap(), to_f64(&tail));
            mean += to_f64(&tail);
            square += (2 * times + 1) as f64 * to_f64(&tail);
        }
        let moments = [time.mean(), time.variance()].map(|moment| to_f64(&moment.unwrap()));
        assert_near(moments[0], mean, 1e-10);
        assert_near(moments[1], square - mean * mean, 1e-9);
        assert_holds(time.mean_float().unwrap(), moments[0]);
        assert_holds(time.variance_float().unwrap(), moments[1]);
        let median = time.quantile(0.5).unwrap();
        assert!(
            time.tail(median).unwrap() <= ratio("1/2")
                && time.tail(median - 1).unwrap() > ratio("1/2")
        );
        assert!(time.tail_float(u64::MAX).unwrap().high() < 1e-200);
    }
}

#[test]
fn a_real_deck() {
    // Aldous and Diaconis's table.
    let birthday = time(Birthday { cards: 52 });
    for (times, tail) in (10..).zip([0.73, 0.48, 0.28, 0.15, 0.08]) {
        assert_near(birthday.tail_float(times).unwrap().value(), tail, 0.005);
    }
    assert_near(to_f64(&birthday.mean().unwrap()), 11.724288120549732, 1e-14);
    assert_near(to_f64(&time(BottomCard { cards: 52 }).mean().unwrap()), 235.97828543626724, 1e-12);
    let even = time(BiasedBirthday { cards: 52, bias: Chance::HALF });
    assert_eq!(even.tail(11), birthday.tail(11));
    assert_holds(even.mean_float().unwrap(), 11.724288120549732);
    assert!(
        time(FixedCutBirthday { cards: 52, cut: 26 }).tail(11).unwrap()
            < birthday.tail(11).unwrap()
    );
}

#[test]
fn rules_that_never_stop_are_refused() {
    for rule in [
        BiasedBirthday { cards: 3, bias: Chance::new(1, 1).unwrap() },
        FixedCutBirthday { cards: 3, cut: 0 },
        BlockPattern { points: 4, block: 8 },
        BlockPattern { points: 7, block: 3 },
        MarkedCards { cards: usize::MAX },
    ] {
        assert!(StoppingTime::new(rule).is_err(), "{rule:?}");
    }
    for cards in 0..2 {
        assert_eq!(time(Birthday { cards }).mean().unwrap(), whole(0));
        assert_eq!(time(BottomCard { cards }).mean().unwrap(), whole(cards));
    }
}

#[test]
fn a_quantile_out_of_reach_is_refused() {
    let rule = StoppingRule::BiasedBirthday { cards: 2, bias: "1/1000000000".parse().unwrap() };
    assert!(
        StoppingTime::new(rule).unwrap().quantile(0.5).unwrap_err().to_string().contains("bias")
    );
}
