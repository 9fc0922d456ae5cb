//! Answers and plans in a player's words.

use cardmix_core::gist::Gist;
use cardmix_estimate::View;
use cardmix_mixing::internal::{answer_gist, plan_gist};
use cardmix_mixing::{Planner, Question};

fn question(cards: usize, routine: &str) -> Question {
    Question::new(View::distinct(cards), routine.parse().unwrap()).quick()
}

fn headline(gist: &Gist) -> String {
    let headline = gist.headline.as_ref().unwrap();
    format!("{}|{}|{}", headline.lead, headline.figure, headline.unit)
}

fn assert_plain(gist: &Gist) {
    let words = format!("{gist:?}");
    assert!(!words.contains("variation") && !words.contains('^'), "{words}");
}

#[test]
fn a_proved_count_stands_alone() {
    let gist = answer_gist(&question(52, "riffle").with_threshold(0.1).answer().unwrap());
    assert_eq!(headline(&gist), "|9|riffles");
    assert_eq!(
        gist.summary,
        "9 riffles are enough for chances within 10 points of fair. 8 are too few."
    );
    let levels = "The riffles needed are 7 for chances within 50 points of fair, 9 for 10 points, 13 for 1 point.";
    assert_eq!(gist.topics[1].sentences, [levels]);
    assert_plain(&gist);
}

#[test]
fn an_estimate_says_that_it_is_one() {
    let gist = answer_gist(&question(20, "mash").with_threshold(0.1).answer().unwrap());
    assert!(headline(&gist).starts_with("About|"));
    assert!(gist.summary.contains("no count is proved enough"), "{}", gist.summary);
    let grounds = gist.topics.last().unwrap().sentences.join(" ");
    assert!(grounds.contains("best estimate and no bound") && !grounds.contains("not simulated"));
    assert_plain(&gist);
}

#[test]
fn never_needs_a_proof_and_no_work_gives_no_headline() {
    assert_eq!(headline(&answer_gist(&question(52, "cut").answer().unwrap())), "|Never|mixed");
    assert_eq!(answer_gist(&question(52, "cut").start().unwrap().answer()).headline, None);
}

#[test]
fn a_plan_gives_its_distance_in_points_and_its_rivals_in_words() {
    let moves = ["riffle=3", "cut=1"].map(|offered| offered.parse().unwrap());
    let plan = Planner::new(View::distinct(6)).with_moves(moves).within(10.0).plan().unwrap();
    let gist = plan_gist(&plan);
    assert_eq!(headline(&gist), "|10|seconds");
    let points = gist.summary.split("off by ").nth(1).unwrap().trim_end_matches(" points.");
    let ratio = points.parse::<f64>().unwrap() / (100.0 * plan.best.estimate);
    assert!((ratio - 1.0).abs() < 0.005, "{}", gist.summary);
    assert!(gist.topics[0].sentences[0].contains("“riffle 3 times”"));
    assert_plain(&gist);
}
