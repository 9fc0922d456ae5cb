//! A shuffle from outside the project, put to a question.

use cardmix_estimate::View;
use cardmix_mixing::Question;
use cardmix_perm::Permutation;
use cardmix_shuffles::{Cut, FlipRiffle, Model, Riffle, Shuffle, TopIn};
use rand::{Rng, RngExt};

/// Fisher–Yates with the off-by-one, which always makes one cycle.
struct OffByOne;

impl Shuffle for OffByOne {
    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        (1..cards.len()).rev().for_each(|last| cards.swap(last, rng.random_range(0..last)));
    }
}

/// One of our shuffles, of which the solver is told nothing.
pub(crate) struct Hidden<S>(pub(crate) S);

impl<S: Shuffle> Shuffle for Hidden<S> {
    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        self.0.shuffle(cards, rng);
    }

    fn shuffle_times<T, R: Rng + ?Sized>(&self, times: u64, cards: &mut [T], rng: &mut R) {
        self.0.shuffle_times(times, cards, rng);
    }
}

#[test]
fn our_own_models_keep_their_formula() {
    let row = Question::of_shuffle(View::distinct(52), Riffle::new().times(7)).row(1).unwrap();
    assert_eq!(row.to_string(), "1: 0.3341 (float, Bayer-Diaconis)");
}

#[test]
fn a_model_that_no_routine_stands_for_is_still_sampled() {
    let ask = |question: Question| question.with_times([1]).with_trials(200).answer().unwrap();
    assert!(!ask(Question::of_shuffle(View::distinct(5), FlipRiffle::new())).counts_facings);
    assert_eq!(ask(Question::of_shuffle(View::distinct(5), Cut::At(9))).shuffle(), "custom");
}

#[test]
fn a_sampler_alone_shows_parity() {
    let question =
        Question::of_shuffle(View::distinct(52), OffByOne).with_times([10]).with_threshold(0.6);
    let row = question.with_trials(5_000).answer().unwrap().rows.remove(0);
    assert!(
        row.method.starts_with("learned test of parity")
            && (0.47..=0.5).contains(&row.distance.low()),
        "{row}"
    );
}

#[test]
fn a_sampler_alone_gets_an_estimate_for_a_hand() {
    let view = View::of_both(&"a^10 b^10".parse().unwrap(), &"h^3 r^17".parse().unwrap()).unwrap();
    let own = Question::of_shuffle(view.clone(), Hidden(Riffle::new()));
    let own = own.with_times([2]).with_trials(5_000).answer().unwrap().rows.remove(0).distance;
    let exact = Question::new(view, "riffle".parse().unwrap())
        .with_times([2])
        .answer()
        .unwrap()
        .rows
        .remove(0)
        .distance;
    assert!(
        own.kind() == "estimate" && own.low() < exact.low() && exact.high() < own.high(),
        "{own}, {exact}"
    );
}

#[test]
fn a_law_gets_the_walk() {
    let view = View::of_deck(&"(aabbc)".parse().unwrap());
    let own =
        Question::of_shuffle_with_law(view.clone(), TopIn::new(), TopIn::new().law(5).unwrap())
            .unwrap();
    let ours = Question::new(view.clone(), TopIn::new().into());
    assert_eq!(own.exact().answer().unwrap(), ours.exact().answer().unwrap());

    let half = [(Permutation::identity(5).unwrap(), "1/2".parse().unwrap())];
    assert!(
        Question::of_shuffle_with_law(view, OffByOne, half)
            .unwrap_err()
            .to_string()
            .contains("sum to 1")
    );
}
