//! Fractions of any length. Sums and products take greatest common divisors of the operands'
//! parts, not of the result (Knuth, 4.5.1), so a long fraction meets a short one in linear time.

use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt;

use dashu_int::ops::{BitTest, DivEuclid, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use num_bigint::BigInt;
use num_rational::BigRational;

/// In lowest terms.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Long {
    pub numerator: IBig,
    pub denominator: UBig,
}

thread_local! {
    pub(super) static METER: Cell<Option<fn(usize)>> = const { Cell::new(None) };
}

/// Announces an operation that may multiply each word of `left` by each word of `right`.
fn charge(left: &Long, right: &Long) {
    if let Some(meter) = METER.get() {
        meter(left.words().saturating_mul(right.words()));
    }
}

impl Long {
    pub fn whole(numerator: IBig) -> Long {
        Long { numerator, denominator: UBig::ONE }
    }

    /// The denominator is not zero.
    pub fn reduced(numerator: IBig, denominator: UBig) -> Long {
        let common = (&numerator).gcd(&denominator);
        Long { numerator: numerator / &common, denominator: denominator / &common }
    }

    pub fn bits(&self) -> usize {
        self.magnitude_bits().max(self.denominator.bit_len())
    }

    fn magnitude_bits(&self) -> usize {
        let (_, words) = self.numerator.as_sign_words();
        let word_bits = dashu_int::Word::BITS as usize;
        words.last().map_or(0, |top| words.len() * word_bits - top.leading_zeros() as usize)
    }

    /// In words of 64 bits on every machine.
    fn words(&self) -> usize {
        1 + (self.magnitude_bits() + self.denominator.bit_len()) / 64
    }

    pub fn sign(&self) -> Ordering {
        self.numerator.cmp(&IBig::ZERO)
    }

    pub fn negated(&self) -> Long {
        Long { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }

    /// The number is not zero.
    pub fn recip(&self) -> Long {
        Long {
            numerator: IBig::from_parts(self.numerator.sign(), self.denominator.clone()),
            denominator: (&self.numerator).unsigned_abs(),
        }
    }

    pub fn floor(&self) -> Long {
        let floor = Long::whole((&self.numerator).div_euclid(self.denominator.as_ibig()));
        charge(self, &floor);
        floor
    }

    pub fn plus(&self, other: &Long) -> Long {
        charge(self, other);
        let common = (&self.denominator).gcd(&other.denominator);
        if common.is_one() {
            return Long {
                numerator: &self.numerator * &other.denominator + &other.numerator * &self.denominator,
                denominator: &self.denominator * &other.denominator,
            };
        }
        let (mine, theirs) = (&self.denominator / &common, &other.denominator / &common);
        let sum = &self.numerator * &theirs + &other.numerator * &mine;
        let left = (&sum).gcd(&common);
        Long { numerator: sum / &left, denominator: mine * (&other.denominator / &left) }
    }

    pub fn times(&self, other: &Long) -> Long {
        charge(self, other);
        let first = Long::reduced(self.numerator.clone(), other.denominator.clone());
        let second = Long::reduced(other.numerator.clone(), self.denominator.clone());
        Long { numerator: first.numerator * second.numerator, denominator: first.denominator * second.denominator }
    }

    /// One of the two is not zero.
    pub fn gcd(&self, other: &Long) -> Long {
        charge(self, other);
        let common = (&self.denominator).gcd(&other.denominator);
        Long {
            numerator: (&self.numerator).gcd(&other.numerator).into(),
            denominator: &self.denominator / common * &other.denominator,
        }
    }

    pub fn compare(&self, other: &Long) -> Ordering {
        if self.sign() != other.sign() || self.denominator == other.denominator {
            return self.numerator.cmp(&other.numerator);
        }
        charge(self, other);
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl fmt::Display for Long {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.denominator.is_one() {
            write!(f, "{}", self.numerator)
        } else {
            write!(f, "{}/{}", self.numerator, self.denominator)
        }
    }
}

impl From<&Long> for BigRational {
    fn from(long: &Long) -> BigRational {
        let convert = |whole: &IBig| BigInt::from_signed_bytes_le(&whole.to_le_bytes());
        BigRational::new_raw(convert(&long.numerator), convert(long.denominator.as_ibig()))
    }
}

impl From<&BigRational> for Long {
    fn from(big: &BigRational) -> Long {
        let convert = |whole: &BigInt| IBig::from_le_bytes(&whole.to_signed_bytes_le());
        let (sign, denominator) = convert(big.denom()).into_parts();
        assert!(!denominator.is_zero(), "division by zero");
        Long::reduced(convert(big.numer()) * sign, denominator)
    }
}
