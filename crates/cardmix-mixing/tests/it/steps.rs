//! Steps describe themselves, and the methods ask for nothing else.

use crate::questions::ask;
use cardmix_distance::Metric;
use cardmix_engine::Trials;
use cardmix_mixing::transition_chance;
use cardmix_shuffles::{BiasedRiffle, Chance, NeatRiffle, Routine, Step};
use std::{fs, path::Path};

/// Steps that are not `Step::Riffle`, and say in their own files that they do what it does.
fn riffles_by_other_names() -> [Routine; 2] {
    let neat = NeatRiffle::new(Chance::HALF);
    [Step::BiasedRiffle(BiasedRiffle::new(Chance::HALF)).into(), Step::NeatRiffle(neat).into()]
}

#[test]
fn a_plain_riffle_under_another_name_gets_the_riffles_answers() {
    for other in riffles_by_other_names() {
        assert_ne!(other.to_string(), "riffle");
        for (deck, deal, routine, metric) in [
            ("52", "", "X", Metric::TotalVariation),
            ("52", "", "X^7 cut", Metric::Separation),
            ("52", "", "cut X", Metric::L2),
            ("52", "", "pile X^7", Metric::TotalVariation),
            ("blackjack", "", "X", Metric::Separation),
            ("a^5 b^7", "", "X^3", Metric::TotalVariation),
            ("land^24 spell^36", "hand^7 rest^53", "X", Metric::TotalVariation),
        ] {
            let row = |name: &str| {
                let question = ask(deck, deal, &routine.replace('X', name)).with_metric(metric);
                question.with_times([1]).with_threshold(1e100).answer().unwrap().rows
            };
            assert_eq!(row(&other.to_string()), row("riffle"), "{routine} on {deck}");
        }
        let (from, to) = ("red-black".parse().unwrap(), "(R B)^26".parse().unwrap());
        let chance = |routine| transition_chance(&from, &to, routine, 7, &Trials::new(1)).unwrap();
        assert_eq!(chance(&other), chance(&"riffle".parse().unwrap()));
    }
}

/// The files under `folder` whose code names a variant of `Step`.
fn naming_a_step(folder: &Path, found: &mut Vec<String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            naming_a_step(&path, found);
            continue;
        }
        let text = fs::read_to_string(&path).unwrap();
        let mut code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        let names_one = |line: &str| {
            let mut paths = line.split(|c: char| !c.is_alphanumeric() && c != ':');
            paths.any(|path| {
                path.strip_prefix("Step::").is_some_and(|name| name.starts_with(char::is_uppercase))
            })
        };
        if code.any(names_one) {
            found.push(path.display().to_string());
        }
    }
}

#[test]
fn only_the_crate_of_the_steps_matches_on_their_names() {
    let mut found = Vec::new();
    for member in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/..")).unwrap() {
        naming_a_step(&member.unwrap().path().join("src"), &mut found);
    }
    let (own, others): (Vec<_>, Vec<_>) =
        found.iter().partition(|path| path.contains("cardmix-shuffles"));
    assert!(!own.is_empty() && others.is_empty(), "{others:?}");
}
