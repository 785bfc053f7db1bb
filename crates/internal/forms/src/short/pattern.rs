//! A pattern that all cases share, such as `exists i j. x = c(i, j)`, is said once.

use fo_budget::count;
use fo_core::rewrite::{map_parts, map_subterms, sort_test};
use fo_core::{Binder, Formula, Name, Quantifier, Relation, Sort, Term, auxiliary};
use rustc_hash::FxHashMap;

use super::atom::definition;
use super::text::Junction;
use fo_basis::present::{Namer, Names, equations};

/// A part in which the cases differ.
struct Hole<'a> {
    name: Name,
    /// What each case has there.
    fillers: Vec<&'a Term>,
}

struct Generaliser<'a> {
    names: &'a Names,
    namer: Namer,
    holes: Vec<Hole<'a>>,
}

fn is_tree(term: &Term) -> bool {
    matches!(term, Term::Apply(..))
}

/// The tree that a case gives a variable.
fn tree_of<'a>(case: &'a Formula, var: &Name) -> Option<&'a Term> {
    let mut definitions = equations(case).1.iter().filter_map(definition);
    definitions.find(|(name, term)| *name == var && is_tree(term)).map(|(_, term)| term)
}

/// The children of each term, if all have one root.
fn same_root<'a>(terms: &[&'a Term]) -> Option<(&'a Name, Vec<&'a [Term]>)> {
    let Term::Apply(root, first) = terms[0] else { return None };
    let children = |term: &&'a Term| match term {
        Term::Apply(name, children) if is_tree(term) && name == root && children.len() == first.len() => {
            Some(&children[..])
        }
        _ => None,
    };
    Some((root, terms.iter().map(children).collect::<Option<_>>()?))
}

impl<'a> Generaliser<'a> {
    /// The most specific term of which all these are instances.
    fn common(&mut self, terms: Vec<&'a Term>, wish: Option<&Name>) -> Term {
        count(1);
        if let Some((root, children)) = same_root(&terms) {
            let child = |position| {
                let wish = self.names.hint(root, Some(position));
                self.common(children.iter().map(|of_case| &of_case[position]).collect(), wish)
            };
            return Term::Apply(root.clone(), (0..children[0].len()).map(child).collect());
        } else if matches!(terms[0], Term::Number(_)) && terms.iter().all(|term| *term == terms[0]) {
            return terms[0].clone();
        }
        let wishes: Vec<&str> = wish.map(Name::as_str).into_iter().chain(["u", "v", "w"]).collect();
        let name = self.namer.pick(self.names, &wishes);
        self.holes.push(Hole { name: name.clone(), fillers: terms });
        Term::Var(name)
    }
}

/// The binders and equations that the cases share, and the cases without them.
pub(super) fn shared_patterns(cases: &[&Formula], names: &Names) -> Option<(Vec<Binder>, Vec<Formula>, Vec<Formula>)> {
    let mut generaliser = Generaliser { names, namer: Namer::default(), holes: Vec::new() };
    let mut patterns: Vec<(&Name, Term)> = Vec::new();
    let (binders, first) = equations(cases[0]);
    for (var, _) in first.iter().filter_map(definition) {
        let is_free =
            !binders.iter().any(|binder| binder.name == *var) && patterns.iter().all(|(other, _)| *other != var);
        let trees: Option<Vec<&Term>> = cases.iter().map(|case| tree_of(case, var)).collect();
        if let Some(trees) = trees.filter(|trees| is_free && same_root(trees).is_some()) {
            patterns.push((var, generaliser.common(trees, None)));
        }
    }
    let holes = generaliser.holes;
    if holes.is_empty() {
        return None;
    }
    let vars: Vec<&Name> = patterns.iter().map(|(var, _)| *var).collect();
    let rests = cases.iter().enumerate().map(|(position, case)| rest(case, position, &vars, &holes)).collect();
    let equation = |(var, pattern): (&Name, Term)| Formula::compare(Term::Var(var.clone()), Relation::Eq, pattern);
    let binders = holes.iter().map(|hole| Binder::new(hole.name.clone(), Sort::Any)).collect();
    Some((binders, patterns.into_iter().map(equation).collect(), rests))
}

