//! Polynomials in one variable, as people type them: `x^3 - 2*x`, `t**3 - 2t`, `x³ − 2x = 0`, `\theta^{3}`.

use super::excerpt::excerpt;
use crate::arith::{Int, MAX_DEGREE, Poly, add_multiple, common_denominator, content};
use crate::input::limits::{COEFFICIENT_DIGITS, NESTING};
use crate::runtime::error::{Error, Result, reject};

/// Bounds on what is held while reading, far above the limits on a field.
const LARGEST_DEGREE: usize = 64;
const LARGEST_BITS: u64 = 8192;

const NAMES: [&str; 10] =
    ["theta", "vartheta", "alpha", "beta", "gamma", "lambda", "omega", "xi", "zeta", "tau"];

/// How Magma prints a variable that has no name.
pub(crate) const MAGMA_VARIABLE: &str = "$.1";

/// numerator/denominator, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fraction {
    pub(crate) numerator: Poly,
    pub(crate) denominator: Int,
}

impl Fraction {
    fn new(coefficients: Vec<Int>, denominator: Int) -> Result<Self> {
        let common = content(&denominator, &coefficients) * Int::from(denominator.sign());
        let numerator = Poly::new(coefficients.iter().map(|c| c / &common).collect());
        if numerator.degree() > LARGEST_DEGREE {
            reject!("the degree is past the limit of {MAX_DEGREE}");
        }
        if numerator.height_bits().max(denominator.bits()) > LARGEST_BITS {
            reject!("a coefficient is past the limit of {COEFFICIENT_DIGITS} digits");
        }
        Ok(Self { numerator, denominator: denominator / common })
    }

    fn constant(value: Int) -> Result<Self> {
        Self::new(vec![value], Int::ONE)
    }

    fn plus(&self, sign: i64, other: &Self) -> Result<Self> {
        let mut sum = vec![Int::ZERO; self.numerator.degree().max(other.numerator.degree()) + 1];
        add_multiple(&mut sum, &other.denominator, self.numerator.coefficients());
        add_multiple(&mut sum, &(&self.denominator * Int::from(sign)), other.numerator.coefficients());
        Self::new(sum, &self.denominator * &other.denominator)
    }

    fn times(&self, other: &Self) -> Result<Self> {
        Self::new(
            self.numerator.times(&other.numerator).coefficients().to_vec(),
            &self.denominator * &other.denominator,
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token<'a> {
    Number(&'a str),
    Variable(&'a str),
    Superscript(u64),
    /// One of `+ - * / ^ ( ) =`.
    Symbol(char),
}

fn superscript(c: char) -> Option<u64> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|digit| digit == c).map(|digit| digit as u64)
}

fn prefix(text: &str, is_part: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !is_part(c)).unwrap_or(text.len())]
}

fn tokens(mut text: &str) -> Result<Vec<Token<'_>>> {
    let mut tokens = Vec::new();
    while let Some(c) = text.chars().next() {
        let spelled = [
            ("**", Some('^')),
            ("\\cdot", Some('*')),
            ("\\left", None),
            ("\\right", None),
            ("\\,", None),
            ("==", Some('=')),
        ];
        let (length, token) = if let Some((word, symbol)) =
            spelled.iter().find(|(word, _)| text.starts_with(word))
        {
            (word.len(), symbol.map(Token::Symbol))
        } else if text.starts_with(MAGMA_VARIABLE) && !text[3..].starts_with(|c: char| c.is_ascii_digit()) {
            (MAGMA_VARIABLE.len(), Some(Token::Variable(MAGMA_VARIABLE)))
        } else if c.is_ascii_digit() {
            let digits = prefix(text, |c| c.is_ascii_digit());
            (digits.len(), Some(Token::Number(digits)))
        } else if superscript(c).is_some() {
            let digits = prefix(text, |c| superscript(c).is_some());
            let value = digits
                .chars()
                .filter_map(superscript)
                .fold(0u64, |value, digit| value.saturating_mul(10).saturating_add(digit));
            (digits.len(), Some(Token::Superscript(value)))
        } else if c.is_alphabetic() || c == '\\' {
            let start = usize::from(c == '\\');
            let name = prefix(&text[start..], char::is_alphabetic);
            if name.chars().count() != 1 && !NAMES.contains(&name) {
                reject!("{} is not a variable", excerpt(&text[..start + name.len()]));
            }
            (start + name.len(), Some(Token::Variable(name)))
        } else {
            let symbol = match c {
                '+' | '-' | '*' | '/' | '^' | '(' | ')' | '=' => Some(c),
                '−' | '–' | '—' | '‐' | '‑' | '‒' => Some('-'),
                '·' | '⋅' | '×' | '∗' => Some('*'),
                '{' => Some('('),
                '}' => Some(')'),
                _ if c == '$' || c.is_whitespace() => None,
                '.' => reject!("it has a decimal point, and coefficients must be integers or fractions"),
                _ => reject!("{c:?} has no meaning there"),
            };
            (c.len_utf8(), symbol.map(Token::Symbol))
        };
        tokens.extend(token);
        text = &text[length..];
    }
    Ok(tokens)
}

