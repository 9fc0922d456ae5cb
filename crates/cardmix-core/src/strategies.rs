//! What the crates' proptest strategies share.

use crate::limits::MAX_CARDS;
use std::ops::{Bound, RangeBounds, RangeInclusive};

/// Sizes from `cards`, kept within the limit; an empty range gives its start.
pub fn sizes(cards: impl RangeBounds<usize>) -> RangeInclusive<usize> {
    let least = match cards.start_bound() {
        Bound::Included(&least) => least,
        Bound::Excluded(&before) => before.saturating_add(1),
        Bound::Unbounded => 0,
    };
    let most = match cards.end_bound() {
        Bound::Included(&most) => most,
        Bound::Excluded(&beyond) => beyond.saturating_sub(1),
        Bound::Unbounded => MAX_CARDS,
    };
    let least = least.min(MAX_CARDS);
    least..=most.clamp(least, MAX_CARDS)
}

/// Makes `any::<$type>()` the given strategy.
#[macro_export]
macro_rules! arbitrary {
    ($type:ty, $strategy:expr) => {
        impl ::proptest::arbitrary::Arbitrary for $type {
            type Parameters = ();
            type Strategy = ::proptest::strategy::BoxedStrategy<Self>;

            fn arbitrary_with((): ()) -> Self::Strategy {
                ::proptest::strategy::Strategy::boxed($strategy)
            }
        }
    };
}
