//! The next example or counterexample: the solver is asked again, with those seen so far ruled out.

use std::collections::{BTreeMap, BTreeSet};

use fo_core::rewrite::{map_parts, map_subterms, map_terms, sort_test, visit, visit_terms};
use fo_core::{Binder, Formula, FormulaSugar, Model, Name, Quantifier, Query, Relation, Sort, Term, Test, auxiliary};
use fo_engine::{Deadline, Engine, Form, Limits, Verdict};

use crate::others::{Symbol, formulas, made_up, named_symbols};

/// One in the sequence of a formula's examples.
pub(crate) struct Found {
    pub values: Model,
    /// Its place, from 0.
    pub index: usize,
    /// Why it is the last, if a later one was asked for.
    pub end: Option<String>,
}

/// The example of `goal` at place `wanted`, or else the last that there is. `first` is at place 0.
pub(crate) fn nth_example(goal: &Query, first: &Model, wanted: usize, limits: &Limits) -> Found {
    let mut found = Found { values: first.clone(), index: 0, end: None };
    if wanted == 0 {
        return found;
    }
    let deadline = Deadline::start(limits);
    let opened = with_free_witnesses(goal, first);
    let free = opened.free_variables();
    let mut demands = vec![opened];
    let mut none_left = "There is no other.";
    while found.index < wanted && found.end.is_none() {
        // A value for a variable that is still bound cannot be ruled out, so only the others are.
        let mut bound = found.values.formula().free_variables();
        bound.retain(|variable| free.iter().all(|it| it.name != variable.name));
        if !bound.is_empty() {
            none_left = "No other was found.";
        } else if !made_up(goal, &found.values).is_empty() {
            none_left = "The others differ only in trees that the query does not name.";
        }
        demands.push(!Formula::quantified(Quantifier::Exists, bound, alike(goal, &found.values)));

        let next = goal.with_formula(Formula::And(demands.clone()));
        let answer = fo_engine::solve_for(&next, Engine::Auto, Form::Short, &deadline.remaining());
        match (answer.example, answer.verdict) {
            (Some(values), _) => found = Found { values, index: found.index + 1, end: None },
            (None, Verdict::Unknown(reason)) => found.end = Some(format!("No other was found: {reason}.")),
            (None, _) => found.end = Some(none_left.into()),
        }
    }
    found
}

/// The query's formula without the quantifiers, existential in effect, of the variables that `values` gives.
fn with_free_witnesses(query: &Query, values: &Model) -> Formula {
    let formula = &query.formula;
    let mut declarations: BTreeMap<Name, usize> = formula.free_variables().into_iter().map(|it| (it.name, 1)).collect();
    let mut declare = |name: &Name| *declarations.entry(name.clone()).or_default() += 1;
    query.declared.iter().for_each(|declaration| declare(&declaration.variable.name));
    visit(formula, &mut |part| match part {
        Formula::Quantified(_, binders, _) => binders.iter().for_each(|binder| declare(&binder.name)),
        Formula::Let(name, ..) => declare(name),
        _ => {}
    });
    // To free a name that is declared twice would make one variable of two.
    let given = values.variables().iter().map(|(name, _)| name.clone());
    let witnesses = given.filter(|name| declarations.get(name) == Some(&1)).collect();
    unbind(formula, Quantifier::Exists, &witnesses)
}

