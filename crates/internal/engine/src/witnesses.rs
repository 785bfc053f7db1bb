//! Values for the variables that are existential in effect and under no universal one, as `x` is in
//! a counterexample to `~exists x. φ`.
//!
//! Their quantifiers are opened, and the opened query is solved with the known values in place.

use fo_budget::{Fallible, TryIterator, count};
use fo_core::rewrite::sort_test;
use fo_core::{
    Binder, Formula, Name, Objective, Quantifier, Rational, Relation, Sort, Term, Test, auxiliary, is_auxiliary,
};
use rustc_hash::{FxHashMap, FxHashSet};

use fo_basis::present::equations;
use fo_basis::question::{Question, Side};

/// A case of a disjunction: the variable that chooses among its cases, and its position.
type Branch = (Name, Rational);

/// A variable whose quantifier was opened.
struct Opened {
    name: Name,
    /// It means something only if all these cases are the chosen ones.
    branches: Vec<Branch>,
}

#[derive(Default)]
struct Opener {
    opened: Vec<Opened>,
    /// The names that a variable cannot take here, the latest last.
    taken: indexmap::IndexSet<Name>,
    /// Whether each opened name is a proposition. Two cases may share a variable of one kind.
    is_prop: FxHashMap<Name, bool>,
    branches: Vec<Branch>,
    choosers: usize,
}

/// The values of the variables that the user has named.
pub(crate) fn without_auxiliaries(values: Formula) -> Option<Formula> {
    let (bound, equations) = equations(&values);
    let is_hidden = |name: &Name| is_auxiliary(name) && !bound.iter().any(|binder| binder.name == *name);
    if equations.iter().flat_map(subjects).any(is_hidden) {
        restrict(&values, |name| !is_auxiliary(name))
    } else {
        Some(values)
    }
}

/// The variables that a conjunct of an assignment may give their value: either side of `x = y`, and
/// none where it only says that a sum is a tree.
fn subjects(equation: &Formula) -> Vec<&Name> {
    match equation {
        Formula::Not(inner) => subjects(inner),
        Formula::Compare(Term::Var(left), links) if let [(_, Term::Var(right))] = &links[..] => vec![left, right],
        Formula::Prop(name) | Formula::Compare(Term::Var(name), _) => vec![name],
        _ => Vec::new(),
    }
}

/// `values` with those of the inner variables, if there are any. `solve` finds an example.
pub(crate) fn complete(
    question: &Question,
    side: Side,
    values: Option<&Formula>,
    solve: impl FnOnce(&Question) -> Fallible<Option<Formula>>,
) -> Fallible<Option<Formula>> {
    let (bound, known) = values.map(equations).unwrap_or_default();
    let mut given: FxHashSet<Name> = known.iter().flat_map(subjects).cloned().collect();
    bound.iter().for_each(|binder| _ = given.remove(&binder.name));
    if !has_quantifier(&question.query.formula, side.truth(), &given) || values.is_none() && !question.free.is_empty() {
        return Ok(None);
    }
    let mut opener = Opener::default();
    opener.taken.extend(question.free.iter().map(|var| var.name.clone()));
    let goal = opener.open(&question.query.formula, side.truth());
    if opener.opened.iter().all(|var| given.contains(&var.name)) {
        return Ok(None);
    }
    let pinned = Formula::all(values.into_iter().cloned().chain([goal]).collect());
    let Some(all) = solve(&Question::undeclared(question.query.with_formula(pinned)))? else { return Ok(None) };
    let chosen: FxHashSet<Branch> = equations(&all).1.iter().filter_map(as_branch).collect();
    let is_meant = |var: &&Opened| var.branches.iter().all(|branch| chosen.contains(branch));
    let meant: FxHashSet<&Name> = opener.opened.iter().filter(is_meant).map(|var| &var.name).collect();
    Ok(restrict(&all, |name| !is_auxiliary(name) && (given.contains(name) || meant.contains(name))))
}

/// An example that also gives the variables which only the objective has, and makes it a number if any does.
pub(crate) fn with_objective(
    question: &Question,
    objective: &Objective,
    solve: impl Fn(&Question) -> Fallible<Option<Formula>>,
) -> Fallible<Option<Formula>> {
    let is_number = Formula::And(vec![objective.given.clone(), Formula::Test(Test::Num, objective.term.clone())]);
    let mut variables = is_number.free_variables();
    variables.retain(|var| !is_auxiliary(&var.name) && question.free.iter().all(|free| free.name != var.name));
    if variables.is_empty() {
        return Ok(None);
    }
    [is_number, Formula::all(variables.iter().map(mention).collect())].into_iter().try_find_map(|more| {
        solve(&Question::new(&question.query.with_formula(Formula::And(vec![question.query.formula.clone(), more])))?)
    })
}

/// Whether opening the formula could give a variable besides `given`.
fn has_quantifier(formula: &Formula, truth: bool, given: &FxHashSet<Name>) -> bool {
    match formula {
        Formula::Not(inner) => has_quantifier(inner, !truth, given),
        Formula::And(parts) | Formula::Or(parts) => parts.iter().any(|part| has_quantifier(part, truth, given)),
        Formula::Implies(left, right) => has_quantifier(left, !truth, given) || has_quantifier(right, truth, given),
        Formula::Let(_, _, body) => has_quantifier(body, truth, given),
        Formula::Quantified(quantifier, binders, body) if *quantifier == existential(truth) => {
            let is_new = |binder: &Binder| !given.contains(&binder.name) && !is_auxiliary(&binder.name);
            binders.iter().any(is_new) || has_quantifier(body, truth, given)
        }
        _ => false,
    }
}

