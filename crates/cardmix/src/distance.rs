//! Distances from uniform for distinct cards: closed forms, exact walks, stopping times and bounds.

pub use cardmix_distance::{
    AlgebraElement, Asymptotic, Bounds, ClosedForm, Cube, Cyclic, DistanceCurve, DoublingWalk,
    Eigenvalue, Error, Float, FloatLaw, Group, Law, Metric, Obstacle, OneCardBound, Progress,
    RiffleAlgebra, RiffleLaw, SignedSymmetric, StoppingRule, StoppingTime, Symmetric, Variation,
    Walk, asymptotic, bounds, limits, riffle_then_cut_chance,
};
