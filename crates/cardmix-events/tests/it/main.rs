//! Every method against the plain definitions on small decks, and against known figures at full size.

mod conditions;
mod fair;
mod notation;
mod shuffled;
mod support;
mod tally;
