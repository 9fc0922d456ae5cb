//! Records that were sorted after the shuffle.

use super::logs::Log::{self, Hands, SortedFirst};
use super::logs::Order::{Falling, Other, Rising};
use super::rigged::{heavy_ball, missing_ball};
use super::shufflers::*;
use super::*;

const LOTTERY: Log = SortedFirst("49", 7, (0, 6), Rising);

fn blocks(report: &AuditReport) -> Vec<(usize, usize)> {
    report.sorted_columns.iter().map(|block| (block.first, block.last)).collect()
}

#[test]
fn sorted_columns_are_found_and_pass() {
    let four_hands = vec![(1, 13), (14, 26), (27, 39), (40, 52)];
    for (log, wanted) in [
        (LOTTERY, vec![(1, 6)]),
        (SortedFirst("49", 7, (1, 7), Falling), vec![(2, 7)]),
        (SortedFirst("10", 2, (0, 2), Rising), vec![(1, 2)]),
        (SortedFirst("52", 7, (0, 7), Other), vec![(1, 7)]),
        (SortedFirst("land^24 spell^36", 10, (0, 7), Rising), vec![(1, 7)]),
        (SortedFirst("a^20 b^20 c^20 d^20", 30, (0, 30), Other), vec![(1, 30)]),
        (Hands("52", 4, 13, Rising), four_hands.clone()),
        (Hands("52", 4, 13, Other), four_hands),
        (Hands("land^24 spell^36", 1, 7, Falling), vec![(1, 7)]),
        (Hands("32", 4, 10, Rising), vec![(1, 10), (11, 20), (21, 30), (31, 32)]),
    ] {
        for records in [50, 300] {
            let report = log.audit(fair, records, 1);
            assert!(report.is_fair() && report.summary().contains("sorted"), "{log:?}: {report}");
            assert_eq!(blocks(&report), wanted, "{log:?}");
        }
    }
}

#[test]
fn faults_show_through_the_sorting() {
    let cases: [(Log, Shuffler, _, _); 7] = [
        (LOTTERY, heavy_ball, 400, "`1` comes too often"),
        (LOTTERY, missing_ball, 150, "`1` comes too seldom"),
        (LOTTERY, small_seed::<12>, 300, "a seed of about"),
        (SortedFirst("land^24 spell^36", 7, (0, 7), Rising), best_of_two_hands, 200, "too even"),
        (Hands("52", 4, 13, Rising), small_seed::<12>, 300, "a seed of about"),
        (Hands("52", 4, 13, Other), riffles::<3>, 50, "start early tend to come early"),
        (Hands("52", 1, 7, Rising), naive_swap, 1_000, "some cards favour some positions"),
    ];
    for (log, shuffler, records, fault) in cases {
        let report = log.audit(shuffler, records, 1);
        assert!(!report.is_fair() && report.summary().contains(fault), "{log:?}: {report}");
        assert!(!report.sorted_columns.is_empty(), "{log:?}: {report}");
    }
}

#[test]
fn a_bonus_ball_is_still_tested_in_its_place() {
    // The last of seven is never the least, but the seven together are fair.
    let mut records = records_of("49", "fisher-yates", 1_000, 1);
    for cards in &mut records {
        cards.truncate(7);
        if cards[6] == 0 {
            cards.swap(0, 6);
        }
        cards[..6].sort_unstable();
    }
    let report = report_on(Audit::partial(&deck("49")).unwrap(), &records);
    assert!(report.summary().contains("`1` is card 7 too seldom"), "{report}");
}

#[test]
fn what_a_poor_shuffle_leaves_in_order_is_not_forgiven() {
    for text in [
        "()",
        "cut",
        "cut(at=26)",
        "pile",
        "top-in",
        "riffle",
        "overhand",
        "part(27..52: fisher-yates)",
        "part(1..26: fisher-yates)",
    ] {
        for records in [1, 2, 5, 30] {
            let report = audit("52", text, records, 1);
            assert!(!report.is_fair() && blocks(&report).is_empty(), "{text}: {report}");
        }
    }
}

#[test]
fn unsorted_records_are_not_called_sorted() {
    for log in [Log::Openings("52"), Log::Openings("land^24 spell^36"), Log::Decks("20")] {
        for records in [1, 2, 5, 20] {
            let called =
                (0..100).filter(|&seed| !blocks(&log.audit(fair, records, seed)).is_empty());
            crate::support::assert_rare(called.count(), 100, 0.001, &format!("{log:?}"));
        }
    }
}
