//! Exact rationals that stay in two machine words while they fit.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::num::NonZeroI64;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// A rational number in lowest terms.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational(Repr);

/// A value that fits `Small` is never `Big`, so equality is structural. A small numerator is
/// never `i64::MIN`, so it can be negated, and a denominator is positive.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64, NonZeroI64),
    Big(Arc<BigRational>),
}

const UNIT: NonZeroI64 = NonZeroI64::new(1).unwrap();

/// The greatest common divisor. The remainder comes first because one side is often tiny.
fn gcd(a: i64, b: i64) -> i64 {
    let (a, b) = (a.unsigned_abs(), b.unsigned_abs());
    let (low, high) = (a.min(b), a.max(b));
    (if low <= 1 { if low == 0 { high } else { 1 } } else { low.gcd(&(high % low)) }) as i64
}

/// As [`gcd`]: Euclid's steps until the numbers fit machine words.
fn big_gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (mut a, mut b) = (a.magnitude().clone(), b.magnitude().clone());
    while !b.is_zero() {
        if let (Some(a), Some(b)) = (a.to_u128(), b.to_u128()) {
            return a.gcd(&b).into();
        }
        a %= &b;
        std::mem::swap(&mut a, &mut b);
    }
    a.into()
}

impl Rational {
    pub const ZERO: Rational = Rational(Repr::Small(0, UNIT));
    pub const ONE: Rational = Rational(Repr::Small(1, UNIT));

    /// Reads digits with an optional decimal part: `12`, `0.25`.
    pub fn from_decimal(text: &str) -> Option<Rational> {
        let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
        if whole.is_empty() || !whole.bytes().chain(decimals.bytes()).all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        if let Ok(small) = text.parse::<i64>() {
            return Some(small.into());
        }
        let digits: BigInt = format!("{whole}{decimals}").parse().ok()?;
        Some(Rational::reduce(digits, BigInt::from(10).pow(u32::try_from(decimals.len()).ok()?)))
    }

    /// From a fraction in lowest terms with a positive denominator.
    #[inline]
    fn from_wide(numerator: i128, denominator: i128) -> Rational {
        match (i64::try_from(numerator), i64::try_from(denominator).ok().and_then(NonZeroI64::new)) {
            (Ok(n), Some(d)) if n != i64::MIN => Rational(Repr::Small(n, d)),
            _ => Rational::boxed(numerator.into(), denominator.into()),
        }
    }

    #[cold]
    fn boxed(numerator: BigInt, denominator: BigInt) -> Rational {
        Rational(Repr::Big(Arc::new(BigRational::new_raw(numerator, denominator))))
    }

    #[cold]
    fn reduce(mut numerator: BigInt, mut denominator: BigInt) -> Rational {
        if !denominator.is_one() {
            let common = big_gcd(&numerator, &denominator);
            numerator /= &common;
            denominator /= &common;
        }
        match (numerator.to_i64(), denominator.to_i64()) {
            (Some(n), Some(d)) => Rational::from_wide(n.into(), d.into()),
            _ => Rational::boxed(numerator, denominator),
        }
    }

    fn big(&self) -> Cow<'_, BigRational> {
        match &self.0 {
            Repr::Small(n, d) => Cow::Owned(BigRational::new_raw((*n).into(), d.get().into())),
            Repr::Big(big) => Cow::Borrowed(big),
        }
    }

    /// How the number compares with zero.
    #[inline]
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Repr::Small(n, _) => n.cmp(&0),
            Repr::Big(big) if big.is_negative() => Ordering::Less,
            Repr::Big(_) => Ordering::Greater,
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0, _))
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    #[inline]
    pub fn is_positive(&self) -> bool {
        self.sign().is_gt()
    }

    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(_, d) => *d == UNIT,
            Repr::Big(big) => big.is_integer(),
        }
    }

    pub fn abs(&self) -> Rational {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// One over the number. Panics on zero.
    pub fn recip(&self) -> Rational {
        assert!(!self.is_zero(), "division by zero");
        match &self.0 {
            Repr::Small(n, d) => Rational::from_wide((d.get() * n.signum()).into(), n.abs().into()),
            Repr::Big(big) => Rational::reduce(big.denom() * big.numer().signum(), big.numer().abs()),
        }
    }

    pub fn floor(&self) -> Rational {
        match &self.0 {
            Repr::Small(n, d) => n.div_euclid(d.get()).into(),
            Repr::Big(big) => Rational::reduce(big.numer().div_floor(big.denom()), BigInt::one()),
        }
    }

    pub fn numerator(&self) -> Rational {
        self * &self.denominator()
    }

    /// The positive denominator.
    pub fn denominator(&self) -> Rational {
        match &self.0 {
            Repr::Small(_, d) => d.get().into(),
            Repr::Big(big) => Rational::reduce(big.denom().clone(), BigInt::one()),
        }
    }

    /// The greatest rational of which both numbers are whole multiples.
    pub fn gcd(&self, other: &Rational) -> Rational {
        if let (Repr::Small(a, b), Repr::Small(c, d)) = (&self.0, &other.0) {
            let multiple = i128::from(b.get() / gcd(b.get(), d.get())) * i128::from(d.get());
            return Rational::from_wide(gcd(*a, *c).into(), multiple);
        }
        let (a, b) = (self.big(), other.big());
        Rational::reduce(big_gcd(&(a.numer() * b.denom()), &(b.numer() * a.denom())), a.denom() * b.denom())
    }

    /// The binary digits in the longer of numerator and denominator.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(n, d) => u64::from(64 - n.abs().max(d.get()).leading_zeros()),
            Repr::Big(big) => big.numer().bits().max(big.denom().bits()),
        }
    }

    /// The nearest floating-point number, for drawing.
    pub fn to_f64(&self) -> f64 {
        self.big().to_f64().unwrap_or(f64::NAN)
    }
}

