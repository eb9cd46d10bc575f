//! Prints the seconds that a thousand single values of a quintic field modulo 7 take, and their sum.
//!
//! It uses only what the first version has, so that `scripts/compare_release.py` can run it against any.

use zetadb::{BigRational, Error, NumberField};

fn main() -> Result<(), Error> {
    let field = NumberField::new("x^5 - x^4 - 4*x^3 + 3*x^2 + 3*x - 1")?;
    let started = std::time::Instant::now();
    // 7 is inert, so no x + a lies in it.
    let values = (1..=1000).map(|a| field.partial_zeta("7", &format!("(x+{a})"), 0));
    let sum: BigRational = values.sum::<Result<_, _>>()?;
    println!("{} {sum}", started.elapsed().as_secs_f64());
    Ok(())
}
