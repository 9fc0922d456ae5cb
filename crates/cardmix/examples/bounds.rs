//! The exact distance, the separation and the bounds, side by side, for 52 cards.

use cardmix::distance::{StoppingRule, StoppingTime, bounds};
use cardmix::prelude::*;
use std::error::Error;

const CARDS: usize = 52;

fn main() -> Result<(), Box<dyn Error>> {
    println!("riffles  top card  distance  separation  birthday time");
    let birthday = StoppingTime::new(StoppingRule::Birthday { cards: CARDS })?;
    for times in 4..=14 {
        let law = RiffleLaw::new(CARDS, &Packets::from_riffles(times)?)?;
        println!(
            "{times:7}  {:8.4}  {:8.4}  {:10.4}  {:13.4}",
            bounds::riffle_top_card_lower(CARDS, law.packets())?.low(),
            law.distance_float(Metric::TotalVariation).value(),
            law.distance_float(Metric::Separation).value(),
            birthday.bounds(times)?.high(),
        );
    }

    println!("\ntop-ins  bottom cards  distance  separation  bottom-card time  n·e^(-k/n)");
    let mut top_in = ClosedForm::new(CARDS, &"top-in".parse()?)?;
    let bottom_card = StoppingTime::new(StoppingRule::BottomCard { cards: CARDS })?;
    for times in (50..=400).step_by(50) {
        println!(
            "{times:7}  {:12.4}  {:8.4}  {:10.4}  {:16.4}  {:10.4}",
            bounds::top_in_lower(CARDS, times)?.low(),
            top_in.distance_float(times, Metric::TotalVariation)?.value(),
            top_in.distance_float(times, Metric::Separation)?.value(),
            bottom_card.bounds(times)?.high(),
            bounds::top_in_upper(CARDS, times).high(),
        );
    }
    Ok(())
}
