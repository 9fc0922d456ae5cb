//! What an answer is about, kept so that the answer can be put into words without its question.

use cardmix_core::scanner::excerpt;
use cardmix_core::words::plural;
use cardmix_estimate::View;
use cardmix_shuffles::Routine;

#[derive(Debug, Clone)]
pub(crate) struct Subject {
    pub(crate) shuffle: String,
    pub(crate) deck: Option<String>,
    pub(crate) deal: Option<String>,
    /// What one pass of the shuffle is called.
    pub(crate) noun: String,
    /// Whether the deck has alike cards, and starts with those of each kind together.
    pub(crate) is_sorted: bool,
}

impl Subject {
    /// A user's own shuffle has no `routine`.
    pub(crate) fn new(view: &View, routine: Option<&Routine>) -> Self {
        let shuffle = routine.map_or_else(|| "custom".to_owned(), Routine::to_string);
        let is_one_step = routine.is_none_or(|routine| routine.step_count() == 1);
        let noun = match shuffle.as_str() {
            "riffle" | "mash" | "human-riffle" => shuffle.clone(),
            name if is_one_step && !name.contains('(') => format!("{name} shuffle"),
            _ => "repeat".to_owned(),
        };
        let deck = view.deck().map(ToString::to_string);
        let is_sorted = view.deck().is_some_and(|deck| deck.is_sorted());
        Self { shuffle, deck, deal: view.deal().map(ToString::to_string), noun, is_sorted }
    }

    /// The cards and the deal, as a title begins.
    pub(crate) fn cards_in_words(&self, cards: usize) -> String {
        let cards = match &self.deck {
            Some(deck) => format!("Deck {} ({})", excerpt(deck), plural(cards as u64, "card")),
            None => plural(cards as u64, "distinct card"),
        };
        let deal =
            self.deal.as_ref().map(|deal| format!(", deal {}", excerpt(deal))).unwrap_or_default();
        format!("{cards}{deal}")
    }

    /// So many passes, such as `7 riffles`.
    pub(crate) fn counted(&self, times: u64) -> String {
        plural(times, &self.noun)
    }
}

/// Two answers are equal if they found the same, whatever their shuffles are called.
impl PartialEq for Subject {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
