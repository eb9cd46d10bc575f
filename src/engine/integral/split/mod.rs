//! The smoothed values Z of a modulus f = A·B, from the points of A alone.

mod locate;
mod table;
