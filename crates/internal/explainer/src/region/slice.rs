//! What there is to plot. A slice fixes what is no number, as `m = a()`, `p` or the shape `x = c(i, j)`, and
//! leaves numeric unknowns.

use std::collections::{BTreeMap, BTreeSet};

use fo_core::rewrite::{map_subterms, visit, visit_terms};
use fo_core::{Binder, Formula, Model, Name, Quantifier, Rational, Relation, Root, Sort, Term, Test};

use super::linear::constant;

/// No list to choose from is longer.
const MOST_SLICES: usize = 100;

pub(super) struct Slice {
    pub conditions: Vec<Formula>,
    /// In the order in which a person would take them as axes.
    pub unknowns: Vec<Name>,
    /// The variables that are neither fixed nor numeric.
    pub open: Vec<Name>,
    /// The unknowns that have one value in the case that the slice comes from.
    pinned: BTreeSet<Name>,
}

/// The slices that the cases of a solved form suggest, each once.
pub(super) fn all(cases: &[Formula], free: &[Binder]) -> Vec<Slice> {
    let numeric_by_case: Vec<BTreeSet<Name>> = cases.iter().map(numeric_variables).collect();
    let is_numeric =
        |variable: &&Binder| variable.sort == Sort::Num || numeric_by_case.iter().any(|it| it.contains(&variable.name));
    let numeric_free: BTreeSet<&Name> = free.iter().filter(is_numeric).map(|variable| &variable.name).collect();
    let mut slices: Vec<Slice> = Vec::new();
    for (case, numeric) in cases.iter().zip(&numeric_by_case) {
        let mut numeric = numeric.clone();
        numeric.extend(numeric_free.iter().copied().cloned());
        let slice = Slice::of(case, free, &numeric);
        match slices.iter().position(|known| known.has_shape_of(&slice, free)) {
            // The case with the fewest fixed numbers has the best names for them.
            Some(known) if slice.pinned.len() < slices[known].pinned.len() => slices[known] = slice,
            None if !slice.unknowns.is_empty() && slices.len() < MOST_SLICES => slices.push(slice),
            _ => {}
        }
    }
    // Numbers that only label a tree make no picture, and neither does one point with many coordinates.
    let is_dull = |slice: &Slice| {
        let is_point = slice.pinned.len() == slice.unknowns.len();
        let has_free_unknown = slice.unknowns.iter().any(|name| numeric_free.contains(name));
        is_point && (!has_free_unknown || cases.len() == 1 && slice.unknowns.len() > 2)
    };
    if slices.iter().all(is_dull) { Vec::new() } else { slices }
}

fn is_tree(term: &Term) -> bool {
    matches!(term, Term::Apply(..))
}

/// The variables that a case treats as numbers.
fn numeric_variables(case: &Formula) -> BTreeSet<Name> {
    let mut numeric = BTreeSet::new();
    let mut aliases = Vec::new();
    visit(case, &mut |part| match part {
        Formula::Quantified(_, binders, _) => {
            numeric.extend(binders.iter().filter(|it| it.sort == Sort::Num).map(|it| it.name.clone()));
        }
        Formula::Test(Test::Num, Term::Var(name)) => _ = numeric.insert(name.clone()),
        Formula::Test(Test::Int, _) => numeric.extend(part.free_variables().into_iter().map(|variable| variable.name)),
        Formula::Compare(first, links) => match (first, &links[..]) {
            (Term::Var(left), [(Relation::Eq | Relation::Ne, Term::Var(right))]) => aliases.push([left, right]),
            (_, [(_, term)]) if is_tree(term) || matches!(term, Term::Queue { .. }) => {}
            _ => visit_terms(part, &mut |term| {
                if let Term::Var(name) = term {
                    numeric.insert(name.clone());
                }
            }),
        },
        _ => {}
    });
    while let Some(pair) = aliases.iter().find(|[a, b]| numeric.contains(*a) != numeric.contains(*b)) {
        numeric.extend(pair.map(Name::clone));
    }
    numeric
}

impl Slice {
    fn of(case: &Formula, free: &[Binder], numeric: &BTreeSet<Name>) -> Slice {
        let mut slice =
            Slice { conditions: Vec::new(), unknowns: Vec::new(), open: Vec::new(), pinned: BTreeSet::new() };
        let parts = literals(case);
        let equations: BTreeMap<&Name, &Term> = parts.iter().filter_map(equation).collect();
        let mut alphabetical: Vec<&Name> = free.iter().map(|variable| &variable.name).collect();
        alphabetical.sort_by_key(|name| natural_order(name));
        for name in alphabetical.iter().copied() {
            let prop = Formula::Prop(name.clone());
            let literal = [!prop.clone(), prop].into_iter().find(|literal| parts.contains(literal));
            match (literal, equations.get(name)) {
                (Some(literal), _) => slice.conditions.push(literal),
                (_, Some(tree)) if is_tree(tree) => {
                    let shape = slice.shape(tree, &alphabetical, numeric);
                    slice.conditions.push(Formula::compare(Term::Var(name.clone()), Relation::Eq, shape));
                }
                (_, value) if numeric.contains(name) => {
                    slice.unknowns.push(name.clone());
                    slice.pinned.extend(value.and_then(|value| constant(value)).map(|_| name.clone()));
                }
                _ => slice.open.push(name.clone()),
            }
        }
        slice
    }

