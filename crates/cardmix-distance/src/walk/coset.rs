//! Decides whether a walk mixes, without running it.
//!
//! Two ways through one step differ by an element of some subgroup H. Once H is closed under
//! conjugation by the step, the walk sits on a coset of H for ever, and it tends to fill that coset.

use super::Walk;
use crate::Error;
use crate::group::{Group, Translation, index_of};

/// Up to this many cosets, it is quicker to compare them in pairs than to list their elements.
const FEW_COSETS: usize = 64;

struct Subgroup<'a, G: Group> {
    group: &'a G,
    members: Vec<u32>,
    contains: Vec<bool>,
    generators: Vec<(G::Element, Translation)>,
    /// Once this is known, the other fields are not kept up.
    is_everything: bool,
}

impl<G: Group> Subgroup<'_, G> {
    /// Each new generator at least doubles the subgroup, so few are ever kept.
    fn include(&mut self, element: G::Element) -> Result<(), Error> {
        if self.is_everything || self.contains[index_of(self.group, &element)?] {
            return Ok(());
        }
        if self.group.order() <= FEW_COSETS * self.members.len() && self.is_filled_by(&element)? {
            self.is_everything = true;
            return Ok(());
        }
        let translation = Translation::new(self.group, &element)?;
        self.generators.push((element, translation));
        let (closed, mut next) = (self.members.len(), 0);
        while let Some(&member) = self.members.get(next) {
            if self.is_over_half(self.members.len()) {
                self.is_everything = true;
                break;
            }
            let untried = if next < closed { self.generators.len() - 1 } else { 0 };
            for (_, translation) in &self.generators[untried..] {
                let product = translation.target(member as usize);
                if !std::mem::replace(&mut self.contains[product], true) {
                    self.members.push(product as u32);
                }
            }
            next += 1;
        }
        Ok(())
    }

    /// Whether one more generator makes the whole group, found from one element of each coset.
    fn is_filled_by(&self, element: &G::Element) -> Result<bool, Error> {
        let group = self.group;
        let mut cosets = vec![group.identity()];
        let mut next = 0;
        while let Some(coset) = cosets.get(next).cloned() {
            for generator in self.generators.iter().map(|(generator, _)| generator).chain([element])
            {
                let product = group.then(&coset, generator);
                let undone = group.inverse(&product);
                let mut is_known = false;
                for known in &cosets {
                    is_known |= self.contains[index_of(group, &group.then(known, &undone))?];
                }
                if !is_known {
                    cosets.push(product);
                }
                if self.is_over_half(cosets.len() * self.members.len()) {
                    return Ok(true);
                }
            }
            next += 1;
        }
        Ok(false)
    }

    /// By Lagrange's theorem, a subgroup with more than half of the elements has them all.
    fn is_over_half(&self, elements: usize) -> bool {
        2 * elements > self.contains.len()
    }
}

/// The number of cosets of H: 1 for a walk that mixes.
pub(super) fn index<G: Group>(walk: &Walk<G>) -> Result<usize, Error> {
    let group = &walk.group;
    let identity = index_of(group, &group.identity())?;
    let mut subgroup = Subgroup {
        group,
        members: vec![identity as u32],
        contains: vec![false; group.order()],
        generators: Vec::new(),
        is_everything: group.order() == 1,
    };
    subgroup.contains[identity] = true;
    // One way to each node is kept; every other edge into it shows a difference.
    let mut step = group.identity();
    for stage in walk.pass() {
        let mut ways = vec![None; stage.plan.nodes];
        ways[0] = Some(step.clone());
        for edge in &stage.plan.edges {
            let Some(way) =
                ways[edge.from].as_ref().map(|way| group.then(way, &stage.plan.moves[edge.action]))
            else {
                continue;
            };
            match &ways[edge.to] {
                Some(first) => subgroup.include(group.then(&way, &group.inverse(first)))?,
                None => ways[edge.to] = Some(way),
            }
        }
        if subgroup.is_everything {
            return Ok(1);
        }
        step = ways.swap_remove(1).unwrap_or(step);
    }
    let mut done = 0;
    while let Some((generator, _)) = subgroup.generators.get(done) {
        subgroup.include(group.then(&group.then(&step, generator), &group.inverse(&step)))?;
        done += 1;
    }
    Ok(if subgroup.is_everything { 1 } else { group.order() / subgroup.members.len() })
}
