use crate::support::{assert_refused, csv, json, text};
use serde_json::json as value;

#[test]
fn hands_are_dealt_from_the_same_decks() {
    let line = "shuffle --deck playing-cards --times 7 --count 2 --seed 1";
    let dealt = json(&format!("{line} --deal bridge"));
    assert_eq!(dealt["decks"], json(line)["decks"]);
    let east: Vec<_> = dealt["decks"][1].as_array().unwrap().iter().skip(1).step_by(4).collect();
    assert_eq!(dealt["hands"][1]["E"], value!(east));

    let small = "shuffle --deck 'a b c =d' --shuffle reverse --deal '(@me you)^2' --count 2";
    assert_eq!(text(small), "@me: =d b\nyou: c a\n\n@me: =d b\nyou: c a\n");
    assert_eq!(csv(small)[2], ["2", "'@me", "'=d", "b"]);
    assert_eq!(json("shuffle --deal bridge --count 0"), value!({"decks": [], "hands": []}));
    assert_refused("shuffle --deck 60 --deal bridge", b"", "the deal is of 52 cards");
}

#[test]
fn a_trace_ends_in_the_deck_that_the_seed_gives() {
    let line = "shuffle --deck 9 --shuffle 'flip-riffle strip part(2..6: cut)' --times 2 --count 2 --seed 4 --facings";
    let traced = json(&format!("{line} --trace"));
    assert_eq!(traced["decks"], json(line)["decks"]);
    let steps = traced["traces"][1].as_array().unwrap();
    let kinds = steps.iter().map(|step| step["motion"]["kind"].as_str().unwrap());
    assert!(kinds.eq(["riffle", "packets", "cut"].repeat(2)));
    assert_eq!((&steps[2]["first"], &steps[2]["last"]), (&value!(2), &value!(6)));
    let table = text(&format!("{line} --trace"));
    assert!(table.lines().filter(|line| !line.starts_with('#')).eq(text(line).lines()));
    assert_refused("shuffle --trace --format csv", b"", "no form in CSV");
    assert_refused("shuffle --trace --times 1000000", b"", "the limit is 10000000");
}
