//! Every method against the plain definitions on small decks, and against known figures at full size.

mod conditions;
mod fair;
mod gists;
mod notation;
mod shuffled;
mod slices;
mod support;
mod tally;
