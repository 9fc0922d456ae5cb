use cardmix_perm::{Deck, Kind};

/// What the user has said about the file.
#[derive(Debug, Clone, Default)]
pub(crate) struct Options {
    pub(crate) start: Option<Deck>,
    pub(crate) kinds: Vec<Kind>,
    pub(crate) is_unordered: bool,
    pub(crate) is_chained: bool,
    pub(crate) header_rows: Option<usize>,
    pub(crate) seed: u64,
}

impl Options {
    /// The start's labels run together. No character of these is punctuation in the file.
    pub(crate) fn label_text(&self) -> String {
        let labels =
            |deck: &Deck| (0..deck.kind_count()).filter_map(|kind| deck.label(kind)).collect();
        self.start.as_ref().map_or_else(String::new, labels)
    }

    /// Whether the first record is no shuffle, but the order that the chain begins with.
    pub(crate) fn starts_from_first_record(&self) -> bool {
        self.is_chained && self.start.is_none()
    }
}
