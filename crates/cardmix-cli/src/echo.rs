//! Keeps an error short, however long the argument that it repeats.
//!
//! Messages come from clap, the libraries and the system, so they are clipped in one place, as they
//! are printed.

/// The characters that are kept at each end of an argument.
const ARGUMENT_END: usize = 40;

/// The characters that are kept at each end of a whole message, which may repeat only a part of an
/// argument, or a rewriting of it. The cause is at one end or the other.
const MESSAGE_END: usize = 500;

/// `message`, with the middle left out of each long argument of this program.
pub(crate) fn clipped(mut message: String) -> String {
    for argument in std::env::args_os() {
        let argument = argument.to_string_lossy();
        let value = match argument.split_once('=') {
            Some((flag, value)) if flag.starts_with("--") => value,
            _ => &argument,
        };
        if let Some(short) = ends(value, ARGUMENT_END) {
            message = message.replace(value, &short);
        }
    }
    ends(&message, MESSAGE_END).unwrap_or(message)
}

/// So many characters from each end of `text`, if there are more between them.
fn ends(text: &str, kept: usize) -> Option<String> {
    let (head, _) = text.char_indices().nth(kept)?;
    let (tail, _) = text.char_indices().nth_back(kept - 1)?;
    (head < tail).then(|| format!("{}…{}", &text[..head], &text[tail..]))
}
