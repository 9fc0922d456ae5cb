//! A group of one's own, the symmetries of a polygon, and how long a walk on it takes to mix.

use cardmix::distance::Group;
use cardmix::num_rational::BigRational;
use cardmix::prelude::*;
use std::error::Error;

#[derive(Clone)]
struct Dihedral {
    sides: usize,
}

/// An optional flip, and then some turns.
#[derive(Clone, Copy)]
struct Symmetry {
    flips: bool,
    turns: usize,
}

impl Group for Dihedral {
    type Element = Symmetry;

    fn order(&self) -> usize {
        2 * self.sides
    }

    fn identity(&self) -> Symmetry {
        Symmetry { flips: false, turns: 0 }
    }

    fn then(&self, first: &Symmetry, second: &Symmetry) -> Symmetry {
        let carried = if second.flips { self.sides - first.turns } else { first.turns };
        Symmetry {
            flips: first.flips != second.flips,
            turns: (carried + second.turns) % self.sides,
        }
    }

    fn inverse(&self, element: &Symmetry) -> Symmetry {
        let back = Symmetry { flips: false, turns: (self.sides - element.turns) % self.sides };
        if element.flips { *element } else { back }
    }

    fn index(&self, element: &Symmetry) -> Option<usize> {
        (element.turns < self.sides).then_some(2 * element.turns + usize::from(element.flips))
    }

    fn element(&self, index: usize) -> Symmetry {
        Symmetry { flips: index % 2 == 1, turns: index / 2 }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let group = Dihedral { sides: 12 };
    let (turn, flip) = (Symmetry { flips: false, turns: 1 }, Symmetry { flips: true, turns: 0 });
    let (half, third): (BigRational, BigRational) = ("1/2".parse()?, "1/3".parse()?);

    let step = [turn, flip, group.identity()].map(|symmetry| (symmetry, third.clone()));
    let mut walk = Walk::new(group.clone(), step)?;
    println!("After 10 steps the distance is {}.", walk.distance(10, Metric::TotalVariation)?);
    println!("It is within 1/4 after {} steps.", walk.mixing_time(Metric::TotalVariation, 0.25)?);

    let restless = Walk::new(group, [turn, flip].map(|symmetry| (symmetry, half.clone())))?;
    if let Some(obstacle) = restless.obstacle()? {
        println!("Without a pause it never mixes: {obstacle}.");
    }
    Ok(())
}
