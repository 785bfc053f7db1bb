//! The subformula that a hover or a code action is about. Ranges count from the start of the item.

use std::collections::BTreeSet;

use fo_analyzer::{File, Item, Meaning, Origin, QueryKind, Variable};
use fo_core::rewrite::{self, Outer, Rewriter};
use fo_core::{Binder, Declaration, Formula, Index, Printer, Query, Sort};
use fo_engine::{Answer, Form, Limits};
use fo_parser::ast::{Expr, Shape};
use fo_parser::{Kind, TextRange};

use crate::cursor::visible;
use crate::layers::{Layer, solve_given, wrap};
use crate::sorts;

pub(crate) struct Focus<'a> {
    pub file: &'a File,
    pub item: &'a Item,
    /// The subformula without parentheses, or the chain of which it is some operands.
    pub expr: Expr,
    pub range: TextRange,
    pub formula: Formula,
}

/// What a subformula takes from around it.
pub(crate) struct Surroundings {
    pub lets: Vec<Layer>,
    /// The variables that it uses and that are declared with a sort.
    pub declared: Vec<Declaration>,
    /// Each of them as `x: int`.
    pub written: Vec<String>,
}

impl Surroundings {
    /// All that the sorts say.
    pub fn assumption(&self) -> Formula {
        Formula::all(Declaration::conditions(&self.declared))
    }

    /// The query for `formula` in this place, and the sort tests that it is to be solved under.
    pub fn query(&self, file: &File, formula: &Formula) -> Option<(Query, Formula)> {
        let formula = wrap(&self.lets, formula.clone());
        if self.declared.iter().all(|declaration| declaration.guards.is_empty()) {
            return Some((file.link(formula)?, self.assumption()));
        }
        let linked = file.link(Formula::And(vec![self.assumption(), formula.clone()]))?;
        Some((Query { formula, declared: self.declared.clone(), ..linked }, Formula::Bool(true)))
    }
}

