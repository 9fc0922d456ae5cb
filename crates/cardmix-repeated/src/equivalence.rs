use crate::enumeration::count_outcomes;
use crate::error::{Error, check_cards};
use cardmix_core::counting::{binomial, power};
use cardmix_perm::Deck;
use num_bigint::BigUint;
use std::collections::BTreeMap;

/// The reorderings that riffles of `1^n 2^n`, or of `(1 2)^n`, make equally often (Conger and
/// Viswanath, sections 3 and 4).
///
/// A move reverses a stretch that has as many cards of each colour, and swaps its colours. From
/// the sorted deck the stretch must be centred. Decks that moves connect are *related*.
///
/// # Examples
/// ```
/// use cardmix_repeated::Equivalence;
///
/// let sorted = Equivalence::new(&"1^3 2^3".parse()?)?;
/// assert!(sorted.are_related(&"(112212)".parse()?, &"(121122)".parse()?)?);
/// assert_eq!(sorted.class_count(), 14u32.into());
/// # Ok::<(), cardmix_repeated::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Equivalence {
    start: Deck,
}

impl Equivalence {
    /// The relation for shuffles of `start`.
    ///
    /// # Errors
    /// Unless it has two colours in equal numbers, sorted or alternating; or beyond
    /// [`MAX_CARDS`](crate::limits::MAX_CARDS).
    pub fn new(start: &Deck) -> Result<Self, Error> {
        check_cards(start.len())?;
        let alternates = start.kinds().windows(2).all(|pair| pair[0] != pair[1]);
        if !matches!(start.counts()[..], [first, second] if first == second)
            || !(alternates || start.is_sorted())
        {
            return Err(Error::invalid(
                "this needs two colours in equal numbers, sorted as `R^26 B^26` or alternating as `(RB)^26`",
            ));
        }
        Ok(Self { start: start.clone() })
    }

    /// The one deck that stands for the class of `deck`, in O(n log n).
    ///
    /// # Errors
    /// Unless `deck` is a reordering of the start.
    pub fn representative(&self, deck: &Deck) -> Result<Deck, Error> {
        Ok(self.start.with_kinds(self.canonical(&self.start.kinds_of(deck)?))?)
    }

    /// Whether moves connect the two decks, in O(n log n).
    ///
    /// # Errors
    /// Unless both are reorderings of the start.
    pub fn are_related(&self, first: &Deck, second: &Deck) -> Result<bool, Error> {
        Ok(self.representative(first)? == self.representative(second)?)
    }

    /// Every class, with all its decks. O(n log n) for each reordering.
    ///
    /// # Errors
    /// Beyond [`MAX_REORDERINGS`](crate::limits::MAX_REORDERINGS): over 20 cards.
    pub fn classes(&self) -> Result<Vec<Vec<Deck>>, Error> {
        count_outcomes(&self.start)?;
        let mut classes = BTreeMap::<_, Vec<Deck>>::new();
        for deck in self.start.reorderings() {
            classes.entry(self.canonical(&self.start.kinds_of(&deck)?)).or_default().push(deck);
        }
        Ok(classes.into_values().collect())
    }

    /// The number of classes for n cards of each colour. From the sorted deck it is the Catalan
    /// number C(2n+2, n+1)/(n+2). From the alternating one it is (n+3)·2ⁿ⁻², the paper's conjecture.
    pub fn class_count(&self) -> BigUint {
        let n = self.start.len() / 2;
        if self.start.is_sorted() {
            binomial(2 * n + 2, n + 1) / (n + 2)
        } else {
            power(2u32, n - 2) * (n + 3)
        }
    }

    pub(crate) fn canonical(&self, kinds: &[usize]) -> Vec<usize> {
        if self.start.is_sorted() {
            leading_from_the_centre(kinds)
        } else {
            first_with_same_crossings(kinds)
        }
    }
}

/// Moves change only the mirrored pairs of one colour. Going outwards, they can make the first
/// colour lead in every stretch between two ties.
fn leading_from_the_centre(kinds: &[usize]) -> Vec<usize> {
    let (mut chosen, mut lead) = (kinds.to_vec(), 0isize);
    for lower in kinds.len() / 2..kinds.len() {
        let upper = kinds.len() - 1 - lower;
        if kinds[upper] == kinds[lower] {
            let next = lead + if kinds[lower] == 0 { 1 } else { -1 };
            let colour = usize::from(next.abs() < lead.abs());
            (chosen[upper], chosen[lower], lead) = (colour, colour, next);
        }
    }
    chosen
}

/// Read the colours as steps up and down. A move runs a closed part of that path backwards, which
/// keeps how often each level is crossed; this is the first path, in order, with those crossings.
fn first_with_same_crossings(kinds: &[usize]) -> Vec<usize> {
    let start = kinds.len() / 2 + 1;
    // The steps still to take, up from and down to each level.
    let (mut ups, mut level) = (vec![0usize; 2 * start + 1], start);
    for &kind in kinds {
        ups[level] += usize::from(kind == 0);
        level = if kind == 0 { level + 1 } else { level - 1 };
    }
    let mut downs = ups.clone();
    let step = |_| {
        let strands_the_rest = level < start && ups[level] == 1 && downs[level - 1] > 0;
        let goes_up = ups[level] > 0 && !strands_the_rest;
        *if goes_up { &mut ups[level] } else { &mut downs[level - 1] } -= 1;
        level = if goes_up { level + 1 } else { level - 1 };
        usize::from(!goes_up)
    };
    kinds.iter().map(step).collect()
}
