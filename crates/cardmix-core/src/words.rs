//! Small pieces of wording that results share.

/// A count with its noun, as in `1 riffle`, `7 riffles` and `6 mashes`.
pub fn plural(count: u64, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if noun.ends_with("sh") => "es",
        _ => "s",
    };
    format!("{count} {noun}{ending}")
}
