//! An assertion that fails only because a variable without a sort may be a tree.

use fo_analyzer::{Item, QueryKind, Variable};
use fo_core::rewrite::map_parts;
use fo_core::{Binder, Formula, Name, Sort, Term, Test};
use fo_engine::{Answer, Form, Limits, Verdict};

use crate::layers::Oracle;

/// The variable with this name, if the item has only one and gives it no sort.
pub(super) fn unsorted<'a>(item: &'a Item, name: &Name) -> Option<&'a Variable> {
    let mut named = item.semantics().variables().iter().filter(|variable| variable.name == *name);
    named.next().filter(|variable| variable.declared.is_none() && named.next().is_none())
}

/// The variables that make the assertion hold once they are numbers. Each counterexample that gives
/// some of them an arbitrary tree adds those, until there is none.
pub(super) fn lacking(item: &Item, answer: &Answer, limits: &Limits) -> Option<Vec<Name>> {
    let query = item.draft().filter(|_| item.kind() == Some(QueryKind::Assert))?;
    let oracle = Oracle::about(query, limits);
    let (mut counterexample, mut names) = (answer.counterexample.clone()?, Vec::new());
    loop {
        let trees = fo_explainer::arbitrary_trees(query, &counterexample);
        if trees.is_empty() || trees.iter().any(|name| names.contains(name) || unsorted(item, name).is_none()) {
            return None;
        }
        names.extend(trees);
        let free = query.formula.free_variables().into_iter().filter(|variable| names.contains(&variable.name));
        let premise = Formula::all(free.map(|variable| Formula::Test(Test::Num, Term::Var(variable.name))).collect());
        let narrowed = oracle.solve(premise.implies(with_numbers(&query.formula, &names)), Form::Short)?;
        if narrowed.verdict == Verdict::True {
            return Some(names);
        }
        counterexample = narrowed.counterexample?;
    }
}

fn with_numbers(formula: &Formula, names: &[Name]) -> Formula {
    let mut formula = map_parts(formula, |part| with_numbers(part, names));
    if let Formula::Quantified(_, binders, _) = &mut formula {
        binders.iter_mut().filter(|it| names.contains(&it.name)).for_each(|it: &mut Binder| it.sort = Sort::Num);
    }
    formula
}