impl Default for Rational {
    fn default() -> Rational {
        Rational::ZERO
    }
}

impl From<i64> for Rational {
    #[inline]
    fn from(value: i64) -> Rational {
        Rational::from_wide(value.into(), 1)
    }
}

impl Add for &Rational {
    type Output = Rational;

    #[inline]
    fn add(self, other: &Rational) -> Rational {
        let (Repr::Small(a, b), Repr::Small(c, d)) = (&self.0, &other.0) else {
            let (x, y) = (self.big(), other.big());
            return Rational::reduce(x.numer() * y.denom() + y.numer() * x.denom(), x.denom() * y.denom());
        };
        let (a, b, c, d) = (i128::from(*a), b.get(), i128::from(*c), d.get());
        let common = gcd(b, d);
        if common == 1 {
            return Rational::from_wide(a * i128::from(d) + c * i128::from(b), i128::from(b) * i128::from(d));
        }
        let sum = a * i128::from(d / common) + c * i128::from(b / common);
        let (numerator, left) = match i64::try_from(sum) {
            Ok(sum) => {
                let left = gcd(sum % common, common);
                (i128::from(sum / left), left)
            }
            Err(_) => {
                let left = gcd((sum % i128::from(common)) as i64, common);
                (sum / i128::from(left), left)
            }
        };
        Rational::from_wide(numerator, i128::from(b / common) * i128::from(d / left))
    }
}

impl Mul for &Rational {
    type Output = Rational;

    #[inline]
    fn mul(self, other: &Rational) -> Rational {
        let (Repr::Small(a, b), Repr::Small(c, d)) = (&self.0, &other.0) else {
            let (x, y) = (self.big(), other.big());
            return Rational::reduce(x.numer() * y.numer(), x.denom() * y.denom());
        };
        let cancel = |n: i64, d: i64| match gcd(n, d) {
            1 => (i128::from(n), i128::from(d)),
            common => (i128::from(n / common), i128::from(d / common)),
        };
        let ((a, d), (c, b)) = (cancel(*a, d.get()), cancel(*c, b.get()));
        Rational::from_wide(a * c, b * d)
    }
}

impl Neg for &Rational {
    type Output = Rational;

    #[inline]
    fn neg(self) -> Rational {
        match &self.0 {
            Repr::Small(n, d) => Rational(Repr::Small(-n, *d)),
            Repr::Big(big) => Rational::boxed(-big.numer(), big.denom().clone()),
        }
    }
}

impl Sub for &Rational {
    type Output = Rational;

    #[inline]
    fn sub(self, other: &Rational) -> Rational {
        self.add(&other.neg())
    }
}

impl Div for &Rational {
    type Output = Rational;

    /// Panics on a zero divisor.
    fn div(self, other: &Rational) -> Rational {
        self.mul(&other.recip())
    }
}

impl AddAssign<&Rational> for Rational {
    #[inline]
    fn add_assign(&mut self, other: &Rational) {
        *self = &*self + other;
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Rational) -> Ordering {
        if let (Repr::Small(a, b), Repr::Small(c, d)) = (&self.0, &other.0) {
            return (i128::from(*a) * i128::from(d.get())).cmp(&(i128::from(*c) * i128::from(b.get())));
        }
        let (x, y) = (self.big(), other.big());
        (x.numer() * y.denom()).cmp(&(y.numer() * x.denom()))
    }
}

impl PartialOrd for Rational {
    #[inline]
    fn partial_cmp(&self, other: &Rational) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(n, UNIT) => write!(f, "{n}"),
            Repr::Small(n, d) => write!(f, "{n}/{d}"),
            Repr::Big(big) => write!(f, "{big}"),
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_big_rationals_around_the_word_boundary() {
        let edges = [0, 1, -1, 6, -15, 1 << 32, i64::MAX, i64::MAX - 1, i64::MIN, i64::MIN + 1];
        let fractions = edges.iter().flat_map(|&n| edges.iter().filter(|&&d| d != 0).map(move |&d| (n, d)));
        let values: Vec<_> =
            fractions.map(|(n, d)| (&Rational::from(n) / &d.into(), BigRational::new(n.into(), d.into()))).collect();
        let small = |big: BigRational| Rational::reduce(big.numer().clone(), big.denom().clone());
        for (x, big_x) in &values {
            assert_eq!(x.floor(), small(big_x.floor()));
            for (y, big_y) in &values {
                assert_eq!(x + y, small(big_x + big_y));
                assert_eq!(x - y, small(big_x - big_y));
                assert_eq!(x * y, small(big_x * big_y));
                assert_eq!(x.cmp(y), big_x.cmp(big_y));
            }
        }
    }

    #[test]
    fn reads_decimals_exactly() {
        assert_eq!(Rational::from_decimal("0.250").unwrap().to_string(), "1/4");
        assert_eq!(Rational::from_decimal("18446744073709551616").unwrap().to_string(), "18446744073709551616");
        assert_eq!(Rational::from_decimal("1e3"), None);
    }
}
