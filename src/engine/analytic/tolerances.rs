//! How precisely each sum is needed.

use libm::log2;

use super::gamma::{Equation, Function, Gamma};
use super::sums::Wanted;

/// What complex characters need, for Λ(−k) to 2^tolerance. An error of the root number is multiplied by Q, and is that
/// of θ or ψ over their size, which is rarely below √A/16.
pub(super) fn of_complex(equation: Equation, tolerance: f64) -> [Wanted; 4] {
    let of_root = tolerance - 3.0 + (equation.log_scale / 2.0 - 4.0 - equation.log_main_term()).min(0.0);
    [
        (Function::Left, tolerance - 2.0),
        (Function::Right, tolerance - 2.0),
        (Function::Phi, of_root),
        (Function::Psi, of_root + 4.0),
    ]
}

/// What a real character needs, for Λ(−k) to 2^tolerance.
pub(super) fn of_real(gamma: Gamma, tolerance: f64) -> [Wanted; 2] {
    [
        (Function::Both, tolerance - 1.0),
        (Function::Psi, tolerance - 1.0 + log2((gamma.k * (gamma.k + 1)).max(2) as f64)),
    ]
}
