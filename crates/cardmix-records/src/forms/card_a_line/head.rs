//! Tells cards from headings in the first lines, and finds the deck.
//!
//! A card comes once in every deck, in changing places. A heading comes once in the file, or else
//! always between two decks.

use crate::Error;
use crate::cards::Cards;
use crate::error::excerpt;
use crate::labels::{Naming, fingerprint_of_all, narrowed};
use crate::layout::check_repeats;
use crate::options::Options;
use crate::text::Gap;
use itertools::Itertools;
use std::cmp::Reverse;
use std::collections::HashSet;

/// Words that begin a heading, when no letter follows them.
const HEADING_WORDS: [&str; 12] = [
    "card", "cards", "deal", "deck", "game", "hand", "order", "playlist", "riffle", "round",
    "shuffle", "trial",
];

/// A line that opens this many decks may be their heading. A riffle keeps a card there once in 8.
const DECKS_TO_SUSPECT_A_HEADING: usize = 4;

/// A line with something on it.
pub(super) struct Entry {
    pub(super) line: u64,
    pub(super) gap: Gap,
    pub(super) text: String,
    pub(super) has_columns: bool,
}

pub(super) struct Head {
    pub(super) cards: Cards,
    /// Whether a blank line ends a deck, as it does unless the file is double-spaced.
    pub(super) blanks_end_decks: bool,
}

struct Survey<'a> {
    entries: &'a [Entry],
    naming: Naming,
    /// What each entry shares with its other spellings.
    keys: Vec<String>,
}

impl Head {
    /// `None` if the lines are not one card each.
    pub(super) fn find(entries: &[Entry], options: &Options) -> Result<Option<Self>, Error> {
        let are_most = |holds: &dyn Fn(&Entry) -> bool| {
            2 * entries.iter().filter(|entry| holds(entry)).count() > entries.len()
        };
        if !are_most(&|entry| !entry.has_columns) && !has_two_lists(entries) {
            return Ok(None);
        }
        let naming = Naming::of_most(entries.iter().map(|entry| narrowed(&entry.text)));
        let blanks_end_decks = !are_most(&|entry| entry.gap == Gap::Blank) || entries.len() < 3;

        // 1. A start whose cards all appear settles everything.
        if options.start.is_some() {
            let cards = Cards::of_start(&[], naming, options)?;
            let found = entries.iter().filter_map(|entry| cards.find(&entry.text)).unique().count();
            if found == cards.deck().kind_count() {
                return Ok(Some(Self { cards, blanks_end_decks }));
            }
        }

        // 2. Split the cards into decks, and take the one that most agree with.
        let keys = entries.iter().map(|entry| naming.folded_label(&entry.text)).collect();
        let survey = Survey { entries, naming, keys };
        let is_heading = survey.headings()?;
        let mut decks = survey.decks(&is_heading, blanks_end_decks.then_some(Gap::Blank));
        if decks.len() == 1 && blanks_end_decks && survey.has_several_decks() {
            decks = survey.decks(&is_heading, Some(Gap::Comment));
        }
        let fingerprint = |deck: &Vec<usize>| {
            fingerprint_of_all(&deck.iter().map(|&entry| survey.keys[entry].clone()).collect_vec())
        };
        let fingerprints = decks.iter().map(fingerprint).collect_vec();
        let agreeing = fingerprints.iter().counts();
        let merit =
            |&deck: &usize| (agreeing[&fingerprints[deck]], decks[deck].len(), Reverse(deck));
        let Some(best) = (0..decks.len()).max_by_key(merit) else { return Ok(None) };
        let is_agreed = agreeing[&fingerprints[best]] > 1;

        // 3. Lines of several words are cards only if whole decks of them agree. Otherwise they are
        //    rows of cards, with a fault that the rows' own error names.
        if !is_agreed && are_most(&|entry| entry.text.contains(char::is_whitespace))
            || decks[best].len() < 2
        {
            return Ok(None);
        }
        let labels = survey.labels(&decks[best], &decks);
        if options.start.is_none() && !is_agreed {
            survey.check_lone_deck(&labels, decks[best][0], decks.len(), options)?;
        }
        Ok(Some(Self { cards: Cards::of_start(&labels, naming, options)?, blanks_end_decks }))
    }
}

