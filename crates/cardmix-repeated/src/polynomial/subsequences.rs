//! Descent polynomials where neither deck is sorted.
//!
//! The source's cards take their positions one by one. What is left of the target is a subsequence
//! of it, and sets of used positions that leave the same *word* are one state. The next card makes a
//! descent if it lands above the last one, so a state also has a *slot*: the gap in the word where the
//! last card went. There can be exponentially many words, as Conger and Viswanath's proof that the
//! problem is #P-complete leads one to expect, so each routine first bounds their number.

use crate::count::{Count, add_to, afford_counts, alike_bits, reordering_bits, with_count};
use crate::error::Error;
use cardmix_core::counting::{counts_of, next_order};
use num_bigint::BigUint;
use std::collections::HashMap;

const INSTEAD: &str =
    "with neither deck sorted the problem is #P-complete, so estimate it by simulation";

/// A hash lookup, in additions.
const LOOKUP: f64 = 100.0;

/// The additions for each degree of each cell: [`Layer::place`] makes four passes, and clears it.
const PASSES: f64 = 5.0;

/// The bookkeeping for each cell, its link and its share of a word, in counts held.
const CELL_OVERHEAD: usize = 4;

/// One polynomial is often asked for only in passing, so it gets a tenth of the usual time.
const IMPATIENCE: f64 = 10.0;

type Word = Vec<u16>;

fn word(kinds: &[usize]) -> Word {
    kinds.iter().map(|&kind| kind as u16).collect()
}

/// Words of one length, numbered as they are met.
#[derive(Default)]
struct Words(HashMap<Word, u32>);

impl Words {
    fn number(&mut self, word: &[u16]) -> u32 {
        self.0.get(word).copied().unwrap_or_else(|| {
            self.0.insert(word.to_vec(), self.0.len() as u32);
            self.0.len() as u32 - 1
        })
    }

    /// For each word and position: the word that is left without it, if it holds this kind.
    fn links(&self, length: usize, kind: usize, shorter: &mut Self) -> Vec<Option<u32>> {
        let mut links = vec![None; self.0.len() * length];
        let mut rest = Word::new();
        for (word, &number) in &self.0 {
            for position in positions(word, kind) {
                links[number as usize * length + position] =
                    Some(shorter.number(without(word, position, &mut rest)));
            }
        }
        links
    }
}

fn positions(word: &[u16], kind: usize) -> impl Iterator<Item = usize> {
    (0..word.len()).filter(move |&position| usize::from(word[position]) == kind)
}

/// The word with one position taken out, written into `rest`.
fn without<'a>(word: &[u16], position: usize, rest: &'a mut Word) -> &'a [u16] {
    rest.clear();
    rest.extend_from_slice(word);
    rest.remove(position);
    rest
}

/// A polynomial for each word, and each slot between its cards that the last card placed was in.
struct Layer<C> {
    /// The cards in each word.
    length: usize,
    /// The coefficients in each polynomial.
    degrees: usize,
    /// By word, then by slot, then by descents.
    counts: Vec<C>,
}

impl<C: Count> Layer<C> {
    /// The whole target, before any card is placed.
    fn whole(length: usize) -> Self {
        let mut counts = vec![C::zero(); length + 1];
        counts[0] = C::one();
        Self { length, degrees: 1, counts }
    }

    /// Places one more card. It makes a descent if its position is above the slot.
    fn place(&self, links: &[Option<u32>], words: usize) -> Self {
        let Self { length, degrees, .. } = *self;
        let mut counts = vec![C::zero(); words * length * (degrees + 1)];
        let mut ways = vec![C::zero(); degrees + 1];
        for (slots, links) in
            self.counts.chunks_exact((length + 1) * degrees).zip(links.chunks_exact(length))
        {
            // Above every slot, the card makes a descent whichever slot the last one was in.
            ways.fill(C::zero());
            slots.chunks_exact(degrees).for_each(|slot| add_to(&mut ways[1..], slot));
            for (position, (slot, link)) in slots.chunks_exact(degrees).zip(links).enumerate() {
                // Going down, each slot that is passed makes a descent no longer.
                ways[1..].iter_mut().zip(slot).for_each(|(sum, term)| *sum -= term);
                add_to(&mut ways, slot);
                if let Some(word) = link {
                    let cell = *word as usize * length + position;
                    add_to(&mut counts[cell * (degrees + 1)..], &ways);
                }
            }
        }
        Self { length: length - 1, degrees: degrees + 1, counts }
    }
}

