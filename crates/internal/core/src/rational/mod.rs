//! Exact rationals that stay in two machine words while they fit.

mod long;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::num::NonZeroI64;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};
use std::sync::Arc;

use dashu_int::{IBig, UBig};
use num_rational::BigRational;
use num_traits::ToPrimitive;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use long::Long;

/// A rational number in lowest terms.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational(Repr);

/// A value that fits `Small` is never `Long`, so equality is structural. A small numerator is
/// never `i64::MIN`, so it can be negated, and a denominator is positive.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64, NonZeroI64),
    Long(Arc<Long>),
}

const UNIT: NonZeroI64 = NonZeroI64::new(1).unwrap();

/// The greatest common divisor. A remainder comes first because one side is often tiny. Stein's
/// steps follow, in a form that has no branch to mispredict.
fn gcd(a: i64, b: i64) -> i64 {
    let (mut low, high) = (a.abs().min(b.abs()), a.abs().max(b.abs()));
    if low <= 1 {
        return if low == 0 { high } else { 1 };
    }
    let mut difference = high % low;
    let twos = (low | difference).trailing_zeros();
    low >>= low.trailing_zeros();
    while difference != 0 {
        let odd = difference >> difference.trailing_zeros();
        (low, difference) = (low.min(odd), (odd - low).abs());
    }
    low << twos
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
        let digits: IBig = format!("{whole}{decimals}").parse().ok()?;
        Some(Rational::from_long(Long::reduced(digits, UBig::from(10u8).pow(decimals.len()))))
    }

    /// Has `meter` told of each operation on numbers beyond a machine word that this thread makes,
    /// with its cost in products of two words. The meter may unwind. Returns the one it replaces.
    pub fn set_meter(meter: Option<fn(usize)>) -> Option<fn(usize)> {
        long::METER.replace(meter)
    }

    /// From a fraction in lowest terms with a positive denominator.
    #[inline]
    fn from_wide(numerator: i128, denominator: i128) -> Rational {
        match (i64::try_from(numerator), i64::try_from(denominator).ok().and_then(NonZeroI64::new)) {
            (Ok(n), Some(d)) if n != i64::MIN => Rational(Repr::Small(n, d)),
            _ => Rational::boxed(numerator, denominator),
        }
    }

    #[cold]
    fn boxed(numerator: i128, denominator: i128) -> Rational {
        let long = Long { numerator: numerator.into(), denominator: denominator.unsigned_abs().into() };
        Rational(Repr::Long(Arc::new(long)))
    }

    fn from_long(long: Long) -> Rational {
        match (i64::try_from(&long.numerator), i64::try_from(&long.denominator)) {
            (Ok(n), Ok(d)) => Rational::from_wide(n.into(), d.into()),
            _ => Rational(Repr::Long(Arc::new(long))),
        }
    }

    fn long(&self) -> Cow<'_, Long> {
        match &self.0 {
            Repr::Small(n, d) => {
                Cow::Owned(Long { numerator: (*n).into(), denominator: d.get().unsigned_abs().into() })
            }
            Repr::Long(long) => Cow::Borrowed(long),
        }
    }

    /// The number, if it is whole and fits a machine word.
    #[inline]
    fn word(&self) -> Option<i64> {
        if let Repr::Small(n, UNIT) = self.0 { Some(n) } else { None }
    }

    /// The result of a checked operation on words, if it is small.
    #[inline]
    fn from_word(result: Option<i64>) -> Option<Rational> {
        result.filter(|n| *n != i64::MIN).map(|n| Rational(Repr::Small(n, UNIT)))
    }

    /// How the number compares with zero.
    #[inline]
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Repr::Small(n, _) => n.cmp(&0),
            Repr::Long(long) => long.sign(),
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
            Repr::Long(long) => long.denominator.is_one(),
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
            Repr::Long(long) => Rational::from_long(long.recip()),
        }
    }

    pub fn floor(&self) -> Rational {
        match &self.0 {
            Repr::Small(n, d) => n.div_euclid(d.get()).into(),
            Repr::Long(long) => Rational::from_long(long.floor()),
        }
    }

    pub fn numerator(&self) -> Rational {
        match &self.0 {
            Repr::Small(n, _) => (*n).into(),
            Repr::Long(long) => Rational::from_long(Long::whole(long.numerator.clone())),
        }
    }

    /// The positive denominator.
    pub fn denominator(&self) -> Rational {
        match &self.0 {
            Repr::Small(_, d) => d.get().into(),
            Repr::Long(long) => Rational::from_long(Long::whole(long.denominator.clone().into())),
        }
    }

    /// The greatest rational of which both numbers are whole multiples.
    pub fn gcd(&self, other: &Rational) -> Rational {
        if let (Repr::Small(a, b), Repr::Small(c, d)) = (&self.0, &other.0) {
            let multiple = i128::from(b.get() / gcd(b.get(), d.get())) * i128::from(d.get());
            return Rational::from_wide(gcd(*a, *c).into(), multiple);
        }
        Rational::from_long(self.long().gcd(&other.long()))
    }

    /// The binary digits in the longer of numerator and denominator.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(n, d) => u64::from(64 - n.abs().max(d.get()).leading_zeros()),
            Repr::Long(long) => long.bits() as u64,
        }
    }

    /// The nearest floating-point number, for drawing.
    pub fn to_f64(&self) -> f64 {
        BigRational::from(self).to_f64().unwrap_or(f64::NAN)
    }

    /// The general case of `+`, kept out of line so that the case of whole numbers is inlined.
    fn sum(&self, other: &Rational) -> Rational {
        let (Repr::Small(a, b), Repr::Small(c, d)) = (&self.0, &other.0) else {
            return match (self.word(), other.word()) {
                (Some(0), _) => other.clone(),
                (_, Some(0)) => self.clone(),
                _ => Rational::from_long(self.long().plus(&other.long())),
            };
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

    #[cold]
    fn compare_long(&self, other: &Rational) -> Ordering {
        self.long().compare(&other.long())
    }

    /// The general case of `*`.
    fn product(&self, other: &Rational) -> Rational {
        let (Repr::Small(a, b), Repr::Small(c, d)) = (&self.0, &other.0) else {
            return match (self.word(), other.word()) {
                (Some(0), _) | (_, Some(0)) => Rational::ZERO,
                (Some(1), _) => other.clone(),
                (_, Some(1)) => self.clone(),
                _ => Rational::from_long(self.long().times(&other.long())),
            };
        };
        let cancel = |n: i64, d: i64| match gcd(n, d) {
            1 => (i128::from(n), i128::from(d)),
            common => (i128::from(n / common), i128::from(d / common)),
        };
        let ((a, d), (c, b)) = (cancel(*a, d.get()), cancel(*c, b.get()));
        Rational::from_wide(a * c, b * d)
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

impl From<&BigRational> for Rational {
    fn from(value: &BigRational) -> Rational {
        Rational::from_long(value.into())
    }
}

impl From<&Rational> for BigRational {
    fn from(value: &Rational) -> BigRational {
        BigRational::from(&*value.long())
    }
}

impl Add for &Rational {
    type Output = Rational;

    #[inline]
    fn add(self, other: &Rational) -> Rational {
        let whole = self.word().zip(other.word()).and_then(|(a, b)| a.checked_add(b));
        Rational::from_word(whole).unwrap_or_else(|| self.sum(other))
    }
}

impl Mul for &Rational {
    type Output = Rational;

    #[inline]
    fn mul(self, other: &Rational) -> Rational {
        let whole = self.word().zip(other.word()).and_then(|(a, b)| a.checked_mul(b));
        Rational::from_word(whole).unwrap_or_else(|| self.product(other))
    }
}

impl Neg for &Rational {
    type Output = Rational;

    #[inline]
    fn neg(self) -> Rational {
        match &self.0 {
            Repr::Small(n, d) => Rational(Repr::Small(-n, *d)),
            Repr::Long(long) => Rational(Repr::Long(Arc::new(long.negated()))),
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
        self.compare_long(other)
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
            Repr::Long(long) => write!(f, "{long}"),
        }
    }
}

/// As it is printed, such as `-3/4`.
impl Serialize for Rational {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Rational {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Rational, D::Error> {
        let value: BigRational = String::deserialize(deserializer)?.parse().map_err(de::Error::custom)?;
        Ok(Rational::from(&value))
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;
    use num_integer::Integer;

    use super::*;

    fn agree(values: &[BigRational]) {
        let ours = |big: BigRational| Rational::from(&big);
        for big_x in values {
            let x = &Rational::from(big_x);
            assert_eq!((x.to_string(), &BigRational::from(x)), (big_x.to_string(), big_x));
            assert_eq!(x.bits(), big_x.numer().bits().max(big_x.denom().bits()));
            assert_eq!(x.floor(), ours(big_x.floor()));
            assert_eq!(&x.numerator() / &x.denominator(), *x);
            for big_y in values {
                let y = &Rational::from(big_y);
                assert_eq!(x + y, ours(big_x + big_y));
                assert_eq!(x - y, ours(big_x - big_y));
                assert_eq!(x * y, ours(big_x * big_y));
                assert_eq!(x.cmp(y), big_x.cmp(big_y));
                let across = (big_x.numer() * big_y.denom()).gcd(&(big_y.numer() * big_x.denom()));
                assert_eq!(x.gcd(y), ours(BigRational::new(across, big_x.denom() * big_y.denom())));
                if !y.is_zero() {
                    assert_eq!(x / y, ours(big_x / big_y));
                }
            }
        }
    }

    fn fractions(parts: &[BigInt]) -> Vec<BigRational> {
        let denominators = || parts.iter().filter(|part| **part != BigInt::ZERO);
        parts.iter().flat_map(|n| denominators().map(|d| BigRational::new(n.clone(), d.clone()))).collect()
    }

    #[test]
    fn agrees_with_big_rationals_around_the_word_boundary() {
        let edges = [0, 1, -1, 6, -15, 1 << 32, i64::MAX, i64::MAX - 1, i64::MIN, i64::MIN + 1];
        agree(&fractions(&edges.map(BigInt::from)));
    }

    #[test]
    fn agrees_with_big_rationals_on_long_fractions_with_common_factors() {
        let power = |base: i64, exponent| BigInt::from(base).pow(exponent);
        agree(&fractions(&[power(0, 1), power(10, 1), power(-6, 81), power(15, 70), power(-2, 127), power(7, 90) + 1]));
    }

    #[test]
    fn reads_decimals_exactly() {
        assert_eq!(Rational::from_decimal("0.250").unwrap().to_string(), "1/4");
        assert_eq!(Rational::from_decimal("18446744073709551616").unwrap().to_string(), "18446744073709551616");
        assert_eq!(Rational::from_decimal("1e3"), None);
    }
}
