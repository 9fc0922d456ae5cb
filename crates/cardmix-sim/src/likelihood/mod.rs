//! Unbiased estimates of the likelihood of an order.
