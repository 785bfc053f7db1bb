//! Sort inference, and the warnings that come from it.
//!
//! For each formula it finds the sorts that variables must have when the formula is true, and when
//! it is false. An `exists` takes the first kind and a `forall` the second, so writing an inferred
//! sort on a binder never changes the meaning. Lowering does not use these sorts.

mod atoms;
mod choices;
mod facts;
mod state;

use fo_core::Sort;
use fo_parser::ast::{self, Expr, Shape};
use fo_parser::{Kind, TextRange};
use rustc_hash::FxHashSet;

use self::facts::{Equation, Fact, Facts, Outcomes};
use self::state::{Atom, Inference, Summand, article};
use crate::diagnostic::{Code, Finding, Place};
use crate::header::{Declares, Header, QueryKind};
use crate::scope::Scope;
use crate::semantics::{Meaning, Origin, Semantics};

pub(crate) fn infer(semantics: &mut Semantics, item: &ast::Item, header: &Header, scope: &Scope) {
    let Some(body) = item.body() else { return };
    let (equations, conditions, numeric, added) = Default::default();
    let mut inference = Inference { semantics, scope, equations, conditions, numeric, added };
    item.objective().inspect(|objective| _ = inference.maybe_number(objective));
    let outcomes = inference.formula(&body);
    let asserted = header.declares == Declares::Query(QueryKind::Assert);
    for (variable, fact) in if asserted { outcomes.fails } else { outcomes.holds }.0 {
        inference.semantics.variables[variable].inferred = Some((fact.sort, fact.why));
    }
    inference.tree_arithmetic();
}

impl Inference<'_> {
    fn formulas(&mut self, parts: &[Expr]) -> Vec<Outcomes> {
        parts.iter().map(|part| self.formula(part)).collect()
    }

    fn formula(&mut self, expr: &Expr) -> Outcomes {
        match expr.shape() {
            Shape::Paren(inner) => self.formula(&inner),
            Shape::Not(inner) => !self.formula(&inner),
            Shape::And(parts) => self.conjunction(&parts),
            Shape::Or(parts) => !Outcomes::all(self.formulas(&parts).into_iter().map(|part| !part), &mut Vec::new()),
            Shape::Implies(_) | Shape::Sequent { .. } => {
                let mut parts = self.formulas(&expr.children());
                let conclusion = parts.pop().map(|conclusion| !conclusion);
                !Outcomes::all(parts.into_iter().chain(conclusion), &mut Vec::new())
            }
            Shape::Iff(_) | Shape::If { .. } => {
                self.formulas(&expr.children());
                Outcomes::default()
            }
            Shape::Quantified { quantifier, binders, body } => {
                let mut outcomes = self.formula(&body);
                let mut may_be_empty = false;
                for binder in binders {
                    let Meaning::Variable(variable) = self.semantics.meaning(&binder.name) else { continue };
                    may_be_empty |= self.semantics.variables[variable].guarded;
                    let (holds, fails) = (outcomes.holds.0.remove(&variable), outcomes.fails.0.remove(&variable));
                    if let Some(fact) = if quantifier == Kind::Forall { fails } else { holds } {
                        self.semantics.variables[variable].inferred = Some((fact.sort, fact.why));
                    }
                }
                match quantifier {
                    Kind::Forall if may_be_empty => Outcomes { holds: Facts::default(), ..outcomes },
                    Kind::Exists if may_be_empty => Outcomes { fails: Facts::default(), ..outcomes },
                    Kind::Forall | Kind::Exists => outcomes,
                    _ => Outcomes::default(),
                }
            }
            Shape::Let { name: Some(name), value, body } => {
                let Meaning::Variable(variable) = self.semantics.meaning(&name) else { return Outcomes::default() };
                self.abbreviate(variable, &value);
                let mut outcomes = self.formula(&body);
                outcomes.holds.0.remove(&variable);
                outcomes.fails.0.remove(&variable);
                outcomes
            }
            Shape::Compare(parts) => self.comparison(expr, &parts),
            Shape::Apply { name, arguments, .. } => self.predicate(expr, &name, &arguments),
            Shape::Member { element, collection } => self.membership(expr, &element, &collection),
            Shape::Let { name: None, .. }
            | Shape::Name(_)
            | Shape::Bool(_)
            | Shape::Sum(_)
            | Shape::Product(_)
            | Shape::Power { .. }
            | Shape::Negate(_)
            | Shape::Number(_)
            | Shape::Tuple(_)
            | Shape::Queue(_)
            | Shape::Spread(_)
            | Shape::Set(_)
            | Shape::Range { .. }
            | Shape::Missing => Outcomes::default(),
        }
    }

    fn conjunction(&mut self, parts: &[Expr]) -> Outcomes {
        let (mut own, mut clashes) = (Vec::new(), Vec::new());
        let mut conjunct = |part: &Expr| {
            let known = self.equations.len();
            let outcomes = self.formula(part);
            if self.equations.len() > known && part.unwrapped().kind() == Kind::CompareExpr {
                own.extend(self.equations[known..].iter().filter(|equation| equation.asserted).cloned());
            }
            outcomes
        };
        let mut outcomes = Outcomes::all(parts.iter().map(&mut conjunct), &mut clashes);
        outcomes.holds.propagate(&own, &mut clashes);
        for (variable, first, second) in clashes {
            let name = &self.semantics.variables[variable].name;
            let (a, b) = (article(first.sort), article(second.sort));
            let message = format!("this conjunction is always false: `{name}` cannot be both {a} and {b}");
            let finding = Finding::new(Code::SortClash, second.why, message);
            self.semantics.findings.push(finding.label(Place::Here(first.why), format!("this makes it {a}")));
        }
        outcomes
    }

    fn abbreviate(&mut self, variable: usize, value: &Expr) {
        if self.semantics.is_formula(value) {
            self.formula(value);
            return;
        }
        let term = self.term(value, &mut Atom::new(value.range()));
        self.semantics.variables[variable].inferred = term.sort.map(|fact| (fact.sort, value.range()));
        let sides = term.summands.map(|summands| [vec![variable], summands]);
        self.equations.extend(sides.map(|sides| Equation { sides, why: value.range(), asserted: false, bare: false }));
    }

    fn tree_arithmetic(mut self) {
        self.numeric.propagate(&self.equations, &mut Vec::new());
        let variables = &self.semantics.variables;
        // Beside a tree, a sum is a tree by design, and a number in its place would change the meaning.
        let is_tree = |variable: usize| matches!(variables[variable].sort(), Sort::Arbre | Sort::Queue);
        let for_trees: FxHashSet<TextRange> =
            self.added.iter().filter(|it| is_tree(it.variable)).map(|it| it.sum).collect();
        self.added.retain(|Summand { variable, range, sum }| {
            let it = &variables[*variable];
            let sorted = it.declared.is_some() || it.origin == Origin::Let || it.wildcard;
            !sorted
                && !for_trees.contains(sum)
                && self.numeric.0.insert(*variable, Fact { sort: Sort::Num, why: *range }).is_none()
        });
        for Summand { variable, range, .. } in &self.added {
            let it = &variables[*variable];
            let message = format!("nothing makes `{}` a number, so `+` and `-` may build a tree here", it.name);
            let finding = Finding::new(Code::TreeArithmetic, *range, message);
            self.semantics.findings.push(match it.origin {
                Origin::Free => finding,
                _ => finding.label(Place::Here(it.range), "it has no sort"),
            });
        }
    }
}