struct Parser<'a> {
    rest: &'a [Token<'a>],
    variable: Option<&'a str>,
    depth: usize,
}

impl Parser<'_> {
    fn take(&mut self, symbol: char) -> bool {
        let is_next = self.rest.first() == Some(&Token::Symbol(symbol));
        self.rest = &self.rest[usize::from(is_next)..];
        is_next
    }

    fn unexpected(&self) -> Error {
        Error::Input(match self.rest.first() {
            None => "it ends too early".into(),
            Some(Token::Number(word) | Token::Variable(word)) => {
                format!("an operator is missing before {}", excerpt(word))
            }
            Some(Token::Superscript(_)) => "an exponent is out of place".into(),
            Some(Token::Symbol(symbol)) => format!("`{symbol}` is out of place"),
        })
    }

    fn sum(&mut self) -> Result<Fraction> {
        let mut sum = Fraction::constant(Int::ZERO)?;
        for position in 0.. {
            let has_plus = self.take('+');
            let sign = if self.take('-') { -1 } else { 1 };
            if position > 0 && !has_plus && sign > 0 {
                break;
            }
            sum = sum.plus(sign, &self.product()?)?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<Fraction> {
        let mut product = self.power()?;
        loop {
            if self.take('/') {
                let divisor = self.power()?;
                let [constant] = divisor.numerator.coefficients() else {
                    reject!("it divides by zero or by the variable")
                };
                product =
                    product.times(&Fraction::new(vec![divisor.denominator.clone()], constant.clone())?)?;
            } else if self.take('*')
                || matches!(self.rest.first(), Some(Token::Variable(_) | Token::Symbol('(')))
            {
                product = product.times(&self.power()?)?;
            } else {
                return Ok(product);
            }
        }
    }

    fn power(&mut self) -> Result<Fraction> {
        use Token::{Number, Superscript, Symbol};
        let base = self.atom()?;
        let (exponent, rest) = match self.rest {
            [Superscript(exponent), rest @ ..] => (*exponent, rest),
            [Symbol('^'), Number(digits), rest @ ..]
            | [Symbol('^'), Symbol('('), Number(digits), Symbol(')'), rest @ ..] => {
                (digits.parse().unwrap_or(u64::MAX), rest)
            }
            [Symbol('^'), ..] => reject!("an exponent must be a nonnegative integer"),
            _ => return Ok(base),
        };
        self.rest = rest;
        // Squaring meets a limit within 64 steps, however large the exponent.
        crate::arith::modular::power(&Ok(base), exponent, Fraction::constant(Int::ONE), |a, b| {
            a.clone()?.times(b.as_ref().map_err(Error::clone)?)
        })
    }

    fn atom(&mut self) -> Result<Fraction> {
        match *self.rest {
            [Token::Number(digits), ref rest @ ..] => {
                self.rest = rest;
                Fraction::constant(
                    super::matrix::integer(digits).unwrap_or_else(|| &Int::ONE << LARGEST_BITS),
                )
            }
            [Token::Variable(name), ref rest @ ..] => {
                let first = *self.variable.get_or_insert(name);
                if first != name {
                    reject!("it has two variables, {first} and {name}");
                }
                self.rest = rest;
                Fraction::new(vec![Int::ZERO, Int::ONE], Int::ONE)
            }
            [Token::Symbol('('), ref rest @ ..] => {
                self.rest = rest;
                self.depth += 1;
                if self.depth > NESTING {
                    reject!("its parentheses are past the nesting limit of {NESTING}");
                }
                let inner = self.sum()?;
                self.depth -= 1;
                if self.take(')') { Ok(inner) } else { Err(self.unexpected()) }
            }
            _ => Err(self.unexpected()),
        }
    }
}

/// A polynomial, or an equation between two.
pub(crate) fn parse(text: &str) -> Result<Fraction> {
    let read = || {
        let tokens = tokens(text)?;
        // `f = ...` and `f(x) = ...` only give it a name.
        let rest = match &tokens[..] {
            [name @ Token::Variable(_), Token::Symbol('='), rest @ ..]
            | [
                name @ Token::Variable(_),
                Token::Symbol('('),
                Token::Variable(_),
                Token::Symbol(')'),
                Token::Symbol('='),
                rest @ ..,
            ] if !rest.contains(name) && rest.iter().any(|token| matches!(token, Token::Variable(_))) => rest,
            all => all,
        };
        let mut parser = Parser { rest, variable: None, depth: 0 };
        let mut value = parser.sum()?;
        if parser.take('=') {
            value = value.plus(-1, &parser.sum()?)?;
        }
        if parser.rest.is_empty() { Ok(value) } else { Err(parser.unexpected()) }
    };
    of_coefficients(text)
        .unwrap_or_else(read)
        .map_err(|error| error.at(format_args!("malformed polynomial {}", excerpt(text))))
}

/// The monic polynomial of a·θ, where θ is a root and a leads the primitive part.
pub(crate) fn monic(poly: &Poly) -> Result<Poly> {
    let n = poly.degree();
    if n == 0 {
        reject!("the polynomial {} is constant, so it defines no field", excerpt(&poly.to_string()));
    }
    let mut reversed: Vec<Int> = poly.coefficients().iter().rev().cloned().collect();
    crate::arith::make_primitive(&mut reversed);
    let scaled = |i: usize| if i == 0 { Int::ONE } else { &reversed[i] * reversed[0].pow(i - 1) };
    Ok(Poly::new((0..=n).rev().map(scaled).collect()))
}

/// The inside of a sequence of Magma, without the `Qx |` or `RationalField() |` at its start.
pub(crate) fn without_universe(inner: &str) -> &str {
    let name = prefix(inner, |c| c.is_alphanumeric() || c.is_whitespace() || "_()".contains(c));
    match inner[name.len()..].strip_prefix('|') {
        // A bar that stands again, before any comma or inner list, only separates cells.
        Some(rest)
            if name.trim_start().starts_with(char::is_alphabetic)
                && !prefix(rest, |c| !"[,".contains(c)).contains('|') =>
        {
            rest
        }
        _ => inner,
    }
}

/// Magma's `Polynomial([...])` and GP's `Polrev([...])`, with the constant term first, and GP's `Pol([...])`.
fn of_coefficients(text: &str) -> Option<Result<Fraction>> {
    let (function, argument) = text.trim().strip_suffix(')')?.split_once('(')?;
    let is_high_first =
        ["Polynomial", "Polrev", "Pol"].iter().position(|name| *name == function.trim())? == 2;
    let inner = argument.trim().strip_prefix('[')?.strip_suffix(']')?;
    Some(super::matrix::list(without_universe(inner)).and_then(|mut coefficients| {
        if is_high_first {
            coefficients.reverse();
        }
        let (numerators, denominator) = common_denominator(&coefficients);
        Fraction::new(numerators, denominator)
    }))
}

#[cfg(test)]
mod tests {
    use crate::input::defining_polynomial;

    #[test]
    fn every_spelling_gives_one_polynomial() {
        for text in [
            "x^3+x^2-2*x-1",
            "t**3 + t**2 - 2t - 1 = 0",
            "x³ + x² − 2x − 1",
            r"\theta^3+\theta^2-2\theta-1",
            r"$\theta ^{3}+\theta ^2-2\,\theta -1=0$",
            "f(X) = -1 - 2 X + X^2 + X^3",
            "θ(θ+2)(θ-1) = 1",
            "x^3/2 + 1/2*x^2 + -x - 1/2",
        ] {
            assert_eq!(defining_polynomial(text).unwrap().to_string(), "x^3 + x^2 - 2*x - 1", "{text}");
        }
        assert_eq!(defining_polynomial("-2x^3-3x^2+4x+2").unwrap().to_string(), "x^3 + 3*x^2 - 8*x - 8");
    }

    #[test]
    fn what_is_unclear_is_refused_with_its_cause() {
        for (text, cause) in [
            ("x3 - 2", "operator is missing"),
            ("x^2 - y", "two variables"),
            ("x^2 - 2.5", "decimal"),
            ("x^-1", "exponent"),
            ("x^2 -", "too early"),
            ("x^2 ++ 1", "out of place"),
            ("1/x", "divides"),
            ("x^2/0", "divides"),
            ("x - x", "constant"),
            ("x^99999999999999999999999", "limit"),
            ("x - 9^9999999999", "limit"),
            (&"(".repeat(100_000), "limit"),
        ] {
            assert!(defining_polynomial(text).unwrap_err().to_string().contains(cause), "{text}");
        }
    }
}
