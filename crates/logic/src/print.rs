//! Formulas as `.fo` text, with only the parentheses that are needed to read them back.

use std::collections::BTreeSet;
use std::fmt;

use rustc_hash::FxHashMap;

use crate::{Argument, Binder, Call, Factor, Formula, Index, Name, Operation, Quantifier, Relation, Sort, Term, Test};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Notation {
    #[default]
    Ascii,
    Unicode,
}

/// How to write formulas for one file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Printer {
    pub notation: Notation,
    /// The declared constants. They are written `a` unless a binder hides them; other symbols
    /// without children are written `a()`.
    pub constants: BTreeSet<Name>,
}

impl Printer {
    pub fn formula(&self, formula: &Formula) -> String {
        let mut writer = self.writer();
        writer.formula(formula, Level::Binder, true);
        writer.text
    }

    pub fn term(&self, term: &Term) -> String {
        let mut writer = self.writer();
        writer.term(term, Level::Sum);
        writer.text
    }

    fn writer(&self) -> Writer<'_> {
        Writer { printer: self, text: String::new(), bound: FxHashMap::default() }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Printer::default().formula(self))
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Printer::default().term(self))
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Sort::Any => "any",
            Sort::Num => "num",
            Sort::Arbre => "arbre",
            Sort::Queue => "queue",
            Sort::Prop => "prop",
        })
    }
}

/// Binding strength, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Binder,
    Iff,
    Implies,
    Or,
    And,
    Not,
    Sum,
    Product,
    Unary,
}

struct Writer<'a> {
    printer: &'a Printer,
    text: String,
    /// How many enclosing binders each name has.
    bound: FxHashMap<Name, u32>,
}

