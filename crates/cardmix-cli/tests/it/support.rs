use assert_cmd::Command;
use serde_json::Value;
use std::{path::Path, process::Output, time::Duration};

/// Where the program runs, and so where it leaves its plots.
pub(crate) fn scratch() -> &'static Path {
    Path::new(env!("CARGO_TARGET_TMPDIR"))
}

pub(crate) fn run(line: &str, input: &[u8]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cardmix"));
    command.args(shlex::split(line).unwrap()).current_dir(scratch());
    command.write_stdin(input).timeout(Duration::from_secs(200)).output().unwrap()
}

#[track_caller]
pub(crate) fn text_with(line: &str, input: &[u8]) -> String {
    let output = run(line, input);
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && errors.is_empty(), "{line}: {errors}");
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
pub(crate) fn text(line: &str) -> String {
    text_with(line, b"")
}

#[track_caller]
pub(crate) fn json_with(line: &str, input: &[u8]) -> Value {
    serde_json::from_str(&text_with(&format!("{line} --format json"), input)).unwrap()
}

#[track_caller]
pub(crate) fn json(line: &str) -> Value {
    json_with(line, b"")
}

#[track_caller]
pub(crate) fn csv(line: &str) -> Vec<Vec<String>> {
    let text = text(&format!("{line} --format csv"));
    let reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
    reader.into_deserialize().map(Result::unwrap).collect()
}

#[track_caller]
pub(crate) fn assert_refused(line: &str, input: &[u8], cause: &str) {
    let output = run(line, input);
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2), "{line}: {message}");
    assert!(output.stdout.is_empty() && message.contains(cause), "{line}: {message}");
}