fn widened<C: Count>(counts: &[C]) -> Vec<BigUint> {
    counts.iter().cloned().map(Into::into).collect()
}

/// For each number of cards of one kind, the ways to take that many from its runs in `target`.
fn ways_to_take(target: &[usize], kind: usize) -> Vec<f64> {
    let runs = target.chunk_by(|a, b| a == b).filter(|run| run[0] == kind);
    runs.fold(vec![1.0], |ways, run| {
        let taken = |total: usize| {
            ways[total.saturating_sub(run.len())..=total.min(ways.len() - 1)].iter().sum()
        };
        (0..ways.len() + run.len()).map(taken).collect()
    })
}

/// The polynomial from `source` to `target`.
pub(super) fn between(source: &[usize], target: &[usize]) -> Result<Vec<BigUint>, Error> {
    let mut left = counts_of(source);
    let bits = alike_bits(&left);
    let ways: Vec<_> = (0..left.len()).map(|kind| ways_to_take(target, kind)).collect();
    let mut additions = 0.0;
    let mut held = 0f64;
    for (placed, &kind) in source.iter().enumerate() {
        left[kind] -= 1;
        // A word is fixed by how much is left of each run, and is some order of the cards left.
        let by_runs: f64 = left.iter().zip(&ways).map(|(&left, ways)| ways[left]).product();
        let words = by_runs.min(reordering_bits(&left).exp2());
        let cells = words * (source.len() - placed) as f64;
        additions += cells * (PASSES * placed as f64 + LOOKUP);
        // Two layers are held at a time.
        held = held.max(2.0 * cells * (placed + CELL_OVERHEAD) as f64);
    }
    afford_counts(bits, IMPATIENCE * additions, held, INSTEAD)?;
    Ok(with_count!(bits, follow(source, target)))
}

fn follow<C: Count>(source: &[usize], target: &[usize]) -> Vec<BigUint> {
    let mut layer = Layer::<C>::whole(target.len());
    let mut words = Words::default();
    words.number(&word(target));
    for &kind in source {
        let mut shorter = Words::default();
        layer = layer.place(&words.links(layer.length, kind, &mut shorter), shorter.0.len());
        words = shorter;
    }
    widened(&layer.counts)
}

/// Visits the polynomial from every reordering of `target` to it. Sources that begin alike share
/// their first layers, and those that have used the same cards share their words.
pub(crate) fn from_every_source(
    target: &[usize],
    visit: &mut dyn FnMut(Vec<BigUint>),
) -> Result<(), Error> {
    let counts = counts_of(target);
    let n = target.len() as f64;
    let bits = alike_bits(&counts);
    let sources = reordering_bits(&counts).exp2();
    afford_counts(bits, sources * n.powi(3), sources * n * CELL_OVERHEAD as f64, INSTEAD)?;
    with_count!(bits, walk_sources(target, counts, visit));
    Ok(())
}

/// What the sources share.
#[derive(Default)]
struct Sources {
    /// The words, by the cards of each kind that are left.
    words: HashMap<Vec<usize>, Words>,
    /// Their [`links`](Words::links), by those cards and the kind that is placed next.
    links: HashMap<(Vec<usize>, usize), Vec<Option<u32>>>,
}

fn walk_sources<C: Count>(
    target: &[usize],
    counts: Vec<usize>,
    visit: &mut dyn FnMut(Vec<BigUint>),
) {
    let mut sources = Sources::default();
    sources.words.entry(counts.clone()).or_default().number(&word(target));
    sources.descend(&counts, &Layer::<C>::whole(target.len()), visit);
}

