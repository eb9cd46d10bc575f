//! The ring of integers: its elements, embeddings, ideals and primes.

mod defining;
mod element;
mod embedding;
mod generator;
mod ideal;
mod integers;
mod maximal;
mod prime;
mod ring;

pub(crate) use element::Element;
pub(crate) use embedding::{Position, combine, log_determinant};
pub(crate) use ideal::Ideal;
pub(crate) use integers::Order;
pub(crate) use prime::Prime;
