use super::logs::Log::{Bridge, Chain, Decks, HiddenChain, Openings};
use super::shufflers::*;
use super::*;
use itertools::Itertools;

#[test]
fn each_known_fault_is_named_alone() {
    let cases: [(_, Shuffler, _, _); 22] = [
        (Decks("52"), small_seed::<16>, 2_000, Cause::Seed),
        (Decks("52"), small_seed::<8>, 2_000, Cause::Seed),
        (Decks("(spell spell land)^20"), small_seed::<16>, 2_000, Cause::Seed),
        (Chain("52"), small_seed::<16>, 2_000, Cause::Seed),
        (Openings("52"), small_seed::<16>, 3_000, Cause::Seed),
        (Bridge, small_seed::<16>, 2_000, Cause::Seed),
        (Decks("52"), sattolo, 20, Cause::Sattolo),
        (Decks("52"), naive_swap, 2_000, Cause::NaiveSwap),
        (Decks("4"), naive_swap, 5_000, Cause::NaiveSwap),
        (Openings("52"), naive_swap, 10_000, Cause::NaiveSwap),
        (Decks("52"), random_timsort, 5_000, Cause::RandomComparator),
        (Decks("52"), random_merge_sort, 500, Cause::RandomComparator),
        (Decks("20"), random_insertion_sort, 500, Cause::RandomComparator),
        (Decks("52"), modulo_a_byte, 10_000, Cause::ModuloBias),
        (Decks("52"), stuck_top, 30, Cause::EndCard),
        (Decks("52"), riffles::<7>, 300, Cause::Riffles),
        (Chain("52"), riffles::<7>, 300, Cause::Riffles),
        (Decks("land^24 spell^36"), riffles::<3>, 300, Cause::Riffles),
        (Bridge, riffles::<2>, 2_000, Cause::Riffles),
        (Decks("52"), overhands::<2>, 30, Cause::Overhand),
        (HiddenChain("52"), riffles::<6>, 300, Cause::PreviousDeck),
        (Openings("land^24 spell^36"), best_of_two_hands, 200, Cause::Smoothing),
    ];
    for (log, shuffler, records, cause) in cases {
        let report = log.audit(shuffler, records, 1);
        assert_eq!(causes(&report), [cause], "{log:?}: {report}");
    }
}

#[test]
fn no_cause_is_named_that_the_records_do_not_fit() {
    for text in ["transposition^30", "shelf", "pile cut"] {
        let report = audit("52", text, 300, 1);
        assert!(!report.is_fair() && report.suspects.is_empty(), "{text}: {report}");
    }
}

#[test]
fn a_seeds_size_is_read_from_the_repeats() {
    for (shuffler, records, bits) in
        [(small_seed::<16> as Shuffler, 2_000, 16.0), (small_seed::<28>, 100_000, 28.0)]
    {
        let report = Decks("20").audit(shuffler, records, 1);
        assert!((report.suspects[0].bits.unwrap() - bits).abs() < 0.8, "{report}");
    }
}

#[test]
fn one_order_with_a_trend_is_not_fair() {
    // As in the draft lottery of 1970, the last days lie too near the top.
    let mut order = records_of("366", "fisher-yates", 1, 1).remove(0);
    let correlation = |order: &[usize]| {
        let squares: usize =
            order.iter().enumerate().map(|(place, &day)| place.abs_diff(day).pow(2)).sum();
        1.0 - 6.0 * squares as f64 / (366.0 * (366.0 * 366.0 - 1.0))
    };
    for place in (0..365).cycle() {
        if correlation(&order) <= -0.226 {
            break;
        }
        let other = (place * 7 + 100) % 366;
        if (place < other) == (order[place] < order[other]) && place.abs_diff(other) < 120 {
            order.swap(place, other);
        }
    }
    let report = audit_of("366", std::slice::from_ref(&order));
    let test = test_named(&report, "rank correlation");
    assert!((test.observed - correlation(&order)).abs() < 1e-12);
    assert!((1e-5..1.6e-5).contains(&test.p_value) && !report.is_fair(), "{report}");
}

#[test]
fn repeated_cards_show_their_faults() {
    assert!(audit("land^24 spell^36", "overhand^20", 30, 1).p_value < 1e-9);
    assert!(audit("blackjack", "riffle^5", 200, 1).p_value < 1e-4);
    assert!(audit("(RB)^26", "riffle", 30, 1).p_value < 1e-9);
    assert!(!HiddenChain("(RB)^26").audit(overhands::<2>, 30, 1).is_fair());
}

#[test]
fn a_pass_says_what_it_could_have_shown() {
    let reach = audit("52", "fisher-yates", 300, 1).reach;
    assert_eq!((reach.riffles, reach.seed_bits), (Some(8), Some(14)));
    for shuffler in [riffles::<8> as Shuffler, small_seed::<14>] {
        let passed = (0..30).filter(|&seed| Decks("52").audit(shuffler, 300, seed).is_fair());
        crate::support::assert_rare(passed.count(), 30, 0.1, "faults within reach that passed");
    }
}

#[test]
fn a_stuck_end_card_is_named_alone_however_many_the_records() {
    let mut misnamed = 0;
    let mut files = 0;
    for text in ["part(1..51: fisher-yates)", "part(2..52: fisher-yates)"] {
        for (records, seed) in [10, 20, 100, 300].into_iter().cartesian_product(0..15) {
            misnamed += usize::from(causes(&audit("52", text, records, seed)) != [Cause::EndCard]);
            files += 1;
        }
    }
    crate::support::assert_rare(misnamed, files, 0.01, "stuck cards that were misnamed");
}

#[test]
fn parts_that_never_meet_are_not_called_overhands() {
    for (deck, text, upper) in [
        ("52", "parts(2: fisher-yates)", 26),
        ("100", "parts(2: riffle^7)", 50),
        ("52", "part(1..40: fisher-yates) part(41..52: fisher-yates)", 40),
    ] {
        let report = audit(deck, text, 30, 1);
        assert_eq!(causes(&report), [Cause::Parts], "{report}");
        assert!(report.suspects[0].sentence.contains(&format!("top {upper} ")), "{report}");
    }
}

#[test]
fn the_fit_of_cuts_says_that_they_are_no_riffles() {
    let report = audit("52", "cut", 40, 1);
    assert!(report.summary().contains("these are only cuts"), "{report}");
    assert_eq!(causes(&report), [Cause::Overhand]);
}
