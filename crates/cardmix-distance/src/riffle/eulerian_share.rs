//! The fair chance of d descents, in floats and with relative precision far into the tails.
//!
//! It is the density of a sum of n + 1 uniforms at d + 1. Tilting the uniforms by e^(−λx) moves the
//! bulk of that sum to d + 1, where the trapezoid rule inverts its characteristic function to full
//! precision with a few dozen nodes.

use num_complex::Complex64;
use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

/// Up to here the recurrence is quick, and 1/n! does not underflow.
const RECURRENCE_CARDS: usize = 150;

pub(super) struct EulerianShare {
    cards: usize,
    row: Vec<f64>,
    tilt: Option<Tilt>,
}

impl EulerianShare {
    pub(super) fn new(cards: usize) -> Self {
        let mut row = Vec::new();
        if cards <= RECURRENCE_CARDS {
            row.push(1.0);
            for n in 2..=cards {
                row.push(0.0);
                for d in (0..n).rev() {
                    let carried = if d > 0 { row[d - 1] * (n - d) as f64 } else { 0.0 };
                    row[d] = (row[d] * (d + 1) as f64 + carried) / n as f64;
                }
            }
        }
        Self { cards, row, tilt: None }
    }

    /// The logarithm of the chance, and its absolute error. Neighbouring counts share their work.
    pub(super) fn ln(&mut self, descents: usize) -> (f64, f64) {
        if let Some(share) = self.row.get(descents) {
            return (share.ln(), f64::EPSILON * (1.5 * self.cards as f64 - share.ln()));
        }
        let point = (descents.min(self.cards - 1 - descents) + 1) as f64;
        let near = self.tilt.take().filter(|tilt| (point - tilt.centre).abs() <= tilt.deviation);
        self.tilt
            .insert(near.unwrap_or_else(|| Tilt::new(self.cards as f64 + 1.0, point)))
            .ln_density(point)
    }
}

struct Tilt {
    rate: f64,
    centre: f64,
    deviation: f64,
    /// ln of the density at the centre over the tilted one there, and its error.
    ln_scale: (f64, f64),
    spacing: f64,
    /// The tilted characteristic function about the centre, at the positive nodes.
    nodes: Vec<Complex64>,
}

impl Tilt {
    /// For a sum of `count` uniforms, at a `centre` in its lower half.
    fn new(count: f64, centre: f64) -> Self {
        let rate = rate_for_mean(centre / count);
        let deviation = (count * moments(rate).1).sqrt();
        // ln E[e^(−z·(sum − centre))]. Near the middle the uniforms are centred first, since the
        // two terms would otherwise cancel.
        let from = if rate < 2.0 { count / 2.0 } else { 0.0 };
        let parts = |z: Complex64| {
            (
                count
                    * if rate < 2.0 {
                        ln_centred_transform(z)
                    } else {
                        ((1.0 - (-z).exp()) / z).ln()
                    },
                z * (centre - from),
            )
        };
        let (base, drift) = parts(rate.into());
        // Far out, only the change from `base` is computed, for the same reason.
        let change = |t: f64| {
            let turn = Complex64::new(0.0, t);
            if rate < 2.0 {
                return parts(rate + turn).0 - base + turn * (centre - from);
            }
            let wrapped = Complex64::new(2.0 * (t / 2.0).sin().powi(2), t.sin()) / rate.exp_m1();
            count * (ln_1p(wrapped) - ln_1p(turn / rate)) + turn * centre
        };
        let spacing = TAU / (16.0 * deviation);
        let nodes = (1..100)
            .map(|k| change(f64::from(k) * spacing).exp())
            .take_while(|node| node.norm() > 1e-19)
            .collect();
        let phases = if rate < 2.0 { 0.0 } else { count.sqrt() + count / rate.exp_m1() };
        let error = 8.0 * f64::EPSILON * (base.re.abs() + drift.re.abs() + phases + 16.0);
        Self { rate, centre, deviation, ln_scale: (base.re + drift.re, error), spacing, nodes }
    }

    fn ln_density(&self, point: f64) -> (f64, f64) {
        let offset = point - self.centre;
        let turn = Complex64::from_polar(1.0, self.spacing * offset);
        let sum = self.nodes.iter().rev().fold(Complex64::ZERO, |sum, node| (sum + node) * turn);
        let tilted = self.spacing / PI * (0.5 + sum.re);
        (self.ln_scale.0 + self.rate * offset + tilted.ln(), self.ln_scale.1)
    }
}

/// The mean and variance of a uniform tilted by e^(−rate·x). They only place the nodes.
fn moments(rate: f64) -> (f64, f64) {
    if rate < 1e-2 {
        return (0.5 - rate / 12.0 + rate.powi(3) / 720.0, 1.0 / 12.0);
    }
    (rate.recip() - rate.exp_m1().recip(), rate.powi(-2) - (2.0 * (rate / 2.0).sinh()).powi(-2))
}

/// Newton's method, from below, where it cannot overshoot.
fn rate_for_mean(mean: f64) -> f64 {
    let mut rate = 0.0;
    for _ in 0..200 {
        let (found, variance) = moments(rate);
        let step = (found - mean) / variance;
        rate += step;
        if step <= 1e-12 * rate {
            break;
        }
    }
    rate
}

fn ln_1p(z: Complex64) -> Complex64 {
    Complex64::new(0.5 * (z.re * (2.0 + z.re) + z.im * z.im).ln_1p(), z.im.atan2(1.0 + z.re))
}

/// ln(sinh(z/2) / (z/2)), with a small relative error near 0.
fn ln_centred_transform(z: Complex64) -> Complex64 {
    /// ζ(2k) / (2π)²ᵏ from k = 1, by Euler's recurrence.
    static ZETAS: LazyLock<Vec<f64>> = LazyLock::new(|| {
        let mut zetas = vec![1.0 / 24.0];
        for k in 2..=32 {
            zetas.push(
                zetas.iter().zip(zetas.iter().rev()).map(|(a, b)| a * b).sum::<f64>()
                    / (f64::from(k) + 0.5),
            );
        }
        zetas
    });
    if z.norm() > 3.3 {
        return ((z / 2.0).sinh() / (z / 2.0)).ln();
    }
    let square = z * z;
    ZETAS
        .iter()
        .enumerate()
        .rev()
        .fold(Complex64::ZERO, |sum, (index, zeta)| (zeta / (index + 1) as f64 - sum) * square)
}
