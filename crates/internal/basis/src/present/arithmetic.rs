//! Linear constraints as people write them: `x = 1/3`, `0 < x <= 1`, `2*x < y + 3`.

use fo_core::{Factor, Formula, Name, Rational, Relation, Sort, Term};

use crate::flat::Var;
use fo_arithmetic::{Cmp, Constraint, Linear};

/// A later operand of a sum: `x + -1` reads better as `x - 1`.
pub fn as_operand(term: Term) -> Term {
    match term {
        Term::Number(number) if number.is_negative() => Term::Negate(Box::new(Term::Number(-&number))),
        other => other,
    }
}

/// `factor * term` for a positive factor: `x`, `2*x`, `x/3`, `2*x/3`.
fn multiple(factor: &Rational, term: Term) -> Term {
    let over = (!factor.is_integer()).then(|| Factor::Over(Term::Number(factor.denominator())));
    let (mut first, mut factors) = match term {
        Term::Product(first, factors) => (*first, factors),
        other => (other, Vec::new()),
    };
    if factor.numerator() != Rational::ONE {
        factors.insert(0, Factor::Times(std::mem::replace(&mut first, Term::Number(factor.numerator()))));
    }
    factors.extend(over);
    if factors.is_empty() { first } else { Term::Product(Box::new(first), factors) }
}

/// What is added comes before what is taken away.
pub fn sum(expr: &Linear, name: &mut dyn FnMut(Var) -> Term) -> Term {
    let mut parts: Vec<(bool, Term)> =
        expr.terms.iter().map(|(var, c)| (c.is_negative(), multiple(&c.abs(), name(*var)))).collect();
    if parts.is_empty() {
        return Term::Number(expr.constant.clone());
    }
    parts.sort_by_key(|part| part.0);
    if !expr.constant.is_zero() {
        let at = if parts[0].0 && expr.constant.is_positive() { 0 } else { parts.len() };
        parts.insert(at, (expr.constant.is_negative(), Term::Number(expr.constant.abs())));
    }
    let signed = |(position, (negative, term)): (usize, (bool, Term))| match term {
        _ if !negative => term,
        Term::Product(first, factors) if position == 0 => Term::Product(Box::new(Term::Negate(first)), factors),
        _ => Term::Negate(Box::new(term)),
    };
    let mut operands: Vec<Term> = parts.into_iter().enumerate().map(signed).collect();
    if operands.len() == 1 { operands.remove(0) } else { Term::Sum(operands) }
}

fn relation(cmp: Cmp, below: bool) -> Relation {
    match (cmp, below) {
        (Cmp::Eq, _) => Relation::Eq,
        (Cmp::Le, true) => Relation::Le,
        (Cmp::Lt, true) => Relation::Lt,
        (Cmp::Le, false) => Relation::Ge,
        (Cmp::Lt, false) => Relation::Gt,
    }
}

/// A constraint as `form relation limit`, where the first coefficient of the form is positive.
#[derive(Clone)]
struct Bound {
    form: Linear,
    limit: Rational,
    cmp: Cmp,
    upper: bool,
    /// Whether its variables are whole numbers.
    whole: bool,
}

impl Bound {
    fn of(row: &Constraint) -> Bound {
        let (factor, mut form) = row.expr.clone().factored();
        let limit = -&std::mem::take(&mut form.constant);
        Bound { form, limit, cmp: row.cmp, upper: factor.is_positive(), whole: false }
    }

    fn on_wholes(row: &Constraint) -> Bound {
        Bound { whole: true, ..Bound::of(&row.clone().on_wholes()) }
    }

