use crate::support::{assert_refused, csv, json, scratch, text};

#[test]
fn a_plan_is_notation_that_mix_takes() {
    let question = "plan --deck 6 --seconds 11";
    let plan = json(&format!("{question} --plot frontier.svg"));
    let (best, frontier) = (&plan["best"], plan["frontier"].as_array().unwrap());
    let row = &json(&format!("mix --deck 6 --times 1 --shuffle {}", best["routine"]))["rows"][0];
    for field in ["estimate", "low", "high"] {
        assert!((best[field].as_f64().unwrap() - row["value"].as_f64().unwrap()).abs() < 1e-9);
    }
    assert_eq!(csv(question).len(), frontier.len() + 1);
    assert!(text(question).contains("assumptions"));
    assert!(std::fs::read_to_string(scratch().join("frontier.svg")).unwrap().contains("seconds"));
}

#[test]
fn bad_plans_are_refused() {
    assert_refused("plan --move riffle=-3", b"", "must be positive");
    assert_refused("plan --seconds 30 --threshold 0.1", b"", "cannot be used with");
    assert_refused("plan --move cut=1", b"", "never mix");
}

#[test]
fn a_comparison_has_a_ranking() {
    let compared = json("mix --shuffle top-in --shuffle riffle");
    assert_eq!(compared["ranking"], serde_json::json!([1, 0]));
    assert!(compared["comparison"].as_str().unwrap().starts_with("`riffle` is better"));
}
