//! From balls to integers. The final radius decides, and when it is too wide the work is done again with more bits.

use crate::arith::Int;
use crate::arith::ball::{Ball, Rounded};
use crate::runtime::error::{Error, Result};

/// The radius that is aimed at first is 2^−FIRST_SPARE_BITS.
pub(super) const FIRST_SPARE_BITS: f64 = 4.0;

const ATTEMPTS: usize = 8;

/// The integers in the balls that `compute` gives when it aims at the radius 2^−spare. It gives none if it cannot
/// bound them at all.
pub(super) fn integers(
    mut spare: f64,
    compute: impl Fn(f64) -> Result<Option<Vec<Ball>>>,
) -> Result<Vec<Int>> {
    for _ in 0..ATTEMPTS {
        let Some(balls) = compute(spare)? else {
            spare += 16.0;
            continue;
        };
        let rounded: Vec<Rounded> = balls.iter().map(Ball::rounded).collect();
        if rounded.contains(&Rounded::NoInteger) {
            return Err(Error::Unproved(
                "the ball of a value holds no multiple of 1/w; please report it".into(),
            ));
        }
        let integer = |rounded| if let Rounded::Integer(integer) = rounded { Some(integer) } else { None };
        if let Some(integers) = rounded.into_iter().map(integer).collect() {
            return Ok(integers);
        }
        spare += balls.iter().map(Ball::log_radius).fold(0.0, f64::max) + FIRST_SPARE_BITS;
        tracing::debug!(spare, "a ball is too wide");
    }
    Err(Error::Unproved(format!("the ball of a value is still too wide after {ATTEMPTS} attempts")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ball_without_an_integer_is_a_fault_and_so_is_one_that_never_narrows() {
        let half = |radius: f64| {
            integers(4.0, |_| Ok(Some(vec![Ball::of_integer(7, 40).shift(-1).widened(radius)])))
        };
        assert!(half(-4.0).unwrap_err().to_string().contains("no multiple"));
        assert!(half(0.0).unwrap_err().to_string().contains("too wide"));
    }
}
