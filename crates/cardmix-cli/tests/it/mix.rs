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
    let last = printed.lines().last().unwrap();
    assert!(last.starts_with("1 riffle is enough for a total variation of at most 0.5. "));
    assert!(last.ends_with(" for 0.01.") && printed.contains("starts in the order typed"));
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
    assert!(answer["summary"].as_str().unwrap().split(' ').all(|word| word != "0"), "{answer}");
    assert_eq!(answer["at_least"], 1);
}

#[test]
fn a_quick_answer_gives_one_count_and_what_gives_the_shuffle_away() {
    let answer = json("mix --deck 24 --shuffle mash --quick --trials 3000");
    assert!(answer["about"].is_u64() && answer["enough"].is_null());
    assert!(
        answer["summary"]
            .as_str()
            .unwrap()
            .starts_with(&format!("About {} mashes. ", answer["about"]))
    );
    assert!(
        answer["rows"]
            .as_array()
            .unwrap()
            .iter()
            .all(|row| row["estimate"].is_f64() && row["value"].is_null())
    );
    assert_eq!(answer["milestones"][0]["about"], answer["about"]);
    assert!(
        ["times", "sentence", "chance", "fair"]
            .iter()
            .all(|field| !answer["tell"][field].is_null())
    );
}

#[test]
fn an_answer_does_not_depend_on_the_threads() {
    let on_threads = |threads: &str| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_cardmix"));
        command.args(
            "mix --deck 16 --shuffle riffle(neatness=0.6) --trials 200 --format json".split(' '),
        );
        command.env("RAYON_NUM_THREADS", threads).output().unwrap().stdout
    };
    assert!(!on_threads("1").is_empty());
    assert_eq!(on_threads("1"), on_threads("3"));
}

#[cfg(unix)]
#[test]
fn ctrl_c_prints_the_answer_so_far() {
    use std::process::{Command, Stdio};
    let line = "mix --shuffle overhand --trials 100000000 --format json";
    let program = Command::new(env!("CARGO_BIN_EXE_cardmix"))
        .args(line.split(' '))
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    std::thread::sleep(std::time::Duration::from_millis(1_500));
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", program.id())])
            .status()
            .unwrap()
            .success()
    );
    let output = program.wait_with_output().unwrap();
    let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), &answer["is_finished"]), (Some(130), &false.into()));
    assert!(answer["at_least"].as_u64().unwrap() > 20);
}
