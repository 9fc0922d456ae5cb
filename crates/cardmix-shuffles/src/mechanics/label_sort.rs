//! Shuffles that give each position an independent label, and fill it from the packet of that label.

use super::{Builder, Matrix, Plan, Weight, shifted};
use crate::Error;
use num_rational::BigRational;
use num_traits::One;

/// One packet of a [`label_plan`].
pub(crate) struct Pass {
    /// The weight of the packet's first card, and of each later one.
    pub(crate) first: BigRational,
    pub(crate) later: BigRational,
    pub(crate) reversed: bool,
    /// Whether the packet may be empty while cards remain.
    pub(crate) optional: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    /// This many packets have placed this many cards.
    Closed(usize, usize),
    /// (packet, cards placed, slot): the next card may go in at the slot.
    Open(usize, usize, usize),
    /// (packet, cards placed, slot): the last card went in at the slot.
    Placed(usize, usize, usize),
}

/// Takes the cards from the top, packet by packet, and puts each in among those before it: below
/// the previous card of its packet, or above it in a reversed one.
pub(crate) fn label_plan(cards: usize, passes: &[Pass]) -> Plan {
    use Node::{Closed, Open, Placed};
    let one = BigRational::one;
    let mut plan = Builder::new(cards, Closed(0, 0), Closed(passes.len(), cards));
    for (index, pass) in passes.iter().enumerate() {
        for placed in 0..=cards {
            if pass.optional || placed == cards {
                plan.link(Closed(index, placed), Closed(index + 1, placed), one());
            }
            for slot in 0..placed {
                plan.link(Placed(index, placed, slot), Closed(index + 1, placed), one());
            }
            if placed == cards {
                break;
            }
            plan.link(Closed(index, placed), Open(index, placed, 0), pass.first.clone());
            for slot in 0..=placed {
                let (open, position) =
                    (Open(index, placed, slot), if pass.reversed { placed - slot } else { slot });
                plan.edge(
                    open,
                    Placed(index, placed + 1, slot),
                    one(),
                    shifted(cards, placed, position),
                );
                if slot < placed {
                    plan.link(open, Open(index, placed, slot + 1), one());
                    plan.link(
                        Placed(index, placed, slot),
                        Open(index, placed, slot + 1),
                        pass.later.clone(),
                    );
                }
            }
        }
    }
    plan.finish()
}

/// The one-card matrix for `packets` equally likely labels, of which `reversed` ones are reversed.
///
/// The card that fills a position has one card above it for each lower label anywhere, and one for
/// each equal label on one side: a sum of two binomial counts.
pub(crate) fn label_matrix<W: Weight>(
    cards: usize,
    packets: usize,
    reversed: impl Fn(usize) -> bool,
) -> Result<Matrix<W>, Error> {
    let n = cards as f64;
    W::afford(packets as f64 * (n.powi(3) / 6.0 + n * n + 100.0), n * (packets as f64).log2())?;
    let (mut matrix, share) = (Matrix::zero(cards), W::ratio(1u32, packets));
    let mut lower = binomial_laws::<W>(cards, 0, packets);
    for label in 0..packets {
        let lower_or_equal = binomial_laws(cards, label + 1, packets);
        let (before, after) =
            if reversed(label) { (&lower, &lower_or_equal) } else { (&lower_or_equal, &lower) };
        for position in 0..cards {
            for (above, first) in
                before[position].iter().enumerate().filter(|(_, first)| !first.is_zero())
            {
                let first = first.mul(&share);
                for (more, second) in after[cards - 1 - position].iter().enumerate() {
                    matrix.add(position, above + more, &first.mul(second));
                }
            }
        }
        lower = lower_or_equal;
    }
    Ok(matrix.transposed())
}

/// The binomial laws of 0 to `trials − 1` trials, each a success with chance `hits / total`.
fn binomial_laws<W: Weight>(trials: usize, hits: usize, total: usize) -> Vec<Vec<W>> {
    let (hit, miss) = (W::ratio(hits, total), W::ratio(total - hits, total));
    let next = |law: &Vec<W>| {
        let mut next: Vec<W> =
            law.iter().map(|chance| chance.mul(&miss)).chain([W::zero()]).collect();
        for (sum, chance) in next[1..].iter_mut().zip(law) {
            sum.add(&chance.mul(&hit));
        }
        Some(next)
    };
    std::iter::successors(Some(vec![W::one()]), next).take(trials).collect()
}
