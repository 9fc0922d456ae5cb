//! Stored forms, as a user with a plain `serde_json` or a binary format meets them.

mod first_tries;
mod forms;
mod later_forms;
mod prelude;
mod results;
mod shape;
mod stored;
mod words;

/// Writes a new file of the release that `RELEASE` names. An old one is never replaced.
fn save_record(extension: &str, text: &str) {
    use std::io::Write;

    let release = std::env::var("RELEASE").expect("RELEASE names the release");
    let path = format!("tests/it/released/{release}.{extension}");
    std::fs::File::create_new(&path).expect(&path).write_all(text.as_bytes()).unwrap();
}
