//! An audit in a player's words.

use super::*;
use cardmix_audit::internal::{Recorded, audit_gist, fitted_routine};

#[test]
fn a_pass_says_what_it_could_have_missed() {
    for cards in ["52", "2"] {
        let gist = audit_gist(&audit(cards, "fisher-yates", 30, 1), Recorded::Decks);
        assert_eq!(gist.headline.unwrap().figure, "No sign");
        assert!(gist.topics[0].sentences[0].starts_with("Passing is not proof"));
    }
}

#[test]
fn a_failure_leads_with_its_cause() {
    for (routine, cause) in
        [("riffle^4", "too few riffles"), ("cut(at=20)", "These are not riffles")]
    {
        let report = audit("52", routine, 5, 1);
        let gist = audit_gist(&report, Recorded::Decks);
        assert!(gist.summary.contains(cause), "{}", gist.summary);
        assert_eq!(fitted_routine(&report, Recorded::Decks), None);
        assert!(gist.topics.last().unwrap().sentences[0].contains("p-value"));
    }
}

#[test]
fn single_shuffles_lead_with_their_style() {
    let report = audit("52", "human-riffle", 30, 1);
    let gist = audit_gist(&report, Recorded::Decks);
    assert!(gist.summary.contains("the bottom card rarely moves"));
    assert!(gist.topics[0].sentences[0].starts_with("The bottom card stays put"));
    assert_eq!(
        fitted_routine(&report, Recorded::Decks),
        Some(&report.fit.as_ref().unwrap().routine)
    );

    let overhands = audit_gist(&audit("52", "overhand", 30, 1), Recorded::Decks);
    assert_eq!(overhands.headline.unwrap().figure, "One overhand");

    // One riffle of six cards passes every test, but is known for what it is.
    let tiny = audit("6", "riffle", 1, 1);
    assert!(tiny.is_fair());
    assert_eq!(audit_gist(&tiny, Recorded::Riffles).headline.unwrap().figure, "One riffle");
}
