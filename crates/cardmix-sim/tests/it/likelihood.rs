//! The estimators of an order's likelihood.
