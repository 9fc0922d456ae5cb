//! Models of the ways people shuffle, and routines made of them.

pub use cardmix_shuffles::{
    BiasedRiffle, BoxShuffle, CardMatrix, Chance, Cut, DownUnder, Error, Faro, FisherYates,
    FixedCutRiffle, FlipRiffle, Gilbreath, HandRiffle, HandRiffleBuilder, Hindu, HumanRiffle,
    Kernel, Mash, Milk, Model, Monge, Motion, NaiveSwap, NeatRiffle, Overhand, Packets, Part,
    Parts, Pile, RandomPermutation, RandomToTop, Restack, Reverse, Riffle, RiffleDescription,
    Routine, Sattolo, Shelf, Shuffle, Step, Strip, Swap, Then, Thorp, Times, TopIn, TracedStep,
    Transposition, Turn, Unriffle, limits,
};
