use crate::Permutation;
use crate::error::{Error, same_size};
use std::fmt;

/// Which way round a card lies: face down or up, or upright or reversed for tarot.
///
/// # Examples
/// ```
/// use cardmix_perm::Facing;
///
/// assert_eq!(Facing::Down.turned(), Facing::Up);
/// assert_eq!(Facing::Up.then(Facing::Up), Facing::Down);
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
pub enum Facing {
    /// As the card started.
    #[default]
    Down,
    /// Turned over.
    Up,
}

impl Facing {
    /// The other way round.
    #[must_use]
    pub fn turned(self) -> Self {
        self.then(Self::Up)
    }

    /// The result of both turns: two cancel.
    #[must_use]
    pub fn then(self, next: Self) -> Self {
        if self == next { Self::Down } else { Self::Up }
    }
}

impl fmt::Display for Facing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Down => "down",
            Self::Up => "up",
        })
    }
}

/// A permutation that may also turn cards over: one of the 2ⁿ·n! elements of the group Bₙ.
///
/// It prints as its destinations counted from 1, negative for a card that is turned. Methods cost
/// O(n).
///
/// # Examples
/// ```
/// use cardmix_perm::{Facing::{Down, Up}, Permutation, SignedPermutation};
///
/// let bury_face_up = SignedPermutation::new(Permutation::from_destinations([1, 0])?, [Up, Down])?;
/// assert_eq!(bury_face_up.to_string(), "[-2 1]");
///
/// let mut cards = [('a', Down), ('b', Down)];
/// bury_face_up.apply(&mut cards)?;
/// assert_eq!(cards, [('b', Down), ('a', Up)]);
/// # Ok::<(), cardmix_perm::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Stored")
)]
pub struct SignedPermutation {
    permutation: Permutation,
    facings: Vec<Facing>,
}

impl SignedPermutation {
    /// Moves the cards by `permutation`, and turns the one from position `i` if `facings[i]` is `Up`.
    ///
    /// # Errors
    /// If the two differ in size.
    pub fn new(permutation: Permutation, facings: impl Into<Vec<Facing>>) -> Result<Self, Error> {
        let facings = facings.into();
        same_size(permutation.len(), facings.len())?;
        Ok(Self { permutation, facings })
    }

    /// The number of cards.
    pub fn len(&self) -> usize {
        self.facings.len()
    }

    /// Whether there are no cards.
    pub fn is_empty(&self) -> bool {
        self.facings.is_empty()
    }

    /// Where the cards go.
    pub fn permutation(&self) -> &Permutation {
        &self.permutation
    }

    /// How each card ends, by the position where it starts face down.
    pub fn facings(&self) -> &[Facing] {
        &self.facings
    }

    /// The signed permutation that undoes this one.
    #[must_use]
    pub fn inverse(&self) -> Self {
        let permutation = self.permutation.inverse();
        let facings = permutation.destinations().iter().map(|&from| self.facings[from]).collect();
        Self { permutation, facings }
    }

    /// First `self`, then `next`.
    ///
    /// # Errors
    /// If the two differ in size.
    pub fn then(&self, next: &Self) -> Result<Self, Error> {
        let permutation = self.permutation.then(&next.permutation)?;
        let moves = self.facings.iter().zip(self.permutation.destinations());
        let facings = moves.map(|(facing, &to)| facing.then(next.facings[to])).collect();
        Ok(Self { permutation, facings })
    }

    /// Turns and moves the items of `cards`.
    ///
    /// # Errors
    /// If `cards` is of another size.
    pub fn apply<T>(&self, cards: &mut [(T, Facing)]) -> Result<(), Error> {
        same_size(self.len(), cards.len())?;
        for ((_, facing), &turn) in cards.iter_mut().zip(&self.facings) {
            *facing = facing.then(turn);
        }
        self.permutation.apply(cards)
    }
}

/// Turns no card.
impl From<Permutation> for SignedPermutation {
    fn from(permutation: Permutation) -> Self {
        Self { facings: vec![Facing::Down; permutation.len()], permutation }
    }
}

impl fmt::Display for SignedPermutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries = self.permutation.destinations().iter().zip(&self.facings);
        let entries: Vec<String> = entries
            .map(|(to, &facing)| {
                format!("{}{}", if facing == Facing::Up { "-" } else { "" }, to + 1)
            })
            .collect();
        f.pad(&format!("[{}]", entries.join(" ")))
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    permutation: Permutation,
    facings: Vec<Facing>,
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for SignedPermutation {
    type Error = Error;

    fn try_from(stored: Stored) -> Result<Self, Error> {
        Self::new(stored.permutation, stored.facings)
    }
}
