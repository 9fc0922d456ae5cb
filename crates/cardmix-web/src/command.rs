//! The command line that gives the same answer as the page.

use serde::Serialize;
use std::fmt::Display;

/// The signs that no shell reads as anything but themselves.
const PLAIN_SIGNS: &str = "-_.,=/@%";

/// The signs that a shell still reads between double quotes.
const LIVE_SIGNS: [char; 5] = ['"', '$', '`', '\\', '!'];

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Command {
    /// Quoted for a POSIX shell.
    line: String,
    /// The file that it reads, which holds what the user pasted or chose.
    file: Option<String>,
}

impl Command {
    pub(crate) fn new(name: &str) -> Self {
        Self { line: format!("cardmix {name}"), file: None }
    }

    pub(crate) fn word(&mut self, word: &str) {
        self.line += " ";
        self.line += &quoted(word);
    }

    pub(crate) fn option(&mut self, flag: &str, value: impl Display) {
        self.word(flag);
        self.word(&value.to_string());
    }

    pub(crate) fn reads(&mut self, file: &str) {
        self.file = Some(file.to_owned());
    }
}

/// One word for a shell, as a person would type it. The usual library writes `land^24` as `land'^24'`.
fn quoted(word: &str) -> String {
    let is_plain = |sign: char| sign.is_ascii_alphanumeric() || PLAIN_SIGNS.contains(sign);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.to_owned()
    } else if word.contains(LIVE_SIGNS) {
        format!("'{}'", word.replace('\'', r"'\''"))
    } else {
        format!("\"{word}\"")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::{prelude::*, test_runner::RngSeed};

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn a_shell_reads_each_word_back(word in "[a1 ^'\"$`!;#*é\n\\\\-]{0,8}") {
            prop_assert_eq!(shlex::split(&quoted(&word)), Some(vec![word]));
        }
    }

    #[test]
    fn nothing_is_left_for_a_shell_to_run() {
        assert_eq!(quoted("land^24 spell^36"), r#""land^24 spell^36""#);
        assert_eq!(quoted("it's $(date)"), r"'it'\''s $(date)'");
        assert_eq!(quoted("`date`"), "'`date`'");
    }
}
