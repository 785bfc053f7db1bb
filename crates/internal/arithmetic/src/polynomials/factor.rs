//! Factors that are cheap to find: those that lack a variable, repeated ones, linear ones, and the
//! two of a quadratic. Nothing relies on the rest being irreducible.

use std::collections::BTreeMap;

use fo_budget::{Fallible, TryIterator, TryOption, at_most, some};
use fo_core::Rational;

use super::elimination::{content, gcd};
use super::{Monomial, Polynomial, Root, Univariate, real_roots};

/// Steps for splitting one polynomial in several variables.
const SPLITTING: u64 = 200_000;
/// How many lines are tried in search of one on which all roots are simple.
const LINES: i64 = 4;

#[derive(Clone, Debug, PartialEq)]
pub struct Factor {
    /// Normalised, and no constant.
    pub base: Polynomial,
    pub exponent: u32,
}

/// Factors whose product is a multiple of the polynomial. The multiple has the sign of its first term.
pub fn factorise(polynomial: &Polynomial) -> Fallible<Vec<Factor>> {
    let mut exponents = BTreeMap::new();
    let mut todo = vec![polynomial.normalised()];
    while let Some(next) = todo.pop() {
        let parts = match next.vars().len() {
            0 => continue,
            1 => split(&next)?,
            _ => at_most(SPLITTING, || split(&next))?.flatten(),
        };
        match parts {
            Some(parts) => todo.extend(parts.iter().map(Polynomial::normalised)),
            None => *exponents.entry(next).or_default() += 1,
        }
    }
    Ok(exponents.into_iter().map(|(base, exponent)| Factor { base, exponent }).collect())
}

/// Smaller polynomials whose product is a multiple of this one.
fn split(polynomial: &Polynomial) -> Fallible<Option<Vec<Polynomial>>> {
    if polynomial.degree() < 2 {
        return Ok(None);
    }
    let (mut rest, mut parts) = (polynomial.clone(), Vec::new());
    for candidate in candidates(polynomial)?.into_iter().filter(|it| (1..polynomial.degree()).contains(&it.degree())) {
        while let Some(quotient) = rest.divided_by(&candidate)? {
            rest = quotient;
            parts.push(candidate.clone());
        }
    }
    Ok((!parts.is_empty()).then(|| [parts, vec![rest]].concat()))
}

/// Polynomials that may divide this one.
fn candidates(polynomial: &Polynomial) -> Fallible<Vec<Polynomial>> {
    let vars = polynomial.vars();
    let is_everywhere = |var: &u32| polynomial.terms().iter().all(|term| term.0.exponent(*var) > 0);
    if vars.iter().any(is_everywhere) {
        return Ok(vars.into_iter().filter(is_everywhere).map(Polynomial::var).collect());
    }
    let var = *vars.iter().min_by_key(|var| polynomial.degree_in(**var)).expect("it is no constant");
    let content = content(polynomial, var)?;
    Ok(match &polynomial.coefficients(var)[..] {
        _ if content.degree() > 0 => vec![content],
        [_, _] => Vec::new(),
        [c, b, a] if vars.len() > 1 => {
            let two_a = a.scaled(&2.into());
            let discriminant = &b.times(b)? - &a.times(c)?.scaled(&4.into());
            let factor = |root| gcd(polynomial, &Polynomial::from_coefficients(var, &[b + &root, two_a])?);
            square_root(&discriminant)?.try_map(factor)?.into_iter().collect()
        }
        _ => {
            tangents(polynomial, var)?.try_unwrap_or_else(|| Ok(vec![gcd(polynomial, &polynomial.derivative(var))?]))?
        }
    })
}

/// The tangent planes at the rational roots on some line. Every linear factor is one of them.
/// `None` if each line that was tried has a multiple root, which suggests a repeated factor.
fn tangents(polynomial: &Polynomial, var: u32) -> Fallible<Option<Vec<Polynomial>>> {
    let vars = polynomial.vars();
    let on_line = |line: i64| -> Fallible<_> {
        let fixed = |other: u32| Rational::from((vars.range(..other).count() as i64 + line + 1).pow(2) - line);
        let restricted = polynomial.along(var, fixed);
        let tangent = |root: &Rational| {
            let point = |other: u32| if other == var { root.clone() } else { fixed(other) };
            let change = |other: &u32| {
                Polynomial::offset(*other, &point(*other)).scaled(&polynomial.derivative(*other).value(point))
            };
            vars.iter().map(change).fold(Polynomial::default(), |sum, part| &sum + &part)
        };
        (restricted.square_free()?.degree() == polynomial.degree_in(var) as usize)
            .then(|| Ok(real_roots(&restricted)?.iter().filter_map(Root::as_rational).map(tangent).collect()))
            .transpose()
    };
    (0..if vars.len() == 1 { 1 } else { LINES }).try_find_map(on_line)
}

/// A polynomial whose square is this one, found term by term from the greatest.
fn square_root(square: &Polynomial) -> Fallible<Option<Polynomial>> {
    let Some((monomial, c)) = square.terms().first() else { return Ok(Some(Polynomial::default())) };
    let half = Monomial::of(monomial.powers().map(|(var, exponent)| (var, exponent / 2)));
    let equation = Univariate::new(vec![-c, Rational::ZERO, Rational::ONE]);
    let leading = some!(some!(real_roots(&equation)?.last()).as_rational()).clone();
    let mut root = Polynomial::of([(half.clone(), leading.clone())]);
    let mut last = half.clone();
    while let Some((monomial, c)) = (square - &root.times(&root)?).terms().first() {
        last = some!(monomial.over(&half).filter(|next| *next < last && 2 * next.degree() <= square.degree()));
        root = &root + &Polynomial::of([(last.clone(), c / &(&leading + &leading))]);
    }
    Ok(Some(root))
}
