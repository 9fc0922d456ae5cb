//! The page's requests and replies, without a browser. `tests/browser` has the page itself.

mod refusals;
mod replies;

use cardmix_web::Calculation;
use serde_json::{Value, json};

fn replies(request: &Value, file: &[u8]) -> Vec<Value> {
    let calculation = Calculation::new(&request.to_string(), file.to_vec());
    calculation.map(|reply| serde_json::from_str(&reply).unwrap()).collect()
}

fn last(request: &Value) -> Value {
    replies(request, b"").pop().unwrap()
}

/// A small request for a job, with some of its fields changed.
fn request(job: &str, changes: Value) -> Value {
    let table = json!({ "deck": { "notation": "6" }, "deal": null });
    let mut fields = match job {
        "mix" => {
            json!({ "table": table, "routines": ["riffle"], "threshold": "0.5", "quick": true })
        }
        "plan" => json!({
            "table": table, "moves": [{ "routine": "riffle", "seconds": "3" }],
            "goal": { "seconds": "10" }, "grip": "", "quick": true,
        }),
        "chance" => json!({
            "table": table, "routine": "riffle", "times": "3", "event": { "notation": "position(1) = 1" },
        }),
        _ => json!({
            "fileName": "shuffles.txt", "form": "decks", "start": "", "chained": false,
            "columns": "", "group": "", "headerRows": "",
        }),
    };
    fields.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    json!({ job: fields })
}

fn condition(labels: &[&str], place: Value) -> Value {
    json!({ "labels": labels, "relation": "at-least", "count": "1", "most": "", "place": place })
}

fn all_of(conditions: &[Value]) -> Value {
    json!({ "conditions": { "joint": "all", "each": conditions } })
}
