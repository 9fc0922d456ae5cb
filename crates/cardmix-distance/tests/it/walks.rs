use crate::support::*;
use cardmix_core::counting::{fraction, to_f64};
use cardmix_distance::*;
use cardmix_perm::Permutation;
use cardmix_shuffles::strategy;
use num_rational::BigRational;
use proptest::prelude::*;
use std::collections::BTreeMap;

/// A law on a few elements, from their indices and weights.
pub(crate) fn law_on<G: Group + Clone>(group: G, weights: &[(usize, u32)]) -> Law<G> {
    let total: u32 = weights.iter().map(|(_, weight)| weight).sum();
    let chances =
        weights.iter().map(|&(index, weight)| (group.element(index), fraction(weight, total)));
    Law::new(group.clone(), chances).unwrap()
}

pub(crate) fn weights() -> impl Strategy<Value = Vec<(usize, u32)>> {
    prop::collection::vec((0..1000usize, 1..6u32), 1..5)
}

fn check_walk<G: Group + Clone + PartialEq + std::fmt::Debug>(step: Law<G>) {
    let group = step.group().clone();
    let mut walk = Walk::new(group.clone(), step.iter()).unwrap();
    let mut backwards = Walk::new(group.clone(), step.inverse().unwrap().iter()).unwrap();
    let mut slow = BTreeMap::from([(group.index(&group.identity()).unwrap(), whole(1))]);
    for times in 0..6 {
        let law = walk.law(times).unwrap();
        let found: BTreeMap<_, _> =
            law.iter().map(|(element, p)| (group.index(&element).unwrap(), p)).collect();
        assert_eq!(found, slow);
        assert_eq!(law.then(&step).unwrap(), step.times(times + 1).unwrap());
        assert!(
            walk.distance(times, TV).unwrap() <= walk.distance(times, Metric::Separation).unwrap()
        );
        let float_law = step.to_float().times(times).unwrap();
        for &metric in Metric::ALL {
            let (float, exact) =
                (walk.distance_float(times, metric).unwrap(), law.distance_float(metric));
            assert_near(
                exact.value(),
                slow_metric(&found.values().cloned().collect::<Vec<_>>(), group.order(), metric),
                1e-13,
            );
            assert_agree(float, exact, "the walk");
            assert_agree(float_law.distance_float(metric), exact, "the power in floats");
            assert_agree(backwards.distance_float(times, metric).unwrap(), exact, "the inverse");
            assert!(walk.distance_float(times + 1, metric).unwrap().low() <= float.high());
        }
        let variation = law.variation_from(&step).unwrap();
        let gap = |element| law.chance(element) - step.chance(element);
        assert_eq!(variation.event.iter().map(gap).sum::<BigRational>(), variation.distance);
        assert_eq!(step.variation_from(&law).unwrap().distance, variation.distance);
        assert_holds(
            float_law.variation_from(&step.to_float()).unwrap().distance,
            to_f64(&variation.distance),
        );
        let mut next = BTreeMap::<_, BigRational>::new();
        for (&index, p) in &slow {
            for (element, q) in step.iter() {
                *next
                    .entry(group.index(&group.then(&group.element(index), &element)).unwrap())
                    .or_default() += p * q;
            }
        }
        slow = next;
    }
    let reached = walk.law_float(group.order() as u64 * 2).unwrap().iter().count();
    match walk.obstacle().unwrap() {
        Some(Obstacle::Coset { index, .. }) => assert_eq!(reached * index, group.order()),
        _ => assert_eq!(reached, group.order()),
    }
    for times in [40, 150] {
        let exact = walk.law(times).unwrap();
        for &metric in Metric::ALL {
            assert_agree(
                walk.distance_float(times, metric).unwrap(),
                exact.distance_float(metric),
                "a long walk",
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn walks_on_each_group_match_plain_convolution(weights in weights(), size in 1..=4usize) {
        check_walk(law_on(Symmetric::new(size)?, &weights));
        check_walk(law_on(SignedSymmetric::new(size.min(3))?, &weights));
        check_walk(law_on(Cyclic::new(3 * size)?, &weights));
        check_walk(law_on(Cube::new(size)?, &weights));
    }

    #[test]
    fn a_routines_walk_has_the_law_of_its_steps((cards, routine) in (0..=4usize).prop_flat_map(|n| (Just(n), strategy::routine(n)))) {
        let law: Chances = Walk::of_routine(cards, &routine)?.law(1)?.iter().collect();
        prop_assert_eq!(law, slow_law(cards, &routine));
    }

    #[test]
    fn each_step_walks_six_cards_by_its_own_law(step in strategy::step(6)) {
        let law: Chances = Walk::of_routine(6, &step.clone().into())?.law(1)?.iter().collect();
        prop_assert_eq!(law, slow_law(6, &step.into()));
    }
}

/// A group of more than 8,192 elements is worked through in tiles, in floats but not in fractions.
fn check_tiles<G: Group + Clone + PartialEq>(mut walk: Walk<G>, what: &str) {
    let exact = walk.law(2).unwrap();
    let gap = exact.to_float().variation_from(&walk.law_float(2).unwrap()).unwrap().distance;
    assert!(gap.value() < 1e-14, "{what}: {gap}");
    assert_agree(walk.distance_float(2, TV).unwrap(), exact.distance_float(TV), what);
}

#[test]
fn tiles_give_the_law_of_whole_vectors() {
    for text in
        ["overhand(p=1/3)", "riffle", "part(3..8: top-in) cut(at=3) part(1..4: unriffle) cut"]
    {
        check_tiles(Walk::of_routine(8, &routine(text)).unwrap(), text);
    }
    check_tiles(Walk::of_routine_with_facings(6, &routine("flip-riffle")).unwrap(), "facings");
    check_tiles(Walk::on_circle(20_001).unwrap(), "a circle");
}

#[test]
fn the_cost_of_a_walk_is_that_of_the_repeats_still_to_do() {
    let mut walk = Walk::of_routine(6, &routine("overhand")).unwrap();
    let three = internal::walk_cost(&walk, 3);
    assert!(three > 0.0);
    walk.distance_float(7, TV).unwrap();
    assert_eq!([5, 7, 10].map(|times| internal::walk_cost(&walk, times)), [0.0, 0.0, three]);
}

#[test]
fn independently_computed_values() {
    let mut overhand = Walk::of_routine(5, &routine("overhand")).unwrap();
    assert_eq!(
        [1, 2, 3].map(|k| overhand.distance(k, TV).unwrap()),
        ["13/15", "733/1920", "5623/30720"].map(ratio)
    );
    let mut biased = Walk::of_routine(5, &routine("riffle(bias=2/5)")).unwrap();
    assert_eq!(biased.distance(3, TV).unwrap(), ratio("6016254839/29296875000"));
    let mut doubling = DoublingWalk::new(31).unwrap();
    for (times, value) in [(6, 0.068144608169), (10, 0.007047181701)] {
        assert_near(to_f64(&doubling.distance(times, TV).unwrap()), value, 1e-12);
        assert_near(doubling.distance_float(times, TV).unwrap().value(), value, 1e-12);
    }
}

#[test]
fn telkamp_examples_2_and_3() {
    let turn = Permutation::parse_arrangement("2 3 4 1").unwrap();
    let step = [(turn.clone(), ratio("1/2")), (turn.times(0), ratio("1/2"))];
    let law = Law::new(Symmetric::new(4).unwrap(), step).unwrap().times(3).unwrap();
    assert_eq!(
        [0, 1, 2, 3].map(|k| law.chance(&turn.times(k))),
        ["1/8", "3/8", "3/8", "1/8"].map(ratio)
    );
}

#[test]
fn the_largest_decks() {
    let mut exact = Walk::of_routine(8, &routine("riffle")).unwrap();
    assert_eq!(exact.distance(2, TV), RiffleLaw::new(8, &riffles(2)).unwrap().distance(TV));
    let mut float = Walk::of_routine(10, &routine("overhand")).unwrap();
    assert_holds(float.distance_float(1, TV).unwrap(), 14173.0 / 14175.0);
    let mut doubling = DoublingWalk::new((1 << 20) + 1).unwrap();
    assert_holds(doubling.distance_float(5, TV).unwrap(), 1.0 - 63.0 / 1_048_577.0);
}

#[test]
fn tiny_distances_keep_their_precision() {
    let mut walk = Walk::of_routine(5, &routine("riffle")).unwrap();
    let (float, exact) =
        (walk.distance_float(200, TV).unwrap(), to_f64(&walk.distance(200, TV).unwrap()));
    assert!(float.contains(exact) && float.error() < 1e-9 * exact, "{float}");
    assert!(walk.distance_float(u64::MAX, TV).unwrap().high() < 1e-250);
}

#[test]
fn cosets_are_detected() {
    let error = Walk::on_circle(10).unwrap().mixing_time(TV, 0.25).unwrap_err();
    assert!(matches!(error, Error::NeverMixes(Obstacle::Coset { index: 2, .. })));
    assert!(Walk::on_circle(10).unwrap().mixing_time(TV, 0.6).is_ok());
    assert_eq!(Walk::on_circle(11).unwrap().obstacle(), Ok(None));
    let cuts = Walk::of_routine(5, &routine("cut")).unwrap().obstacle();
    assert!(matches!(cuts, Ok(Some(Obstacle::Coset { index: 24, .. }))));
}

#[test]
fn cards_that_stay_in_their_parts_are_an_obstacle() {
    let found = |cards, text| match Obstacle::find(cards, &routine(text)).unwrap() {
        Some(Obstacle::KeepsParts { count, sizes, .. }) => Some((count, sizes)),
        _ => None,
    };
    assert_eq!(found(101, "parts(2: riffle^4)"), Some((2, vec![51, 50])));
    assert_eq!(found(100, "parts(2: riffle) reverse"), Some((2, vec![50, 50])));
    assert_eq!(found(100, "parts(4: riffle) restack(1 3 2 4)"), Some((4, vec![25; 4])));
    assert_eq!(found(52, "part(1..30: riffle) part(20..50: cut)"), Some((3, vec![50])));
    assert_eq!(found(52, "riffle(bottom=1)"), Some((2, vec![51])));
    assert_eq!(found(52, "(part(1..2: cut) cut(at=2))^9999"), Some((26, vec![2; 26])));
    assert_eq!(found(100, "parts(2: riffle) restack(1 3 2 4)"), None);
    assert_eq!(found(101, "parts(2: riffle) reverse"), None);
    assert_eq!(found(52, "part(1..2: cut) cut(at=1)"), None);

    // Where each part is shuffled fairly, the walk reaches all that the obstacle allows.
    for text in
        ["parts(2: fisher-yates) cut(at=3)", "part(2..4: fisher-yates) faro(out)", "sattolo"]
    {
        let obstacle = Obstacle::find(6, &routine(text)).unwrap().unwrap();
        let walk = Walk::of_routine(6, &routine(text)).unwrap();
        let reached = walk.law_float(9).unwrap().iter().count() as f64;
        assert_near(cardmix_distance::internal::ln_reach(&obstacle, 6), reached.ln(), 1e-12);
    }
}

#[test]
fn a_part_turns_only_its_own_cards() {
    let mut walk = Walk::of_routine_with_facings(4, &routine("part(2..3: flip-riffle)")).unwrap();
    let outcomes: Vec<_> =
        walk.law(1).unwrap().iter().map(|(moves, _)| moves.to_string()).collect();
    let expected = ["[1 2 3 4]", "[1 -2 3 4]", "[1 -3 2 4]", "[1 -3 -2 4]"];
    assert_eq!(outcomes.len(), expected.len());
    assert!(expected.iter().all(|outcome| outcomes.iter().any(|found| found == outcome)));
}

#[test]
fn bad_groups_and_laws_are_refused() {
    let refusals = [
        Symmetric::new(11).unwrap_err(),
        Symmetric::new(usize::MAX).unwrap_err(),
        SignedSymmetric::new(8).unwrap_err(),
        Cyclic::new(usize::MAX).unwrap_err(),
        Cube::new(23).unwrap_err(),
    ];
    assert!(refusals.iter().all(|error| error.to_string().contains("limit of 4194304")));
    let circle = Cyclic::new(3).unwrap();
    assert!(Walk::new(circle, [(3, whole(1))]).is_err());
    assert!(Walk::new(circle, [(1, ratio("1/2"))]).is_err());
    assert!(Walk::new(circle, [(1, ratio("3/2")), (0, ratio("-1/2"))]).is_err());
    assert!(Walk::new(circle, []).is_err());
    assert!(DoublingWalk::new(0).is_err() && DoublingWalk::new(8).is_err());
    assert!(Walk::of_routine(9, &routine("riffle")).unwrap().distance(1, TV).is_err());
}
