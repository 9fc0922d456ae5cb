//! [`proptest`](mod@proptest) strategies, for your own property tests.
//!
//! ```
//! use cardmix_shuffles::{Routine, strategy::routine};
//! use proptest::prelude::*;
//!
//! proptest!(|(routine in routine(52))| {
//!     prop_assert_eq!(routine.to_string().parse::<Routine>()?, routine);
//! });
//! ```
//!
//! `any` gives a [`Chance`], [`Packets`], or a [`Step`] or [`Routine`] that fits 52 cards.

use crate::*;
use cardmix_core::strategies::sizes;
use proptest::prelude::*;
use std::ops::RangeBounds;

/// Chances from 0 to 1 with denominators up to 12.
///
/// # Examples
/// ```
/// use cardmix_shuffles::strategy;
/// use proptest::prelude::*;
///
/// proptest!(|(chance in strategy::chance())| {
///     prop_assert_eq!(chance.complement().complement(), chance);
/// });
/// ```
pub fn chance() -> impl Strategy<Value = Chance> {
    (1..=12u64).prop_flat_map(|total| {
        (0..=total).prop_filter_map("it is at most 1", move |part| Chance::new(part, total).ok())
    })
}

/// Counts of packets: small ones, and those of up to 100 riffles.
///
/// # Examples
/// ```
/// use cardmix_shuffles::strategy;
/// use proptest::prelude::*;
///
/// proptest!(|(packets in strategy::packets())| {
///     prop_assert_eq!(packets.times(1)?, packets);
/// });
/// ```
pub fn packets() -> impl Strategy<Value = Packets> {
    prop_oneof![3 => (1..=12u32).prop_map(Packets::new), 1 => (0..=100u64).prop_map(Packets::from_riffles)].prop_filter_map("they are in range", Result::ok)
}

/// Steps of every model that fit `cards` cards.
///
/// # Examples
/// ```
/// use cardmix_shuffles::strategy;
/// use proptest::prelude::*;
///
/// proptest!(|(step in strategy::step(6))| {
///     prop_assert!(cardmix_shuffles::Model::check(&step, 6).is_ok());
/// });
/// ```
pub fn step(cards: usize) -> impl Strategy<Value = Step> {
    if cards == 0 {
        return whole_deck_step(cards);
    }
    let inner = |cards| {
        prop::collection::vec(whole_deck_step(cards), 1..=2)
            .prop_filter_map("it is short", |steps| Routine::sequence(steps).ok())
    };
    let part = (0..cards, 0..cards).prop_flat_map(move |(one, other)| {
        let positions = one.min(other)..one.max(other) + 1;
        inner(positions.len()).prop_map(move |inner| Part::new(positions.clone(), inner))
    });
    let piles = 1..=cards.min(4);
    let parts = piles.clone().prop_flat_map(move |piles| {
        inner(cards / piles).prop_map(move |inner| Parts::new(piles, inner))
    });
    let restack = piles.prop_flat_map(|piles| Just(Vec::from_iter(0..piles)).prop_shuffle());
    prop_oneof![
        12 => whole_deck_step(cards),
        1 => model(part),
        1 => model(parts),
        1 => model(restack.prop_map(Restack::new)),
    ]
    .prop_filter("the step fits", move |step| step.check(cards).is_ok())
    .boxed()
}

/// Chances that leave room for any setting beside them.
fn middling_chance() -> impl Strategy<Value = Chance> {
    (2..=4u64).prop_filter_map("it is at most 1", |sixths| Chance::new(sixths, 6).ok())
}

fn spread() -> impl Strategy<Value = f64> {
    (0..=6u8).prop_map(|halves| f64::from(halves) / 2.0)
}

fn hand_riffle() -> impl Strategy<Value = Result<HandRiffle, Error>> {
    use prop::option::of;
    let settings = (of(middling_chance()), middling_chance(), of(spread()), of(chance()), chance());
    (settings, any::<bool>()).prop_map(|((neatness, bias, spread, top, bottom), sets_bottom)| {
        let mut riffle = HandRiffle::builder().bias(bias);
        riffle = neatness.map_or(riffle, |neatness| riffle.neatness(neatness));
        riffle = spread.map_or(riffle, |spread| riffle.spread(spread));
        riffle = top.map_or(riffle, |top| riffle.top(top));
        if sets_bottom { riffle.bottom(bottom) } else { riffle }.build()
    })
}

