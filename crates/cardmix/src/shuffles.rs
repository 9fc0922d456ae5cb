//! Models of the ways people shuffle, and routines made of them.

pub use cardmix_shuffles::{
    BiasedRiffle, CardMatrix, Chance, Cut, Error, Faro, FisherYates, FixedCutRiffle, FlipRiffle,
    Gilbreath, HandRiffle, HandRiffleBuilder, Kernel, Mash, Model, NaiveSwap, NeatRiffle, Overhand,
    Packets, Pile, RandomPermutation, RandomToTop, Riffle, RiffleDescription, Routine, Shelf,
    Shuffle, Step, Strip, Swap, Then, Thorp, Times, TopIn, Transposition, Unriffle, limits,
};
