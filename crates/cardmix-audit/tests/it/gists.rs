//! An audit in a player's words.

use super::*;
use cardmix_audit::internal::{audit_gist, fitted_routine};

#[test]
fn a_pass_says_what_it_could_have_missed() {
    let gist = audit_gist(&audit("52", "fisher-yates", 30, 1));
    assert_eq!(gist.headline.unwrap().figure, "No sign");
    assert!(gist.topics[0].sentences[0].starts_with("Passing is not proof"));
}

#[test]
fn a_failure_leads_with_its_cause_and_loses_none() {
    let report = audit("52", "riffle^4", 30, 1);
    let gist = audit_gist(&report);
    assert!(gist.summary.ends_with(&report.suspects[0].sentence));
    assert_eq!(fitted_routine(&report), None);
    assert!(gist.topics.last().unwrap().sentences[0].contains("p-value"));

    let single = audit("52", "human-riffle", 30, 1);
    let told = audit_gist(&single).topics.into_iter().flat_map(|topic| topic.sentences);
    let told = Vec::from_iter(told);
    assert!(single.suspects.len() > 1);
    assert!(single.suspects.iter().all(|suspect| told.contains(&suspect.sentence)));
    assert_eq!(fitted_routine(&single), Some(&single.fit.as_ref().unwrap().routine));
}
