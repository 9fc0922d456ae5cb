//! Each kind of bad input is refused beside its own field.

use super::*;
use cardmix_web::limits::{MAX_CARDS, MAX_CONDITIONS, MAX_FILE_BYTES, MAX_ROUTINES};

#[track_caller]
fn assert_blamed(reply: &Value, field: &str, cause: &str) {
    let index = reply["index"].as_u64().map(|index| format!(" {index}")).unwrap_or_default();
    assert_eq!(format!("{}{index}", reply["field"].as_str().unwrap_or("none")), field, "{reply}");
    assert!(reply["message"].as_str().unwrap().contains(cause), "{reply}");
}

#[test]
fn a_deck_or_a_deal_is_refused_alike_by_every_job() {
    let too_many = (MAX_CARDS + 1).to_string();
    let cases = [
        (json!({ "size": "many" }), json!(null), "deck", "from 1 to 10000, not `many`"),
        (json!({ "size": too_many }), json!(null), "deck", "from 1 to 10000"),
        (json!({ "list": too_many }), json!(null), "deck", "at most 10000 cards"),
        (json!({ "list": "9000 Fox\n9000 Owl" }), json!(null), "deck", "at most 10000 cards"),
        (json!({ "list": "" }), json!(null), "deck", "the list is empty"),
        (json!({ "list": "a^" }), json!(null), "deck", "column 3"),
        (json!({ "size": "6" }), json!({ "hand": "6" }), "deal", "from 1 to 5"),
        (json!({ "size": "6" }), json!({ "notation": "bridge" }), "deal", "52"),
    ];
    for job in ["mix", "plan", "chance"] {
        for (deck, deal, field, cause) in &cases {
            let table = json!({ "table": { "deck": deck, "deal": deal } });
            assert_blamed(&last(&request(job, table)), field, cause);
        }
    }
}

#[test]
fn each_other_field_gets_its_own_message() {
    let timed = |routine, seconds| json!({ "routine": routine, "seconds": seconds });
    let top = condition(&["1"], json!({ "top": "2" }));
    let second = |other| json!({ "event": all_of(&[top.clone(), other]) });
    let cases = [
        ("mix", json!({ "routines": ["riffle", "rifle"] }), "routine 1", "`riffle`"),
        ("mix", json!({ "routines": ["cut(at=9)"] }), "routine 0", "6"),
        (
            "mix",
            json!({ "routines": vec!["riffle"; MAX_ROUTINES + 1] }),
            "page",
            "at most 4 routines",
        ),
        ("mix", json!({ "routines": [] }), "page", "needs a routine"),
        ("mix", json!({ "threshold": "a lot" }), "threshold", "write a number"),
        ("mix", json!({ "threshold": "0" }), "threshold", "at least 1e-200"),
        ("mix", json!({ "threshold": "5" }), "threshold", "less than 100%"),
        ("plan", json!({ "goal": { "seconds": "1" } }), "seconds", "no move fits in 1 s"),
        ("plan", json!({ "goal": { "seconds": "1e9" } }), "seconds", "limit of 1000 moves"),
        ("plan", json!({ "goal": { "seconds": "inf" } }), "seconds", "number of seconds"),
        ("plan", json!({ "goal": { "threshold": "-1" } }), "threshold", "at least 1e-200"),
        ("plan", json!({ "grip": "1" }), "grip", "from 2"),
        ("plan", json!({ "moves": [] }), "moves", "at least one move"),
        ("plan", json!({ "moves": [timed("cut", "2")] }), "moves", "can never mix"),
        (
            "plan",
            json!({ "moves": [timed("cut", "2"), timed("riffle", "0")] }),
            "move 1",
            "positive",
        ),
        ("plan", json!({ "table": { "deck": { "size": "600" }, "deal": null } }), "deck", "520"),
        ("chance", json!({ "times": "2.5" }), "times", "whole number"),
        ("chance", json!({ "routine": "(" }), "routine 0", "column"),
        (
            "chance",
            json!({ "event": { "notation": "position(ace) = 1" } }),
            "event",
            "no card `ace`",
        ),
        (
            "chance",
            json!({ "event": all_of(&vec![top.clone(); MAX_CONDITIONS + 1]) }),
            "event",
            "at most 8",
        ),
        ("chance", second(condition(&[], json!("run"))), "condition 1", "pick at least one"),
        ("chance", second(condition(&["ace"], json!("run"))), "condition 1", "no card `ace`"),
        ("chance", second(condition(&["1"], json!({ "top": "7" }))), "condition 1", "from 1 to 6"),
        ("chance", second(condition(&["1"], json!({ "hand": "N" }))), "condition 1", "deal"),
        ("plan", json!({ "goal": { "seconds": "1,000" } }), "seconds", "number of seconds"),
        ("audit", json!({ "group": "run" }), "columns", "holds the cards"),
        ("audit", json!({ "form": "hands", "columns": "a" }), "columns", "no columns"),
        ("audit", json!({ "start": "a^" }), "start", "column 3"),
        ("audit", json!({ "headerRows": "-1" }), "headings", "whole number"),
    ];
    for (job, changes, field, cause) in cases {
        assert_blamed(&last(&request(job, changes)), field, cause);
    }
}

#[test]
fn records_are_refused_with_their_line_or_their_size() {
    let audit = request("audit", json!({}));
    assert_blamed(&replies(&audit, b"1 2 3\n2 1 3\n3 1 2\n3 3 1\n")[0], "records", "line 4");
    let huge = vec![b'\n'; MAX_FILE_BYTES + 1];
    assert_blamed(&replies(&audit, &huge)[0], "records", "at most 16777216 bytes");
}

#[test]
fn a_request_that_is_not_the_pages_is_refused() {
    assert_blamed(&last(&json!({ "shuffle": {} })), "page", "unknown variant");
}
