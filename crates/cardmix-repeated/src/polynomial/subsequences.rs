//! Descent polynomials where neither deck is sorted.
//!
//! The source's cards take their positions one by one. What is left of the target is a subsequence
//! of it, and sets of used positions that leave the same word are one state.

use crate::count::{Count, add_to, afford_counts, alike_bits, reordering_bits, with_count};
use crate::error::Error;
use cardmix_perm::internal::{counts_of, next_order};
use num_bigint::BigUint;
use std::collections::HashMap;

const INSTEAD: &str = "with neither deck sorted the problem is #P-complete, so use an estimator: `estimate_chance` or `estimate_variation`";

/// A hash lookup, in additions.
const LOOKUP: f64 = 100.0;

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
        let (mut links, mut rest) = (vec![None; self.0.len() * length], Word::new());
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

fn without<'a>(word: &[u16], position: usize, rest: &'a mut Word) -> &'a [u16] {
    rest.clear();
    rest.extend_from_slice(word);
    rest.remove(position);
    rest
}

/// A polynomial for each word, and each slot between its cards that the last card placed was in.
struct Layer<C> {
    length: usize,
    degrees: usize,
    counts: Vec<C>,
}

impl<C: Count> Layer<C> {
    fn whole(length: usize) -> Self {
        let mut counts = vec![C::zero(); length + 1];
        counts[0] = C::one();
        Self { length, degrees: 1, counts }
    }

    /// Places one more card. It makes a descent if its position is above the slot.
    fn place(&self, links: &[Option<u32>], words: usize) -> Self {
        let (length, degrees) = (self.length, self.degrees);
        let mut counts = vec![C::zero(); words * length * (degrees + 1)];
        let mut ways = vec![C::zero(); degrees + 1];
        for (slots, links) in
            self.counts.chunks_exact((length + 1) * degrees).zip(links.chunks_exact(length))
        {
            ways.fill(C::zero());
            slots.chunks_exact(degrees).for_each(|slot| add_to(&mut ways[1..], slot));
            for (position, (slot, link)) in slots.chunks_exact(degrees).zip(links).enumerate() {
                ways[1..].iter_mut().zip(slot).for_each(|(sum, term)| *sum -= term);
                add_to(&mut ways, slot);
                if let Some(word) = link {
                    add_to(
                        &mut counts[(*word as usize * length + position) * (degrees + 1)..],
                        &ways,
                    );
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

pub(super) fn between(source: &[usize], target: &[usize]) -> Result<Vec<BigUint>, Error> {
    let (mut left, n) = (counts_of(source), source.len());
    let (bits, mut additions, mut held) = (alike_bits(&left), 0.0, 0f64);
    let ways: Vec<_> = (0..left.len()).map(|kind| ways_to_take(target, kind)).collect();
    for (placed, &kind) in source.iter().enumerate() {
        left[kind] -= 1;
        let words = left
            .iter()
            .zip(&ways)
            .map(|(&left, ways)| ways[left])
            .product::<f64>()
            .min(reordering_bits(&left).exp2());
        let cells = words * (n - placed) as f64;
        additions += cells * (5.0 * placed as f64 + LOOKUP);
        held = held.max(2.0 * cells * (placed + 4) as f64);
    }
    // A chance is asked for in passing, so it gets a tenth of the usual time.
    afford_counts(bits, 10.0 * additions, held, INSTEAD)?;
    Ok(with_count!(bits, follow(source, target)))
}

fn follow<C: Count>(source: &[usize], target: &[usize]) -> Vec<BigUint> {
    let (mut words, mut layer) = (Words::default(), Layer::<C>::whole(target.len()));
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
    let (counts, n) = (counts_of(target), target.len() as f64);
    let (bits, sources) = (alike_bits(&counts), reordering_bits(&counts).exp2());
    afford_counts(bits, sources * n.powi(3), sources * n * 4.0, INSTEAD)?;
    with_count!(bits, walk_sources(target, counts, visit));
    Ok(())
}

#[derive(Default)]
struct Sources {
    words: HashMap<Vec<usize>, Words>,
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
    let (bits, n, most) = (
        alike_bits(&counts),
        source.len() as f64,
        counts.iter().copied().max().unwrap_or(0) as f64,
    );
    let cells: f64 = (0..source.len())
        .map(|placed| reordering_bits(&counts_of(&source[placed..])).exp2() * most)
        .sum();
    afford_counts(
        bits,
        cells * (most * n + LOOKUP),
        reordering_bits(&counts).exp2() * most * n,
        INSTEAD,
    )?;
    with_count!(bits, insert_cards(source, visit));
    Ok(())
}

fn insert_cards<C: Count>(source: &[usize], visit: &mut dyn FnMut(Vec<BigUint>)) {
    // For each word, a polynomial for each position that the card inserted last may have.
    let (mut words, mut counts, mut rest) = (Words::default(), vec![C::one()], Word::new());
    words.number(&word(&source[source.len() - 1..]));
    for first in (0..source.len() - 1).rev() {
        let (kind, below, degrees) = (source[first], source[first + 1], source.len() - first - 1);
        let stride = degrees * source[first + 1..].iter().filter(|&&card| card == below).count();
        let (mut longer, mut longer_counts, mut target) =
            (Words::default(), Vec::new(), word(&source[first..]));
        target.sort_unstable();
        loop {
            // The finished polynomials need no position, and are not kept.
            for (index, position) in positions(&target, kind).enumerate() {
                if first > 0 || index == 0 {
                    longer_counts.resize(longer_counts.len() + degrees + 1, C::zero());
                }
                let (start, rest) =
                    (longer_counts.len() - degrees - 1, without(&target, position, &mut rest));
                for (ways, next) in counts[words.0[rest] as usize * stride..]
                    .chunks(degrees)
                    .zip(positions(rest, below))
                {
                    add_to(&mut longer_counts[start + usize::from(next < position)..], ways);
                }
            }
            if first > 0 {
                longer.number(&target);
            } else {
                visit(widened(&std::mem::take(&mut longer_counts)));
            }
            if !next_order(&mut target) {
                break;
            }
        }
        (words, counts) = (longer, longer_counts);
    }
}
