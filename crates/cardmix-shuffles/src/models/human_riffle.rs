use super::hand_riffle::named_riffle;
use super::parts::*;
use super::{HandRiffle, HandRiffleBuilder};

/// The riffle of a real person: `human-riffle`, or with any of the settings of a [`HandRiffle`], whose
/// law it has.
///
/// Its settings are fitted to [100 riffles recorded by Jacob Wood](https://github.com/jacobwood27/031_shuffle).
/// They are one person's habits. Above all, that person seldom moved the bottom card.
///
/// # Examples
/// ```
/// let riffle = cardmix_shuffles::HumanRiffle::new().as_riffle();
/// assert_eq!(riffle.to_string(), "riffle(neatness=0.62, bias=0.458, spread=1.85, top=0.19, bottom=0.8)");
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct HumanRiffle {
    riffle: HandRiffle,
}

fn fitted() -> HandRiffleBuilder {
    HandRiffle::builder()
        .neatness(Chance::in_lowest_terms(31, 50))
        .bias(Chance::in_lowest_terms(229, 500))
        .spread(1.85)
        .top(Chance::in_lowest_terms(19, 100))
        .bottom(Chance::in_lowest_terms(4, 5))
}

named_riffle!(
    HumanRiffle,
    "human-riffle",
    fitted,
    "neatness=0.62, bias=0.458, spread=1.85, top=0.19, bottom=0.8"
);
