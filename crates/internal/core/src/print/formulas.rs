//! Connectives, quantifiers and atoms.

use super::writer::{Level, Writer};
use crate::{Argument, Binder, Call, Formula, Index, Name, Quantifier, Relation, Shorthand, Sort, Term, Test, Value};

impl<'a> Writer<'a> {
    /// `last` says that nothing follows before the enclosing bracket closes. A binder reaches as
    /// far right as it can, so only there does it go without parentheses.
    pub fn formula(&mut self, formula: &'a Formula, context: Level, last: bool) {
        if let Some(shorthand) = self.shorthand(formula) {
            return self.with_values(&shorthand, |writer| writer.bare_formula(shorthand.atom, last));
        }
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

    /// The atom that `formula` came from, if it can be written in this file.
    fn shorthand(&self, formula: &'a Formula) -> Option<Shorthand<'a>> {
        let needs_std = |it: &Shorthand| it.values().any(|(_, value)| !matches!(value, Value::If(..)));
        formula.as_shorthand().filter(|shorthand| self.style.std || !needs_std(shorthand))
    }

    fn with_values(&mut self, shorthand: &Shorthand<'a>, write: impl FnOnce(&mut Self)) {
        self.values = shorthand.values().map(|(name, value)| (name, value.clone())).collect();
        write(self);
        self.values.clear();
    }

    /// A formula inside an atom, which has auxiliary variables of its own.
    pub fn inner_formula(&mut self, formula: &'a Formula) {
        let outer = (std::mem::take(&mut self.values), std::mem::take(&mut self.approximate));
        self.formula(formula, Level::Binder, true);
        (self.values, self.approximate) = outer;
    }

    fn negation(&mut self, inner: &'a Formula, last: bool) {
        let shorthand = self.shorthand(inner);
        let atom = shorthand.as_ref().map_or(inner, |shorthand| shorthand.atom);
        if let (Some(shorthand), Formula::Compare(left, links)) = (&shorthand, atom)
            && let [(Relation::Eq, right)] = links.as_slice()
        {
            return self.with_values(shorthand, |writer| {
                writer.term(left, Level::Sum);
                writer.relation(Relation::Ne);
                writer.term(right, Level::Sum);
            });
        }
        self.spell("~", "¬");
        self.wrap(matches!(atom, Formula::Compare(..)), |writer| writer.formula(inner, Level::Not, last));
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

    fn int_test(&mut self, term: &'a Term) {
        if self.style.own_int {
            self.term(term, Level::Product);
            return self.put(" mod 1 = 0");
        }
        self.put("int");
        self.wrap(true, |writer| writer.term(term, Level::Sum));
    }

    fn quantified(&mut self, quantifier: Quantifier, binders: &'a [Binder], body: &'a Formula) {
        match quantifier {
            Quantifier::Forall => self.spell("forall ", "∀"),
            Quantifier::Exists => self.spell("exists ", "∃"),
            Quantifier::ExactlyOne => self.spell("exists! ", "∃!"),
            Quantifier::AtMostOne => self.spell("exists? ", "∃?"),
        }
        let (whole, rest) = whole_binders(quantifier, binders, body).filter(|_| !self.style.own_int).unzip();
        let style = self.style;
        let is_whole = |position: usize| whole.as_ref().is_some_and(|whole| whole[position]);
        let sort = |(position, binder): (usize, &'a Binder)| {
            (&binder.name, if is_whole(position) { "int".to_owned() } else { style.sort(binder.sort) })
        };
        self.binders(&binders.iter().enumerate().map(sort).collect::<Vec<_>>());
        self.under(binders.iter().map(|binder| &binder.name), rest.unwrap_or(std::slice::from_ref(body)));
    }

    fn bare_formula(&mut self, formula: &'a Formula, last: bool) {
        match formula {
            Formula::Bool(value) => self.put(if *value { "true" } else { "false" }),
            Formula::Prop(name) => self.variable(name),
            Formula::Compare(first, links) => self.comparison(first, links),
            Formula::Test(test, term) => {
                self.put(match test {
                    Test::Num => "num",
                    Test::Arbre if self.style.tree => "tree",
                    Test::Arbre => "arbre",
                    Test::Queue => "queue",
                    Test::Finite => "finite",
                });
                self.wrap(true, |writer| writer.term(term, Level::Sum));
            }
            Formula::Call(_) if let Some(term) = formula.as_int_test() => self.int_test(term),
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
            Formula::Let(..) if let Some(parts) = formula.as_conditional() => {
                for (keyword, part) in ["if ", " then ", " else "].into_iter().zip(parts) {
                    self.put(keyword);
                    self.formula(part, Level::Binder, true);
                }
            }
            Formula::Let(name, value, body) => {
                self.put("let ");
                self.variable(name);
                self.put(" := ");
                self.argument(value);
                self.put(" in ");
                self.under(std::iter::once(name), std::slice::from_ref(body));
            }
        }
    }

    fn chain(&mut self, parts: &'a [Formula], conjunction: bool, last: bool) {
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

    /// A sort covers every name since the previous one, so `any` is written unless it comes last.
    fn binders(&mut self, binders: &[(&Name, String)]) {
        let groups: Vec<_> = binders.chunk_by(|a, b| a.1 == b.1).collect();
        self.commas(groups.iter().enumerate(), |writer, (position, group)| {
            let sort = Some(&group[0].1).filter(|sort| *sort != "any" || position + 1 < groups.len());
            let separator = if sort.is_some() || groups.len() > 1 { ", " } else { " " };
            for (place, (name, _)) in group.iter().enumerate() {
                writer.put(if place > 0 { separator } else { "" });
                writer.variable(name);
            }
            sort.inspect(|sort| writer.put(&format!(": {sort}")));
        });
        self.put(". ");
    }

    /// Writes the conjunction of `body` in the scope of `names`.
    fn under(&mut self, names: impl Iterator<Item = &'a Name> + Clone, body: &'a [Formula]) {
        names.clone().for_each(|name| *self.bound.entry(name.clone()).or_default() += 1);
        match body {
            [only] => self.formula(only, Level::Binder, true),
            _ => self.chain(body, true, true),
        }
        names.for_each(|name| *self.bound.entry(name.clone()).or_default() -= 1);
    }
}

/// Which binders can be written `: int`, because their tests come first and in order, and the conjuncts left.
fn whole_binders<'a>(
    quantifier: Quantifier,
    binders: &[Binder],
    body: &'a Formula,
) -> Option<(Vec<bool>, &'a [Formula])> {
    let (guards, conclusion) = match (quantifier, body) {
        (Quantifier::Forall, Formula::Implies(premise, conclusion)) => match &**premise {
            Formula::And(parts) => (parts.as_slice(), Some(&**conclusion)),
            only => (std::slice::from_ref(only), Some(&**conclusion)),
        },
        (Quantifier::Forall, _) => return None,
        (_, Formula::And(parts)) => (parts.split_last()?.1, None),
        _ => return None,
    };
    let mut guards = guards.iter().peekable();
    let tests = |binder: &Binder, guard: &Formula| {
        binder.sort == Sort::Num && matches!(guard.as_int_test(), Some(Term::Var(name)) if *name == binder.name)
    };
    let whole: Vec<bool> = binders.iter().map(|it| guards.next_if(|guard| tests(it, guard)).is_some()).collect();
    let used = whole.iter().filter(|is_whole| **is_whole).count();
    match (conclusion, body) {
        _ if used == 0 => None,
        (None, Formula::And(parts)) => Some((whole, &parts[used..])),
        _ => conclusion.filter(|_| guards.peek().is_none()).map(|it| (whole, std::slice::from_ref(it))),
    }
}
