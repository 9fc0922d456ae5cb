//! A chance in a player's words.

use cardmix_events::Experiment;
use cardmix_events::internal::chance_gist;

fn summary(deck: &str, routine: &str, event: &str) -> String {
    let experiment = Experiment::new(deck.parse().unwrap(), routine.parse().unwrap());
    chance_gist(&experiment.with_trials(2_000).chance(&event.parse().unwrap()).unwrap()).summary
}

#[test]
fn an_exact_chance_is_set_beside_the_fair_one() {
    assert_eq!(
        summary("land^24 spell^36", "riffle^3", "count(land in 1..7) = 0"),
        "The chance is 1.1% after this shuffling, and 2.16% with a fair deck. A fair deck makes it 1.97 times as likely."
    );
}

#[test]
fn noise_is_not_called_a_difference() {
    let words = summary("a^24 b^36", "mash^20", "run(a) >= 4");
    assert!(words.starts_with("The chance is about "), "{words}");
    assert!(words.ends_with("The simulation cannot tell them apart."), "{words}");
}

#[test]
fn only_what_is_proved_reads_as_never_or_always() {
    let start = |routine, event| summary("a^26 b^26", routine, event)[14..].to_owned();
    assert!(start("mash^9", "run(a) >= 20").starts_with("at most 0.185% after"));
    assert!(start("mash^9", "run(a) < 20").starts_with("at least 99.8% after"));
    assert!(start("riffle^9", "count(a in 1..20) < 20").starts_with("at least 99.9% after"));
    assert!(start("mash", "count(a in 1..5) <= 5").starts_with("100% after"));
    let faint = summary("a^1000 b^1000", "cut", "count(a in 1..1000) >= 1000");
    assert!(faint.contains("at most 1e-298% with a fair deck"), "{faint}");
}
