//! Quantifiers. A guard that a binder's sort can say is written as that sort: `exists k: int. φ`.

use super::writer::{Level, Writer};
use crate::{Binder, Domain, Formula, FormulaSugar, Name, Quantifier, Sort, Term, Test};

#[derive(Clone, Copy, PartialEq)]
enum Written<'a> {
    Plain(Sort),
    Int,
    Domain(&'a Domain),
}

impl<'a> Writer<'a> {
    pub fn quantified(&mut self, quantifier: Quantifier, binders: &'a [Binder], body: &'a Formula) {
        match quantifier {
            Quantifier::Forall => self.spell("forall ", "∀"),
            Quantifier::Exists => self.spell("exists ", "∃"),
            Quantifier::ExactlyOne => self.spell("exists! ", "∃!"),
            Quantifier::AtMostOne => self.spell("exists? ", "∃?"),
        }
        let plain = || (binders.iter().map(|it| Written::Plain(it.sort)).collect(), std::slice::from_ref(body));
        let (sorts, rest) = self.with_guards(quantifier, binders, body).unwrap_or_else(plain);
        self.binders(&binders.iter().map(|binder| &binder.name).zip(sorts).collect::<Vec<_>>());
        self.under(binders.iter().map(|binder| &binder.name), rest);
    }

    /// The sorts of the binders, if the first guards give some in the binders' order, and the conjuncts left.
    fn with_guards(
        &self,
        quantifier: Quantifier,
        binders: &[Binder],
        body: &'a Formula,
    ) -> Option<(Vec<Written<'a>>, &'a [Formula])> {
        let (guards, conclusion) = match (quantifier, body) {
            (Quantifier::Forall, Formula::Implies(premise, conclusion)) => (premise.conjuncts(), Some(&**conclusion)),
            (Quantifier::Forall, _) => return None,
            (_, Formula::And(parts)) => (parts.split_last()?.1, None),
            _ => return None,
        };
        let mut used = 0;
        let sort = |binder: &Binder| {
            let guarded = guards.get(used).and_then(|guard| self.sort_from(binder, guard));
            used += usize::from(guarded.is_some());
            guarded.unwrap_or(Written::Plain(binder.sort))
        };
        let sorts = binders.iter().map(sort).collect();
        match conclusion {
            _ if used == 0 => None,
            None => Some((sorts, &body.conjuncts()[used..])),
            Some(conclusion) => (used == guards.len()).then(|| (sorts, std::slice::from_ref(conclusion))),
        }
    }

    /// The sort that reads back as this binder with this guard.
    fn sort_from(&self, binder: &Binder, guard: &'a Formula) -> Option<Written<'a>> {
        let is_number = |term: &Term| matches!(term, Term::Number(_));
        let is_constant = |term: &Term| matches!(term, Term::Apply(_, children) if children.is_empty());
        let (subject, sort, written) = match guard {
            Formula::Test(Test::Int, subject) if self.printer.vocabulary.has("int") => {
                (subject, Sort::Num, Written::Int)
            }
            Formula::Sugar(FormulaSugar::Member(subject, domain)) => {
                let sort = match domain {
                    Domain::Nat => Sort::Num,
                    Domain::Range(low, high) if is_number(low) && is_number(high) => Sort::Num,
                    Domain::Set(elements) if elements.iter().all(is_number) => Sort::Num,
                    Domain::Set(elements) if elements.iter().all(is_constant) => Sort::Any,
                    Domain::Any | Domain::Range(..) | Domain::Set(_) => return None,
                };
                (subject, sort, Written::Domain(domain))
            }
            _ => return None,
        };
        (binder.sort == sort && matches!(subject, Term::Var(name) if *name == binder.name)).then_some(written)
    }

    /// A sort covers every name since the previous one, so `any` is written unless it comes last.
    fn binders(&mut self, binders: &[(&Name, Written<'a>)]) {
        let groups: Vec<_> = binders.chunk_by(|a, b| a.1 == b.1).collect();
        self.commas(groups.iter().enumerate(), |writer, (position, group)| {
            let sort = Some(group[0].1).filter(|it| *it != Written::Plain(Sort::Any) || position + 1 < groups.len());
            let separator = if sort.is_some() || groups.len() > 1 { ", " } else { " " };
            for (place, (name, _)) in group.iter().enumerate() {
                writer.put(if place > 0 { separator } else { "" });
                writer.variable(name);
            }
            writer.put(if sort.is_some() { ": " } else { "" });
            match sort {
                None => {}
                Some(Written::Plain(sort)) => writer.put(&writer.printer.sort(sort)),
                Some(Written::Int) => writer.put("int"),
                Some(Written::Domain(domain)) => writer.domain(domain),
            }
        });
        self.put(". ");
    }

    pub fn domain(&mut self, domain: &'a Domain) {
        match domain {
            Domain::Any => self.put("any"),
            Domain::Nat => self.put("nat"),
            Domain::Range(low, high) => {
                self.term(low, Level::Sum);
                self.put("..");
                self.term(high, Level::Sum);
            }
            Domain::Set(elements) => {
                self.put("{");
                self.commas(elements, |writer, element| writer.term(element, Level::Sum));
                self.put("}");
            }
        }
    }

    /// Writes the conjunction of `body` in the scope of `names`.
    pub fn under(&mut self, names: impl Iterator<Item = &'a Name> + Clone, body: &'a [Formula]) {
        names.clone().for_each(|name| *self.bound.entry(name.clone()).or_default() += 1);
        match body {
            [only] => self.formula(only, Level::Binder, true),
            _ => self.chain(body, true, true),
        }
        names.for_each(|name| *self.bound.entry(name.clone()).or_default() -= 1);
    }
}