/// What a case says beyond the patterns of `vars`. Its own variable in a hole takes the hole's name.
fn rest(case: &Formula, position: usize, vars: &[&Name], holes: &[Hole]) -> Formula {
    let (binders, conjuncts) = equations(case);
    // Any other binder that has the name of a hole makes way.
    let mut renaming: FxHashMap<Name, Name> =
        holes.iter().enumerate().map(|(at, hole)| (hole.name.clone(), auxiliary("part", at))).collect();
    let (mut bound, mut filled, mut parts) = (binders.to_vec(), Vec::new(), Vec::new());
    for Hole { name, fillers } in holes {
        match bound.iter().position(|binder| *fillers[position] == Term::Var(binder.name.clone())) {
            Some(at) => {
                let binder = bound.remove(at);
                parts.extend(sort_test(binder.sort, Term::Var(name.clone())));
                renaming.insert(binder.name, name.clone());
            }
            None => filled.push((name, fillers[position])),
        }
    }
    let equation = |(name, filler): (&Name, &Term)| {
        Formula::compare(Term::Var(name.clone()), Relation::Eq, rename_term(filler, &renaming))
    };
    let is_pattern = |conjunct: &&Formula| {
        definition(conjunct).is_some_and(|(var, term)| vars.contains(&var) && tree_of(case, var) == Some(term))
    };
    let others = conjuncts.iter().filter(|conjunct| !is_pattern(conjunct)).map(|other| rename(other, &renaming));
    let body = Junction::And.join(filled.into_iter().map(equation).chain(parts).chain(others));
    Formula::quantified(Quantifier::Exists, rename_binders(&bound, &renaming), body)
}

fn rename_binders(binders: &[Binder], renaming: &FxHashMap<Name, Name>) -> Vec<Binder> {
    binders.iter().map(|it| Binder::new(renaming.get(&it.name).unwrap_or(&it.name).clone(), it.sort)).collect()
}

/// The renaming is one to one, so it may apply to binders too.
fn rename(formula: &Formula, renaming: &FxHashMap<Name, Name>) -> Formula {
    let term = |term| rename_term(term, renaming);
    match formula {
        Formula::Compare(first, links) => {
            Formula::Compare(term(first), links.iter().map(|(relation, other)| (*relation, term(other))).collect())
        }
        Formula::Test(test, tested) => Formula::Test(*test, term(tested)),
        Formula::Quantified(quantifier, binders, body) => {
            Formula::quantified(*quantifier, rename_binders(binders, renaming), rename(body, renaming))
        }
        _ => map_parts(formula, |part| rename(part, renaming)),
    }
}

fn rename_term(term: &Term, renaming: &FxHashMap<Name, Name>) -> Term {
    count(1);
    match term {
        Term::Var(name) => Term::Var(renaming.get(name).unwrap_or(name).clone()),
        _ => map_subterms(term, |part| rename_term(part, renaming)),
    }
}

/// Whether the formula is `exists` over parts of the value of a free variable, with a body that a
/// short form may have.
pub(super) fn names_parts(formula: &Formula) -> bool {
    let Formula::Quantified(Quantifier::Exists, binders, body) = formula else { return false };
    let is_bound = |name: &Name| binders.iter().any(|binder| binder.name == *name);
    let mut named = Vec::new();
    let mut todo: Vec<&Term> = Vec::new();
    for conjunct in Junction::And.parts(body) {
        todo.extend(definition(conjunct).filter(|(var, term)| !is_bound(var) && is_tree(term)).map(|(_, term)| term));
    }
    while let Some(term) = todo.pop() {
        match term {
            Term::Var(name) => named.push(name),
            _ if is_tree(term) => todo.extend(term.children()),
            _ => {}
        }
    }
    binders.iter().all(|binder| named.contains(&&binder.name)) && is_short_kind(body)
}

/// Whether the formula has no call, `let` or quantifier, but to name parts.
pub(super) fn is_short_kind(formula: &Formula) -> bool {
    match formula {
        Formula::Not(inner) => is_short_kind(inner),
        Formula::And(parts) | Formula::Or(parts) => parts.iter().all(is_short_kind),
        Formula::Implies(left, right) | Formula::Iff(left, right) => is_short_kind(left) && is_short_kind(right),
        Formula::Quantified(..) => names_parts(formula),
        Formula::Call(_) | Formula::Let(..) | Formula::Sugar(_) => false,
        Formula::Bool(_) | Formula::Prop(_) | Formula::Compare(..) | Formula::Test(..) => true,
    }
}
