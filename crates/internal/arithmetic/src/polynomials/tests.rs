use fastrand::Rng;
use fo_budget::Fallible;
use fo_core::Rational;

use super::*;

fn random(rng: &mut Rng, vars: u32, degree: u32) -> Polynomial {
    let term = |_| {
        let powers: Vec<_> = (0..rng.u32(..=degree)).map(|_| (rng.u32(..vars), 1)).collect();
        (Monomial::of(powers), Rational::from(rng.i64(-4..=4)))
    };
    Polynomial::of((0..4).map(term))
}

fn univariate(coefficients: &[i64]) -> Univariate {
    Univariate::new(coefficients.iter().map(|c| Rational::from(*c)).collect())
}

#[test]
fn factors_multiply_back_and_include_the_linear_ones() -> Fallible {
    let mut rng = Rng::with_seed(1);
    for round in 0..300 {
        let vars = 1 + round % 3;
        let (line, other) = (random(&mut rng, vars, 1), random(&mut rng, vars, 2));
        let whole = line.times(&other)?.times(&random(&mut rng, vars, 1 + round % 2))?;
        if whole.is_zero() {
            continue;
        }
        let factors = factorise(&whole)?;
        let mut bases = factors.iter().flat_map(|it| std::iter::repeat_n(&it.base, it.exponent as usize));
        assert_eq!(bases.try_fold(Polynomial::one(), |product, base| product.times(base))?, whole.normalised());
        assert!(line.degree() == 0 || factors.iter().any(|it| it.base == line.normalised()), "{line:?} in {whole:?}");
    }
    Ok(())
}

#[test]
fn the_first_subresultant_that_is_not_zero_counts_the_common_roots() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..300 {
        let common = random(&mut rng, 1, 2);
        let [left, right] = [(); 2].map(|()| common.times(&random(&mut rng, 1, 3)).unwrap());
        let (Some(a), Some(b)) = (left.as_univariate(), right.as_univariate()) else { continue };
        let first =
            (0..=a.degree().min(b.degree())).find(|index| !subresultant(&left, &right, 0, *index).unwrap().is_zero());
        assert_eq!(first, Some(a.gcd(&b).unwrap().degree()));
    }
}

#[test]
fn roots_are_ordered_and_rational_ones_are_exact() {
    // (3x - 1)^2 (x^2 - 2) x
    let roots = real_roots(&univariate(&[0, -2, 12, -17, -6, 9])).unwrap();
    let shown = |root: &Root| match root.as_rational() {
        Some(value) => value.to_string(),
        None => format!("{:.4}", root.approximation().unwrap().to_f64()),
    };
    assert_eq!(roots.iter().map(shown).collect::<Vec<_>>(), ["-1.4142", "0", "1/3", "1.4142"]);
    let fourth_root_of_four = real_roots(&univariate(&[-4, 0, 0, 0, 1])).unwrap().remove(1);
    let cube_root_of_three = real_roots(&univariate(&[-3, 0, 0, 1])).unwrap().remove(0);
    assert!(
        roots[3].compare(&fourth_root_of_four).unwrap().is_eq()
            && roots[3].compare(&cube_root_of_three).unwrap().is_lt()
    );
    assert_eq!(simplest_between(Some(&roots[3]), Some(&cube_root_of_three)).unwrap().to_string(), "10/7");
    assert_eq!(simplest_between(None, Some(&roots[0])).unwrap().to_string(), "-2");
}