/// `choosing` is the quantifier that is existential in effect here: `forall` under a negation.
fn unbind(formula: &Formula, choosing: Quantifier, witnesses: &BTreeSet<Name>) -> Formula {
    let dual = if choosing == Quantifier::Exists { Quantifier::Forall } else { Quantifier::Exists };
    let same = |part: &Formula| unbind(part, choosing, witnesses);
    match formula {
        Formula::And(_) | Formula::Or(_) => map_parts(formula, same),
        Formula::Sugar(FormulaSugar::If(..)) => same(&formula.opened()),
        Formula::Not(inner) => !unbind(inner, dual, witnesses),
        Formula::Implies(premise, conclusion) => unbind(premise, dual, witnesses).implies(same(conclusion)),
        Formula::Let(name, value, body) => Formula::Let(name.clone(), value.clone(), Box::new(same(body))),
        Formula::Quantified(quantifier, binders, body) if *quantifier == choosing => {
            let (freed, kept): (Vec<_>, Vec<_>) = binders.iter().cloned().partition(|it| witnesses.contains(&it.name));
            let sorts =
                Formula::all(freed.into_iter().filter_map(|it| sort_test(it.sort, Term::Var(it.name))).collect());
            let rest = Formula::quantified(choosing, kept, same(body));
            if choosing == Quantifier::Exists { Formula::And(vec![sorts, rest]) } else { sorts.implies(rest) }
        }
        _ => formula.clone(),
    }
}

/// `values` with any tree that the query does not name for each made-up one, or else `other2()` would follow `other()`.
fn alike(query: &Query, values: &Model) -> Formula {
    let made_up = made_up(query, values);
    let stand_ins: Vec<Name> = made_up.iter().map(|(root, _)| stand_in(root)).collect();
    let mut conditions = vec![generalised(values.formula(), &made_up)];
    for (position, (name, (_, arity))) in stand_ins.iter().zip(&made_up).enumerate() {
        // A made-up symbol has a child only where the tree must be infinite.
        let finite = Formula::Test(Test::Finite, Term::Var(name.clone()));
        conditions.extend([has_unnamed_root(name, query), if *arity == 0 { finite } else { !finite }]);
        conditions.extend(stand_ins[..position].iter().map(|earlier| !equal(name, Term::Var(earlier.clone()))));
    }
    some(&stand_ins, Formula::all(conditions))
}

fn stand_in(root: &str) -> Name {
    auxiliary(root, 0)
}

fn generalised(formula: &Formula, made_up: &BTreeSet<Symbol>) -> Formula {
    map_terms(&map_parts(formula, |part| generalised(part, made_up)), |term| with_stand_ins(term, made_up))
}

fn with_stand_ins(term: &Term, made_up: &BTreeSet<Symbol>) -> Term {
    match term {
        Term::Apply(root, children) if made_up.contains(&(root, children.len())) => Term::Var(stand_in(root)),
        _ => map_subterms(term, |child| with_stand_ins(child, made_up)),
    }
}

fn has_unnamed_root(variable: &Name, query: &Query) -> Formula {
    let child_name = |position: usize| auxiliary("child", position);
    let child = |position: usize| Term::Var(child_name(position));
    let named = named_symbols(query).into_iter();
    let trees = named.map(|(root, arity)| Term::Apply(root.clone(), (0..arity).map(child).collect()));
    let mut adds = false;
    formulas(query).for_each(|it| visit_terms(it, &mut |term| adds |= matches!(term, Term::Sum(_) | Term::Negate(_))));
    let arithmetic =
        [Term::Sum(vec![child(0), child(1)]), Term::Negate(Box::new(child(0)))].into_iter().filter(|_| adds);
    let is_not = |tree: Term| {
        let children: Vec<Name> = (0..tree.children().len()).map(child_name).collect();
        !some(&children, equal(variable, tree))
    };
    let is_tree = Formula::Test(Test::Arbre, Term::Var(variable.clone()));
    Formula::And(trees.chain(arithmetic).map(is_not).chain([is_tree]).collect())
}

fn equal(variable: &Name, term: Term) -> Formula {
    Formula::compare(Term::Var(variable.clone()), Relation::Eq, term)
}

fn some<'a>(names: impl IntoIterator<Item = &'a Name>, body: Formula) -> Formula {
    let binders = names.into_iter().map(|name| Binder::new(name.clone(), Sort::Any)).collect();
    Formula::quantified(Quantifier::Exists, binders, body)
}
