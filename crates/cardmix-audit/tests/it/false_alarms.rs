use super::logs::Log::{Bridge, Chain, Decks, Hands, Openings, SortedFirst};
use super::logs::Order::{Falling, Other, Rising};
use super::shufflers::fair;
use super::*;
use crate::support::assert_rare;

#[test]
fn false_alarms_are_no_commoner_than_stated() {
    for (log, records, files) in [
        (Decks("2"), 9, 200),
        (Decks("4"), 1, 200),
        (Decks("52"), 2, 200),
        (Decks("13"), 60, 200),
        (Decks("7"), 300, 100),
        (Decks("3"), 40_000, 30),
        (Decks("1100"), 1, 30),
        (Decks("(RB)^8"), 25, 200),
        (Decks("R^4 B^5"), 10, 200),
        (Decks("B^50 A^4 B^6"), 18, 200),
        (Decks("(spell spell land)^20"), 3, 200),
        (Chain("9"), 25, 200),
        (Chain("(ABC)^4 A"), 25, 200),
        (Openings("land^24 spell^36"), 60, 200),
        (Openings("a^9 b^4 c^4 d e"), 30, 100),
        (Openings("52"), 100, 200),
        (Bridge, 12, 1_000),
        (SortedFirst("49", 7, (0, 6), Rising), 3, 200),
        (SortedFirst("49", 7, (1, 7), Falling), 100, 200),
        (SortedFirst("5", 2, (0, 2), Rising), 10, 200),
        (SortedFirst("52", 7, (0, 7), Other), 12, 200),
        (SortedFirst("a^9 b^4 c^4 d e", 9, (0, 7), Other), 30, 100),
        (Hands("12", 3, 4, Rising), 20, 200),
    ] {
        let reports: Vec<_> = (0..files).map(|seed| log.audit(fair, records, seed)).collect();
        for level in [0.01, 0.05, 0.3] {
            let alarms = reports.iter().filter(|report| report.p_value <= level).count();
            assert_rare(alarms, files, level, &format!("{log:?}"));
            for name in reports[0].tests.iter().map(|test| test.name) {
                let all = reports.iter().flat_map(|report| &report.tests);
                let alarms = all.filter(|test| test.name == name && test.p_value <= level).count();
                assert_rare(alarms, files, level, &format!("{name} for {log:?}"));
            }
        }
        assert!(reports.iter().all(|report| !report.is_fair() || report.suspects.is_empty()));
    }
}

#[test]
fn a_few_cards_among_many_alike_ones_pass() {
    for rows in [18, 20] {
        let report = audit("A^4 B^56", "fisher-yates", rows, 1);
        assert!(report.p_value > 0.5, "{report}");
    }
}

#[test]
fn no_statistic_of_repeated_cards_depends_on_the_seed() {
    let records = records_of("(ABC)^5", "fisher-yates", 20, 1);
    for begin in [Audit::new, Audit::chained] {
        let [first, second] =
            [0, 1].map(|seed| report_on(begin(&deck("(ABC)^5"), seed).unwrap(), &records));
        for (one, other) in first.tests.iter().zip(&second.tests) {
            assert_eq!(one.observed, other.observed);
            assert!(one.p_value == other.p_value || one.name == "card by position");
        }
    }
}

#[test]
fn a_sparse_table_is_not_held_to_the_chi_square_law() {
    // The odd card lands in 14 places twice each. That is rare, but less so than the χ² law says.
    let with_odd_card = |place| (0..1024).map(|position| usize::from(position == place)).collect();
    let records: Vec<_> = (0..84).chain(0..14).map(with_odd_card).collect();
    assert!(test_named(&audit_of("a^1023 b", &records), "card by position").p_value > 1e-4);
}