fn model<M: Into<Step> + std::fmt::Debug>(
    models: impl Strategy<Value = Result<M, Error>> + 'static,
) -> BoxedStrategy<Step> {
    models
        .prop_filter_map("the parameters are in range", |model| model.ok().map(Into::into))
        .boxed()
}

/// Steps that fit `cards` cards, and do not split them into parts.
fn whole_deck_step(cards: usize) -> BoxedStrategy<Step> {
    let plain: Vec<Step> = vec![
        Riffle::new().into(),
        FlipRiffle::new().into(),
        TopIn::new().into(),
        RandomToTop::new().into(),
        Gilbreath::new().into(),
        FisherYates::new().into(),
        Cut::Uniform.into(),
        Cut::Binomial.into(),
        Faro::Out.into(),
        Faro::In.into(),
        Transposition::new().into(),
        NaiveSwap::new().into(),
        Thorp::new().into(),
        Mash::new().into(),
        HumanRiffle::new().into(),
        Reverse::new().into(),
        Monge::new().into(),
        Milk::new().into(),
        DownUnder::new().into(),
        Turn::new().into(),
        Sattolo::new().into(),
    ];
    let with_parameters =
        prop::strategy::Union::new([
            model(packets().prop_map(Riffle::with_packets).prop_map(Ok)),
            model(packets().prop_map(Unriffle::with_packets).prop_map(Ok)),
            model(chance().prop_map(BiasedRiffle::new).prop_map(Ok)),
            model(chance().prop_map(NeatRiffle::new).prop_map(Ok)),
            model(chance().prop_map(Overhand::with_cut_chance).prop_map(Ok)),
            model((0..=cards).prop_map(FixedCutRiffle::new).prop_map(Ok)),
            model((0..=cards).prop_map(Cut::At).prop_map(Ok)),
            model((0..cards.max(1)).prop_map(Swap::new).prop_map(Ok)),
            model((1..=cards.max(1)).prop_map(Strip::with_packets)),
            model((1..=9usize).prop_map(Pile::with_piles)),
            model((1..=4usize).prop_map(Shelf::with_shelves)),
            model(hand_riffle()),
            model(chance().prop_map(Hindu::with_cut_chance).prop_map(Ok)),
            model((1..=cards.clamp(1, 6), spread()).prop_map(|(packets, spread)| {
                BoxShuffle::with_packets(packets)?.with_spread(spread)
            })),
        ]);
    prop_oneof![prop::sample::select(plain), with_parameters]
        .prop_filter("the step fits", move |step| step.check(cards).is_ok())
        .boxed()
}

/// Short routines that fit `cards` cards, with repeats and brackets.
///
/// # Examples
/// ```
/// use cardmix_shuffles::strategy;
/// use proptest::prelude::*;
///
/// proptest!(|(routine in strategy::routine(6))| {
///     prop_assert_eq!(routine.to_string().parse(), Ok(routine));
/// });
/// ```
pub fn routine(cards: usize) -> impl Strategy<Value = Routine> {
    step(cards).prop_map(Routine::from).prop_recursive(2, 6, 3, |inner| {
        (prop::collection::vec(inner, 1..=3), 1..=2u64)
            .prop_filter_map("it is short", |(parts, times)| {
                Routine::sequence(parts).ok()?.repeated(times).ok()
            })
    })
}

/// A number of cards from a range, with a short routine that fits it.
///
/// # Examples
/// ```
/// use cardmix_shuffles::strategy::sized_routine;
/// use proptest::prelude::*;
///
/// proptest!(|((cards, routine) in sized_routine(2..5))| {
///     prop_assert_eq!(routine.simplified().law(cards)?, routine.law(cards)?);
/// });
/// ```
pub fn sized_routine(cards: impl RangeBounds<usize>) -> impl Strategy<Value = (usize, Routine)> {
    sizes(cards).prop_flat_map(|cards| (Just(cards), routine(cards)))
}

cardmix_core::arbitrary!(Chance, chance());
cardmix_core::arbitrary!(Packets, packets());
cardmix_core::arbitrary!(Step, step(52));
cardmix_core::arbitrary!(Routine, routine(52));