impl Sources {
    /// Tries each kind that is `left` as the source's next card.
    fn descend<C: Count>(
        &mut self,
        left: &[usize],
        layer: &Layer<C>,
        visit: &mut dyn FnMut(Vec<BigUint>),
    ) {
        if layer.length == 0 {
            return visit(widened(&layer.counts));
        }
        for kind in (0..left.len()).filter(|&kind| left[kind] > 0) {
            let mut fewer = left.to_vec();
            fewer[kind] -= 1;
            let links = self.links.entry((left.to_vec(), kind)).or_insert_with(|| {
                let mut shorter = self.words.remove(&fewer).unwrap_or_default();
                let links = self.words[left].links(layer.length, kind, &mut shorter);
                self.words.insert(fewer.clone(), shorter);
                links
            });
            let next = layer.place(links, self.words[&fewer].0.len());
            self.descend(&fewer, &next, visit);
        }
    }
}

/// Visits the polynomial from `source` to every reordering of it, by running the same steps
/// backwards: from the bottom up, each card of the source is put into every word of those below.
pub(crate) fn to_every_target(
    source: &[usize],
    visit: &mut dyn FnMut(Vec<BigUint>),
) -> Result<(), Error> {
    let counts = counts_of(source);
    let bits = alike_bits(&counts);
    let n = source.len() as f64;
    // Each word has a polynomial for each card of one kind, and so at most this many.
    let most = counts.iter().copied().max().unwrap_or(0) as f64;
    let words_from = |first: usize| reordering_bits(&counts_of(&source[first..])).exp2();
    let cells: f64 = (0..source.len()).map(|first| words_from(first) * most).sum();
    afford_counts(bits, cells * (most * n + LOOKUP), words_from(0) * most * n, INSTEAD)?;
    with_count!(bits, insert_cards(source, visit));
    Ok(())
}

/// Every reordering of the source's lowest cards, with a polynomial for each position that the
/// highest of those cards may have in it.
struct Tails<C> {
    words: Words,
    /// The kind of that highest card, and the number of cards of its kind.
    kind: usize,
    copies: usize,
    /// The coefficients in each polynomial.
    degrees: usize,
    /// By word, then by position, then by descents.
    counts: Vec<C>,
}

impl<C: Count> Tails<C> {
    /// Room for the reorderings of `cards`.
    fn new(cards: &[usize]) -> Self {
        let kind = cards[0];
        let copies = cards.iter().filter(|&&card| card == kind).count();
        Self { words: Words::default(), kind, copies, degrees: cards.len(), counts: Vec::new() }
    }

    /// Adds to `sums` the ways to make `target` with the next higher card at `position`. `rest` is
    /// working space.
    fn add_ways(&self, target: &[u16], position: usize, sums: &mut [C], rest: &mut Word) {
        let rest = without(target, position, rest);
        let start = self.words.0[rest] as usize * self.copies * self.degrees;
        for (ways, next) in
            self.counts[start..].chunks(self.degrees).zip(positions(rest, self.kind))
        {
            let is_descent = next < position;
            add_to(&mut sums[usize::from(is_descent)..], ways);
        }
    }
}

/// Visits each reordering of `cards`, from the sorted one on.
fn each_reordering(cards: &[usize], mut visit: impl FnMut(&[u16])) {
    let mut target = word(cards);
    target.sort_unstable();
    visit(&target);
    while next_order(&mut target) {
        visit(&target);
    }
}

/// For a source of two cards or more.
fn insert_cards<C: Count>(source: &[usize], visit: &mut dyn FnMut(Vec<BigUint>)) {
    let mut rest = Word::new();

    // 1. The bottom card alone has one order, with no descent.
    let bottom = &source[source.len() - 1..];
    let mut tails = Tails::<C>::new(bottom);
    tails.words.number(&word(bottom));
    tails.counts.push(C::one());

    // 2. Put in each higher card but the top one.
    for first in (1..source.len() - 1).rev() {
        let mut longer = Tails::new(&source[first..]);
        each_reordering(&source[first..], |target| {
            longer.words.number(target);
            for position in positions(target, longer.kind) {
                let start = longer.counts.len();
                longer.counts.resize(start + longer.degrees, C::zero());
                tails.add_ways(target, position, &mut longer.counts[start..], &mut rest);
            }
        });
        tails = longer;
    }

    // 3. Nothing lies above the top card, so its positions are summed, and nothing is kept.
    each_reordering(source, |target| {
        let mut sums = vec![C::zero(); source.len()];
        for position in positions(target, source[0]) {
            tails.add_ways(target, position, &mut sums, &mut rest);
        }
        visit(widened(&sums));
    });
}
