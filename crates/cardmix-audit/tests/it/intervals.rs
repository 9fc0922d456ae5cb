//! The audit's own intervals. The manual's table has more files, and more cases.

use super::coverage::Truth::{Bias, CutChance, Neatness, Riffles, Spread, Top};
use super::coverage::{Truth, misses};
use super::*;
use crate::support::assert_rare;

#[test]
fn intervals_hold_the_truth_with_few_records() {
    const FILES: u64 = 200;
    // With 11 cards no model of the hands is simulated, which keeps this quick.
    let one_riffle = [Neatness(0.5), Bias(0.5), Spread(11_f64.sqrt() / 2.0), Top(0.5)];
    let cases: [(_, _, &[Truth]); 3] = [
        ("11", "riffle", &one_riffle),
        ("11", "overhand(p=0.3)", &[CutChance(0.3)]),
        ("20", "riffle^5", &[Riffles(5.0)]),
    ];
    for (start, text, truths) in cases {
        for records in [2, 6] {
            for (missed, truth) in
                misses(start, text, truths, records, FILES).into_iter().zip(truths)
            {
                assert_rare(missed, FILES, 0.05, truth.field());
            }
        }
    }
}

#[test]
fn a_few_wild_cuts_widen_the_spreads_interval() {
    let cuts = [("riffle(cut=26)", 38), ("riffle(cut=10)", 1), ("riffle(cut=42)", 1)];
    let records = cuts.map(|(text, records)| records_of("52", text, records, 1)).concat();
    let spread = audit_of("52", &records).fit.unwrap().spread;
    // For a bell-shaped cut, 40 records would put the upper end at 1.28 times the value.
    assert!(spread.high > 2.0 * spread.value, "{spread}");
}

#[cfg(feature = "serde")]
#[test]
fn approximate_intervals_say_so() {
    let report = audit("52", "riffle", 10, 1);
    assert_eq!(report.summary().matches("at about 95%").count(), 3, "{report}");
    let labelled = serde_json::json!(["riffles", "fit.neatness", "fit.bias", "fit.spread"]);
    assert_eq!(serde_json::to_value(report).unwrap()["approximate"], labelled);
}
