use crate::support::{assert_refused, json, scratch, text};

#[test]
fn methods_stand_side_by_side_and_each_can_be_forced() {
    let question = "--deck 6 --times 3 --trials 300";
    let compared = json(&format!("methods {question} --plot methods.svg"));
    let listed = json(&format!("methods {question} --list"));
    let (results, listed) =
        (compared["methods"].as_array().unwrap(), listed["methods"].as_array().unwrap());
    assert!(
        results.len() > 10
            && results.iter().map(|one| &one["name"]).eq(listed.iter().map(|one| &one["name"]))
    );
    let svg = std::fs::read_to_string(scratch().join("methods.svg")).unwrap();
    for result in results {
        let name = result["name"].as_str().unwrap();
        let row = &json(&format!("mix {question} --method {name}"))["rows"][0];
        assert!(result["seconds"].as_f64().unwrap() > 0.0 && svg.contains(name));
        assert!(
            row["low"].as_f64() <= result["high"].as_f64()
                && result["low"].as_f64() <= row["high"].as_f64()
        );
        assert!(row["kind"] == result["kind"] || result["confidence"].is_number(), "{name}");
    }
}

#[test]
fn what_cannot_be_done_is_said() {
    assert_refused("mix --method walk", b"", "at most 10 cards");
    assert_refused("methods --times 1..3", b"", "one count in --times");
    assert_refused("methods", b"", "--times");
    assert!(text("mix --trials 1000").contains("--method"));
}
