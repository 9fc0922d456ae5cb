//! A plot that cannot be written costs neither the work nor the result.

use crate::support::*;
use std::fs;

const PLOTTING: [&str; 3] =
    ["mix --deck 4", "deal --deal '(ab)^3'", "chance --from 'a^2 b^2' --event 'run(a)'"];

/// The work of each is refused, but only once it has begun.
const REFUSED: [&str; 3] = [
    "mix --exact --metric entropy",
    "deal --deal '(abcdefghijklm)^8'",
    "chance --from 'a^2 b^2' --event 'run(c)'",
];

#[test]
fn the_path_is_checked_before_the_work() {
    fs::create_dir_all(scratch().join("folder.svg")).unwrap();
    for line in PLOTTING.into_iter().chain(REFUSED) {
        for path in ["missing/folder/plot.svg", "folder.svg"] {
            let output = run(&format!("{line} --plot {path}"), b"");
            let message = String::from_utf8_lossy(&output.stderr);
            assert!(message.contains(&format!("cannot write {path}")), "{line}: {message}");
            assert!(output.status.code() == Some(1) && output.stdout.is_empty(), "{line}");
        }
    }
}

#[test]
fn the_check_changes_no_file_and_leaves_none() {
    fs::write(scratch().join("kept.svg"), "an older plot").unwrap();
    for line in REFUSED {
        assert_refused(&format!("{line} --plot kept.svg"), b"", "error");
        assert_refused(&format!("{line} --plot never-made.svg"), b"", "error");
    }
    assert_eq!(fs::read_to_string(scratch().join("kept.svg")).unwrap(), "an older plot");
    assert!(!scratch().join("never-made.svg").exists());
}

/// A limit on the size of files stands for a disk that fills during the work.
#[cfg(unix)]
#[test]
fn the_result_is_printed_though_the_plot_fails_late() {
    for line in PLOTTING {
        let script = format!("trap '' XFSZ; ulimit -f 0; exec \"$0\" {line} --plot full.svg");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_cardmix")]).current_dir(scratch());
        let output = shell.output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout), text(line));
        assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write full.svg"));
        assert_eq!(output.status.code(), Some(1));
    }
}

#[test]
fn an_audit_draws_a_bar_for_each_test_and_marks_those_that_fail() {
    let path = scratch().join("audit.svg");
    let line = format!("audit - --plot {}", path.display());
    let report = json_with(&line, text("shuffle --times 4 --count 12 --seed 1").as_bytes());
    let svg = std::fs::read_to_string(path).unwrap();
    let drawing = roxmltree::Document::parse(&svg).unwrap();
    let bars = drawing.descendants().filter(|node| node.attribute("opacity") == Some("0.45"));
    let are_red: Vec<bool> = bars.map(|bar| bar.attribute("fill") == Some("#D55E00")).collect();

    let tests = report["tests"].as_array().unwrap();
    let cutoff = 0.01 / tests.len() as f64;
    let fail: Vec<bool> =
        tests.iter().map(|test| test["p_value"].as_f64().unwrap() <= cutoff).collect();
    assert!(fail.contains(&true) && fail.contains(&false));
    assert_eq!(are_red, fail);
    assert!(tests.iter().all(|test| svg.contains(test["name"].as_str().unwrap())));
}
