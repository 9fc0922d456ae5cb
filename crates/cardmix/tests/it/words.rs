//! A result that is printed says what was found.

use crate::forms::parsed;
use cardmix::events::Experiment;
use cardmix::mixing::transition_chance;
use cardmix::prelude::*;
use cardmix::repeated::DealAdvice;
use cardmix::sim::Game;

#[test]
fn chances_say_what_kind_of_number_they_are() {
    // One riffle exchanges two cards a quarter of the time.
    let (deck, riffle) = (parsed::<Deck>("2"), parsed::<Routine>("riffle"));
    let found = transition_chance(&deck, &parsed("2,1"), &riffle, 1, &Trials::new(1)).unwrap();
    assert_eq!(found.to_string(), format!("0.2500 (exact; {})", found.method));

    let chances = Experiment::new(deck, riffle).chance(&parsed("position(1) = 2")).unwrap();
    let text = chances.to_string();
    assert!(text.starts_with("The chance is 0.2500 ("), "{text}");
    assert!(text.contains("\nWith a fair deck it is 0.5000 (exact, "), "{text}");
}

#[test]
fn advice_on_a_deal_ends_with_its_verdict() {
    let advice = DealAdvice::new(&parsed("a b")).unwrap();
    let text = advice.to_string();
    assert!(text.starts_with(&format!("current: {} (κ₁ = 0.5000)\n", advice.current.deal)));
    assert!(text.ends_with("No better way to deal these hands was found."), "{text}");
}

#[test]
fn scores_say_whether_a_player_could_do_better() {
    let riffle = Game::Guess.usual_routine();
    let score = Game::Guess.score_after(12, &riffle, 1, &Trials::new(100)).unwrap();
    assert!(score.to_string().contains("A better one may exist"));

    let best = Game::Guess.without_feedback(2, &riffle, 1).unwrap();
    assert!(format!("{best:.2}").starts_with("1.50 "), "{best:.2}");
    assert!(best.to_string().contains("at best"));
    assert!(Game::NewAge.without_feedback(2, &riffle, 1).is_err());
}

#[test]
fn an_answer_has_one_shape_that_a_binary_format_can_write() {
    let question = Question::new(View::distinct(4), parsed("riffle")).with_times([2]).exact();
    let answer = question.answer().unwrap();
    let json = serde_json::json!(answer);
    assert_eq!(json["summary"], answer.verdict());
    assert_eq!(json["rows"][0]["fraction"], "9/32");
    assert_eq!(json["rows"][0]["distance"]["fraction"], "9/32");

    // The first byte is the number of fields that the row says it has.
    let stated = postcard::to_allocvec(&answer.rows[0]).unwrap()[0];
    assert_eq!(usize::from(stated), json["rows"][0].as_object().unwrap().len());
}
