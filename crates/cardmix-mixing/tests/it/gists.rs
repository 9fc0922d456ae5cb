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
    assert_eq!(gist.summary, "9 riffles are enough for careful play. 8 are surely too few.");
    let [levels, meaning] = &gist.topics[1].sentences[..] else { panic!("{gist:?}") };
    assert_eq!(
        levels,
        "The riffles needed are 7 for casual play, 9 for careful play, 13 for money games."
    );
    assert!(meaning.contains("more than 10 percentage points"));
    assert_eq!(gist.topics[2].sentences, ["This answer is computed, not simulated."]);
    assert_plain(&gist);
}

#[test]
fn an_estimate_says_that_it_is_one() {
    let gist = answer_gist(&question(20, "mash").with_threshold(0.1).answer().unwrap());
    assert!(headline(&gist).starts_with("About|"));
    assert!(
        gist.summary.ends_with("No proof was found that any count is enough."),
        "{}",
        gist.summary
    );
    let grounds = gist.topics.last().unwrap().sentences.join(" ");
    assert!(grounds.contains("which is not proved") && !grounds.contains("not simulated"));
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
    assert_eq!(gist.summary, "That is enough for casual play, but not for careful play.");
    let points =
        gist.topics[0].sentences[0].split("off by ").nth(1).unwrap().trim_end_matches(" points.");
    let ratio = points.parse::<f64>().unwrap() / (100.0 * plan.best.estimate);
    assert!((ratio - 1.0).abs() < 0.005, "{}", gist.summary);
    assert!(gist.topics[1].sentences[0].contains("“riffle 3 times”"));
    assert_plain(&gist);
}

#[test]
fn a_plan_that_misses_its_goal_says_so_in_its_headline() {
    let planner =
        |offered: &str| Planner::new(View::distinct(52)).with_moves([offered.parse().unwrap()]);
    let short = plan_gist(&planner("riffle=3").within(13.0).plan().unwrap());
    assert_eq!(headline(&short), "|Not mixed|in 12 seconds");
    assert_eq!(short.summary, "That is not enough for casual play.");

    let mut planning = planner("overhand=5").with_threshold(1e-9).start().unwrap();
    planning.refine(std::time::Duration::ZERO).unwrap();
    let early = planning.plan().unwrap();
    assert_eq!(plan_gist(&early).headline, None);
    assert!(early.verdict().starts_with("No plan has been found yet"));
}
