//! A game that shuffles its own card type, as a dealer would, and can replay any deal from its seed.

use cardmix::prelude::*;
use std::error::Error;

#[derive(Debug)]
enum Card {
    Land,
    Spell { name: String },
}

fn main() -> Result<(), Box<dyn Error>> {
    let spells = (1..=36).map(|number| Card::Spell { name: format!("spell {number}") });
    let mut library: Vec<Card> = (0..24).map(|_| Card::Land).chain(spells).collect();

    let dealer: Routine = "riffle(neatness=0.7)^3 strip riffle^4 cut".parse()?;
    dealer.check(library.len())?;
    dealer.shuffle(&mut library, &mut Xoshiro256PlusPlus::seed_from_u64(2));

    for card in &library[..7] {
        match card {
            Card::Land => println!("land"),
            Card::Spell { name } => println!("{name}"),
        }
    }
    Ok(())
}
