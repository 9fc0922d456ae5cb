//! Prints the manual's page "The quickest good shuffle", in a minute or two.
//!
//! ```sh
//! cargo run --release --package cardmix --features parallel --example quickest > docs/quickest.md
//! ```

use cardmix::mixing::{Plan, Planner};
use cardmix::prelude::*;

/// Each plan is the quickest that was found to reach this total variation.
const THRESHOLD: f64 = 0.1;

const HOLD_EM: &str = "(123456)^2 x F^3 x T x R x^32";

const OPENING: &str = "\
# The quickest good shuffle

Each routine below is the quickest that `cardmix plan` found to bring the total variation down to 0.1. The chance of any
event is then within about ten percentage points of a fair deck's. The last column shows what riffling alone leaves in that time.
";

const ASSUMPTIONS: &str = "\
## What this rests on

- **The times are assumptions.** A riffle takes 3 s, a strip 4 s, a cut 2 s and a restack 3 s, and a move on two piles takes twice as
  long. We know of no measurements of them, and other times give other plans.
- **The moves are models.** `human-riffle` is [fitted to recorded riffles](models.md), in which the bottom card seldom moves. That is
  why a cut helps so much. The cut falls anywhere with equal chance, which real cuts may not. Your own hands will differ.
- **The distances are best estimates,** which [tend to be a little low](how-many.md#how-far-the-estimate-can-be-trusted). They are no bounds.
- **The search is not exhaustive.** A better routine may exist, and another seed may find one that is as good.
- A deck starts in a known order. Where a deal is named, only what each hand holds counts. Tarot cards are not turned over.

## Plan for your own hands

Time your moves, and give each with its seconds. `cardmix audit` [fits a riffle to your hands](cookbook.md#learn-how-many-riffles-your-own-hands-need),
and what it prints can be a move. `--grip` is the most cards that you can shuffle at once.

```sh
cardmix plan --deck 60 --seconds 30
cardmix plan --deck 100 --grip 50 --move \"riffle(neatness=0.65)=2.5\" --move cut=1.5 --threshold 0.05
```

[Methods](methods.md#plans) says how the search works. This command makes the page again:

```sh
cargo run --release --package cardmix --features parallel --example quickest > docs/quickest.md
```";

fn planners() -> cardmix::Result<Vec<(&'static str, Planner)>> {
    let of_cards = |cards| Planner::new(View::distinct(cards));
    Ok(vec![
        ("52 cards", of_cards(52)),
        ("Hold'em for six", Planner::new(View::of_deal(&HOLD_EM.parse()?))),
        ("Bridge", Planner::new(View::of_deal(&"bridge".parse()?))),
        ("40 cards", of_cards(40)),
        ("60 cards", of_cards(60)),
        ("Tarot, 78 cards", of_cards(78)),
        ("100 cards, 50 at a time", of_cards(100).with_grip(50)),
    ])
}

fn row(name: &str, plan: &Plan) -> String {
    let (best, single) = (&plan.best, plan.single_move.as_ref());
    let alone = single.map_or(String::new(), |single| single.distance_in_words());
    let steps = best.steps().join(" ");
    format!(
        "| {name} | {steps} | `{}` | {} | {} | {alone} |",
        best.routine,
        best.seconds,
        best.distance_in_words()
    )
}

fn main() -> cardmix::Result<()> {
    println!("{OPENING}");
    println!(
        "| Cards | What to do | Notation | Seconds | Distance | Riffles alone |\n|---|---|---|---|---|---|"
    );
    for (name, planner) in planners()? {
        println!("{}", row(name, &planner.with_threshold(THRESHOLD).quick().plan()?));
    }
    println!("\n{ASSUMPTIONS}");
    Ok(())
}
