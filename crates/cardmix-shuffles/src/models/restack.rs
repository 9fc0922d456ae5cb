use super::parts::*;
use crate::kernel::restack_piles;
use crate::piles::{check_piles, pile};
use crate::routine::whole_number;
use cardmix_core::scanner::{Scanner, Syntax};
use std::ops::Range;

/// The deck is split into equal piles, of which the upper ones take the remainder, and they are
/// stacked in a given order from the top: `restack(1 3 2 4)`. The text counts the piles from 1, and
/// the code from 0.
///
/// # Examples
/// ```
/// use cardmix_perm::Permutation;
/// use cardmix_shuffles::{Model, Restack};
///
/// let restack = Restack::new([2, 0, 1])?;
/// assert_eq!(restack.to_string(), "restack(3 1 2)");
/// assert_eq!(restack.chance(&Permutation::parse_arrangement("6 7 1 2 3 4 5")?)?.to_string(), "1");
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Restack {
    /// Its destinations are the piles, listed from the top of the new stack.
    order: Permutation,
}

impl Restack {
    /// The step that lays the piles of `order` from the top down.
    ///
    /// # Errors
    /// Unless `order` lists each of 1 to [`MAX_PILES`](crate::limits::MAX_PILES) piles once,
    /// counted from 0.
    pub fn new(order: impl Into<Vec<usize>>) -> Result<Self, Error> {
        let order = order.into();
        check_piles(order.len())?;
        Ok(Self { order: Permutation::from_destinations(order)? })
    }

    /// The piles from the top of the new stack, counted from 0.
    pub fn order(&self) -> &[usize] {
        self.order.destinations()
    }

    /// The positions that each pile of [`order`](Self::order) had in a deck of `cards` cards.
    pub fn ranges(&self, cards: usize) -> impl Iterator<Item = Range<usize>> {
        self.order().iter().map(move |&index| pile(cards, self.order.len(), index))
    }

    fn permutation(&self, cards: usize) -> Permutation {
        moved(cards, |deck| restack_piles(deck, &self.order))
    }
}

impl Shuffle for Restack {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], _: &mut R) {
        restack_piles(cards, &self.order);
    }
}

describe!(Restack, _ => Action::Fixed, Cost::PLAIN);

fixed_mechanics! {
    Restack,
    fn least_cards(&self, _: usize) -> usize {
        self.order.len()
    }
}

impl Notation for Restack {
    const NAME: &str = "restack";
    const FORMS: &[&str] = &["restack(1 3 2 4)"];
    const SCAN: Option<Scan<Self>> = Some(scan);
}

fn scan(scanner: &mut Scanner, _depth: usize) -> Result<Restack, Syntax> {
    let start = scanner.clone();
    let mut listed = Vec::new();
    while !scanner.close_group(1)? {
        let place = scanner.clone();
        listed.push((
            whole_number(scanner, "the number of a pile, as in `restack(1 3 2 4)`")?,
            place,
        ));
    }
    let piles = listed.len();
    check_piles(piles).map_err(|error| start.fault(error.to_string()))?;
    let mut is_listed = vec![false; piles];
    for (number, place) in &listed {
        let fault = match number.checked_sub(1).and_then(|index| is_listed.get_mut(index)) {
            Some(seen @ false) => {
                *seen = true;
                continue;
            }
            Some(true) => format!("pile {number} stands twice"),
            None if piles == 1 && *number > 9 => {
                return Err(place.fault("put spaces between the piles, as in `restack(1 3 2 4)`"));
            }
            None => format!("there is no pile {number}"),
        };
        return Err(place.fault(format!("in `restack`: {fault}; list each of 1 to {piles} once")));
    }
    let order: Vec<usize> = listed.iter().map(|(number, _)| number - 1).collect();
    Restack::new(order).map_err(|error| start.fault(error.to_string()))
}

impl fmt::Display for Restack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numbers: Vec<String> = self.order().iter().map(|pile| (pile + 1).to_string()).collect();
        write!(f, "restack({})", numbers.join(" "))
    }
}
