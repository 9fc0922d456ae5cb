//! The ways to give a record, and to take the report.

use super::*;
use cardmix_audit::limits::MAX_AUDIT_CARDS;
use cardmix_perm::{Deck, Permutation};

#[test]
fn bad_records_are_named_and_change_nothing() {
    let mut audit = Audit::new(&deck("A B C"), 0).unwrap();
    let refusal = audit.record(&[0, 1, 1]).unwrap_err().to_string();
    assert_eq!(refusal, "card `B` is doubled; card `C` is missing");
    assert!(
        audit.record(&[0, 1, 9]).is_err() && audit.record(&[]).is_err() && audit.report().is_err()
    );
    assert!(audit.record_cards(&["A", "B", "D"]).unwrap_err().to_string().contains("position 3"));
    audit.record_cards(&["C", "B", "A"]).unwrap();
    assert_eq!(audit.report().unwrap().decks, 1);
    assert!(audit.report_at(1.0).is_err());
    assert!(Audit::new(&deck("A^5"), 0).is_err());
    assert!(Audit::new(&Deck::distinct(MAX_AUDIT_CARDS + 1).unwrap(), 0).is_err());

    let mut partial = Audit::partial(&deck("a^2 b^9")).unwrap();
    assert_eq!(
        partial.record(&[0, 0, 0]).unwrap_err().to_string(),
        "there are 3 of card `a`, not 2"
    );
}

#[test]
fn permutations_and_own_cards_give_the_same_report() {
    let records = records_of("10", "riffle^2", 30, 1);
    let own_cards =
        |cards: &[usize]| cards.iter().map(|card| (card % 3, card / 3)).collect::<Vec<_>>();
    let mut by_cards = Audit::of_cards(&own_cards(deck("10").kinds()), 0).unwrap();
    let mut by_permutations = Audit::new(&deck("10"), 0).unwrap();
    let mut by_chain = Audit::chained(&deck("10"), 0).unwrap();
    for cards in &records {
        by_cards.record_cards(&own_cards(cards)).unwrap();
        let permutation = Permutation::from_arrangement(cards.clone()).unwrap();
        by_permutations.record_permutation(&permutation).unwrap();
        by_chain.record_permutation(&permutation).unwrap();
    }
    let wanted = audit_of("10", &records);
    assert_eq!(by_cards.report().unwrap(), wanted);
    assert_eq!(by_permutations.report().unwrap(), wanted);
    assert_eq!(by_chain.report().unwrap().tests, wanted.tests);
}

#[cfg(feature = "serde")]
#[test]
fn the_report_serialises() {
    let json = serde_json::to_value(audit("52", "overhand", 30, 1)).unwrap();
    assert!(json["fair"] == false && json["suspects"][0]["cause"] == "overhand");
    assert!(json["fit"]["routine"].as_str().unwrap().starts_with("overhand(p="));
}
