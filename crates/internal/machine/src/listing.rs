//! Solutions that are all plain values. They are their own solved form, however long, so no engine
//! needs to read them.

use std::cmp::Ordering;

use fo_budget::Fallible;
use fo_core::{Formula, Rational, Relation, Sort, Term};
use rustc_hash::FxHashSet;

use super::machine::Leaf;
use fo_basis::present::equations;
use fo_basis::question::{Question, Side};
use fo_basis::solutions::Solutions;
use fo_basis::table::order_values;
use fo_budget::Reason;

pub(super) struct Listing {
    /// They are given away with the solved form.
    points: Vec<Formula>,
    example: Formula,
    counterexample: Formula,
}

/// The value of the first variable.
fn first_value(point: &Formula) -> Option<&Term> {
    let Formula::Compare(_, links) = equations(point).1.first()? else { return None };
    links.first().map(|(_, value)| value)
}

fn order_points(left: &Formula, right: &Formula) -> Ordering {
    let terms = |point| equations(point).1.iter().flat_map(Formula::terms);
    order_values(terms(left), terms(right))
}

impl Listing {
    /// Whether each leaf gives every variable a value, and other values are plainly left: the first
    /// variable may be any number.
    pub fn fits(question: &Question, leaves: &[Leaf]) -> bool {
        let may_be_number = |sort| matches!(sort, Sort::Any | Sort::Num);
        !leaves.is_empty()
            && question.domain == Formula::Bool(true)
            && !question.free.is_empty()
            && question.free.iter().all(|var| may_be_number(var.sort))
            && leaves.iter().all(|leaf| leaf.fixed == Some(question.free.len()))
    }

    pub fn new(question: &Question, leaves: Vec<Leaf>) -> Listing {
        let mut points: Vec<Formula> = leaves.into_iter().map(|leaf| leaf.formula).collect();
        if points.len() > 1 {
            let mut seen = FxHashSet::default();
            let mut is_new = points.iter().map(|point| seen.insert(point)).collect::<Vec<bool>>().into_iter();
            points.retain(|_| is_new.next() == Some(true));
            points.sort_by(order_points);
        }
        let number = |point| if let Term::Number(number) = first_value(point)? { Some(number) } else { None };
        let taken: FxHashSet<&Rational> = points.iter().filter_map(number).collect();
        let missing = (0..).map(Rational::from).find(|number| !taken.contains(number)).unwrap_or_default();
        let values = std::iter::once(missing).chain(std::iter::repeat(Rational::ZERO)).map(Term::Number);
        let names = question.free.iter().map(|var| Term::Var(var.name.clone()));
        let parts = names.zip(values).map(|(name, value)| Formula::compare(name, Relation::Eq, value));
        Listing { counterexample: Formula::all(parts.collect()), example: points[0].clone(), points }
    }
}

impl Solutions for Listing {
    fn has_values(&mut self, _: Side) -> Fallible<Result<bool, Reason>> {
        Ok(Ok(true))
    }

    fn values(&mut self, side: Side) -> Fallible<Option<Formula>> {
        Ok(Some(if side.truth() { &self.example } else { &self.counterexample }.clone()))
    }

    fn cases(&mut self) -> Fallible<Formula> {
        Ok(Formula::any(std::mem::take(&mut self.points)))
    }
}
