//! The exclusive-or normal form, or Reed-Muller form (Goubault-Larrecq, 5.2): a polynomial in the atoms
//! over the two truth values, with `xor` as its sum and `&` as its product.
//!
//! A quantifier stays in place and counts as an atom, and its body is converted.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::substitute::Expansion;
use super::{Rewriter, Rewritten, separable};
use crate::{Formula, Parity, Relation, Term};

/// A conjunction of atoms, by their numbers. The empty one is `true`.
type Product = BTreeSet<usize>;

/// An exclusive or of products. The empty one is `false`.
type Polynomial = BTreeSet<Product>;

/// The number of each atom that has been met.
type Atoms = FxHashMap<Formula, usize>;

impl Rewriter {
    /// A chain of `xor` over conjunctions of atoms, the longest first and `true` last. Atoms are in the order
    /// of their text, so formulas with one truth table get one result.
    pub fn exclusive_or_normal_form(&mut self, formula: &Formula) -> Rewritten {
        let expanded = self.expand(formula, Expansion::Connectives)?;
        self.exclusive_or(&expanded)
    }

    fn exclusive_or(&mut self, formula: &Formula) -> Rewritten {
        let mut atoms = Atoms::default();
        let polynomial = self.polynomial(formula, &mut atoms)?;
        let mut ordered: Vec<(Formula, usize)> = atoms.into_iter().collect();
        ordered.sort_by_cached_key(|(atom, number)| (atom.to_string(), *number));
        let places: FxHashMap<usize, usize> = ordered.iter().map(|(_, number)| *number).zip(0..).collect();
        let mut products: Vec<Product> =
            polynomial.iter().map(|product| product.iter().map(|number| places[number]).collect()).collect();
        products.sort_by_cached_key(|product| (Reverse(product.len()), product.clone()));

        let mut operands = Vec::new();
        for product in products {
            let factors = product.into_iter().map(|place| self.copy(&ordered[place].0));
            operands.push(Formula::all(factors.collect::<Rewritten<_>>()?));
        }
        let mut operands = operands.into_iter();
        let first = operands.next().unwrap_or(Formula::Bool(false));
        Ok(Formula::parity(first, operands.map(|operand| (Parity::Xor, operand)).collect()))
    }

    fn polynomial(&mut self, formula: &Formula, atoms: &mut Atoms) -> Rewritten<Polynomial> {
        Ok(match formula {
            Formula::Bool(value) => value.then(Product::new).into_iter().collect(),
            Formula::Not(inner) => opposite(self.polynomial(inner, atoms)?),
            Formula::And(parts) => self.conjunction(parts.iter().map(|part| (part, true)), atoms)?,
            Formula::Or(parts) => opposite(self.conjunction(parts.iter().map(|part| (part, false)), atoms)?),
            Formula::Implies(premise, conclusion) => {
                opposite(self.conjunction([(&**premise, true), (&**conclusion, false)], atoms)?)
            }
            Formula::Iff(left, right) => {
                let mut sum = self.polynomial(left, atoms)?;
                self.polynomial(right, atoms)?.into_iter().for_each(|product| add(&mut sum, product));
                opposite(sum)
            }
            Formula::Compare(first, rest) if let Some(links) = separable(first, rest) => {
                let link = |(left, relation, right): (&Term, Relation, &Term)| match relation {
                    Relation::Ne => (Formula::compare(left.clone(), Relation::Eq, right.clone()), false),
                    _ => (Formula::compare(left.clone(), relation, right.clone()), true),
                };
                match &links.map(link).collect::<Vec<_>>()[..] {
                    [(_, true)] => atom(formula.clone(), atoms),
                    signed => self.conjunction(signed.iter().map(|(link, truth)| (link, *truth)), atoms)?,
                }
            }
            Formula::Quantified(..) => atom(self.map(formula, Self::exclusive_or)?, atoms),
            _ => atom(formula.clone(), atoms),
        })
    }

    /// That each part has its truth value.
    fn conjunction<'a>(
        &mut self,
        parts: impl IntoIterator<Item = (&'a Formula, bool)>,
        atoms: &mut Atoms,
    ) -> Rewritten<Polynomial> {
        let mut result = Polynomial::from([Product::new()]);
        for (part, truth) in parts {
            let factor = self.polynomial(part, atoms)?;
            result = self.multiply(result, &if truth { factor } else { opposite(factor) })?;
        }
        Ok(result)
    }

    fn multiply(&mut self, left: Polynomial, right: &Polynomial) -> Rewritten<Polynomial> {
        let mut result = Polynomial::new();
        let mut factors = right.iter();
        let Some(last) = factors.next_back() else { return Ok(result) };
        for mut product in left {
            for factor in factors.clone() {
                self.spend(1 + product.len() + factor.len())?;
                add(&mut result, &product | factor);
            }
            // The last one needs no copy, which keeps a long conjunction linear.
            self.spend(1 + last.len())?;
            product.extend(last);
            add(&mut result, product);
        }
        Ok(result)
    }
}

fn atom(formula: Formula, atoms: &mut Atoms) -> Polynomial {
    let unused = atoms.len();
    Polynomial::from([Product::from([*atoms.entry(formula).or_insert(unused)])])
}

/// A product that is there already cancels, since `p xor p` is false.
fn add(sum: &mut Polynomial, product: Product) {
    if !sum.remove(&product) {
        sum.insert(product);
    }
}

/// `~p` is `p xor true`.
fn opposite(mut polynomial: Polynomial) -> Polynomial {
    add(&mut polynomial, Product::new());
    polynomial
}