impl<'a> Focus<'a> {
    /// `None` if `expr` is a term, or its item has an error other than a missing `;`.
    pub fn new(file: &'a File, item: &'a Item, expr: &Expr) -> Option<Focus<'a>> {
        let (expr, semantics) = (expr.unwrapped(), item.semantics());
        let is_sound = !semantics.has_error() || item.draft().is_some();
        let formula = (is_sound && semantics.is_formula(&expr)).then(|| semantics.formula(&expr))??;
        Some(Focus { file, item, range: expr.range(), expr, formula })
    }

    /// Only the operands of a conjunction or disjunction that `selection` meets, if they are several.
    pub fn narrow(mut self, selection: TextRange) -> Focus<'a> {
        let operands = self.expr.children();
        let first = operands.partition_point(|operand| operand.range().end() <= selection.start());
        let end = operands.partition_point(|operand| operand.range().start() < selection.end());
        if let Formula::And(parts) | Formula::Or(parts) = &mut self.formula
            && matches!(self.expr.kind(), Kind::AndExpr | Kind::OrExpr)
            && first + 1 < end
        {
            *parts = parts[first..end].to_vec();
            self.range = operands[first].range().cover(operands[end - 1].range());
        }
        self
    }

    pub fn text(&self) -> &'a str {
        &self.item.syntax().text()[self.range]
    }

    pub fn variable(&self, index: usize) -> &'a Variable {
        &self.item.semantics().variables()[index]
    }

    /// The subformula with its parentheses, and the expression around those.
    pub fn outermost(&self) -> (TextRange, Option<Expr>) {
        if self.range != self.expr.range() {
            return (self.range, Some(self.expr.clone()));
        }
        let (mut range, mut parent) = (self.range, self.expr.parent());
        while let Some(paren) = parent.take_if(|it| it.kind() == Kind::ParenExpr && !has_own_comment(it)) {
            (range, parent) = (paren.range(), paren.parent());
        }
        (range, parent)
    }

    pub fn is_in_assertion(&self) -> bool {
        self.item.kind() == Some(QueryKind::Assert)
    }

    /// Whether it is something that an assertion claims: only `forall`, `let`, `&` and premises lead to it.
    pub fn is_claim(&self) -> bool {
        let leads_to = |parent: &Expr, child: &Expr| match parent.shape() {
            Shape::Paren(_) | Shape::And(_) | Shape::Quantified { quantifier: Kind::Forall, .. } => true,
            Shape::Let { .. } | Shape::Implies(_) => parent.children().last() == Some(child),
            _ => false,
        };
        let path: Vec<Expr> = std::iter::successors(Some(self.expr.clone()), Expr::parent).collect();
        self.is_in_assertion() && path.windows(2).all(|pair| leads_to(&pair[1], &pair[0]))
    }

    pub fn is_negated(&self) -> bool {
        self.outermost().1.is_some_and(|parent| parent.kind() == Kind::NotExpr)
    }

    /// The variables that `range` uses and does not declare, in order of appearance.
    pub fn outer_variables(&self, range: TextRange) -> Vec<usize> {
        let mut seen = BTreeSet::new();
        let variables = self.item.semantics().occurrences_in(range).iter().filter_map(|it| match it.meaning {
            Meaning::Variable(variable) => Some(variable),
            _ => None,
        });
        let outer = |it: &Variable| it.origin == Origin::Free || !range.contains_range(it.range);
        variables.filter(|variable| outer(self.variable(*variable)) && seen.insert(*variable)).collect()
    }

    /// The `let`s around the subformula, innermost first: each one's variable and value.
    fn lets(&self) -> impl Iterator<Item = (usize, Expr)> {
        let around = std::iter::successors(self.expr.parent(), Expr::parent).filter(|it| it.kind() == Kind::LetExpr);
        around.filter_map(|expr| match expr.shape() {
            Shape::Let { name, value, body } if body.range().contains_range(self.range) => {
                let Meaning::Variable(variable) = self.item.semantics().meaning(&name?) else { return None };
                Some((variable, value))
            }
            _ => None,
        })
    }

    /// The `let` names around the subformula whose terms may be undefined.
    pub fn partial_variables(&self) -> BTreeSet<usize> {
        let mut partial = BTreeSet::new();
        for (variable, value) in self.lets().collect::<Vec<_>>().into_iter().rev() {
            let own = value.node().descendants().filter_map(Expr::cast).any(|it| match it.shape() {
                Shape::Apply { name, .. } => self.item.semantics().builtin(&name).is_some(),
                Shape::Product(_) | Shape::Power { .. } | Shape::Spread(_) => true,
                _ => false,
            });
            let inherited = self.outer_variables(value.range()).iter().any(|it| partial.contains(it));
            if (own || inherited) && self.variable(variable).sort() != Sort::Prop {
                partial.insert(variable);
            }
        }
        partial
    }

    pub fn rewriter(&self) -> Rewriter {
        let partial = self.partial_variables();
        let known = |index| match partial.contains(&index) {
            true => Outer::Partial,
            false => Outer::Variable(self.variable(index).declared.unwrap_or(Sort::Any)),
        };
        let globals = self.file.globals().map(|(name, _)| (name.clone(), Outer::Reserved));
        let variables = visible(self.item, self.range).into_iter().map(|(name, index)| (name.clone(), known(index)));
        let definitions = self.file.link(self.formula.clone()).map(|query| query.definitions);
        Rewriter::new(globals.chain(variables), definitions.unwrap_or_default())
    }

    /// A printer in ASCII that writes `a()` for a constant that a variable hides here.
    pub fn printer(&self) -> Printer {
        let (mut printer, visible) = (self.file.printer(), visible(self.item, self.range));
        printer.constants.retain(|name| !visible.contains_key(name));
        if self.file.uses_decimals(self.item) { printer.with_decimals() } else { printer }
    }

    /// Fails, with the reason, unless every call in the subformula can be answered.
    pub fn check_calls(&self) -> Result<(), String> {
        check_calls(self.file, &self.formula)
    }

    pub fn surroundings(&self) -> Result<Surroundings, String> {
        let mut needed: BTreeSet<usize> = self.outer_variables(self.range).into_iter().collect();
        let mut lets = Vec::new();
        for (variable, value) in self.lets() {
            if needed.contains(&variable) {
                needed.extend(self.outer_variables(value.range()));
                let name = &self.variable(variable).name;
                let apart = || format!("the value of `{name}` cannot be taken out of its `let`");
                lets.push(Layer::Let(name.clone(), self.item.semantics().argument(&value).ok_or_else(apart)?));
            }
        }
        lets.reverse();
        let visible = visible(self.item, self.range);
        if let Some(hidden) = needed.iter().find(|index| visible.get(&self.variable(**index).name) != Some(index)) {
            return Err(format!("a `let` here uses an outer `{}`, which a binder hides", self.variable(*hidden).name));
        }
        check_calls(self.file, &wrap(&lets, self.formula.clone()))?;
        let mut surroundings = Surroundings { lets, declared: Vec::new(), written: Vec::new() };
        for variable in needed.iter().map(|index| self.variable(*index)) {
            let mut guards = sorts::guards(self.file, self.item, variable);
            guards.retain(|guard| check_calls(self.file, guard).is_ok() && !self.leads_back(guard));
            let is_telling = |sort: &Sort| !matches!(sort, Sort::Any | Sort::Prop) || !guards.is_empty();
            let Some(sort) = variable.declared.filter(is_telling) else { continue };
            let written = if guards.is_empty() {
                self.file.printer().sort(sort)
            } else {
                sorts::written(self.file, self.item, variable)
            };
            surroundings.written.push(format!("{}: {written}", variable.name));
            surroundings.declared.push(Declaration { variable: Binder::new(variable.name.clone(), sort), guards });
        }
        Ok(surroundings)
    }

    /// Whether `formula` calls the recursive definition that the subformula is part of. What is true of that
    /// definition cannot be used to rewrite it: `def p(x) := x = 0 | p(x)` would lose its first case.
    pub fn leads_back(&self, formula: &Formula) -> bool {
        let Some(own) = self.item.name().filter(|_| self.item.kind().is_none()) else { return false };
        let query = self.file.link(formula.clone());
        query.is_some_and(|query| query.definitions.contains_key(own) && query.recursive_definition().is_some())
    }

    /// The subformula's answer, given the sorts that are declared around it.
    pub fn solve(&self, form: Form, limits: &Limits) -> Result<(Answer, Surroundings), String> {
        let surroundings = self.surroundings()?;
        let (query, given) = surroundings.query(self.file, &self.formula).ok_or("a call cannot be answered")?;
        let answer = solve_given(&query, &given, form, limits);
        Ok((answer, surroundings))
    }
}

fn has_own_comment(expr: &Expr) -> bool {
    expr.node().children_with_tokens().any(|element| element.kind().is_comment())
}

fn check_calls(file: &File, formula: &Formula) -> Result<(), String> {
    let mut why = None;
    rewrite::visit(formula, &mut |part| {
        if let Formula::Call(call) = part {
            match &call.index {
                Some(Index::Shifted(index, _)) => why = Some(rewrite::Refusal::Index(index.clone()).to_string()),
                _ if file.link(part.clone()).is_none() => {
                    why = Some(format!("the call to `{}` has an error", call.name))
                }
                _ => {}
            }
        }
    });
    why.map_or(Ok(()), Err)
}