/// The quantifier that is existential in effect where a formula must have this truth value.
fn existential(truth: bool) -> Quantifier {
    if truth { Quantifier::Exists } else { Quantifier::Forall }
}

impl Opener {
    /// That the formula has this truth value, with its existential variables free.
    fn open(&mut self, formula: &Formula, truth: bool) -> Formula {
        count(1);
        match formula {
            Formula::Not(inner) => self.open(inner, !truth),
            Formula::And(parts) | Formula::Or(parts) => {
                let signed: Vec<(&Formula, bool)> = parts.iter().map(|part| (part, truth)).collect();
                if matches!(formula, Formula::And(_)) == truth { self.all(&signed) } else { self.any(&signed) }
            }
            Formula::Implies(premise, conclusion) if truth => self.any(&[(premise, false), (conclusion, true)]),
            Formula::Implies(premise, conclusion) => self.all(&[(premise, true), (conclusion, false)]),
            Formula::Let(name, value, body) if !self.is_prop.contains_key(name) => {
                self.taken.insert(name.clone());
                Formula::Let(name.clone(), value.clone(), Box::new(self.open(body, truth)))
            }
            Formula::Quantified(quantifier, binders, body) if *quantifier == existential(truth) => {
                self.quantified(binders, body, truth)
            }
            _ if truth => formula.clone(),
            _ => !formula.clone(),
        }
    }

    fn all(&mut self, parts: &[(&Formula, bool)]) -> Formula {
        Formula::all(parts.iter().map(|(part, truth)| self.open(part, *truth)).collect())
    }

    fn any(&mut self, cases: &[(&Formula, bool)]) -> Formula {
        let chooser = auxiliary("case", self.choosers);
        self.choosers += 1;
        let (opened_before, taken_before) = (self.opened.len(), self.taken.len());
        let (mut opened, mut taken) = (Vec::new(), Vec::new());
        for (position, (case, truth)) in (0..).zip(cases) {
            self.branches.push((chooser.clone(), position.into()));
            opened.push(self.open(case, *truth));
            self.branches.pop();
            taken.extend(self.taken.drain(taken_before..));
        }
        self.taken.extend(taken);
        if self.opened.len() == opened_before {
            return Formula::any(opened);
        }
        let is_chosen =
            |position: i64| Formula::compare(Term::Var(chooser.clone()), Relation::Eq, Term::Number(position.into()));
        Formula::any((0..).zip(opened).map(|(position, case)| Formula::And(vec![is_chosen(position), case])).collect())
    }

    /// A variable whose name is taken stays bound, since its value could not be told from the other's.
    fn quantified(&mut self, binders: &[Binder], body: &Formula, truth: bool) -> Formula {
        let (mut parts, mut bound) = (Vec::new(), Vec::new());
        for binder in binders {
            let is_prop = binder.sort == Sort::Prop;
            let is_new = self.taken.insert(binder.name.clone());
            if is_new
                && !is_auxiliary(&binder.name)
                && *self.is_prop.entry(binder.name.clone()).or_insert(is_prop) == is_prop
            {
                self.opened.push(Opened { name: binder.name.clone(), branches: self.branches.clone() });
                parts.push(mention(binder));
            } else {
                bound.push(binder.clone());
            }
        }
        parts.push(Formula::quantified(Quantifier::Exists, bound, self.open(body, truth)));
        Formula::all(parts)
    }
}

/// A formula in which the variable is free, and that says only that it has its sort.
fn mention(binder: &Binder) -> Formula {
    let (prop, term) = (Formula::Prop(binder.name.clone()), Term::Var(binder.name.clone()));
    match binder.sort {
        Sort::Prop => Formula::Or(vec![prop.clone(), !prop]),
        sort => sort_test(sort, term.clone()).unwrap_or_else(|| Formula::compare(term.clone(), Relation::Eq, term)),
    }
}

fn as_branch(equation: &Formula) -> Option<Branch> {
    let Formula::Compare(Term::Var(name), links) = equation else { return None };
    let [(_, Term::Number(position))] = &links[..] else { return None };
    Some((name.clone(), position.clone()))
}

/// An assignment of the wanted variables only. Another one stays, bound, if their values mention it.
fn restrict(values: &Formula, is_wanted: impl Fn(&Name) -> bool) -> Option<Formula> {
    let (binders, parts) = equations(values);
    let mut definitions: FxHashMap<&Name, Vec<&Formula>> = FxHashMap::default();
    for part in parts {
        subjects(part).into_iter().for_each(|name| definitions.entry(name).or_default().push(part));
    }
    let bound: FxHashSet<&Name> = binders.iter().map(|binder| &binder.name).collect();
    let is_free = |name: &Name| is_wanted(name) && !bound.contains(name);
    let mut todo: Vec<Name> = definitions.keys().filter(|name| is_free(name)).map(|name| Name::clone(name)).collect();
    let mut needed = FxHashSet::default();
    while let Some(name) = todo.pop() {
        if let Some(equations) = definitions.get(&name).filter(|_| needed.insert(name)) {
            todo.extend(equations.iter().flat_map(|it| it.free_variables()).map(|var| var.name));
        }
    }
    let is_needed = |part: &&Formula| part.free_variables().iter().all(|var| needed.contains(&var.name));
    let kept: Vec<&Formula> = parts.iter().filter(is_needed).collect();
    let helpers: indexmap::IndexSet<&Name> =
        kept.iter().flat_map(|part| subjects(part)).filter(|name| !is_free(name)).collect();
    let helpers = helpers.into_iter().map(|name| Binder::new(name.clone(), Sort::Any)).collect();
    let body = Formula::all(kept.into_iter().cloned().collect());
    (!needed.is_empty()).then(|| Formula::quantified(Quantifier::Exists, helpers, body))
}