/// Whether blank lines set apart two lists of the same different lines. Then a comma is part of a
/// title, and the lines are no rows of a table.
fn has_two_lists(entries: &[Entry]) -> bool {
    let lists = entries.chunk_by(|_, next| next.gap != Gap::Blank).map(|list| {
        let titles = list.iter().map(|entry| &entry.text);
        titles.filter(|title| !is_marked_heading(&title.to_lowercase())).sorted().collect_vec()
    });
    lists
        .tuple_windows()
        .any(|(first, second)| first.len() > 1 && first == second && first.iter().all_unique())
}

/// A rule such as `---`, or a line such as `Deck 3`, `:Shuffle` or `Monday:`.
fn is_marked_heading(key: &str) -> bool {
    let after_word = |word: &&str| {
        key.strip_prefix(*word).is_some_and(|rest| !rest.contains(char::is_alphabetic))
    };
    is_rule(key)
        || key.starts_with([':', '[', '>'])
        || key.ends_with(':')
        || HEADING_WORDS.iter().any(after_word)
}

fn is_rule(key: &str) -> bool {
    key.len() > 1 && key.bytes().all(|byte| byte.is_ascii_punctuation())
}

impl Survey<'_> {
    /// Whether most lines come more than once.
    fn has_several_decks(&self) -> bool {
        4 * self.keys.iter().unique().count() <= 3 * self.keys.len()
    }

    /// Whether each entry is a heading.
    fn headings(&self) -> Result<Vec<bool>, Error> {
        let is_unlike_a_card = |entry: &Entry| self.naming.rules_out(&entry.text);
        if !self.has_several_decks() {
            // One deck has only a title.
            let is_title = |(entry, key): &(&Entry, &String)| {
                is_unlike_a_card(entry) || is_marked_heading(key)
            };
            let mut titles = self.entries.iter().zip(&self.keys).take_while(is_title).count();
            if 2 * titles > self.entries.len() {
                // These are cards with such names as `card 7`.
                titles = 0;
            }
            return Ok((0..self.entries.len()).map(|entry| entry < titles).collect());
        }

        let uses = self.keys.iter().counts();
        let mut is_heading =
            self.keys.iter().map(|key| uses[key] == 1 || is_rule(key)).collect_vec();
        if self.naming == Naming::Other {
            self.mark_constant_opening(&mut is_heading)?;
            return Ok(is_heading);
        }

        // Among numbers or playing cards, a word is a card only if it comes in changing places. The
        // cards before a heading are a multiple of the deck, so two headings are never nearer than that.
        let mut cards_before = 0;
        let mut places = Vec::new();
        for (index, entry) in self.entries.iter().enumerate() {
            if is_unlike_a_card(entry) {
                places.push((&self.keys[index], cards_before));
            } else {
                is_heading[index] = false;
                cards_before += 1;
            }
        }
        let places = places.into_iter().into_group_map();
        let recurring_cards =
            uses.iter().filter(|&(key, &uses)| uses > 1 && !places.contains_key(key)).count();
        let heads_decks = |(key, places): &(&String, Vec<usize>)| {
            is_marked_heading(key) || is_between_decks(places, recurring_cards)
        };
        let headings: HashSet<_> =
            places.into_iter().filter(heads_decks).map(|(key, _)| key).collect();
        for (key, is_heading) in self.keys.iter().zip(&mut is_heading) {
            *is_heading |= headings.contains(key);
        }
        Ok(is_heading)
    }

    /// Among labels of any kind, a line that opens every deck is a heading or a card that stays on top.
    fn mark_constant_opening(&self, is_heading: &mut [bool]) -> Result<(), Error> {
        let others = (0..self.keys.len()).filter(|&entry| !is_heading[entry]).collect_vec();
        let Some(&first) = others.first() else { return Ok(()) };
        let places =
            others.iter().positions(|&entry| self.keys[entry] == self.keys[first]).collect_vec();
        if !is_between_decks(
            &places,
            others.iter().map(|&entry| &self.keys[entry]).unique().count(),
        ) {
            return Ok(());
        }
        let marked = others.iter().filter(|&&entry| is_marked_heading(&self.keys[entry])).count();
        if is_marked_heading(&self.keys[first]) && marked == places.len() {
            places.iter().for_each(|&place| is_heading[others[place]] = true);
        } else if places.len() >= DECKS_TO_SUSPECT_A_HEADING {
            let entry = &self.entries[first];
            let problem = format!(
                "`{}` opens every deck, so it may be a heading or a card; name the cards with --start",
                excerpt(&entry.text)
            );
            return Err(Error::at(entry.line, problem));
        }
        Ok(())
    }

    /// The entries of each deck. A heading ends one, and so does a gap of `least_gap` or more.
    fn decks(&self, is_heading: &[bool], least_gap: Option<Gap>) -> Vec<Vec<usize>> {
        let mut decks = vec![Vec::new()];
        for (index, entry) in self.entries.iter().enumerate() {
            if is_heading[index] || least_gap.is_some_and(|gap| entry.gap >= gap) {
                decks.push(Vec::new());
            }
            if let Some(deck) = decks.last_mut().filter(|_| !is_heading[index]) {
                deck.push(index);
            }
        }
        decks.retain(|deck| !deck.is_empty());
        decks
    }

    /// The labels of one deck. Spellings that differ in case stay apart only if another deck has just
    /// the same ones, or there is no other.
    fn labels(&self, deck: &[usize], decks: &[Vec<usize>]) -> Vec<String> {
        let label = |&entry: &usize| self.naming.label(&narrowed(&self.entries[entry].text));
        let exact = |deck: &[usize]| deck.iter().map(label).collect_vec();
        let wanted = fingerprint_of_all(&exact(deck));
        let alike =
            decks.iter().filter(|other| fingerprint_of_all(&exact(other)) == wanted).count();
        if 2 * alike > decks.len() {
            return exact(deck);
        }
        let spellings = deck.iter().into_grouping_map_by(|&&entry| &self.keys[entry]).min();
        deck.iter().map(|&entry| label(spellings[&self.keys[entry]])).collect()
    }

    /// A deck that no other confirms.
    fn check_lone_deck(
        &self,
        labels: &[String],
        first: usize,
        decks: usize,
        options: &Options,
    ) -> Result<(), Error> {
        let line = self.entries[first].line;
        if decks == 1 && self.has_several_decks() {
            return Err(Error::new(
                "with one card a line, set each whole deck apart by a blank line or a heading, or name its cards with --start; for only the top card of each deck, add --partial too",
            ));
        }
        check_repeats(labels, self.naming, line)?;
        if decks == 1 && first == 0 && self.naming == Naming::Other && options.header_rows.is_none()
        {
            return Err(Error::at(
                line,
                "this may be a header or a card; say which with --header-rows, or name a column with --column",
            ));
        }
        Ok(())
    }
}

/// Whether these places are all multiples of one deck, which has at least `fewest_cards`.
fn is_between_decks(places: &[usize], fewest_cards: usize) -> bool {
    let Some(&size) = places.iter().find(|&&place| place > 0) else { return true };
    let nearest = places.windows(2).map(|pair| pair[1] - pair[0]).fold(size, usize::min);
    nearest >= fewest_cards.max(1) && places.iter().all(|place| place % nearest == 0)
}
