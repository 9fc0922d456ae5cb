//! What comes back for good input, and in what order.

use super::*;

#[test]
fn the_outline_comes_first_and_then_ever_later_sheets() {
    let table = json!({ "deck": { "list": "8 Fox\n12 Old Owl" }, "deal": { "hand": "5" } });
    let all = replies(&request("mix", json!({ "table": table, "routines": ["overhand"] })), b"");
    let [outline, early @ .., finished] = &all[..] else { panic!("{all:?}") };
    assert_eq!(outline["kinds"][1], json!({ "label": "Old Owl", "copies": 12 }));
    assert_eq!(outline["hands"], json!(["hand", "rest"]));
    assert_eq!(outline["notes"], json!(["Read 20 cards with 2 names, in the order listed."]));
    assert!(!early.is_empty() && early.iter().all(|sheet| sheet["isFinished"] == false));
    assert!(all[1..].iter().map(|sheet| sheet["progress"].as_f64()).is_sorted());
    assert_eq!(finished["isFinished"], true);
    let line = r#"cardmix mix --deck @deck.txt --deal "hand^5 rest^15" --shuffle overhand --quick"#;
    assert_eq!(finished["command"], json!({ "line": line, "file": "deck.txt" }));
}

#[test]
fn a_deck_is_outlined_though_another_field_is_at_fault() {
    let all = replies(&request("chance", json!({ "times": "" })), b"");
    assert_eq!((&all[0]["kind"], &all[1]["kind"]), (&json!("outline"), &json!("refusal")));
}

#[test]
fn a_condition_can_name_any_card_and_any_hand() {
    for label in ["in", "Fire, Ice", r#"Say "When""#, r#""Ach!""#, "(x)", "given", "7", "<b>", "é"]
    {
        let quoted = label.replace('"', r#""""#);
        let deck = json!({ "notation": format!(r#""a b"^3 "{quoted}""#) });
        let table = json!({ "deck": deck, "deal": { "notation": "1 2 2 2" } });
        let event = all_of(&[condition(&[label], json!({ "hand": "1" }))]);
        let sheet = last(&request("chance", json!({ "table": table, "event": event })));
        assert_eq!(sheet["bars"][1]["figure"], "25%", "{label}: {}", sheet["message"]);
    }
}

#[test]
fn a_count_at_which_the_condition_is_impossible_is_left_off_the_curve() {
    // Three cards in reverse order need two riffles.
    let event = json!({ "notation": "position(4) = 1 given position(3) < position(2) and position(2) < position(1)" });
    let table = json!({ "deck": { "size": "4" }, "deal": null });
    let after =
        |times| last(&request("chance", json!({ "table": table, "event": event, "times": times })));
    assert!(after("3")["command"]["line"].as_str().unwrap().ends_with("--times 2,3,4,5,6,7,8"));
    assert_eq!(after("1")["field"], "event");
}

#[test]
fn a_long_shuffling_is_on_its_own_curve() {
    let sheet = last(&request("chance", json!({ "times": "25" })));
    assert!(sheet["command"]["line"].as_str().unwrap().ends_with("--times 6,12,18,25,31,37,43,50"));
}

#[test]
fn compared_routines_are_ranked_by_the_names_of_the_form() {
    let sheet = last(&request("mix", json!({ "routines": ["cut", "riffle"] })));
    assert_eq!(sheet["ranking"], "Routine B is better: Routine A never mixes the cards.");
    let both = last(&request("mix", json!({ "routines": ["riffle", "riffle^3"] })));
    assert!(both["ranking"].as_str().unwrap().ends_with("however long each takes."));
    let legend = sheet["chart"]["phone"]["legend"].as_array().unwrap();
    let names = Vec::from_iter(legend.iter().map(|key| &key["name"]));
    assert_eq!(names, ["mixed enough (dashed)", "Routine A", "Routine B"]);
    assert!(sheet["files"]["text"].as_str().unwrap().contains("`riffle` is better"));
}

#[test]
fn seconds_may_have_their_unit_or_a_comma() {
    for (typed, flag) in [("9 s", "--seconds 9"), ("9,5", "--seconds 9.5")] {
        let sheet = last(&request("plan", json!({ "goal": { "seconds": typed } })));
        assert!(sheet["command"]["line"].as_str().unwrap().ends_with(flag));
    }
}

#[test]
fn a_condition_that_is_never_met_is_still_tried_in_slices() {
    let event = json!({ "notation": "run(a) > 1 given neighbours > 11" });
    let table = json!({ "deck": { "notation": "a^6 b^6" }, "deal": null });
    let all = replies(&request("chance", json!({ "table": table, "event": event })), b"");
    assert!(all.iter().filter(|reply| reply["kind"] == "nothing").count() > 10);
    assert_eq!(all.last().unwrap()["field"], "event");
}
