//! What two polynomials have in common: their greatest divisor, and the conditions for it to have a degree.

use fo_budget::Fallible;

use super::Polynomial;

/// The normalised greatest common divisor, by Euclid's algorithm on primitive parts.
pub(super) fn gcd(left: &Polynomial, right: &Polynomial) -> Fallible<Polynomial> {
    if left.is_zero() || right.is_zero() {
        return Ok((left + right).normalised());
    }
    let Some(&var) = left.vars().intersection(&right.vars()).last() else { return Ok(Polynomial::one()) };
    let common = gcd(&content(left, var)?, &content(right, var)?)?;
    let (mut larger, mut smaller) = (primitive_part(left, var)?, primitive_part(right, var)?);
    while !smaller.is_zero() {
        let rest = primitive_part(&pseudo_remainder(&larger, &smaller, var)?, var)?;
        larger = std::mem::replace(&mut smaller, rest);
    }
    Ok(common.times(&larger)?.normalised())
}

/// The greatest divisor that is free of `var`.
pub(super) fn content(polynomial: &Polynomial, var: u32) -> Fallible<Polynomial> {
    let mut coefficients = polynomial.coefficients(var);
    coefficients.sort_by_key(|coefficient| (coefficient.terms().len(), coefficient.degree()));
    coefficients.iter().try_fold(Polynomial::default(), |common, coefficient| gcd(&common, coefficient))
}

fn primitive_part(polynomial: &Polynomial, var: u32) -> Fallible<Polynomial> {
    Ok(polynomial.divided_by(&content(polynomial, var)?)?.unwrap_or_default().normalised())
}

/// The remainder, once the dividend is multiplied by enough of the divisor's leading coefficient.
fn pseudo_remainder(dividend: &Polynomial, divisor: &Polynomial, var: u32) -> Fallible<Polynomial> {
    let (mut rest, mut lower) = (dividend.coefficients(var), divisor.coefficients(var));
    let leading = lower.pop().expect("there is a constant coefficient");
    while rest.len() > lower.len() {
        let top = rest.pop().expect("it is longer than another");
        for coefficient in rest.iter_mut() {
            *coefficient = coefficient.times(&leading)?;
        }
        for (coefficient, other) in rest.iter_mut().rev().zip(lower.iter().rev()) {
            *coefficient = &*coefficient - &top.times(other)?;
        }
    }
    Polynomial::from_coefficients(var, &rest)
}

/// The principal subresultant coefficient of this index, up to its sign; index 0 is the resultant.
/// Where the leading coefficients in `var` are not zero, the first index at which it is not zero is
/// the number of common roots.
pub fn subresultant(left: &Polynomial, right: &Polynomial, var: u32, index: usize) -> Fallible<Polynomial> {
    let (left, right) = (left.coefficients(var), right.coefficients(var));
    let (left_rows, right_rows) = (right.len() - 1 - index, left.len() - 1 - index);
    let row = |coefficients: &[Polynomial], shift: usize| {
        let mut row = vec![Polynomial::default(); shift];
        row.extend(coefficients.iter().rev().cloned());
        row.resize(left_rows + right_rows, Polynomial::default());
        row
    };
    let rows = (0..left_rows).map(|shift| row(&left, shift)).chain((0..right_rows).map(|shift| row(&right, shift)));
    determinant(rows.collect())
}

/// Up to its sign, by Bareiss's elimination, in which every division is exact.
fn determinant(mut rows: Vec<Vec<Polynomial>>) -> Fallible<Polynomial> {
    let mut previous = Polynomial::one();
    while !rows.is_empty() {
        let usable = (0..rows.len()).filter(|at| !rows[*at][0].is_zero());
        let Some(at) = usable.min_by_key(|at| rows[*at][0].terms().len()) else { return Ok(Polynomial::default()) };
        let pivot = rows.swap_remove(at);
        for row in &mut rows {
            let minor =
                |column: usize| -> Fallible<_> { Ok(&row[column].times(&pivot[0])? - &row[0].times(&pivot[column])?) };
            *row = (1..row.len())
                .map(|column| Ok(minor(column)?.divided_by(&previous)?.expect("it is a minor")))
                .collect::<Fallible<_>>()?;
        }
        previous = pivot[0].clone();
    }
    Ok(previous)
}
