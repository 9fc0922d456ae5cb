//! JSON objects, which keep their fields in order.

use serde_json::{Map, Value as Json};

pub(crate) type Fields = Map<String, Json>;

/// The fields of a JSON object, in order.
macro_rules! fields {
    ($($tokens:tt)*) => {
        match serde_json::json!({ $($tokens)* }) {
            serde_json::Value::Object(fields) => fields,
            _ => unreachable!("braces make an object"),
        }
    };
}
pub(crate) use fields;

/// The fields that a result's own `Serialize` gives it.
pub(crate) fn fields_of(result: &impl serde::Serialize) -> Fields {
    match serde_json::to_value(result) {
        Ok(Json::Object(fields)) => fields,
        _ => unreachable!("every result is an object whose keys are text"),
    }
}

/// The fields of the first case, so that a program that expects one still works; and all the cases
/// under `answers`, if there are several.
pub(crate) fn first_and_all(cases: Vec<Fields>) -> Fields {
    let mut json = cases.first().cloned().unwrap_or_default();
    if cases.len() > 1 {
        json.insert("answers".to_owned(), cases.into());
    }
    json
}
