//! Results that are written but never read back keep the fields that a release gave them.

use crate::forms::parsed;
use crate::shape::Shape;
use cardmix::audit::Audit;
use cardmix::prelude::*;
use serde_json::{Value, json};

/// A name and a shape on each line, as the release wrote them. Never edit it.
const RELEASED: &str = include_str!("released/85c5ee5.shapes");

fn answer(question: Question) -> Value {
    json!(question.with_times([2]).with_trials(200).answer().unwrap())
}

/// The report on some records of `routine`, each cut down to its first `cards`.
fn report(mut audit: Audit, routine: &str, cards: usize) -> Value {
    let routine = parsed::<Routine>(routine);
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..30 {
        let mut kinds = audit.start().kinds().to_vec();
        routine.shuffle(&mut kinds, &mut rng);
        audit.record(&kinds[..cards]).unwrap();
    }
    json!(audit.report().unwrap())
}

fn results() -> Vec<(&'static str, Value)> {
    let distinct = |cards, routine| Question::new(View::distinct(cards), parsed(routine));
    let dealt = Question::new(View::of_deal(&parsed("(ab)^13")), parsed("riffle"));
    let audit = |deck| Audit::new(&parsed(deck), 0).unwrap();
    let partial = Audit::partial(&parsed("a^8 b^12")).unwrap();
    vec![
        ("exact answer", answer(distinct(4, "riffle").exact())),
        ("float answer", answer(distinct(52, "riffle"))),
        ("estimated answer", answer(dealt)),
        ("bounded answer", answer(distinct(130, "strip riffle"))),
        ("answer of never", answer(distinct(8, "cut"))),
        ("fair report", report(audit("12"), "fisher-yates", 12)),
        ("report of riffles", report(audit("20"), "riffle", 20)),
        ("report of overhands", report(audit("20"), "overhand(p=1/4)", 20)),
        ("report of a faulty program", report(audit("12"), "sattolo", 12)),
        ("report of alike cards", report(audit("a^8 b^12"), "riffle", 20)),
        ("report of first cards", report(partial, "fisher-yates", 7)),
        ("report of bridge deals", report(Audit::bridge(0).unwrap(), "fisher-yates", 52)),
    ]
}

#[test]
fn results_keep_their_released_fields() {
    let results = results();
    for line in RELEASED.lines() {
        let (name, released) = line.split_once('\t').unwrap();
        let (_, result) = results.iter().find(|(known, _)| *known == name).expect(name);
        assert_eq!(Shape::of(result).losses(released), [""; 0], "{name}");
    }
}

#[test]
#[ignore = "writes the shapes of a new release, as docs/architecture.md describes"]
fn record_results() {
    let line = |(name, result)| format!("{name}\t{}\n", Shape::of(&result).written());
    crate::save_record("shapes", &results().into_iter().map(line).collect::<String>());
}
