mod notation;
mod ranking;
mod statistics;

pub use ranking::Permutations;

use crate::error::{Error, same_size, within};
use crate::limits::MAX_CARDS;

/// A reordering of n cards: it sends the card at position `i` to position `π(i)`.
///
/// The list of the `π(i)` is the *destinations*. The *arrangement* is its inverse: the cards, named
/// by where they started, as they lie from the top afterwards. `Display` and `FromStr` use the
/// destinations, counted from 1, and the stored form is `{"destinations": [..]}`, counted from 0.
/// Methods cost O(n) unless they say otherwise.
///
/// # Examples
/// ```
/// use cardmix_perm::Permutation;
///
/// let top_to_bottom = Permutation::from_destinations([2, 0, 1])?;
/// assert_eq!(top_to_bottom.arrangement(), [1, 2, 0]);
///
/// let mut cards = ['a', 'b', 'c'];
/// top_to_bottom.apply(&mut cards)?;
/// assert_eq!(cards, ['b', 'c', 'a']);
/// assert_eq!(top_to_bottom.to_string(), "[3 1 2]");
/// # Ok::<(), cardmix_perm::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Stored")
)]
pub struct Permutation {
    destinations: Vec<usize>,
}

impl Permutation {
    /// Leaves each of `cards` cards where it is.
    ///
    /// # Errors
    /// If `cards` is above [`MAX_CARDS`].
    ///
    /// # Examples
    /// ```
    /// assert_eq!(cardmix_perm::Permutation::identity(3)?.destinations(), [0, 1, 2]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn identity(cards: usize) -> Result<Self, Error> {
        within("a permutation", cards, MAX_CARDS)?;
        Ok(Self { destinations: (0..cards).collect() })
    }

    /// Sends the card at position `i` to `destinations[i]`.
    ///
    /// # Errors
    /// Unless each of `0..n` is listed once.
    ///
    /// # Examples
    /// ```
    /// let top_to_bottom = cardmix_perm::Permutation::from_destinations([2, 0, 1])?;
    /// assert_eq!(top_to_bottom.arrangement(), [1, 2, 0]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_destinations(destinations: impl Into<Vec<usize>>) -> Result<Self, Error> {
        let destinations = destinations.into();
        check_positions(destinations.iter().copied(), destinations.len(), 0)
            .map_err(|(_, problem)| Error::invalid(problem))?;
        Ok(Self { destinations })
    }

    /// Brings the card from position `arrangement[i]` to position `i`.
    ///
    /// # Errors
    /// Unless each of `0..n` is listed once.
    ///
    /// # Examples
    /// ```
    /// let bottom_to_top = cardmix_perm::Permutation::from_arrangement([2, 0, 1])?;
    /// assert_eq!(bottom_to_top.destinations(), [1, 2, 0]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_arrangement(arrangement: impl Into<Vec<usize>>) -> Result<Self, Error> {
        Ok(Self::from_destinations(arrangement)?.inverse())
    }

    /// Sends each position in a cycle to the next one, and leaves the other cards in place.
    ///
    /// # Errors
    /// If a position is not below `cards` or stands twice, or `cards` is above [`MAX_CARDS`].
    ///
    /// # Examples
    /// ```
    /// let swap = cardmix_perm::Permutation::from_cycles(4, &[[0, 2]])?;
    /// assert_eq!(swap.destinations(), [2, 1, 0, 3]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_cycles<C: AsRef<[usize]>>(cards: usize, cycles: &[C]) -> Result<Self, Error> {
        let mut result = Self::identity(cards)?;
        let positions = cycles.iter().flat_map(AsRef::as_ref).copied();
        check_positions(positions, cards, 0).map_err(|(_, problem)| Error::invalid(problem))?;
        for cycle in cycles.iter().map(AsRef::as_ref) {
            for (&from, &to) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                result.destinations[from] = to;
            }
        }
        Ok(result)
    }

    /// The number of cards.
    pub fn len(&self) -> usize {
        self.destinations.len()
    }

    /// Whether there are no cards.
    pub fn is_empty(&self) -> bool {
        self.destinations.is_empty()
    }

    /// Whether every card stays where it is.
    pub fn is_identity(&self) -> bool {
        self.fixed_points() == self.len()
    }

    /// Where each card goes, in O(1).
    pub fn destinations(&self) -> &[usize] {
        &self.destinations
    }

    /// Where each card came from, read from the top afterwards.
    pub fn arrangement(&self) -> Vec<usize> {
        let mut arrangement = vec![0; self.len()];
        for (from, &to) in self.destinations.iter().enumerate() {
            arrangement[to] = from;
        }
        arrangement
    }

    /// The permutation that undoes this one.
    #[must_use]
    pub fn inverse(&self) -> Self {
        Self { destinations: self.arrangement() }
    }

    /// First `self`, then `next`.
    ///
    /// # Errors
    /// If the two differ in size.
    ///
    /// # Examples
    /// ```
    /// use cardmix_perm::Permutation;
    ///
    /// let swap_top = Permutation::from_cycles(3, &[[0, 1]])?;
    /// let swap_bottom = Permutation::from_cycles(3, &[[1, 2]])?;
    /// // The top card moves down one place, and then another.
    /// assert_eq!(swap_top.then(&swap_bottom)?.destinations()[0], 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn then(&self, next: &Self) -> Result<Self, Error> {
        same_size(self.len(), next.len())?;
        Ok(Self {
            destinations: self.destinations.iter().map(|&to| next.destinations[to]).collect(),
        })
    }

    /// This permutation done `times` times, in O(n) for any count.
    #[must_use]
    pub fn times(&self, times: u64) -> Self {
        let mut destinations = self.destinations.clone();
        self.for_each_cycle(|cycle| {
            let shift = (times % cycle.len() as u64) as usize;
            for (i, &from) in cycle.iter().enumerate() {
                destinations[from] = cycle[(i + shift) % cycle.len()];
            }
        });
        Self { destinations }
    }

    /// Moves the items of `cards` to their destinations.
    ///
    /// # Errors
    /// If `cards` is of another size.
    ///
    /// # Examples
    /// ```
    /// let mut cards = ['A', 'K', 'Q'];
    /// cardmix_perm::Permutation::from_destinations([2, 0, 1])?.apply(&mut cards)?;
    /// assert_eq!(cards, ['K', 'Q', 'A']);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn apply<T>(&self, cards: &mut [T]) -> Result<(), Error> {
        same_size(self.len(), cards.len())?;
        self.for_each_cycle(|cycle| {
            for &to in &cycle[1..] {
                cards.swap(cycle[0], to);
            }
        });
        Ok(())
    }

    /// Visits the cycles by their least position, which comes first in each.
    fn for_each_cycle(&self, mut visit: impl FnMut(&[usize])) {
        let mut seen = vec![false; self.len()];
        let mut cycle = Vec::new();
        for start in 0..self.len() {
            let mut position = start;
            while !std::mem::replace(&mut seen[position], true) {
                cycle.push(position);
                position = self.destinations[position];
            }
            if !cycle.is_empty() {
                visit(&cycle);
                cycle.clear();
            }
        }
    }
}

/// Finds the first position that is out of range or repeated: its index, and the fault.
fn check_positions(
    positions: impl Iterator<Item = usize>,
    cards: usize,
    first: usize,
) -> Result<(), (usize, String)> {
    let mut seen = vec![false; cards];
    for (index, position) in positions.enumerate() {
        match position.checked_sub(first).and_then(|offset| seen.get_mut(offset)) {
            None => {
                return Err((
                    index,
                    format!("{position} is not one of {cards} positions counted from {first}"),
                ));
            }
            Some(true) => {
                return Err((
                    index,
                    format!("{position} stands twice; each position may stand once"),
                ));
            }
            Some(slot) => *slot = true,
        }
    }
    Ok(())
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    destinations: Vec<usize>,
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for Permutation {
    type Error = Error;

    fn try_from(stored: Stored) -> Result<Self, Error> {
        Self::from_destinations(stored.destinations)
    }
}