    /// With no negative coefficient, and no fraction if there are several variables.
    fn write(&self, name: &mut dyn FnMut(Var) -> Term) -> Formula {
        let scale = if self.form.terms.len() > 1 { self.limit.denominator() } else { Rational::ONE };
        let (left, right): (Vec<_>, Vec<_>) =
            self.form.scaled(&scale).terms.into_iter().partition(|term| term.1.is_positive());
        let mut left = Linear { terms: left, constant: Rational::ZERO };
        let mut right = Linear { terms: right, constant: -&(&self.limit * &scale) }.negated();
        let mut cmp = self.cmp;
        // Between whole numbers, `m <= n - 1` is `m < n`, and `m <= n - 2` is `m + 2 <= n`.
        if self.whole && !right.terms.is_empty() {
            if right.constant == Rational::from(if self.upper { -1 } else { 1 }) {
                (right.constant, cmp) = (Rational::ZERO, Cmp::Lt);
            } else if right.constant.is_negative() {
                left.constant = -&std::mem::take(&mut right.constant);
            }
        }
        Formula::compare(sum(&left, name), relation(cmp, self.upper), sum(&right, name))
    }
}

pub fn comparison(row: &Constraint, name: &mut dyn FnMut(Var) -> Term) -> Formula {
    Bound::of(row).write(name)
}

/// Inequalities in the order of their variables. Two bounds on one expression make a chain.
pub fn ranges(rows: &[&Constraint], is_whole: &dyn Fn(Var) -> bool, name: &mut dyn FnMut(Var) -> Term) -> Vec<Formula> {
    let bound = |row: &&Constraint| if row.expr.vars().all(is_whole) { Bound::on_wholes(row) } else { Bound::of(row) };
    let mut bounds: Vec<Bound> = rows.iter().map(bound).collect();
    bounds.sort_by(|a, b| {
        (a.form.terms.len(), &a.form.terms, a.upper).cmp(&(b.form.terms.len(), &b.form.terms, b.upper))
    });
    let range = |bounds: &[Bound]| match bounds {
        [low, high] if low.whole && !low.upper && high.upper && low.limit == high.limit => {
            vec![Bound { cmp: Cmp::Eq, whole: false, ..low.clone() }.write(name)]
        }
        [low, high] if !low.upper && high.upper => {
            let links = vec![
                (relation(low.cmp, true), sum(&low.form, name)),
                (relation(high.cmp, true), Term::Number(high.limit.clone())),
            ];
            vec![Formula::Compare(Term::Number(low.limit.clone()), links)]
        }
        _ => bounds.iter().map(|bound| bound.write(name)).collect(),
    };
    bounds.chunk_by(|a, b| a.form == b.form).flat_map(range).collect()
}

/// The variable that a literal such as `~(exists u. x = u + u)` keeps from being any number.
pub(super) fn kept_from_numbers(literal: &Formula) -> Option<&Term> {
    let (binders, equation, relation) = match literal {
        Formula::Not(inner) => match &**inner {
            Formula::Quantified(_, binders, body) => (&binders[..], &**body, Relation::Eq),
            _ => return None,
        },
        other => (&[][..], other, Relation::Ne),
    };
    let Formula::Compare(left @ Term::Var(name), links) = equation else { return None };
    let numeric = binders.iter().filter(|binder| matches!(binder.sort, Sort::Any | Sort::Num));
    let names: Vec<&Name> = std::iter::once(name).chain(numeric.map(|binder| &binder.name)).collect();
    let [(_, right)] = &links[..] else { return None };
    let difference = read(right, &names).filter(|_| links[0].0 == relation)?.minus(&Linear::var(0));
    (difference == Linear::default() || difference.vars().any(|var| var > 0)).then_some(left)
}

/// A sum as an expression in the positions of `names`.
fn read(term: &Term, names: &[&Name]) -> Option<Linear> {
    match term {
        Term::Var(name) => names.iter().position(|other| *other == name).map(|at| Linear::var(at as Var)),
        Term::Number(number) => Some(Linear::constant(number.clone())),
        Term::Negate(operand) => read(operand, names).map(|expr| expr.negated()),
        Term::Sum(operands) => operands
            .iter()
            .try_fold(Linear::default(), |sum, operand| Some(sum.plus(&Rational::ONE, &read(operand, names)?))),
        _ => None,
    }
}
