//! The permutations of a deck as a group, numbered so that a walk moves through memory in blocks.

use super::{Group, Translation, check_order};
use crate::Error;
use cardmix_perm::{Facing, Permutation, SignedPermutation};

/// Sₙ: the permutations of n cards, in a numbering of the group's own that is not [`Permutation::rank`].
///
/// # Examples
/// ```
/// use cardmix_distance::{Group, Symmetric};
///
/// assert_eq!(Symmetric::new(4)?.order(), 24);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symmetric {
    cards: usize,
}

impl Symmetric {
    /// The group for `cards` cards.
    ///
    /// # Errors
    /// If n! is above [`MAX_GROUP_ORDER`](crate::limits::MAX_GROUP_ORDER): beyond 10 cards.
    pub fn new(cards: usize) -> Result<Self, Error> {
        check_order((1..=cards.min(21) as u128).product::<u128>())?;
        Ok(Self { cards })
    }

    /// The number of cards.
    pub fn cards(&self) -> usize {
        self.cards
    }
}

/// A translation's table covers at least the orders of so many bottom cards, since a loop over a
/// shorter one would spend its time starting and stopping.
const FEWEST_CARDS_IN_A_PERIOD: usize = 5;

/// The rank of the first few cards of an arrangement of `cards`, among all such beginnings.
#[inline]
fn rank(cards: usize, beginning: impl Iterator<Item = usize>) -> usize {
    // Each card has a hexadecimal digit, which counts the unused cards below it.
    let mut unused_below: u64 = 0xFEDC_BA98_7654_3210;
    let mut rank = 0;
    for (position, card) in beginning.enumerate() {
        rank = rank * (cards - position) + (unused_below >> (4 * card) & 0xF) as usize;
        unused_below -= 0x1111_1111_1111_1110 << (4 * card);
    }
    rank
}

/// Visits every beginning of an arrangement of `cards` that fills `chosen`, in order of rank.
fn for_each_beginning(
    cards: usize,
    chosen: &mut [usize],
    filled: usize,
    used: u32,
    visit: &mut impl FnMut(&[usize]),
) {
    if filled == chosen.len() {
        return visit(chosen);
    }
    let mut unused = !used & ((1 << cards) - 1);
    while unused != 0 {
        chosen[filled] = unused.trailing_zeros() as usize;
        unused &= unused - 1;
        for_each_beginning(cards, chosen, filled + 1, used | 1 << chosen[filled], visit);
    }
}

impl Group for Symmetric {
    type Element = Permutation;

    fn order(&self) -> usize {
        (1..=self.cards).product()
    }

    fn identity(&self) -> Permutation {
        self.element(0)
    }

    fn then(&self, first: &Permutation, second: &Permutation) -> Permutation {
        first
            .then(second)
            .unwrap_or_else(|_| if first.len() == self.cards { second } else { first }.clone())
    }

    fn inverse(&self, element: &Permutation) -> Permutation {
        element.inverse()
    }

    fn index(&self, element: &Permutation) -> Option<usize> {
        (element.len() == self.cards).then(|| rank(self.cards, element.arrangement().into_iter()))
    }

    fn element(&self, mut index: usize) -> Permutation {
        // From the bottom up, each card takes its place among those below it.
        let mut arrangement = vec![0; self.cards];
        for position in (0..self.cards).rev() {
            let card = index % (self.cards - position);
            index /= self.cards - position;
            arrangement[position] = card;
            arrangement[position + 1..]
                .iter_mut()
                .for_each(|later| *later += usize::from(*later >= card));
        }
        Permutation::from_arrangement(arrangement).expect("a Lehmer code names each card once")
    }

    /// A move within a window of positions changes only that window's digits of the rank.
    fn translation(&self, by: &Permutation) -> Option<Translation> {
        let sources = by.arrangement();
        let moved = |&position: &usize| sources[position] != position;
        let start = (0..self.cards).find(moved).unwrap_or(0);
        let start = start.min(self.cards.saturating_sub(FEWEST_CARDS_IN_A_PERIOD));
        let end = (0..self.cards).rfind(moved).map_or(0, |last| last + 1);
        let (cards, mut targets) = (self.cards - start, Vec::new());
        for_each_beginning(cards, &mut vec![0; end - start], 0, 0, &mut |window| {
            targets
                .push(rank(cards, sources[start..end].iter().map(|source| window[source - start]))
                    as u32);
        });
        Some(Translation { block: (1..=self.cards - end).product(), targets })
    }
}

/// Bₙ: the signed permutations of n cards, which also turn cards over.
///
/// # Examples
/// ```
/// use cardmix_distance::{Group, SignedSymmetric};
///
/// // Six orders, each with eight ways to face.
/// assert_eq!(SignedSymmetric::new(3)?.order(), 48);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct SignedSymmetric {
    orders: Symmetric,
}

impl SignedSymmetric {
    /// The group for `cards` cards.
    ///
    /// # Errors
    /// If 2ⁿ·n! is above [`MAX_GROUP_ORDER`](crate::limits::MAX_GROUP_ORDER): beyond 7 cards.
    pub fn new(cards: usize) -> Result<Self, Error> {
        check_order((1..=cards.min(21) as u128).map(|i| 2 * i).product::<u128>())?;
        Ok(Self { orders: Symmetric { cards } })
    }

    /// The number of cards.
    pub fn cards(&self) -> usize {
        self.orders.cards
    }
}

/// The positions that are face up after `by`, as bits, if `up` were before.
fn face_up(up: usize, by: &SignedPermutation) -> usize {
    let moves = by.permutation().destinations().iter().zip(by.facings()).enumerate();
    moves
        .map(|(from, (to, &facing))| (up >> from & 1 ^ usize::from(facing == Facing::Up)) << to)
        .sum()
}

impl Group for SignedSymmetric {
    type Element = SignedPermutation;

    fn order(&self) -> usize {
        self.orders.order() << self.cards()
    }

    fn identity(&self) -> SignedPermutation {
        self.element(0)
    }

    fn then(&self, first: &SignedPermutation, second: &SignedPermutation) -> SignedPermutation {
        first
            .then(second)
            .unwrap_or_else(|_| if first.len() == self.cards() { second } else { first }.clone())
    }

    fn inverse(&self, element: &SignedPermutation) -> SignedPermutation {
        element.inverse()
    }

    fn index(&self, element: &SignedPermutation) -> Option<usize> {
        Some(self.orders.index(element.permutation())? << self.cards() | face_up(0, element))
    }

    fn element(&self, index: usize) -> SignedPermutation {
        let permutation = self.orders.element(index >> self.cards());
        let facings: Vec<_> = permutation
            .destinations()
            .iter()
            .map(|to| if index >> to & 1 == 1 { Facing::Up } else { Facing::Down })
            .collect();
        SignedPermutation::new(permutation, facings).expect("there is a facing for each card")
    }

    fn translation(&self, by: &SignedPermutation) -> Option<Translation> {
        let orders = self.orders.translation(by.permutation())?;
        let facings: Vec<usize> = (0..1 << self.cards()).map(|up| face_up(up, by)).collect();
        let moved = (0..self.orders.order()).map(|index| orders.target(index) << self.cards());
        Some(Translation {
            block: 1,
            targets: moved
                .flat_map(|order| facings.iter().map(move |up| (order | up) as u32))
                .collect(),
        })
    }
}
