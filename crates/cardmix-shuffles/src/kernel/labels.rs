//! Stable sorts by random labels: the a-shuffle, its inverse and the shelf machine.
//!
//! One pass draws the labels and notes each card's rank among those with its label. Once the labels
//! are counted, a card's place is where its label's run begins, plus its rank. So the pass that
//! moves the cards updates no counter, and its moves do not wait for each other.

use super::spare::with_copy;
use crate::draw::Scratch;

/// A label for each position of a deck.
pub(crate) struct Labels {
    /// For each position, its label and the number of earlier positions with that label.
    tickets: Scratch<Ticket>,
    /// For each label, the number of positions with a lesser one; and last, the number of all.
    starts: Scratch<usize>,
}

#[derive(Clone, Copy)]
struct Ticket {
    label: usize,
    rank: usize,
}

impl Labels {
    /// Takes `len` labels from `next_label`, and lends them to `work`, since returning them would
    /// copy their room on the stack. Panics on a label that is not below `kinds`.
    #[inline]
    pub(crate) fn with(
        len: usize,
        kinds: usize,
        mut next_label: impl FnMut() -> usize,
        work: impl FnOnce(&Self),
    ) {
        let mut labels = Self { tickets: Scratch::new(), starts: Scratch::new() };
        labels.tickets.reserve(len);
        labels.starts.resize(kinds + 1, 0);
        let counts = &mut labels.starts[1..];
        let tickets = labels.tickets.as_mut_ptr();
        for position in 0..len {
            let label = next_label();
            // SAFETY: room for `len` tickets was reserved.
            unsafe { tickets.add(position).write(Ticket { label, rank: counts[label] }) }
            counts[label] += 1;
        }
        // SAFETY: all `len` tickets have been written.
        unsafe { labels.tickets.set_len(len) }
        let mut total = 0;
        for count in counts {
            total += *count;
            *count = total;
        }
        work(&labels);
    }

    /// Where a stable sort puts the card with this ticket. These places tile the deck.
    #[inline(always)]
    fn place(starts: &[usize], ticket: Ticket) -> usize {
        starts[ticket.label] + ticket.rank
    }

    /// A stable sort of `cards` by label.
    #[inline]
    pub(crate) fn sort<T>(&self, cards: &mut [T]) {
        let starts = &self.starts[..];
        // SAFETY: the positions and the places each tile the deck.
        unsafe {
            self.carry(cards, |position, ticket| Trip {
                from: position,
                to: Self::place(starts, ticket),
            })
        }
    }

    /// The inverse of [`sort`](Self::sort): each position gets the next card of its label's packet.
    #[inline]
    pub(crate) fn unsort<T>(&self, cards: &mut [T]) {
        let starts = &self.starts[..];
        // SAFETY: the positions and the places each tile the deck.
        unsafe {
            self.carry(cards, |position, ticket| Trip {
                from: Self::place(starts, ticket),
                to: position,
            })
        }
    }

    /// As [`sort`](Self::sort), but the run of each odd label is reversed.
    #[inline]
    pub(crate) fn sort_reversing_odd<T>(&self, cards: &mut [T]) {
        let starts = &self.starts[..];
        let trip = |position: usize, ticket: Ticket| {
            // An odd run is filled from the next one's start, by adding !rank, which is −1 − rank.
            let odd = ticket.label % 2;
            let to = starts[ticket.label + odd].wrapping_add(ticket.rank ^ odd.wrapping_neg());
            Trip { from: position, to }
        };
        // SAFETY: the positions tile the deck, and so do the places, whichever way a run is filled.
        unsafe { self.carry(cards, trip) }
    }

    /// Moves a card for each position and its ticket.
    ///
    /// # Safety
    /// The trips leave each position once, and reach each position once.
    #[inline(always)]
    unsafe fn carry<T>(&self, cards: &mut [T], trip: impl Fn(usize, Ticket) -> Trip) {
        assert_eq!(cards.len(), self.tickets.len());
        with_copy(cards, |copy, deck| {
            for (position, &ticket) in self.tickets.iter().enumerate() {
                let Trip { from, to } = trip(position, ticket);
                // SAFETY: the caller's promise.
                unsafe { deck.add(to).copy_from_nonoverlapping(copy.add(from), 1) }
            }
        });
    }
}

struct Trip {
    from: usize,
    to: usize,
}
