//! The two steps that do a routine to parts of the deck. Their mathematics is in [`Nested`].

use super::parts::*;
use crate::Routine;
use crate::piles::check_piles;
use crate::routine::{Nested, Split, inner_routine, whole_number};
use cardmix_core::scanner::{Scanner, Syntax};
use cardmix_perm::Facing;
use std::{collections::BTreeMap, ops::Range};

/// A routine that acts on some positions alone: `part(1..30: riffle^3)`. The text counts from 1 and
/// includes both ends. The code takes a range, which counts from 0 and leaves out its end.
///
/// # Examples
/// ```
/// use cardmix_shuffles::{Part, Reverse, Shuffle};
/// use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
///
/// let part = Part::new(1..4, Reverse::new())?;
/// assert_eq!(part.to_string(), "part(2..4: reverse)");
///
/// let mut cards = [1, 2, 3, 4, 5];
/// part.shuffle(&mut cards, &mut Xoshiro256PlusPlus::seed_from_u64(1));
/// assert_eq!(cards, [1, 4, 3, 2, 5]);
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Part {
    pub(crate) nested: Nested,
}

/// The deck is split into equal piles, of which the upper ones take the remainder. A routine is done
/// to each independently, and they are stacked as before: `parts(2: riffle^3)`.
///
/// # Examples
/// ```
/// use cardmix_shuffles::{FisherYates, Model, Parts};
///
/// let halves = Parts::new(2, FisherYates::new())?;
/// assert!(halves.ranges(5).eq([0..3, 3..5]));
/// assert_eq!(halves.law(5)?.len(), 12);
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Parts {
    pub(crate) nested: Nested,
}

impl Part {
    /// The step that does `routine` to the cards at `positions`.
    ///
    /// # Errors
    /// If `positions` is empty, or brackets would nest more than
    /// [`MAX_NESTING`](cardmix_perm::limits::MAX_NESTING) deep.
    pub fn new(positions: Range<usize>, routine: impl Into<Routine>) -> Result<Self, Error> {
        if positions.is_empty() {
            return Err(Error::invalid(format!("a part needs a card, but {positions:?} is empty")));
        }
        Ok(Self { nested: Nested::new(Split::One(positions), routine.into())? })
    }

    /// The positions that it acts on, counted from 0.
    pub fn positions(&self) -> Range<usize> {
        self.nested.split().range(usize::MAX, 0)
    }

    /// What is done to them.
    pub fn routine(&self) -> &Routine {
        self.nested.routine()
    }
}

impl Parts {
    /// The step that does `routine` to each of `piles` piles.
    ///
    /// # Errors
    /// If `piles` is 0, or beyond [`MAX_PILES`](crate::limits::MAX_PILES) or
    /// [`MAX_NESTING`](cardmix_perm::limits::MAX_NESTING).
    pub fn new(piles: usize, routine: impl Into<Routine>) -> Result<Self, Error> {
        check_piles(piles)?;
        Ok(Self { nested: Nested::new(Split::Equal(piles), routine.into())? })
    }

    /// The number of piles.
    pub fn piles(&self) -> usize {
        self.nested.split().count()
    }

    /// The positions of each pile in a deck of `cards` cards, from the top.
    pub fn ranges(&self, cards: usize) -> impl Iterator<Item = Range<usize>> {
        self.nested.split().ranges(cards)
    }

    /// What is done to each pile.
    pub fn routine(&self) -> &Routine {
        self.nested.routine()
    }
}

macro_rules! nested_models {
    ($($model:ident),*) => {$(
        impl Shuffle for $model {
            own_routine!();

            fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
                for range in self.nested.split().ranges(cards.len()) {
                    self.routine().shuffle(&mut cards[range], rng);
                }
            }

            fn shuffle_facing<T, R: Rng + ?Sized>(&self, cards: &mut [(T, Facing)], rng: &mut R) {
                for range in self.nested.split().ranges(cards.len()) {
                    self.routine().shuffle_facing(&mut cards[range], rng);
                }
            }
        }

        impl Mechanics for $model {
            fn least_cards(&self, _: usize) -> usize {
                self.nested.split().least_cards()
            }

            fn check_within(&self, cards: usize) -> Result<(), Error> {
                self.nested.check(cards)
            }

            fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
                self.nested.chance_of(permutation)
            }

            fn law_of(&self, cards: usize) -> Result<BTreeMap<Permutation, BigRational>, Error> {
                Routine::from(self.clone()).law(cards)
            }

            fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
                W::afford(self.nested.matrix_work(cards), 0.0)?;
                self.nested.matrix(cards)
            }

            fn plan(&self, cards: usize) -> Plan {
                Routine::from(self.clone()).plan(cards)
            }

            fn outcome_bits(&self, cards: usize) -> f64 {
                self.nested.outcome_bits(cards)
            }

            fn keeps(&self, cards: usize) -> Keeps {
                Keeps { parity: self.nested.keeps_parity(cards), ..Keeps::default() }
            }
        }
    )*};
}

nested_models!(Part, Parts);

// The work of the steps within is counted where they are opened up.
describe!(Part, _ => Action::InParts { uniform_piles: None }, Cost::new(0.0, 0.0));

impl Describe for Parts {
    fn action(&self) -> Action {
        let is_uniform = self.routine().is_uniform() && !self.routine().turns_cards();
        Action::InParts { uniform_piles: is_uniform.then(|| self.piles()) }
    }

    fn cost(&self) -> Cost {
        Cost::new(0.0, 0.0)
    }
}

impl Notation for Part {
    const NAME: &str = "part";
    const FORMS: &[&str] = &["part(1..30: riffle^3)"];
    const SCAN: Option<Scan<Self>> = Some(scan_part);
}

fn scan_part(scanner: &mut Scanner, depth: usize) -> Result<Part, Syntax> {
    const RANGE: &str = "a range of positions, as in `part(1..30: riffle)`";
    scanner.skip_spaces();
    let start = scanner.clone();
    let first = whole_number(scanner, RANGE)?;
    if scanner.take_while(|c| c == '.') != ".." {
        return Err(start.fault(format!("expected {RANGE}")));
    }
    // Rust writes a range with both ends so.
    scanner.eat('=');
    let last = whole_number(scanner, RANGE)?;
    if first == 0 || first > last {
        return Err(start.fault(format!(
            "`{first}..{last}` is not a part: positions count from 1, the top card, and the lesser comes first"
        )));
    }
    let routine = inner_routine(scanner, depth)?;
    Part::new(first - 1..last, routine).map_err(|error| start.fault(error.to_string()))
}

impl Notation for Parts {
    const NAME: &str = "parts";
    const FORMS: &[&str] = &["parts(2: riffle^3)"];
    const SCAN: Option<Scan<Self>> = Some(scan_parts);
}

fn scan_parts(scanner: &mut Scanner, depth: usize) -> Result<Parts, Syntax> {
    scanner.skip_spaces();
    let start = scanner.clone();
    let piles = whole_number(scanner, "a number of piles, as in `parts(2: riffle)`")?;
    let routine = inner_routine(scanner, depth)?;
    Parts::new(piles, routine).map_err(|error| start.fault(error.to_string()))
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let positions = self.positions();
        write!(f, "part({}..{}: {})", positions.start + 1, positions.end, self.routine())
    }
}

impl fmt::Display for Parts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "parts({}: {})", self.piles(), self.routine())
    }
}
