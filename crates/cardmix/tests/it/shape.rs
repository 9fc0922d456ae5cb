//! The shape of a JSON value: the path of every field, with its type. The command line's guard uses
//! this file too.

use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

/// The types that are found at each path, such as `rows[].times`.
pub(crate) struct Shape(BTreeMap<String, BTreeSet<&'static str>>);

impl Shape {
    pub(crate) fn of(value: &Value) -> Self {
        let mut shape = Self(BTreeMap::new());
        shape.add("", value);
        shape
    }

    fn add(&mut self, path: &str, value: &Value) {
        let kind = match value {
            Value::Null => "null",
            Value::Bool(_) => "bool",
            Value::Number(number) if number.is_f64() => "float",
            Value::Number(_) => "integer",
            Value::String(_) => "string",
            Value::Array(items) => {
                items.iter().for_each(|item| self.add(&format!("{path}[]"), item));
                "array"
            }
            Value::Object(fields) => {
                fields.iter().for_each(|(name, field)| self.add(&format!("{path}.{name}"), field));
                "object"
            }
        };
        self.0.entry(path.to_owned()).or_default().insert(kind);
    }

    /// Words such as `rows[].value:float|null`. A container goes unsaid where its contents show it.
    pub(crate) fn written(&self) -> String {
        let has_contents = |path: &str| {
            let mut rests = self.0.keys().filter_map(|other| other.strip_prefix(path));
            rests.any(|rest| rest.starts_with(['.', '[']))
        };
        let word = |(path, types): (&String, &BTreeSet<&str>)| {
            let types: Vec<_> = types.iter().copied().collect();
            format!("{}:{}", path.trim_start_matches('.'), types.join("|"))
        };
        let words: Vec<_> =
            self.0.iter().filter(|(path, _)| !has_contents(path)).map(word).collect();
        words.join(" ")
    }

    /// The fields of a [`written`](Self::written) shape that are gone from this one, or have another type.
    pub(crate) fn losses(&self, released: &str) -> Vec<String> {
        let loss = |word: &str| {
            let (path, types) = word.rsplit_once(':').expect(word);
            let Some(found) = self.0.get(&format!(".{path}")) else {
                return Some(format!("`{path}` is gone"));
            };
            let wanted: BTreeSet<_> = types.split('|').collect();
            // A null may give way to a value, and no value to a null.
            let has_value = found.iter().any(|&kind| kind != "null");
            let is_kept = types == "null" || has_value && found.is_subset(&wanted);
            (!is_kept).then(|| format!("`{path}` was {types}, and is {found:?}"))
        };
        released.split_whitespace().filter_map(loss).collect()
    }
}

#[test]
fn a_lost_or_changed_field_is_seen() {
    use serde_json::json;

    let released = Shape::of(&json!({"seed": 5, "fit": null, "rows": [{"low": 0.5}]})).written();
    let losses = |value| Shape::of(&value).losses(&released).len();
    assert_eq!(losses(json!({"seed": 1, "fit": {}, "rows": [{"low": 0.1}], "new": 1})), 0);
    assert_eq!(losses(json!({"seed": 5, "rows": [{"low": 0.5}]})), 1);
    assert_eq!(losses(json!({"seed": 5, "fit": null, "rows": [{"high": 0.5}]})), 1);
    assert_eq!(losses(json!({"seed": 5.0, "fit": null, "rows": [{"low": null}]})), 2);
}
