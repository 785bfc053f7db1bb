//! Numbers as fractions, as decimals, and rounded.

use crate::Rational;

/// A decimal is short if it has at most this many places.
const MOST_PLACES: usize = 8;

/// A number that is not whole is long if it takes more characters than this.
const LONGEST_EXACT: usize = 14;

/// How many significant digits a rounded number keeps, beside all those before its point.
const SIGNIFICANT: usize = 7;

/// A rounded number with more zeros than this after its point is written with an exponent.
const MOST_ZEROS: usize = 9;

/// A rounded number that would end in this many zeros gets more places, so that it does not read as a round one.
const MISLEADING_ZEROS: usize = 3;

/// It gets at most this many more. A number that is nearer still to a round one is not rounded.
const MOST_ADDED_PLACES: usize = 30;

fn times_power_of_ten(number: &Rational, exponent: usize) -> Rational {
    number * &Rational::from_decimal(&format!("1{}", "0".repeat(exponent))).expect("these are digits")
}

/// `digits`, a whole number from 0, with a point in front of its last `places` digits and no zero at its end.
fn with_point(digits: &Rational, places: usize) -> String {
    let digits = digits.to_string();
    let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places);
    format!("{whole}.{fraction}").trim_end_matches('0').trim_end_matches('.').to_owned()
}

fn sign(number: &Rational) -> &'static str {
    if number.is_negative() { "-" } else { "" }
}

/// The exact decimal expansion of a fraction, if it is short.
pub(super) fn decimal(number: &Rational) -> Option<String> {
    let scaled = Some(number).filter(|it| !it.is_integer()).map(|it| times_power_of_ten(&it.abs(), MOST_PLACES))?;
    scaled.is_integer().then(|| format!("{}{}", sign(number), with_point(&scaled, MOST_PLACES)))
}

/// A long fraction, rounded to the nearest. `exact` is how it would be written otherwise.
pub(super) fn rounded(number: &Rational, exact: &str) -> Option<String> {
    if number.is_integer() || exact.len() <= LONGEST_EXACT || !exact.contains('/') {
        return None;
    }
    let size = number.abs();
    let nearest = |places| (&times_power_of_ten(&size, places) + &Rational::from(2).recip()).floor();
    let telling = |least: usize| {
        let is_round = |places: usize| nearest(places).to_string().ends_with(&"0".repeat(MISLEADING_ZEROS.min(least)));
        (least..=least + MOST_ADDED_PLACES).find(|places| !is_round(*places))
    };
    let digits = if size >= Rational::ONE {
        let places = telling(SIGNIFICANT.saturating_sub(size.floor().to_string().len()).max(2))?;
        with_point(&nearest(places), places)
    } else {
        // The number has this many zeros after its point, or one fewer if it is a power of ten.
        let zeros = size.recip().floor().to_string().len() - 1;
        let places = telling(zeros + SIGNIFICANT)?;
        match zeros {
            0..=MOST_ZEROS => with_point(&nearest(places), places),
            _ => format!("{}e-{}", with_point(&nearest(places), places - zeros - 1), zeros + 1),
        }
    };
    Some(format!("{}{digits}", sign(number)))
}
