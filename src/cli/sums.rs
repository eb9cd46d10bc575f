//! `zetadb dedekind` and `zetadb cocycle`

use clap::Args;

use crate::arith::{Int, Matrix, Rational};
use crate::cocycle::strata;
use crate::dedekind::{Reduction, Sum, TERM_LIMIT, evaluate};
use crate::input::matrix::{self, columns_text};
use crate::runtime::error::{Error, Result, reject};
use crate::runtime::progress::Progress;

#[derive(Args)]
struct Evaluation {
    /// The rational vector v, such as 1/3,0 [default: zero]
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    v: Option<String>,
    /// The linear forms of Q as rows, in decimals. Needed only if the value depends on Q
    #[arg(long, value_name = "MATRIX")]
    q: Option<String>,
    /// Before the value, print its combination of unimodular diagonal sums
    #[arg(long)]
    steps: bool,
    /// The most terms that the reduction may handle
    #[arg(long, value_name = "COUNT", default_value_t = TERM_LIMIT)]
    max_terms: u64,
}

impl Evaluation {
    /// Prints the total of sums in Z^n. `notes` go above the steps.
    fn print(&self, sums: &[Sum], n: usize, notes: impl FnOnce() -> Vec<String>) -> Result<()> {
        let zero = || Ok(vec![Rational::from(Int::ZERO); n]);
        let v = self.v.as_deref().map_or_else(zero, matrix::list).map_err(|error| error.at("--v"))?;
        let q = self.q.as_deref().map_or(Ok(Vec::new()), matrix::rows).map_err(|error| error.at("--q"))?;
        // Wrong shapes are found before the work.
        evaluate(&[], n, &v, &q)?;
        let terms = Reduction::of(sums, self.max_terms)
            .finish(true)
            .map_err(|error| Error::Input(format!("{error}; --max-terms raises it")))?;
        let value = evaluate(&terms, n, &v, &q)?;
        super::output::print(|out| {
            if self.steps {
                notes().iter().try_for_each(|note| writeln!(out, "# {note}"))?;
                writeln!(
                    out,
                    "# {} terms, with U(X, e) = sum over m of exp(2*Pi*I*<X*m, v>)/(m_1^e_1*m_2^e_2*...)",
                    terms.len()
                )?;
                for term in &terms {
                    writeln!(
                        out,
                        "{} * U({}, {:?})",
                        term.coefficient,
                        columns_text(&term.lattice),
                        term.exponents
                    )?;
                }
            }
            writeln!(out, "{value}")
        })
    }
}

/// Evaluate a generalized Dedekind sum
///
/// Prints S/(2*Pi*I)^(e_1+...+e_n), where S is the sum over x in L of
/// exp(2*Pi*I*<x,v>)*det(sigma)/(<x,sigma_1>^e_1*...*<x,sigma_n>^e_n), without the terms whose denominator
/// vanishes. Matrices are written as in GP: [1,0;0,1].
#[derive(Args)]
pub(crate) struct Dedekind {
    /// The square integer matrix whose columns are the sigma_j
    #[arg(long, value_name = "MATRIX")]
    sigma: String,
    /// A basis of L, as columns [default: the identity]
    #[arg(long, value_name = "MATRIX")]
    lattice: Option<String>,
    /// The exponents, such as 1,1,2 [default: all 1]
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    e: Option<String>,
    #[command(flatten)]
    evaluation: Evaluation,
}

fn exponents(text: &str) -> Result<Vec<usize>> {
    let convert = |e: &Rational| match e.numer().to_u64() {
        _ if !e.is_integer() || e.numer().sign() <= 0 => {
            reject!("the exponent {e} is below 1 or not an integer")
        }
        small => Ok(small.unwrap_or(u64::MAX) as usize),
    };
    matrix::list(text)?.iter().map(convert).collect()
}

impl Dedekind {
    pub(crate) fn run(self, progress: &Progress) -> Result<()> {
        let _stage = progress.stage("reducing the sum");
        let sigma = matrix::columns(&self.sigma).map_err(|error| error.at("--sigma"))?;
        let n = sigma.height();
        let identity = || Ok(Matrix::identity(n.min(sigma.width())));
        let lattice = self
            .lattice
            .as_deref()
            .map_or_else(identity, matrix::columns)
            .map_err(|error| error.at("--lattice"))?;
        let exponents =
            self.e.as_deref().map_or(Ok(vec![1; n]), exponents).map_err(|error| error.at("--e"))?;
        let sum = Sum::new(lattice, sigma, exponents)?;
        let note = || vec![format!("rank {}, index {}, type {:?}", sum.rank(), sum.index(), sum.sum_type())];
        self.evaluation.print(std::slice::from_ref(&sum), n, note)
    }
}

/// Evaluate the Eisenstein cocycle Psi(A_1, ..., A_n)(Q, v)
///
/// Example: zetadb cocycle --matrix '[1,0;0,1]' '[1,1;1,2]' --v 1/3,0 --q '[1,1.618;1,-0.618]'
#[derive(Args)]
pub(crate) struct Cocycle {
    /// The n matrices A_i in GL_n(Z), in order
    #[arg(long, required = true, num_args = 1..)]
    matrix: Vec<String>,
    #[command(flatten)]
    evaluation: Evaluation,
}

impl Cocycle {
    pub(crate) fn run(self, progress: &Progress) -> Result<()> {
        let _stage = progress.stage("reducing the sum");
        let read = |(text, i): (&String, usize)| {
            matrix::columns(text).map_err(|error| error.at(format_args!("matrix {i}")))
        };
        let matrices: Vec<Matrix> = self.matrix.iter().zip(1..).map(read).collect::<Result<_>>()?;
        let (columns, sums): (Vec<_>, Vec<_>) =
            strata(&matrices)?.into_iter().map(|stratum| (stratum.columns, stratum.sum)).unzip();
        let note = |(d, sum): (&Vec<usize>, &Sum)| {
            format!("d = {d:?}: L(d) = {}, sigma = {}", columns_text(&sum.lattice), columns_text(&sum.forms))
        };
        self.evaluation.print(&sums, matrices.len(), || columns.iter().zip(&sums).map(note).collect())
    }
}
