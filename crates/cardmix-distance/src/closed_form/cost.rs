//! What a total variation in floats would cost, so that a caller can budget its work.
//!
//! Each formula counts the operations of its inner loop. The constants are nanoseconds, fitted on
//! one core of a recent processor over the whole range of decks, and good to a factor of about three.

use super::{ClosedForm, Family, top_in};
use crate::limits::{MAX_CLASS_CARDS, MAX_CUT_CARDS};
use cardmix_core::counting::ln_factorial;
use cardmix_core::work::{addition_cost, multiplication_cost};
use std::f64::consts::LN_2;

/// Any answer: its allocations, and the logarithms of its result.
const CALL: f64 = 3_000.0;

/// A riffle of a small deck, for each card: a class, and its part of the Eulerian recurrence.
const RIFFLE_CARD: f64 = 500.0;

/// The cards from which the search for the classes that matter costs no more.
const RIFFLE_SEARCH_CARDS: f64 = 400.0;

/// A riffle of a large deck, for each √n: about six classes that matter.
const RIFFLE_ROOT: f64 = 800.0;

/// Top-in, for each card and draw: two products and a sum of wide floats.
const COUPON: f64 = 3.5;

/// A class whose share and ratio take a few logarithms, or a few short divisions.
const CLASS: f64 = 200.0;

/// One of the word operations that [`addition_cost`] and [`multiplication_cost`] count.
const WORD: f64 = 0.4;

/// About the nanoseconds that `form` would still need for a total variation in floats after `times`
/// repeats. Work that it has kept is not counted, and a refusal costs nothing.
pub fn closed_form_cost(form: &ClosedForm, times: u64) -> f64 {
    let n = form.cards as f64;
    let order_bits = ln_factorial(form.cards) / LN_2;
    let work = match &form.family {
        _ if times == 0 => 0.0,
        Family::Fixed | Family::Uniform => 0.0,
        Family::Riffles(_) | Family::CutThenRiffles(_) | Family::FlipRiffles(_) => {
            RIFFLE_CARD * n.min(RIFFLE_SEARCH_CARDS) + RIFFLE_ROOT * n.sqrt()
        }
        Family::TopIn(count) => {
            let steps = count.saturating_mul(times);
            if top_in::is_settled(form.cards, steps) {
                return CALL;
            }
            n * (COUPON * form.coupons.draws_left(steps) as f64 + CLASS)
        }
        Family::Transpositions(count) => form.transpositions.cost(count.saturating_mul(times)),
        Family::Urn(urn) => urn.cost(times),
        Family::Shelves(labels) if form.cards <= MAX_CLASS_CARDS => {
            // There are n²/2 additions of weights, and half as many steps, of half the length, in
            // the count of valleys. A weight is the number of labellings over about n!.
            let label_bits = n * labels.log2() * times as f64;
            let weight_bits = (label_bits - order_bits).max(0.0) + n;
            let additions = n * n / 2.0 * (addition_cost(weight_bits) + addition_cost(order_bits));
            WORD * (additions + n * multiplication_cost(label_bits))
        }
        Family::RifflesThenCut(packets) if times == 1 && form.cards <= MAX_CUT_CARDS => {
            // The n² classes are counted by a recurrence that has n³/3 entries, of three additions.
            let products = n * n * multiplication_cost(n * packets.log2());
            WORD * (n.powi(3) * addition_cost(order_bits) + products)
        }
        Family::Overhand(_) if times == 1 && form.cards <= MAX_CLASS_CARDS => {
            n * (CLASS + WORD * multiplication_cost(n))
        }
        Family::Shelves(_) | Family::RifflesThenCut(_) | Family::Overhand(_) => 0.0,
    };
    CALL + work
}
