//! Finite abelian groups, and discrete logarithms.

pub(crate) mod abelian;
pub(crate) mod discrete_log;
