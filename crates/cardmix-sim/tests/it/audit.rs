use crate::support::*;
use cardmix_perm::Permutation;
use cardmix_shuffles::Shuffle;
use cardmix_sim::{Audit, AuditReport, statistics};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

fn audit_by(
    start: &str,
    decks: usize,
    seed: u64,
    is_chained: bool,
    shuffle: impl Fn(&mut [usize], &mut Xoshiro256PlusPlus),
) -> AuditReport {
    let (start, mut rng) = (deck(start), Xoshiro256PlusPlus::seed_from_u64(seed));
    let (mut audit, mut cards) = (
        if is_chained { Audit::chained } else { Audit::new }(&start, seed).unwrap(),
        start.kinds().to_vec(),
    );
    for _ in 0..decks {
        if !is_chained {
            cards.copy_from_slice(start.kinds());
        }
        shuffle(&mut cards, &mut rng);
        audit.record(&cards).unwrap();
    }
    audit.report().unwrap()
}

fn audit(start: &str, text: &str, decks: usize, seed: u64) -> AuditReport {
    let routine = routine(text);
    audit_by(start, decks, seed, false, |cards, rng| routine.shuffle(cards, rng))
}

#[test]
fn known_faults_are_flagged() {
    assert!(audit("52", "riffle^7", 200, 1).p_value < 1e-9);
    assert!(audit("52", "naive-swap", 20_000, 1).p_value < 1e-9);
    assert!(audit("land^24 spell^36", "overhand^20", 30, 1).p_value < 1e-3);
    let sattolo = |cards: &mut [usize], rng: &mut Xoshiro256PlusPlus| {
        (1..cards.len()).rev().for_each(|last| cards.swap(last, rng.random_range(0..last)))
    };
    assert!(audit_by("52", 2_000, 1, false, sattolo).p_value < 1e-9);
    assert!(
        audit_by("52", 200, 1, true, |cards, rng| routine("riffle^7").shuffle(cards, rng)).p_value
            < 1e-9
    );
}

#[test]
fn false_alarms_are_no_commoner_than_stated() {
    for (start, decks, is_chained) in [
        ("2", 9, false),
        ("4", 1, false),
        ("52", 2, false),
        ("13", 60, false),
        ("(RB)^8", 25, false),
        ("(ABC)^4", 25, true),
        ("R^4 B^5", 10, false),
        ("3", 40_000, false),
    ] {
        let seeds = if decks > 1000 { 100 } else { 400 };
        let reports: Vec<_> = (0..seeds)
            .map(|seed| {
                audit_by(start, decks, seed, is_chained, |cards, rng| {
                    routine("fisher-yates").shuffle(cards, rng)
                })
            })
            .collect();
        for level in [0.01, 0.05, 0.3] {
            assert_rare(
                reports.iter().filter(|report| report.p_value <= level).count(),
                seeds,
                level,
                start,
            );
            for (index, test) in reports[0].tests.iter().enumerate() {
                assert_rare(
                    reports.iter().filter(|report| report.tests[index].p_value <= level).count(),
                    seeds,
                    level,
                    test.name,
                );
            }
        }
    }
}

#[test]
fn one_records_p_values_are_the_exact_tails() {
    let all: Vec<_> = Permutation::all(5).unwrap().map(|order| order.arrangement()).collect();
    let counts = [
        ("rising sequences", statistics::rising_sequences::<usize> as fn(&[usize]) -> usize),
        ("neighbours kept", statistics::neighbours_kept),
        ("fixed points", statistics::fixed_points),
    ];
    for cards in all.iter().step_by(7) {
        let report = audit_by("5", 1, 0, false, |start, _| start.copy_from_slice(cards));
        for (name, count) in counts {
            let tail = |keeps: fn(&usize, &usize) -> bool| {
                all.iter().filter(|other| keeps(&count(other), &count(cards))).count() as f64
                    / 120.0
            };
            let found = report.tests.iter().find(|test| test.name == name).unwrap().p_value;
            assert!(
                (found - (2.0 * tail(usize::le).min(tail(usize::ge))).min(1.0)).abs() < 1e-5,
                "{name} of {cards:?}: {found}"
            );
        }
    }
}

#[test]
fn the_number_of_riffles_is_found() {
    for (start, count, decks, seeds) in
        [("52", 1, 5, 20), ("52", 4, 20, 100), ("52", 8, 300, 100), ("red-black", 3, 100, 10)]
    {
        let found: Vec<_> = (0..seeds)
            .map(|seed| audit(start, &format!("riffle^{count}"), decks, seed).riffles)
            .collect();
        let holds = |riffles: &&cardmix_sim::RiffleCount| {
            (riffles.low.unwrap()..=riffles.high.unwrap_or(f64::INFINITY))
                .contains(&f64::from(count))
        };
        assert_rare(found.len() - found.iter().filter(holds).count(), seeds, 0.05, start);
        assert!(
            found.iter().all(|riffles| (riffles.value.unwrap() - f64::from(count)).abs() < 1.0),
            "{found:?}"
        );
    }
    let fair = audit("52", "fisher-yates", 500, 2).riffles;
    assert!(fair.high.is_none() && fair.low.unwrap() > 9.0, "{fair:?}");
    assert_eq!(audit("52", "()", 3, 0).riffles.high, Some(0.0));
}

#[test]
fn a_dealers_style_is_fitted() {
    let fit = audit("52", "riffle(neatness=0.75, bias=0.45)", 2_000, 1).fit.unwrap();
    assert!(
        fit.neatness.contains(0.75) && fit.bias.contains(0.45) && fit.neatness.half_width() < 0.005,
        "{fit:?}"
    );
    assert!(fit.routine.to_string().starts_with("riffle(neatness=0.7"));
    assert!(audit("52", "riffle^2", 50, 1).fit.is_none());
    // One riffle in five leaves so small a deck as it was.
    let small = audit("5", "riffle", 5_000, 1).fit.unwrap();
    assert!(
        small.neatness.contains(0.5)
            && (small.neatness.value - 0.5).abs() < 0.01
            && small.bias.contains(0.5),
        "{small:?}"
    );
}

#[test]
fn bad_records_are_named_and_change_nothing() {
    let mut audit = Audit::new(&deck("A B C"), 0).unwrap();
    assert_eq!(
        audit.record(&[0, 1, 1]).unwrap_err().to_string(),
        "card `B` is doubled; card `C` is missing"
    );
    assert!(
        audit.record(&[0, 1, 9]).is_err() && audit.record(&[]).is_err() && audit.report().is_err()
    );
    audit.record(&[2, 1, 0]).unwrap();
    assert_eq!(audit.report().unwrap().decks, 1);
    assert!(Audit::new(&deck("A^5"), 0).is_err());
}

#[test]
fn a_sparse_table_is_not_held_to_the_chi_square_law() {
    // The odd card lands in 14 places twice each. That is rare, but less so than the χ² law says.
    let start = deck("a^1023 b");
    let mut audit = Audit::new(&start, 0).unwrap();
    for place in (0..84).chain(0..14) {
        audit
            .record(&(0..1024).map(|position| usize::from(position == place)).collect::<Vec<_>>())
            .unwrap();
    }
    assert!(audit.report().unwrap().tests[2].p_value > 1e-4);
}

#[test]
fn riffled_repeats_and_a_stacked_top_are_flagged() {
    assert!(audit("blackjack", "riffle^5", 200, 1).p_value < 1e-4);
    let stacked = audit_by("52", 30, 1, false, |cards, rng| {
        routine("fisher-yates").shuffle(&mut cards[1..], rng)
    });
    assert!(stacked.tests[2].p_value < 1e-40);
}
