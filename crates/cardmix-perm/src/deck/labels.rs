use crate::limits::MAX_LABEL_LENGTH;
use cardmix_core::scanner::{Scanner, excerpt};
use std::{borrow::Cow, collections::HashMap, sync::Arc};
use unicode_normalization::UnicodeNormalization;

/// The label of each kind. `1, 2, 3, …` is always `Numbered`, so that equal decks compare equal.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Labels {
    Numbered(usize),
    Named(Vec<Arc<str>>),
}

impl Labels {
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Numbered(count) => *count,
            Self::Named(names) => names.len(),
        }
    }

    pub(super) fn get(&self, kind: usize) -> Cow<'_, str> {
        match self {
            Self::Numbered(_) => (kind + 1).to_string().into(),
            Self::Named(names) => (*names[kind]).into(),
        }
    }

    /// The labels of `kinds`, in that order.
    pub(super) fn select(&self, kinds: &[usize]) -> Self {
        if kinds.iter().zip(1usize..).all(|(&kind, number)| self.get(kind) == number.to_string()) {
            return Self::Numbered(kinds.len());
        }
        let shared = |&kind: &usize| match self {
            Self::Numbered(_) => self.get(kind).into(),
            Self::Named(names) => Arc::clone(&names[kind]),
        };
        Self::Named(kinds.iter().map(shared).collect())
    }
}

/// Gives each new label the next kind.
#[derive(Default)]
pub(super) struct Labeller {
    kinds: HashMap<Arc<str>, usize>,
    names: Vec<Arc<str>>,
}

impl Labeller {
    pub(super) fn kind(&mut self, label: &str) -> Result<usize, String> {
        let label: Cow<str> = if label.is_ascii() { label.into() } else { label.nfc().collect() };
        if let Some(&kind) = self.kinds.get(&*label) {
            return Ok(kind);
        }
        if !(1..=MAX_LABEL_LENGTH).contains(&label.chars().count())
            || label.contains(char::is_control)
            || label.starts_with(Scanner::is_space)
            || label.ends_with(Scanner::is_space)
        {
            return Err(format!(
                "`{}` cannot be a label: write 1 to {MAX_LABEL_LENGTH} characters, with no control character, and no space at either end",
                excerpt(&label)
            ));
        }
        let name: Arc<str> = label.into();
        self.kinds.insert(Arc::clone(&name), self.names.len());
        self.names.push(name);
        Ok(self.names.len() - 1)
    }

    pub(super) fn finish(self) -> Labels {
        Labels::Named(self.names)
    }
}
