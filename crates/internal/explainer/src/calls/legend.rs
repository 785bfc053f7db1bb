//! Ground formulas as text for a reader. Long and infinite values get short names, which a legend defines.

use fo_core::rewrite::{map_parts, map_subterms, map_terms, visit};
use fo_core::{Argument, Formula, Name, Printer, Query, Rational, Term};
use rustc_hash::FxHashSet;

use super::ground::{Bindings, substitute};
use super::oracle::Oracle;
use super::store::{Assignment, Store, Value};
use super::writer::{LONGEST_NUMBER, Writer, named_values};
use crate::others::{formulas, has_made_up, named_symbols};

/// The legend defines this many names at most.
const MOST_NAMES: usize = 40;

/// Of more children than this, only those at the two ends are written.
const MOST_CHILDREN: usize = 24;
const AT_EACH_END: usize = 5;

/// A whole number with more digits is shortened to its first ones.
const MOST_DIGITS: usize = 60;

pub(super) struct Legend<'a> {
    store: &'a Store,
    printer: &'a Printer,
    writer: Writer,
    query: &'a Query,
    taken: FxHashSet<Name>,
    /// The names that the example gives to parts of its values.
    given: Assignment,
    /// Whether a symbol has been written that the solver made up.
    pub has_other: bool,
    /// The values that have a name, in the order of their first use.
    named: Vec<Value>,
    names: Bindings,
}

impl<'a> Legend<'a> {
    /// A value is written out up to about `width` characters.
    pub fn new(oracle: &'a Oracle, parts: &Assignment, printer: &'a Printer, width: usize) -> Legend<'a> {
        let mut taken = names_in(oracle.query);
        taken.extend(printer.constants.iter().cloned());
        let given = parts.iter().filter(|(name, _)| taken.insert(name.clone())).cloned().collect();
        let (store, query, writer) = (&oracle.store, oracle.query, Writer::new(width));
        let (named, names) = Default::default();
        Legend { store, printer, writer, query, taken, given, has_other: false, named, names }
    }

    pub fn text(&mut self, formula: &Formula) -> String {
        let written = self.writer.formula(self.store, formula);
        self.print(&written)
    }

    /// The definitions of the names that were used, and how many more there are.
    pub fn definitions(&mut self) -> (Vec<String>, usize) {
        let mut definitions = Vec::new();
        while let Some(value) = self.named.get(definitions.len()).filter(|_| definitions.len() < MOST_NAMES) {
            let definition = self.writer.definition(self.store, *value);
            definitions.push(self.print(&definition));
        }
        let omitted = self.named.len() - definitions.len();
        (definitions, omitted)
    }

    fn print(&mut self, formula: &Formula) -> String {
        self.has_other = self.has_other || has_made_up(self.query, formula);
        let formula = self.shortened(formula);
        for value in named_values(self.store, &formula) {
            if !self.names.contains_key(&value.name()) {
                let name = self.name_for(value);
                self.named.push(value);
                self.names.insert(value.name(), Argument::Term(Term::Var(name)));
            }
        }
        self.printer.formula(&substitute(&formula, &self.names))
    }

    fn name_for(&mut self, value: Value) -> Name {
        if let Some((name, _)) = self.given.iter().find(|(_, given)| *given == value) {
            return name.clone();
        }
        let mut candidates = (self.named.len() + 1..).map(|number| Name::from(format!("v{number}")));
        candidates.find(|name| self.taken.insert(name.clone())).unwrap_or_default()
    }

    fn shortened(&self, formula: &Formula) -> Formula {
        map_terms(&map_parts(formula, |part| self.shortened(part)), |term| self.shortened_term(term))
    }

    fn shortened_term(&self, term: &Term) -> Term {
        let mut term = map_subterms(term, |child| self.shortened_term(child));
        match &mut term {
            Term::Number(number) => return self.shortened_number(number).map_or(term, |text| Term::Var(text.into())),
            Term::Apply(_, children) | Term::Queue { front: children, .. } if children.len() > MOST_CHILDREN => {
                let middle = AT_EACH_END..children.len() - AT_EACH_END;
                let count = Term::Var(format!("…{} more…", middle.len()).into());
                children.splice(middle, [count]);
            }
            _ => {}
        }
        term
    }

    fn shortened_number(&self, number: &Rational) -> Option<String> {
        let exact = number.to_string();
        if exact.len() <= if number.is_integer() { MOST_DIGITS } else { LONGEST_NUMBER } {
            return None;
        }
        let whole = number.floor().to_string();
        Some(match whole.trim_start_matches('-').len() {
            digits if whole.len() > MOST_DIGITS => format!("{}…({digits} digits)", &whole[..LONGEST_NUMBER / 2]),
            _ => self.printer.clone().with_rounding().term(&Term::Number(number.clone())),
        })
    }
}

/// The names that a reader of the query knows with another meaning.
fn names_in(query: &Query) -> FxHashSet<Name> {
    let mut names: FxHashSet<Name> = query.taken.iter().chain(query.definitions.keys()).cloned().collect();
    names.extend(named_symbols(query).into_iter().map(|(name, _)| name.clone()));
    for formula in formulas(query) {
        names.extend(formula.free_variables().into_iter().map(|variable| variable.name));
        visit(formula, &mut |part| match part {
            Formula::Quantified(_, binders, _) => names.extend(binders.iter().map(|binder| binder.name.clone())),
            Formula::Let(name, ..) => names.extend([name.clone()]),
            _ => {}
        });
    }
    names
}