impl Writer<'_> {
    fn put(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn spell(&mut self, ascii: &str, unicode: &str) {
        self.put(if self.printer.notation == Notation::Ascii { ascii } else { unicode });
    }

    fn wrap(&mut self, needed: bool, write: impl FnOnce(&mut Self)) {
        self.put(if needed { "(" } else { "" });
        write(self);
        self.put(if needed { ")" } else { "" });
    }

    fn commas<T>(&mut self, items: impl IntoIterator<Item = T>, mut write: impl FnMut(&mut Self, T)) {
        for (position, item) in items.into_iter().enumerate() {
            self.put(if position > 0 { ", " } else { "" });
            write(self, item);
        }
    }

    /// `last` says that nothing follows before the enclosing bracket closes. A binder reaches as
    /// far right as it can, so only there does it go without parentheses.
    fn formula(&mut self, formula: &Formula, context: Level, last: bool) {
        let needed = match formula {
            Formula::Quantified(..) | Formula::Let(..) => !last || context >= Level::Or,
            Formula::Iff(..) => context > Level::Iff,
            Formula::Implies(..) => context > Level::Implies,
            Formula::Or(_) => context > Level::Or,
            Formula::And(_) => context > Level::And,
            _ => false,
        };
        self.wrap(needed, |writer| writer.bare_formula(formula, last || needed));
    }

    fn bare_formula(&mut self, formula: &Formula, last: bool) {
        match formula {
            Formula::Bool(value) => self.put(if *value { "true" } else { "false" }),
            Formula::Prop(name) => self.put(name),
            Formula::Compare(first, links) => {
                self.term(first, Level::Sum);
                for (relation, term) in links {
                    self.relation(*relation);
                    self.term(term, Level::Sum);
                }
            }
            Formula::Test(test, term) => {
                self.put(match test {
                    Test::Num => "num",
                    Test::Arbre => "arbre",
                    Test::Queue => "queue",
                    Test::Finite => "finite",
                });
                self.wrap(true, |writer| writer.term(term, Level::Sum));
            }
            Formula::Call(_) if let Some(term) = formula.as_int_test() => {
                self.put("int");
                self.wrap(true, |writer| writer.term(term, Level::Sum));
            }
            Formula::Call(call) => self.call(call),
            Formula::Not(inner) => {
                self.spell("~", "¬");
                let comparison = matches!(**inner, Formula::Compare(..));
                self.wrap(comparison, |writer| writer.formula(inner, Level::Not, last));
            }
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
            Formula::Quantified(quantifier, binders, body) => {
                match quantifier {
                    Quantifier::Forall => self.spell("forall ", "∀"),
                    Quantifier::Exists => self.spell("exists ", "∃"),
                    Quantifier::ExactlyOne => self.spell("exists! ", "∃!"),
                    Quantifier::AtMostOne => self.spell("exists? ", "∃?"),
                }
                self.binders(binders);
                self.under(binders.iter().map(|binder| &binder.name), body);
            }
            Formula::Let(name, value, body) => {
                self.put(&format!("let {name} := "));
                self.argument(value);
                self.put(" in ");
                self.under(std::iter::once(name), body);
            }
        }
    }

    fn chain(&mut self, parts: &[Formula], conjunction: bool, last: bool) {
        if parts.is_empty() {
            self.bare_formula(&Formula::Bool(conjunction), last);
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

    fn call(&mut self, call: &Call) {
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

    fn argument(&mut self, argument: &Argument) {
        match argument {
            Argument::Term(term) => self.term(term, Level::Sum),
            Argument::Formula(formula) => self.formula(formula, Level::Binder, true),
        }
    }

    /// A sort covers every name since the previous one, so `any` is written unless it comes last.
    fn binders(&mut self, binders: &[Binder]) {
        let groups: Vec<&[Binder]> = binders.chunk_by(|a, b| a.sort == b.sort).collect();
        self.commas(groups.iter().enumerate(), |writer, (position, group)| {
            let sorted = group[0].sort != Sort::Any || position + 1 < groups.len();
            let names: Vec<&str> = group.iter().map(|binder| binder.name.as_str()).collect();
            writer.put(&names.join(if sorted || groups.len() > 1 { ", " } else { " " }));
            if sorted {
                writer.put(&format!(": {}", group[0].sort));
            }
        });
        self.put(". ");
    }

    fn under<'n>(&mut self, names: impl Iterator<Item = &'n Name> + Clone, body: &Formula) {
        names.clone().for_each(|name| *self.bound.entry(name.clone()).or_default() += 1);
        self.formula(body, Level::Binder, true);
        names.for_each(|name| *self.bound.entry(name.clone()).or_default() -= 1);
    }

    fn term(&mut self, term: &Term, context: Level) {
        let level = match term {
            Term::Sum(_) => Level::Sum,
            Term::Product(..) => Level::Product,
            _ if matches!(term.as_operation(), Some((Operation::Div | Operation::Mod, _))) => Level::Product,
            Term::Number(number) if !number.is_integer() => Level::Product,
            _ => Level::Unary,
        };
        self.wrap(level < context, |writer| writer.bare_term(term));
    }

    fn bare_term(&mut self, term: &Term) {
        match term {
            Term::Var(name) => self.put(name),
            Term::Number(number) => self.put(&number.to_string()),
            Term::Apply(..) if let Some((operation, operands)) = term.as_operation() => match operands {
                [dividend, divisor] => {
                    self.term(dividend, Level::Product);
                    self.put(if operation == Operation::Div { " div " } else { " mod " });
                    self.term(divisor, Level::Unary);
                }
                _ => self.bare_term(&Term::Apply("floor".into(), operands.to_vec())),
            },
            Term::Apply(name, children) => {
                self.put(name);
                let hidden = self.bound.get(name).is_some_and(|count| *count > 0);
                let bare = children.is_empty() && self.printer.constants.contains(name) && !hidden;
                self.wrap(!bare, |writer| writer.commas(children, |writer, child| writer.term(child, Level::Sum)));
            }
            Term::Sum(operands) => {
                for (position, operand) in operands.iter().enumerate() {
                    match operand {
                        _ if position == 0 => self.term(operand, Level::Product),
                        Term::Negate(inner) => {
                            self.put(" - ");
                            self.term(inner, Level::Product);
                        }
                        _ => {
                            self.put(" + ");
                            self.term(operand, Level::Product);
                        }
                    }
                }
            }
            Term::Negate(inner) => {
                self.put("-");
                self.term(inner, Level::Unary);
            }
            Term::Product(first, factors) => {
                self.term(first, if matches!(**first, Term::Number(_)) { Level::Product } else { Level::Unary });
                for factor in factors {
                    self.put(if matches!(factor, Factor::Times(_)) { "*" } else { "/" });
                    self.term(factor.term(), Level::Unary);
                }
            }
            Term::Queue { front, rest, back } => {
                let element = |term| ("", term);
                let items = front.iter().map(element).chain(rest.as_deref().map(|rest| ("..", rest)));
                self.put("[");
                self.commas(items.chain(back.iter().map(element)), |writer, (mark, term)| {
                    writer.put(mark);
                    writer.term(term, Level::Sum);
                });
                self.put("]");
            }
        }
    }
}
