//! The riffle's total variation: exact, by the textbook sum, and in floats. Then the searches that
//! random transpositions and shuffled halves need for three thresholds.

use cardmix_benches::{criterion, once, report, time};
use cardmix_distance::{ClosedForm, DistanceCurve, Metric::TotalVariation, RiffleLaw};
use cardmix_perm::eulerian_row;
use cardmix_shuffles::Packets;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

fn law(cards: usize, riffles: u64) -> RiffleLaw {
    RiffleLaw::new(cards, &Packets::from_riffles(riffles).unwrap()).unwrap()
}

/// ½ Σ A(n, d)·|C(a + n − 1 − d, n)/aⁿ − 1/n!|, over one denominator.
fn textbook(cards: usize, riffles: u64) -> BigRational {
    let (packets, orders) = (1usize << riffles, (1..=cards).product::<BigInt>());
    let words = BigInt::from(packets).pow(cards as u32);
    let (mut rising, mut sum) = ((packets..packets + cards).product::<BigInt>(), BigInt::ZERO);
    for (descents, count) in eulerian_row(cards).unwrap().into_iter().enumerate() {
        sum += BigInt::from(count) * (&rising - &words).abs();
        rising = rising * (packets - 1 - descents) / (packets + cards - 1 - descents);
    }
    BigRational::new(sum, words * orders * 2)
}

/// The counts for 0.5, 0.1 and 0.01, from a formula that has kept nothing yet.
fn counts(cards: usize, routine: &str) -> [u64; 3] {
    let mut curve = ClosedForm::new(cards, &routine.parse().unwrap()).unwrap();
    [0.5, 0.1, 0.01].map(|threshold| curve.mixing_time(TotalVariation, threshold).unwrap())
}

fn main() {
    let c = &mut criterion();
    for (cards, riffles) in [(312, 12), (1000, 15)] {
        let exact = || law(cards, riffles).distance(TotalVariation).unwrap();
        assert_eq!(exact(), textbook(cards, riffles));
        time(c, "exact", &cards.to_string(), exact);
        time(c, "textbook", &cards.to_string(), || textbook(cards, riffles));
    }
    let exact = once("exact/10000", || law(10_000, 20).distance(TotalVariation).unwrap());
    let float = || law(10_000, 20).distance_float(TotalVariation).value();
    time(c, "float", "10000", float);
    report("float/10000/error", (float() / exact.to_f64().unwrap() - 1.0).abs());
    once("float/1000000000", || law(1_000_000_000, 45).distance_float(TotalVariation));
    for cards in [520, 5000] {
        once(&format!("halves/{cards}"), || counts(cards, "parts(2: fisher-yates) cut(at=26)"));
    }
    // This comes last because the allocator keeps its memory, which would count in a later peak.
    once("transposition/60", || counts(60, "transposition"));
}
