//! Connectives and atoms.

use super::writer::{Level, Writer};
use crate::walk::visit;
use crate::{Argument, Call, Domain, Formula, FormulaSugar, Index, Parity, Relation, Term, Test};

impl<'a> Writer<'a> {
    /// `last` says that nothing follows before the enclosing bracket closes. A binder reaches as
    /// far right as it can, so only there does it go without parentheses.
    pub fn formula(&mut self, formula: &'a Formula, context: Level, last: bool) {
        let needed = match formula {
            Formula::Quantified(..) | Formula::Let(..) | Formula::Sugar(FormulaSugar::If(..)) => {
                !last || context >= Level::Or
            }
            Formula::Iff(..) | Formula::Sugar(FormulaSugar::Parity(..)) => context > Level::Iff,
            Formula::Implies(..) => context > Level::Implies,
            Formula::Or(_) => context > Level::Or,
            Formula::And(_) => context > Level::And,
            _ => false,
        };
        self.wrap(needed, |writer| writer.bare_formula(formula, last || needed));
    }

    /// A formula inside an atom, whose `≈` does not cover it.
    pub fn inner_formula(&mut self, formula: &'a Formula) {
        let outer = std::mem::take(&mut self.approximate);
        self.formula(formula, Level::Binder, true);
        self.approximate = outer;
    }

    fn negation(&mut self, inner: &'a Formula, last: bool) {
        self.spell("~", "¬");
        let is_infix = matches!(inner, Formula::Compare(..)) || is_written_with_in(inner);
        self.wrap(is_infix, |writer| writer.formula(inner, Level::Not, last));
    }

    fn comparison(&mut self, first: &'a Term, links: &'a [(Relation, Term)]) {
        self.approximate = matches!(links, [(Relation::Eq, right)] if self.is_rounded(first) || self.is_rounded(right));
        self.term(first, Level::Sum);
        for (relation, term) in links {
            if self.approximate {
                self.put(" ≈ ")
            } else {
                self.relation(*relation)
            }
            self.term(term, Level::Sum);
        }
        self.approximate = false;
    }

    fn test(&mut self, test: Test, term: &'a Term) {
        if test == Test::Int && !self.printer.vocabulary.has("int") {
            self.term(term, Level::Product);
            return self.put(" mod 1 = 0");
        }
        self.function(if test == Test::Arbre && self.printer.tree { "tree" } else { test.name() }, [term]);
    }

    fn bare_formula(&mut self, formula: &'a Formula, last: bool) {
        match formula {
            Formula::Bool(value) => self.put(if *value { "true" } else { "false" }),
            Formula::Prop(name) => self.variable(name),
            Formula::Compare(first, links) => self.comparison(first, links),
            Formula::Test(test, term) => self.test(*test, term),
            Formula::Call(call) => self.call(call),
            Formula::Not(inner) => self.negation(inner, last),
            Formula::And(parts) => self.chain(parts, true, last),
            Formula::Or(parts) => self.chain(parts, false, last),
            Formula::Implies(premise, conclusion) => {
                self.formula(premise, Level::Or, false);
                self.spell(" -> ", " → ");
                self.formula(conclusion, Level::Implies, last);
            }
            Formula::Iff(left, right) => {
                self.formula(left, Level::Iff, false);
                self.spell(" <-> ", " ↔ ");
                self.formula(right, Level::Implies, last);
            }
            Formula::Quantified(quantifier, binders, body) => self.quantified(*quantifier, binders, body),
            Formula::Let(name, value, body) => {
                self.put("let ");
                self.variable(name);
                self.put(" := ");
                let mut has_in = false;
                value.as_formula().inspect(|it| visit(it, &mut |part| has_in |= is_written_with_in(part)));
                self.wrap(has_in, |writer| writer.argument(value));
                self.put(" in ");
                self.under(std::iter::once(name), std::slice::from_ref(body));
            }
            Formula::Sugar(sugar) => self.sugar(sugar, last),
        }
    }

    fn sugar(&mut self, sugar: &'a FormulaSugar, last: bool) {
        match sugar {
            FormulaSugar::Wildcard => self.put("_"),
            FormulaSugar::If(condition, yes, no) => {
                for (keyword, part) in [("if ", condition), (" then ", yes), (" else ", no)] {
                    self.put(keyword);
                    self.formula(part, Level::Binder, true);
                }
            }
            FormulaSugar::Parity(first, links) => {
                self.formula(first, Level::Iff, false);
                for (position, (operator, part)) in links.iter().enumerate() {
                    match operator {
                        Parity::Iff => self.spell(" <-> ", " ↔ "),
                        Parity::Xor => self.spell(" xor ", " ⊕ "),
                    }
                    self.formula(part, Level::Implies, last && position + 1 == links.len());
                }
            }
            FormulaSugar::Member(term, Domain::Nat) => self.function(sugar.word(), [term]),
            FormulaSugar::Member(term, domain) => {
                self.term(term, Level::Sum);
                self.spell(" in ", " ∈ ");
                self.domain(domain);
            }
            FormulaSugar::Distinct(terms) => self.function(sugar.word(), terms),
        }
    }

    pub fn chain(&mut self, parts: &'a [Formula], conjunction: bool, last: bool) {
        if parts.is_empty() {
            self.put(if conjunction { "true" } else { "false" });
        }
        for (position, part) in parts.iter().enumerate() {
            match (position, conjunction) {
                (0, _) => {}
                (_, true) => self.spell(" & ", " ∧ "),
                (_, false) => self.spell(" | ", " ∨ "),
            }
            self.formula(part, if conjunction { Level::Not } else { Level::And }, last && position + 1 == parts.len());
        }
    }

    fn relation(&mut self, relation: Relation) {
        match relation {
            Relation::Eq => self.put(" = "),
            Relation::Ne => self.spell(" != ", " ≠ "),
            Relation::Lt => self.put(" < "),
            Relation::Le => self.spell(" <= ", " ≤ "),
            Relation::Gt => self.put(" > "),
            Relation::Ge => self.spell(" >= ", " ≥ "),
        }
    }

    fn call(&mut self, call: &'a Call) {
        self.put(&call.name);
        match &call.index {
            None => {}
            Some(Index::Literal(index)) => self.put(&format!("[{index}]")),
            Some(Index::Shifted(name, 0)) => self.put(&format!("[{name}]")),
            Some(Index::Shifted(name, by)) => {
                self.put(&format!("[{name} {} {}]", if *by < 0 { '-' } else { '+' }, by.unsigned_abs()));
            }
        }
        self.wrap(!call.arguments.is_empty(), |writer| writer.commas(&call.arguments, Self::argument));
    }

    fn argument(&mut self, argument: &'a Argument) {
        match argument {
            Argument::Term(term) => self.term(term, Level::Sum),
            Argument::Formula(formula) => self.inner_formula(formula),
        }
    }
}

/// Such an atom needs parentheses in the value of a `let`, whose own `in` follows.
fn is_written_with_in(formula: &Formula) -> bool {
    matches!(formula, Formula::Sugar(FormulaSugar::Member(_, domain)) if *domain != Domain::Nat)
}
