//! The riffle with settings, against the words counted one by one and against real hands.

use crate::support::{rng, step};
use cardmix_core::counting::to_f64;
use cardmix_perm::Permutation;
use cardmix_shuffles::internal::HandsLaw;
use cardmix_shuffles::{HandRiffle, Model, Riffle, Shuffle};
use itertools::Itertools;
use std::collections::BTreeMap;

fn cut(word: &[bool]) -> usize {
    word.iter().filter(|&&top| top).count()
}

fn changes(word: &[bool]) -> usize {
    word.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// Every word, with its chance.
fn words(text: &str, cards: usize) -> Vec<(Vec<bool>, f64)> {
    let law = HandsLaw::of(&step(text), cards).unwrap();
    let all = (0..cards).map(|_| [false, true]).multi_cartesian_product();
    all.map(|word| {
        let ln_chance = law.ln_chance(cut(&word), changes(&word), word[0], word[cards - 1]);
        (word, ln_chance.exp())
    })
    .collect()
}

#[test]
fn the_words_add_up_to_the_law_of_the_orders() {
    for text in [
        "riffle",
        "riffle(bias=0.4)",
        "riffle(cut=2)",
        "riffle(neatness=1)",
        "riffle(neatness=0.7, bias=0.4)",
        "riffle(spread=0)",
        "riffle(bias=0.3, spread=1.5, bottom=0.9)",
        "riffle(neatness=0.3, top=0.1)",
        "mash",
    ] {
        for cards in 2..=6 {
            let mut summed = BTreeMap::<Permutation, f64>::new();
            for (word, chance) in words(text, cards) {
                let labels = word.iter().map(|top| !top).collect_vec();
                *summed.entry(Riffle::permutation_from_labels(&labels)).or_default() += chance;
            }
            for (order, chance) in summed {
                let exact = to_f64(&step(text).chance(&order).unwrap());
                assert!((chance - exact).abs() < 1e-13, "{text}, {order}");
            }
        }
    }
    assert!(HandsLaw::of(&step("riffle(packets=3)"), 52).is_none());
}

#[test]
fn the_chain_fills_in_what_is_not_set() {
    let chain = words("riffle(neatness=0.7, bias=0.4)", 9);
    let tuned = words("riffle(neatness=0.7, bias=0.4, spread=1.2, top=0.2)", 9);
    let given = |law: &[(Vec<bool>, f64)], index: usize| {
        let features = |word: &[bool]| (cut(word), word[0]);
        let alike = law.iter().filter(|(word, _)| features(word) == features(&law[index].0));
        law[index].1 / alike.map(|(_, chance)| chance).sum::<f64>()
    };
    for index in 0..chain.len() {
        assert!((given(&chain, index) - given(&tuned, index)).abs() < 1e-12);
    }
    for (text, same) in [
        ("riffle(spread=0)", "riffle(cut=3)"),
        ("riffle(top=1/2, bottom=1/2)", "riffle"),
        ("riffle(neatness=0.7, bias=0.4, bottom=0.6)", "riffle(neatness=0.7, bias=0.4)"),
    ] {
        assert_eq!(step(text).law(6), step(same).law(6), "{text}");
    }
}

/// The mean and the standard deviation.
fn moments(values: &[f64]) -> (f64, f64) {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
    (mean, (squares / values.len() as f64).sqrt())
}

/// Jacob Wood recorded 100 of his riffles (github.com/jacobwood27/031_shuffle). They have 33.1 runs
/// with a standard error of 0.46, and a cut of 23.8 with a standard deviation of 1.85.
#[test]
fn the_settings_are_the_figures_of_the_riffles() {
    const TRIALS: usize = 40_000;
    for spread in [1.85, 0.7] {
        let text =
            format!("riffle(neatness=0.62, bias=0.458, spread={spread}, top=0.19, bottom=0.8)");
        let (riffle, mut rng) = (step(&text), rng(1));
        let mut words = Vec::new();
        for _ in 0..TRIALS {
            let mut cards = (0..52u16).collect_vec();
            riffle.shuffle(&mut cards, &mut rng);
            let order = cards.iter().map(|&card| usize::from(card)).collect_vec();
            let moves = Permutation::from_arrangement(order).unwrap();
            let cut =
                moves.destinations().windows(2).position(|pair| pair[0] > pair[1]).unwrap() + 1;
            words.push(cards.iter().map(|&card| usize::from(card) < cut).collect_vec());
        }
        let of = |statistic: fn(&[bool]) -> usize| {
            moments(&words.iter().map(|word| statistic(word) as f64).collect_vec())
        };
        let (mean_cut, cut_deviation) = of(cut);
        assert!((mean_cut - 23.816).abs() < 0.04, "{mean_cut}");
        assert!((cut_deviation / spread - 1.0).abs() < 0.02, "{cut_deviation}");
        assert!((of(changes).0 + 1.0 - 33.1).abs() < 0.46, "{:?}", of(changes));
        assert!((of(|word| word[0].into()).0 - 0.19).abs() < 0.008);
        assert!((of(|word| word[51].into()).0 - 0.2).abs() < 0.008);
    }
}

#[test]
fn the_cut_has_its_spread_within_a_hundredth() {
    for (spread, bias) in itertools::iproduct!([0.7, 1.0, 1.85, 5.0], ["0.5", "0.458", "51/104"]) {
        let text = format!("riffle(bias={bias}, spread={spread})");
        let law = HandsLaw::of(&step(&text), 52).unwrap();
        // With no neatness, the words of one cut are equally likely.
        let chance = |cut: usize| {
            let ways: f64 = (0..cut).map(|card| (52 - card) as f64 / (card + 1) as f64).product();
            ways * law.ln_chance(cut, 1, true, false).exp()
        };
        let moment = |power| (1..52).map(|cut| chance(cut) * (cut as f64).powi(power)).sum::<f64>();
        let (total, mean) = (moment(0), moment(1) / moment(0));
        let deviation = (moment(2) / total - mean * mean).sqrt();
        assert!((deviation / spread - 1.0).abs() < 0.01, "{text}: {deviation}");
    }
}

#[test]
fn a_large_matrix_does_not_underflow() {
    let matrix =
        step("riffle(neatness=0.99, spread=200, bottom=0.8)").card_matrix_float(500).unwrap();
    assert!(matrix.rows().all(|row| (row.iter().sum::<f64>() - 1.0).abs() < 500e-14));
}

#[test]
fn settings_out_of_range_are_refused() {
    assert!(HandRiffle::builder().build().is_err());
    for spread in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(HandRiffle::builder().spread(spread).build().is_err());
    }
    for cards in [1_000, 10_000] {
        let error = step("mash").chance(&Permutation::identity(cards).unwrap()).unwrap_err();
        assert!(error.to_string().contains("limit"));
    }
}
