//! The flags, JSON fields and CSV columns of every release are still there.
//!
//! A file in `records/` holds what a released program printed, as blocks of a command and its
//! promises. `flags` are those of its help, `json` is the shape of its output, and `csv` its header.

#[path = "../../../cardmix/tests/it/shape.rs"]
mod shape;

use assert_cmd::Command;
use itertools::Itertools;
use shape::Shape;
use std::{env, fs, io::Write, path::Path};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released");
const TODAY: &str = env!("CARGO_BIN_EXE_cardmix");

/// Values that a release gave wrongly, each with its command. The fields stay, and may be null.
const CORRECTED: [(&str, &str); 3] = [
    // Records that are not riffles have no number of riffles.
    (
        "shuffle --deck 20 --shuffle 'overhand(p=1/4)' --count 30 --seed 1 | audit -",
        "riffles.high:float riffles.low:float riffles.value:float",
    ),
    // A change that no trial showed does not have the chance 0.
    (
        "chance --from '(a b)^8' --to '(b a)^8' --shuffle 'overhand thorp' --times 3 --trials 2000 --seed 5",
        "value:float",
    ),
    (
        "chance --from 'a^7 b^6' --to 'a^7 b^6' --shuffle 'overhand thorp' --trials 2000",
        "value:float",
    ),
];

fn corrected(line: &str, released: &str) -> String {
    let fields = CORRECTED.iter().filter(|(command, _)| *command == line);
    fields.fold(released.to_owned(), |shape, (_, wrong)| {
        shape.replace(wrong, &wrong.replace(":float", ":null"))
    })
}

/// What `program` prints, or its error. A line may pipe one command into another.
fn printed(program: &str, line: &str) -> Result<String, String> {
    let mut text = Vec::new();
    for arguments in line.split(" | ") {
        let mut command = Command::new(program);
        command.args(shlex::split(arguments).unwrap()).current_dir(FOLDER);
        let output = command.write_stdin(text).output().unwrap();
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into_owned());
        }
        text = output.stdout;
    }
    Ok(String::from_utf8(text).unwrap())
}

/// The flags of a command's help. One that takes a value ends in `=`, and a choice stands alone.
fn flags(program: &str, command: &str) -> Result<Vec<String>, String> {
    let mut found = Vec::new();
    for line in printed(program, &format!("{command} -h"))?.lines() {
        let usage = line.trim_start().split("  ").next().unwrap_or_default();
        if usage.starts_with('-') {
            let takes = if usage.contains('<') { "=" } else { "" };
            let names = usage.split([' ', ',']).filter(|word| word.starts_with('-'));
            found.extend(names.map(|name| format!("{name}{takes}")));
        }
        if let Some((_, choices)) = line.split_once("[possible values: ") {
            found.extend(choices.trim_end_matches(']').split(", ").map(str::to_owned));
        }
    }
    Ok(found)
}

fn shape(program: &str, line: &str) -> Result<Shape, String> {
    let json = printed(program, &format!("{line} --format json"))?;
    Ok(Shape::of(&serde_json::from_str(&json).unwrap()))
}

/// The first row. That of `shuffle` is a deck, so its seeded cards are kept.
fn columns(program: &str, line: &str) -> Result<Vec<String>, String> {
    let csv = printed(program, &format!("{line} --format csv"))?;
    Ok(csv.lines().next().unwrap_or_default().split(',').map(str::to_owned).collect())
}

/// A program may find a column by its place, so the released ones must keep their order too.
fn lost_columns(found: &[String], released: &str) -> Vec<String> {
    let mut losses = missing(found, released);
    let kept = found.iter().filter(|name| released.split(' ').contains(&name.as_str())).join(" ");
    if losses.is_empty() && kept != released {
        losses.push(format!("the order is now `{kept}`"));
    }
    losses
}

fn missing(found: &[String], released: &str) -> Vec<String> {
    let gone = released.split(' ').filter(|word| !found.iter().any(|kept| kept == word));
    gone.map(|word| format!("`{word}` is gone")).collect()
}

/// The promises of a record that today's program breaks.
fn broken(record: &str) -> Vec<String> {
    let mut faults = Vec::new();
    for block in record.split_terminator("\n\n") {
        let (line, promises) = block.split_once('\n').expect(block);
        for promise in promises.lines() {
            let (kind, released) = promise.trim_start().split_once(' ').expect(promise);
            let losses = match kind {
                "flags" => flags(TODAY, line).map(|found| missing(&found, released)),
                "json" => shape(TODAY, line).map(|found| found.losses(&corrected(line, released))),
                "csv" => columns(TODAY, line).map(|found| lost_columns(&found, released)),
                _ => panic!("no such promise: {promise}"),
            };
            let losses = losses.unwrap_or_else(|error| vec![error]);
            if !losses.is_empty() {
                faults.push(format!("{line}\n  {kind}: {}", losses.join(", ")));
            }
        }
    }
    faults
}

#[test]
fn release_3cbe48d_is_kept() {
    let faults = broken(include_str!("records/3cbe48d.txt"));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn release_85c5ee5_is_kept() {
    let faults = broken(include_str!("records/85c5ee5.txt"));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_false_promise_is_seen() {
    for record in [
        "kappa\n  flags --missing=",
        "mix\n  flags --exact=",
        "kappa --deck 3\n  json missing:float",
        "kappa --deck 3\n  json value:string",
        "kappa --deck 3\n  csv kind missing",
        "kappa --deck 3\n  csv value kind",
        "kappa --missing\n  csv kind",
    ] {
        assert_eq!(broken(record).len(), 1, "{record}");
    }
}

/// Records the program that `PROGRAM` names, or else this checkout's, as the release `RELEASE`.
#[test]
#[ignore = "writes the record of a new release, as docs/architecture.md describes"]
fn record_program() {
    let release = env::var("RELEASE").expect("RELEASE names the release");
    let program = env::var("PROGRAM").unwrap_or_else(|_| TODAY.to_owned());
    let lines = || include_str!("commands.txt").lines().filter(|line| !line.starts_with('#'));
    let mut record = String::new();
    for command in lines().filter_map(|line| line.split(' ').next()).unique() {
        record +=
            &format!("{command}\n  flags {}\n\n", flags(&program, command).unwrap().join(" "));
    }
    for line in lines() {
        match shape(&program, line) {
            Ok(shape) => {
                let header = columns(&program, line).unwrap().join(" ");
                record += &format!("{line}\n  json {}\n  csv {header}\n\n", shape.written());
            }
            Err(error) => eprintln!("left out: {line}\n{error}"),
        }
    }
    let path = Path::new(FOLDER).join(format!("records/{release}.txt"));
    fs::File::create_new(path).unwrap().write_all(record.as_bytes()).unwrap();
}
