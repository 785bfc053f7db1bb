//! Terms that become a variable with a definition, and the `let`s that name them.

use fo_core::{Argument, Binder, Direction, Formula, Quantifier, Relation, Sort, Term};
use fo_parser::ast::{Expr, Shape};
use fo_parser::{Kind, SyntaxToken};

use super::state::{Abbreviation, Certainty, Lowering, Values};
use crate::header::name_of;
use crate::literals;
use crate::semantics::{Meaning, Origin};

/// A term with more nodes than this gets a name before it is copied.
const LARGEST_COPIED: usize = 32;

impl Lowering<'_> {
    fn named(&mut self, sort: Sort, values: &mut Values, definition: impl FnOnce(Term) -> Formula) -> Term {
        let name = self.auxiliary("v");
        values.named.push(Binder::new(name.clone(), sort));
        values.definitions.push(definition(Term::Var(name.clone())));
        Term::Var(name)
    }

    pub fn extreme(&mut self, direction: Direction, candidates: Vec<Term>, values: &mut Values) -> Term {
        self.named(Sort::Num, values, |value| Formula::extreme(direction, value, candidates))
    }

    pub fn cheap_to_copy(&mut self, term: Term, values: &mut Values) -> Term {
        let (mut pending, mut size) = (vec![&term], 0);
        while let Some(next) = pending.pop() {
            pending.extend(next.children());
            size += 1;
            if size > LARGEST_COPIED {
                return self.named(Sort::Any, values, |value| Formula::compare(value, Relation::Eq, term));
            }
        }
        term
    }

    /// The term `if condition then … else …`. Only the branch that is taken needs to be defined.
    pub fn choice(&mut self, condition: &Expr, branches: [&Expr; 2], values: &mut Values) -> Option<Term> {
        let condition = self.formula(condition)?;
        let (condition_name, name) = (self.auxiliary("c"), self.auxiliary("v"));
        let mut branch = |expr: &Expr| {
            let (term, mut own) = self.valued(expr)?;
            values.wildcards.append(&mut own.wildcards);
            Some(own.around(Formula::compare(Term::Var(name.clone()), Relation::Eq, term)))
        };
        let (yes, no) = (branch(branches[0])?, branch(branches[1])?);
        values.definitions.push(match &mut self.shared_conditions {
            Some(shared) => {
                shared.push((condition_name.clone(), condition));
                Formula::cases(&condition_name, yes, no)
            }
            None => Formula::conditional(condition_name, condition, yes, no),
        });
        let numeric = branches.iter().all(|branch| self.is_number_where_defined(branch));
        values.named.push(Binder::new(name.clone(), if numeric { Sort::Num } else { Sort::Any }));
        Some(Term::Var(name))
    }

    /// Lowers a formula that copies the definitions of its values. The conditions in them may hold such
    /// formulas again, so they are named outside, once.
    pub fn copying(&mut self, lower: impl FnOnce(&mut Self) -> Option<Formula>) -> Option<Formula> {
        let outer = self.shared_conditions.replace(Vec::new());
        let formula = lower(self);
        let conditions = std::mem::replace(&mut self.shared_conditions, outer)?;
        let named = |body, (name, value)| Formula::Let(name, Box::new(Argument::Formula(value)), Box::new(body));
        Some(conditions.into_iter().rfold(formula?, named))
    }

    /// `let name := value in body`, for a term. Its values are bound once, around the body. Where they may
    /// be undefined, they are free to be anything, and each atom that has the name asks that they be defined.
    pub fn abbreviation(&mut self, name: &SyntaxToken, value: &Expr, body: &Expr) -> Option<Formula> {
        let Meaning::Variable(variable) = self.semantics.meaning(name) else { return None };
        let certainty = self.certainty(value);
        self.copying(|this| {
            let (term, values) = this.valued(value)?;
            let may_fail = certainty == Certainty::Nothing && !values.is_empty();
            let defined = may_fail.then(|| fo_core::auxiliary("d", variable));
            this.lets.insert(variable, Abbreviation { certainty, defined: defined.clone() });
            let body = Formula::Let(name_of(name), Box::new(Argument::Term(term)), Box::new(this.formula(body)?));
            let Some(defined) = defined else { return Some(values.around(body)) };

            let definitions = Formula::all(values.definitions);
            let is_defined = Formula::quantified(Quantifier::Exists, values.named.clone(), definitions.clone());
            let fixed = Formula::And(vec![Formula::Prop(defined.clone()).implies(definitions), body]);
            let bound = Formula::quantified(Quantifier::Exists, values.named, fixed);
            Some(Formula::Let(defined, Box::new(Argument::Formula(is_defined)), Box::new(bound)))
        })
    }

    fn is_number_where_defined(&self, expr: &Expr) -> bool {
        match expr.shape() {
            Shape::Paren(_) | Shape::Sum(_) | Shape::Negate(_) => {
                expr.children().iter().all(|part| self.is_number_where_defined(part))
            }
            Shape::Product(_) => true,
            Shape::Apply { name, .. } => self.semantics.builtin(&name).is_some(),
            Shape::Number(_) | Shape::Name(_) => self.certainty(expr) == Certainty::Number,
            Shape::If { yes, no, .. } => [yes, no].iter().all(|branch| self.is_number_where_defined(branch)),
            other => matches!(other, Shape::Power { .. }),
        }
    }

    fn certainty(&self, expr: &Expr) -> Certainty {
        let weakest = |parts: &[Expr]| parts.iter().map(|part| self.certainty(part)).min().unwrap_or(Certainty::Number);
        let on_numbers = |parts: &[Expr]| match weakest(parts) {
            Certainty::Number => Certainty::Number,
            _ => Certainty::Nothing,
        };
        match expr.shape() {
            Shape::Number(_) => Certainty::Number,
            Shape::Name(_) => match self.semantics.variable(expr).map(|it| (it, &self.semantics.variables[it])) {
                Some((index, variable)) if variable.origin == Origin::Let => {
                    self.lets.get(&index).map_or(Certainty::Nothing, |abbreviation| abbreviation.certainty)
                }
                Some((_, variable)) if variable.declared == Some(Sort::Num) => Certainty::Number,
                _ => Certainty::Defined,
            },
            Shape::Paren(_) | Shape::Sum(_) | Shape::Negate(_) => weakest(&expr.children()),
            Shape::Product(parts) => {
                let is_total = |(operator, operand): (SyntaxToken, &Expr)| match operator.kind() {
                    Kind::Star => true,
                    Kind::Slash => literals::natural(operand).is_some_and(|divisor| divisor > 0),
                    _ => false,
                };
                if expr.tokens().zip(&parts[1..]).all(is_total) { on_numbers(&parts) } else { Certainty::Nothing }
            }
            Shape::Apply { name, arguments, .. } if self.semantics.builtin(&name).is_some() => on_numbers(&arguments),
            Shape::Apply { arguments: parts, .. } | Shape::Queue(parts) => weakest(&parts).min(Certainty::Defined),
            Shape::Tuple(parts) => weakest(&parts).min(Certainty::Defined),
            Shape::If { yes, no, .. } => weakest(&[yes, no]),
            Shape::Power { base, .. } => on_numbers(&[base]),
            _ => Certainty::Nothing,
        }
    }
}
