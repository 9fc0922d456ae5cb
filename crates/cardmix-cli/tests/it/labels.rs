//! Text as people paste it, and text that must stay text.

use crate::support::*;

#[test]
fn pasted_notation_is_understood() {
    for deal in ["BRIDGE", "(NESW)¹³", "(NESW)^{13}", "  ( N  E S W ) ^ 13 ", "(北東南西)^13"]
    {
        assert_eq!(
            json(&format!("kappa --deal '{deal}'"))["fraction"],
            json("kappa --deal bridge")["fraction"]
        );
    }
    assert_eq!(
        text("shuffle --seed 1 --shuffle ' Riffle² , CUT'"),
        text("shuffle --seed 1 --shuffle 'riffle riffle cut'")
    );
}

#[test]
fn labels_stay_text() {
    let line = r#"shuffle --deck '<b>& =1+1 "q' --times 0"#;
    assert_eq!(json(line)["decks"][0], serde_json::json!(["<b>&", "=1+1", "\"q"]));
    assert_eq!(csv(line), [["<b>&", "'=1+1", "\"q"]]);
    assert_eq!(csv("mix --deal '=1+1 b b' --deal 'a b c' --times 1")[1][1], "'=1+1 b b");

    text("mix --deck '<b>&^2 =1+1' --plot labels.svg");
    let svg = std::fs::read_to_string(scratch().join("labels.svg")).unwrap();
    let page = roxmltree::Document::parse(&svg).unwrap();
    assert!(
        page.descendants().any(|node| node.text().is_some_and(|text| text.contains("<b>&^2 =1+1")))
    );
}
