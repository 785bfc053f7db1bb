//! Cylindrical coverings (Ábrahám, Davenport, England and Kremer), with rational samples only.
//!
//! Each variable in turn takes the simplest value that is not yet excluded. When one has no value
//! left, the reason excludes a whole interval of the variable before it.

use std::collections::BTreeSet;

use fo_budget::Fallible;
use fo_core::Rational;

use super::explain::explain;
use super::fibre::Fibre;
use super::line::{Line, Refutation};
use super::table::Table;
use super::{Condition, Outcome};

struct Descent<'a> {
    table: &'a mut Table,
    /// By variable: the conditions in which it is the greatest.
    conditions: Vec<Vec<Condition>>,
    is_whole: Vec<bool>,
    /// How many values of one line are tried singly where a refutation does not extend beyond them.
    tries: usize,
}

/// `order` has every variable of the conditions, none of which is constant.
pub fn cover(
    table: &mut Table,
    conditions: &[Condition],
    order: &[u32],
    wholes: &BTreeSet<u32>,
    tries: usize,
) -> Fallible<Outcome> {
    let position = |var| order.iter().position(|other| *other == var).expect("the order has every variable") as u32;
    let mut by_variable = vec![Vec::new(); order.len()];
    for condition in conditions {
        let polynomial = condition.polynomial.renamed(position);
        let top = polynomial.top_var().expect("it is no constant");
        by_variable[top as usize].push(Condition {
            polynomial,
            cmp: condition.cmp,
            origins: condition.origins.clone(),
        });
    }
    let is_whole = order.iter().map(|var| wholes.contains(var)).collect();
    Ok(match (Descent { table, conditions: by_variable, is_whole, tries }).extend(Vec::new())? {
        Ok(point) => Outcome::Solved(order.iter().copied().zip(point).collect()),
        Err(why) if why.fixed.is_empty() => Outcome::Refuted(why.origins),
        Err(why) => Outcome::Doubtful(why.origins),
    })
}

impl Descent<'_> {
    /// A solution that starts with `point`, which meets the conditions on its own variables.
    fn extend(&mut self, point: Vec<Rational>) -> Fallible<Result<Vec<Rational>, Refutation>> {
        let level = point.len();
        let Some(conditions) = self.conditions.get(level) else { return Ok(Ok(point)) };
        let (mut fibre, mut line) = (Fibre::above(point), Line::new(self.is_whole[level]));
        for condition in conditions {
            fibre.violations(self.table, condition)?.into_iter().try_for_each(|interval| line.exclude(interval))?;
        }
        let mut tries = self.tries;
        while let Some(sample) = line.sample() {
            let why = match self.extend([&fibre.point[..], std::slice::from_ref(&sample)].concat())? {
                Ok(solution) => return Ok(Ok(solution)),
                Err(why) => why,
            };
            let mut interval = fibre.cell(self.table, &sample, why)?;
            // Without tries the cell is taken all the same, and the variable stays in `fixed` as a mark of doubt.
            if tries > 0 && interval.why.fixed.contains(&fibre.var()) {
                tries -= 1;
                interval = fibre.pinned(self.table, sample, interval.why);
            }
            line.exclude(interval)?;
        }
        Ok(Err(explain(self.table, &mut fibre, &line.into_chain()?)?))
    }
}
