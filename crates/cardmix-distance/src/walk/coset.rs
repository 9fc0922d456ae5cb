//! Decides whether a walk mixes, without running it.
//!
//! Two ways through one step differ by an element of some subgroup H. Once H is closed under
//! conjugation by the step, the walk sits on a coset of H for ever, and it tends to fill that coset.

use super::Walk;
use crate::Error;
use crate::group::{Group, Translation, index_of};

struct Subgroup<'a, G: Group> {
    group: &'a G,
    members: Vec<u32>,
    contains: Vec<bool>,
    generators: Vec<(G::Element, Translation)>,
}

impl<G: Group> Subgroup<'_, G> {
    /// Each new generator at least doubles the subgroup, so few are ever kept.
    fn include(&mut self, element: G::Element) -> Result<(), Error> {
        if self.contains[index_of(self.group, &element)?] {
            return Ok(());
        }
        let translation = Translation::new(self.group, &element)?;
        self.generators.push((element, translation));
        let (closed, mut next) = (self.members.len(), 0);
        while let Some(&member) = self.members.get(next) {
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

    fn is_everything(&self) -> bool {
        self.members.len() == self.contains.len()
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
        if subgroup.is_everything() {
            return Ok(1);
        }
        step = ways.swap_remove(1).unwrap_or(step);
    }
    let mut done = 0;
    while let Some((generator, _)) = subgroup.generators.get(done) {
        subgroup.include(group.then(&group.then(&step, generator), &group.inverse(&step)))?;
        done += 1;
    }
    Ok(group.order() / subgroup.members.len())
}
