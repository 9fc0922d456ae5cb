use super::hand_riffle::named_riffle;
use super::parts::*;
use super::{HandRiffle, HandRiffleBuilder};

/// Two halves of a sleeved deck, pushed together with an offset: `mash`, or with any of the
/// settings of a [`HandRiffle`], whose law it has.
///
/// The offset is modelled by what it does to the end cards: the bottom half sits higher, so each of
/// them is usually buried. No measurements of a mash are known to us, so the defaults are
/// assumptions: `mash(neatness=0.75, spread=2, top=0.1, bottom=0.1)`.
///
/// # Examples
/// ```
/// use cardmix_shuffles::Mash;
///
/// let riffle = Mash::new().as_riffle();
/// assert_eq!(riffle.to_string(), "riffle(neatness=0.75, spread=2, top=0.1, bottom=0.1)");
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Mash {
    riffle: HandRiffle,
}

/// Sleeves slip between each other more evenly than bare cards fall from the thumbs.
const NEATNESS: Chance = Chance::in_lowest_terms(3, 4);

/// About that of the riffles that have been recorded.
const SPREAD: f64 = 2.0;

/// The offset fails to bury an end card now and then.
const END_STAYS: Chance = Chance::in_lowest_terms(1, 10);

fn defaults() -> HandRiffleBuilder {
    HandRiffle::builder().neatness(NEATNESS).spread(SPREAD).top(END_STAYS).bottom(END_STAYS)
}

named_riffle!(Mash, "mash", defaults, "neatness=0.75, bias=0.5, spread=2, top=0.1, bottom=0.1");
