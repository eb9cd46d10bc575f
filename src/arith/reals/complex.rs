//! Complex balls: a real ball for each part.

use super::ball::Ball;

#[derive(Clone, Debug)]
pub(crate) struct Complex {
    pub(crate) real: Ball,
    pub(crate) imaginary: Ball,
}

impl Complex {
    pub(crate) const ZERO: Self = Self::of_real(Ball::ZERO);

    pub(crate) const fn of_real(real: Ball) -> Self {
        Self { real, imaginary: Ball::ZERO }
    }

    pub(crate) fn map(&self, change: impl Fn(&Ball) -> Ball) -> Self {
        Self { real: change(&self.real), imaginary: change(&self.imaginary) }
    }

    pub(crate) fn conjugate(&self) -> Self {
        Self { real: self.real.clone(), imaginary: -&self.imaginary }
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        Self { real: &self.real + &other.real, imaginary: &self.imaginary + &other.imaginary }
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        Self {
            real: &(&self.real * &other.real) - &(&self.imaginary * &other.imaginary),
            imaginary: &(&self.real * &other.imaginary) + &(&self.imaginary * &other.real),
        }
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        Self { real: &self.real - &other.real, imaginary: &self.imaginary - &other.imaginary }
    }

    /// |z|²
    pub(crate) fn norm(&self) -> Ball {
        &self.real.pow(2) + &self.imaginary.pow(2)
    }

    /// Nothing if the ball comes near zero.
    pub(crate) fn reciprocal(&self) -> Option<Self> {
        let reciprocal = self.norm().reciprocal()?;
        Some(self.conjugate().map(|part| part * &reciprocal))
    }

    /// z/conj(z)
    pub(crate) fn over_conjugate(&self) -> Option<Self> {
        Some(self.times(&self.conjugate().reciprocal()?))
    }

    /// That of the larger part.
    pub(crate) fn log_size(&self) -> f64 {
        self.real.log_size().max(self.imaginary.log_size())
    }

    pub(crate) fn holds_zero(&self) -> bool {
        self.real.holds_zero() && self.imaginary.holds_zero()
    }
}
