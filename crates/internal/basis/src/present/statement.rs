//! Statements about numbers, to and from the formulas of `fo-core`.

use fo_budget::count;
use fo_core::rewrite::{map_parts, map_subterms};
use fo_core::{Binder, Factor, Formula, Name, Operation, Quantifier, Rational, Relation, Sort, Term};

use super::arithmetic::{comparison, sum};
use crate::flat::{Atom, Nested, Statement, Var};
use fo_arithmetic::Linear;

/// The formula of a statement with terms for its operands. `rename` names its bound variables.
pub(super) fn instantiate(
    statement: &Statement,
    term: &mut dyn FnMut(Var) -> Term,
    rename: &mut dyn FnMut() -> Name,
) -> Formula {
    let (test, truth) = match &*statement.formula {
        Formula::Not(inner) => (&**inner, false),
        other => (other, true),
    };
    if let (Some(Term::Var(_)), [(_, expr)]) = (test.as_int_test(), &statement.operands[..]) {
        return whole_test(expr, truth, term);
    }
    let mut images = statement.operands.iter().map(|(name, expr)| (name.clone(), sum(expr, term))).collect();
    formula_with(&statement.formula, &mut images, rename)
}

/// That `expr` is whole, or that it is not: by a remainder if it has a denominator.
pub fn whole_test(expr: &Linear, truth: bool, term: &mut dyn FnMut(Var) -> Term) -> Formula {
    let modulus = expr.content().denominator();
    let fraction = &expr.constant - &expr.constant.floor();
    let excess = &fraction * &modulus;
    if modulus == Rational::ONE || !excess.is_integer() {
        let test = Formula::is_int(sum(&Linear { terms: expr.terms.clone(), constant: fraction }, term));
        return if truth { test } else { !test };
    }
    let dividend = Linear { constant: Rational::ZERO, ..expr.scaled(&modulus) };
    let rest = if excess.is_zero() { excess } else { &modulus - &excess };
    let remainder = Term::Operation(Operation::Mod, vec![sum(&dividend, term), Term::Number(modulus)]);
    Formula::compare(remainder, if truth { Relation::Eq } else { Relation::Ne }, Term::Number(rest))
}

/// Of two images for one name, the later counts.
fn formula_with(formula: &Formula, images: &mut Vec<(Name, Term)>, rename: &mut dyn FnMut() -> Name) -> Formula {
    count(1);
    match formula {
        Formula::Compare(first, links) => {
            let links = links.iter().map(|(relation, term)| (*relation, term_with(term, images))).collect();
            Formula::Compare(term_with(first, images), links)
        }
        Formula::Test(test, term) => Formula::Test(*test, term_with(term, images)),
        Formula::Quantified(quantifier, binders, body) => {
            let renamed: Vec<Binder> = binders.iter().map(|binder| Binder::new(rename(), binder.sort)).collect();
            images
                .extend(binders.iter().zip(&renamed).map(|(old, new)| (old.name.clone(), Term::Var(new.name.clone()))));
            let body = formula_with(body, images, rename);
            images.truncate(images.len() - binders.len());
            Formula::quantified(*quantifier, renamed, body)
        }
        _ => map_parts(formula, |part| formula_with(part, images, rename)),
    }
}

fn term_with(term: &Term, images: &[(Name, Term)]) -> Term {
    match term {
        Term::Var(name) => images.iter().rfind(|(old, _)| old == name).map_or(term, |(_, image)| image).clone(),
        _ => map_subterms(term, |part| term_with(part, images)),
    }
}

/// Whether the term is a number wherever it is defined.
fn is_numeric(term: &Term) -> bool {
    match term {
        Term::Number(_) | Term::Product(..) | Term::Operation(..) => true,
        Term::Sum(_) | Term::Negate(_) => term.children().into_iter().all(is_numeric),
        _ => false,
    }
}

/// The variables that a statement, as it is written, forces to be numbers.
pub(super) fn evident_numbers(statement: &Statement) -> Vec<Var> {
    let body = match &*statement.formula {
        Formula::Quantified(Quantifier::Exists, _, body) => body,
        other => other,
    };
    let forces = |part: &&Formula| match part {
        Formula::Compare(first, links) => links.iter().all(|(relation, right)| match relation {
            Relation::Eq => is_numeric(first) || is_numeric(right),
            other => *other != Relation::Ne,
        }),
        other => other.as_int_test().is_some(),
    };
    let mut forced: Vec<Binder> = body.conjuncts().iter().filter(forces).flat_map(Formula::free_variables).collect();
    if let Formula::Compare(_, links) = body
        && let [(Relation::Eq, Term::Sum(operands))] = &links[..]
    {
        let numbers = operands.iter().filter(|operand| is_numeric(operand));
        forced.extend(numbers.flat_map(|number| number.free_variables()));
    }
    let operands = statement.operands.iter().filter(|(name, _)| forced.iter().any(|binder| binder.name == *name));
    operands.flat_map(|(_, expr)| expr.vars()).collect()
}

/// A formula whose variables are all numbers, as one statement.
pub fn as_statement(nested: &Nested) -> Statement {
    Statement::new(numeric_formula(nested, &mut 0))
}

fn numeric_formula(nested: &Nested, bound: &mut usize) -> Formula {
    let term = &mut Statement::operand;
    let mut parts = Vec::new();
    for atom in &nested.atoms {
        parts.push(match atom {
            Atom::Linear(row) => row.truth().map_or_else(|| comparison(row, term), Formula::Bool),
            Atom::Number(var, expr) => Formula::compare(term(*var), Relation::Eq, sum(expr, term)),
            Atom::Equal(left, right) => Formula::compare(term(*left), Relation::Eq, term(*right)),
            Atom::Product(law, _) => product_law(law, term),
            Atom::Statement(statement) => instantiate(statement, term, &mut || {
                *bound += 1;
                fo_core::auxiliary("k", *bound)
            }),
            Atom::Sort(..) | Atom::Finite(_) => continue,
            _ => unreachable!("{atom:?} is not about numbers"),
        });
    }
    parts.extend(nested.negations.iter().map(|negation| !numeric_formula(negation, bound)));
    let binders = nested.vars.iter().map(|var| Binder::new(Statement::name(*var), Sort::Num)).collect();
    Formula::quantified(Quantifier::Exists, binders, Formula::all(parts))
}

pub(super) fn product_law(law: &[Linear; 3], term: &mut dyn FnMut(Var) -> Term) -> Formula {
    let [left, right, result] = law.each_ref().map(|expr| sum(expr, term));
    Formula::compare(Term::Product(Box::new(left), vec![Factor::Times(right)]), Relation::Eq, result)
}
