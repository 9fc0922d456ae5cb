//! κ₁, likelihoods and descent polynomials for decks with repeated cards.

use cardmix_benches::{criterion, once, report, time};
use cardmix_perm::{Deal, Deck};
use cardmix_repeated::{DescentPolynomial, FirstOrder, Likelihood, pair_balance};
use cardmix_shuffles::{FisherYates, Packets, Shuffle};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
use std::collections::HashMap;

/// Conger and Howald's recurrence (13), with a map from θ to a count for each state.
fn plain_kappa(deal: &Deal) -> BigRational {
    let (sizes, pairs) = (deal.pattern().counts(), pair_balance(deal.pattern()).unwrap());
    let scale = sizes.iter().product::<usize>().pow(2) as i64;
    let step = |u: usize, v: usize| pairs[u][v] * (scale / (sizes[u] * sizes[v]) as i64);
    let mut layer =
        HashMap::from([((vec![0; sizes.len()], None), HashMap::from([(0, BigInt::from(1))]))]);
    for _ in 0..deal.len() {
        let mut next: HashMap<_, HashMap<i64, BigInt>> = HashMap::new();
        for ((used, last), counts) in &layer {
            for hand in (0..sizes.len()).filter(|&hand| used[hand] < sizes[hand]) {
                let (mut used, shift) = (used.clone(), last.map_or(0, |last| step(last, hand)));
                used[hand] += 1;
                let sums = next.entry((used, Some(hand))).or_default();
                counts
                    .iter()
                    .for_each(|(theta, count)| *sums.entry(theta + shift).or_default() += count);
            }
        }
        layer = next;
    }
    let terms = || layer.values().flatten();
    let mean = BigRational::new(
        terms().map(|(theta, count)| count * theta.abs()).sum(),
        terms().map(|(_, count)| count).sum(),
    );
    mean * BigRational::new(deal.len().into(), (4 * scale).into())
}

fn shuffled(deck: &Deck) -> Deck {
    let mut kinds = deck.kinds().to_vec();
    FisherYates::new().shuffle(&mut kinds, &mut Xoshiro256PlusPlus::seed_from_u64(1));
    deck.with_kinds(kinds).unwrap()
}

fn main() {
    let c = &mut criterion();
    let deals = ["bridge", "poker"].map(|name| (name, name.parse::<Deal>().unwrap()));
    let kappas = deals
        .each_ref()
        .map(|(name, deal)| once(&format!("first/{name}"), || FirstOrder::of_deal(deal).unwrap()));
    let shoe = Deck::from_labels((0..416).map(|card| card / 32)).unwrap();
    once("shoe", || DescentPolynomial::between(&shoe, &shuffled(&shoe)).unwrap());
    for ((name, deal), found) in deals.iter().zip(kappas) {
        time(c, "kappa", name, || FirstOrder::of_deal(deal).unwrap());
        assert_eq!(once(&format!("plain-kappa/{name}"), || plain_kappa(deal)), *found.kappa());
    }
    time(c, "kappa", "cuts", || FirstOrder::of_each_cut(&deals[1].1).unwrap());

    let (from, packets) = ("blackjack".parse().unwrap(), Packets::from_riffles(7).unwrap());
    let (to, mut likelihood) = (shuffled(&from), Likelihood::of_deck(&from, &packets).unwrap());
    let kinds = from.kinds_of(&to).unwrap();
    let exact = || DescentPolynomial::between(&from, &to).unwrap().chance(&packets).unwrap();
    let mut float = || likelihood.ratio_float(&kinds).unwrap().value();
    let ratio = exact() * BigInt::from(from.reordering_count().unwrap());
    report("likelihood/error", (float() / ratio.to_f64().unwrap() - 1.0).abs());
    time(c, "likelihood", "exact", exact);
    time(c, "likelihood", "float", float);
}
