//! The verdicts of `mix`.

use crate::support::*;

#[test]
fn the_verdict_says_what_the_distance_means_and_gives_stricter_counts() {
    let line = "mix --deck 'land^37 spell^62' --deal 'hand^7 rest^92'";
    let printed = text(line);
    let count = |threshold| json(&format!("{line} --threshold {threshold}"))["enough"].to_string();
    assert!(printed.contains("the chance of some event may still be off by 50 percentage points"));
    assert!(
        printed.contains(&format!(
            "1 for a total variation of 0.5, {} for 0.1, {} for 0.01.",
            count(0.1),
            count(0.01)
        )),
        "{printed}"
    );
    assert!(printed.ends_with("1 riffle is enough for a total variation of at most 0.5.\n"));
}

#[test]
fn a_row_that_is_all_but_unmixed_says_so() {
    let printed = text("mix --deck blackjack --times 1..2 --trials 100");
    assert!(
        printed.contains("> 0.999")
            && !printed.contains("1.000 to")
            && !printed.contains("trivial"),
        "{printed}"
    );
}

#[test]
fn no_verdict_speaks_of_zero_repeats() {
    let question = "mix --deck 'R^50 B^80' --deal 'h^2 r^128' --shuffle 'parts(2: fisher-yates)'";
    let answer = json(&format!("{question} --threshold 0.443 --times 1 --trials 100"));
    assert!(answer["summary"].as_str().unwrap().starts_with("How many repeats"), "{answer}");
}
