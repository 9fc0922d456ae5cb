use super::*;
use crate::support::assert_rare;

#[test]
fn the_number_of_riffles_is_found() {
    for (start, count, decks, files) in
        [("52", 1, 5, 20), ("52", 4, 20, 50), ("52", 8, 300, 100), ("red-black", 3, 100, 4)]
    {
        let mut missed = 0;
        for seed in 0..files {
            let report = audit(start, &format!("riffle^{count}"), decks, seed);
            let (low, high) =
                (report.riffles.low.unwrap(), report.riffles.high.unwrap_or(f64::INFINITY));
            assert!(low < high && report.odd_records.is_empty(), "{report}");
            assert!((report.riffles.value.unwrap() - f64::from(count)).abs() < 1.0, "{report}");
            missed += usize::from(!(low..=high).contains(&f64::from(count)));
        }
        assert_rare(missed, files, 0.05, start);
    }
    let fair = audit("52", "fisher-yates", 500, 2).riffles;
    assert!(fair.high.is_none() && fair.low.unwrap() > 9.0, "{fair:?}");
    assert_eq!(audit("52", "()", 3, 0).riffles.value, Some(0.0));
}

#[test]
fn a_missed_record_is_named_and_left_out() {
    let mut records = records_of("52", "riffle", 32, 1);
    records.insert(17, records_of("52", "riffle^2", 1, 2).remove(0));
    let report = audit_of("52", &records);
    assert_eq!((report.riffles.value, report.riffles.decks), (Some(1.0), 32));
    let [odd] = report.odd_records[..] else { panic!("{report}") };
    assert_eq!((odd.number, odd.rising_sequences), (18, 4));
    assert!(report.to_string().contains("shuffle 18 (4 rising sequences)"));
}

#[test]
fn overhands_are_not_counted_as_riffles() {
    for text in ["overhand(p=0.1)", "overhand(p=0.1)^3", "overhand^20"] {
        let report = audit("52", text, 30, 1);
        assert_eq!(
            (causes(&report), report.riffles.value),
            (vec![Cause::Overhand], None),
            "{report}"
        );
    }
}
