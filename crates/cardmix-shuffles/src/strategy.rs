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

use crate::*;
use proptest::prelude::*;

/// Chances from 0 to 1 with denominators up to 12.
pub fn chance() -> impl Strategy<Value = Chance> {
    (1..=12u64).prop_flat_map(|total| {
        (0..=total).prop_filter_map("it is at most 1", move |part| Chance::new(part, total).ok())
    })
}

/// Counts of packets: small ones, and those of up to 100 riffles.
pub fn packets() -> impl Strategy<Value = Packets> {
    prop_oneof![3 => (1..=12u32).prop_map(Packets::new), 1 => (0..=100u64).prop_map(Packets::from_riffles)].prop_filter_map("they are in range", Result::ok)
}

/// Steps of every model that fit `cards` cards.
pub fn step(cards: usize) -> impl Strategy<Value = Step> {
    fn model<M: Into<Step> + std::fmt::Debug>(
        models: impl Strategy<Value = Result<M, Error>> + 'static,
    ) -> BoxedStrategy<Step> {
        models
            .prop_filter_map("the parameters are in range", |model| model.ok().map(Into::into))
            .boxed()
    }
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
    ];
    let with_parameters = prop::strategy::Union::new([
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
    ]);
    prop_oneof![prop::sample::select(plain), with_parameters]
        .prop_filter("the step fits", move |step| step.check(cards).is_ok())
}

/// Short routines that fit `cards` cards, with repeats and brackets.
pub fn routine(cards: usize) -> impl Strategy<Value = Routine> {
    step(cards).prop_map(Routine::from).prop_recursive(2, 6, 3, |inner| {
        (prop::collection::vec(inner, 1..=3), 1..=2u64)
            .prop_filter_map("it is short", |(parts, times)| {
                Routine::sequence(parts).ok()?.repeated(times).ok()
            })
    })
}
