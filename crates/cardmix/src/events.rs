//! The chance of what a player sees, after any shuffle and with a fair deck.
