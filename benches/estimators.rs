//! Conger and Howald's table 1.

use cardmix_benches::{once, report};
use cardmix_shuffles::Packets;
use cardmix_sim::{Trials, View, estimate_variation};

fn dealt(deal: &str) -> View {
    View::of_deal(&deal.parse().unwrap())
}

fn main() {
    once("table", || {
        for (deal, trials) in
            [("bridge-ordered", 200_000), ("bridge", 4_000), ("bridge-back-and-forth", 4_000)]
        {
            for riffles in 4..=10 {
                let packets = Packets::from_riffles(riffles).unwrap();
                let found =
                    estimate_variation(&dealt(deal), &packets, &Trials::new(trials)).unwrap();
                for (part, value) in
                    [("value", found.value), ("low", found.low), ("high", found.high)]
                {
                    report(&format!("table/{deal}/{riffles}/{part}"), value);
                }
            }
        }
    });
}