    /// `tree` with an unknown for each number in it.
    fn shape(&mut self, tree: &Term, free: &[&Name], numeric: &BTreeSet<Name>) -> Term {
        let unknown = match tree {
            Term::Apply(root, children) if is_tree(tree) => {
                return Term::Apply(
                    root.clone(),
                    children.iter().map(|child| self.shape(child, free, numeric)).collect(),
                );
            }
            Term::Queue { .. } => return tree.clone(),
            Term::Var(name) if free.contains(&name) || !numeric.contains(name) => return tree.clone(),
            Term::Var(name) if !self.unknowns.contains(name) => name.clone(),
            _ => {
                let is_taken =
                    |name: &Name| free.contains(&name) || numeric.contains(name) || self.unknowns.contains(name);
                let mut names = (self.unknowns.len() + 1..).map(|number| Name::from(format!("n{number}")));
                let name = names.find(|name| !is_taken(name)).unwrap_or_default();
                self.pinned.insert(name.clone());
                name
            }
        };
        self.unknowns.push(unknown.clone());
        Term::Var(unknown)
    }

    /// Whether the two differ only in the names that they have made up, or that their cases bind.
    fn has_shape_of(&self, other: &Slice, free: &[Binder]) -> bool {
        self.unknowns.len() == other.unknowns.len() && self.with_plain_names(free) == other.with_plain_names(free)
    }

    /// The conditions, with each such name replaced by its kind and its place among them.
    fn with_plain_names(&self, free: &[Binder]) -> Vec<Formula> {
        let mut seen = Vec::new();
        let mut rename = |condition: &Formula| match equation(condition) {
            Some((name, shape)) => {
                Formula::compare(Term::Var(name.clone()), Relation::Eq, self.renamed(shape, free, &mut seen))
            }
            None => condition.clone(),
        };
        self.conditions.iter().map(&mut rename).collect()
    }

    fn renamed(&self, term: &Term, free: &[Binder], seen: &mut Vec<Name>) -> Term {
        match term {
            Term::Var(name) if free.iter().all(|variable| variable.name != *name) => {
                if !seen.contains(name) {
                    seen.push(name.clone());
                }
                let kind = if self.unknowns.contains(name) { "number" } else { "value" };
                Term::Var(format!("{kind} {}", seen.iter().take_while(|known| *known != name).count()).into())
            }
            _ => map_subterms(term, |child| self.renamed(child, free, seen)),
        }
    }

    /// The axes that were `chosen`, or else the first two unknowns. Those that vary go before those that do not.
    pub fn axes(&self, chosen: &[String]) -> Vec<Name> {
        let known = |name: &String| self.unknowns.iter().find(|unknown| **unknown == *name).cloned();
        if let [across, up] = chosen
            && let (Some(across), Some(up)) = (known(across), known(up))
            && across != up
        {
            return vec![across, up];
        }
        let mut preferred: Vec<&Name> = self.unknowns.iter().collect();
        preferred.sort_by_key(|name| self.pinned.contains(*name));
        preferred.truncate(2);
        self.unknowns.iter().filter(|name| preferred.contains(name)).cloned().collect()
    }

    /// The numbers that `example` gives the unknowns, if it lies in this slice.
    pub fn locate(&self, example: &Model) -> Option<BTreeMap<Name, Rational>> {
        let mut values: BTreeMap<&Name, _> = example.variables().iter().map(|(name, value)| (name, *value)).collect();
        let has_truth = |name: &Name, truth| values.get(name).is_some_and(|it| example[*it].root == Root::Truth(truth));
        let mut pending = Vec::new();
        for condition in &self.conditions {
            match condition {
                _ if let Some((name, shape)) = equation(condition) => pending.push((shape, *values.get(name)?)),
                Formula::Prop(name) if has_truth(name, true) => {}
                Formula::Not(inner) if matches!(&**inner, Formula::Prop(name) if has_truth(name, false)) => {}
                _ => return None,
            }
        }
        while let Some((shape, value)) = pending.pop() {
            match (shape, &example[value].root, &example[value].children) {
                (Term::Var(name), ..) => _ = values.insert(name, value),
                (Term::Apply(f, shapes), Root::Symbol(g), children) if f == g && shapes.len() == children.len() => {
                    pending.extend(shapes.iter().zip(children.iter().copied()));
                }
                _ => return None,
            }
        }
        self.unknowns.iter().map(|name| Some((name.clone(), example.number(*values.get(name)?)?.clone()))).collect()
    }
}

/// The conjuncts of a case, under its leading `exists`.
fn literals(case: &Formula) -> &[Formula] {
    if let Formula::Quantified(Quantifier::Exists, _, body) = case { literals(body) } else { case.conjuncts() }
}

/// The sides of `name = term`.
fn equation(formula: &Formula) -> Option<(&Name, &Term)> {
    let Formula::Compare(Term::Var(name), links) = formula else { return None };
    if let [(Relation::Eq, term)] = &links[..] { Some((name, term)) } else { None }
}

/// A key that puts `x2` before `x10`.
fn natural_order(name: &str) -> (&str, usize, &str) {
    (name.trim_end_matches(|c: char| c.is_ascii_digit()), name.len(), name)
}
