//! Substitution without capture, and what is built on it: `let`, calls, `exists!` and `exists?`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Refusal, Rewriter, Rewritten, chain, is_sugared_connective, sort_test, term_size, variable};
use crate::{
    Argument, Binder, Call, Formula, Index, Name, Quantifier, Query, Rational, Relation, Sort, Term, TermSugar,
};

/// How much of a formula is written out.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Expansion {
    /// `let`, `exists!`, `exists?`, and `if` and `xor` between formulas. Atoms stay as they are written.
    Connectives,
    /// Calls and all sugar too.
    Everything,
}

#[derive(Clone, Default)]
struct Substitution {
    values: FxHashMap<Name, Argument>,
    /// The free variables of the values, which no binder may capture.
    free: FxHashSet<Name>,
    /// The value of the clause's index.
    index: Option<u64>,
}

impl Substitution {
    fn new(pairs: impl IntoIterator<Item = (Name, Argument)>) -> Substitution {
        let values: FxHashMap<Name, Argument> = pairs.into_iter().collect();
        let free = values.values().flat_map(|value| match value {
            Argument::Formula(formula) => formula.free_variables(),
            Argument::Term(term) => term.free_variables(),
        });
        Substitution { free: free.map(|binder| binder.name).collect(), values, index: None }
    }
}

impl Rewriter {
    /// The body of the definition that `call` names, with the arguments in place. A call is false
    /// where an argument is undefined or lacks its sort, so tests for both are added where needed.
    pub fn inline(&mut self, call: &Call) -> Rewritten {
        let (wildcards, named) = Formula::Call(call.clone()).naming_wildcards();
        let call = if let Formula::Call(named) = &named { named } else { call };
        let body = self.under(&wildcards, |this| this.body_of(call))?;
        Ok(Formula::quantified(Quantifier::Exists, wildcards, body))
    }

    fn body_of(&mut self, call: &Call) -> Rewritten {
        let index = match &call.index {
            Some(Index::Shifted(name, _)) => return Err(Refusal::Index(name.clone())),
            Some(Index::Literal(index)) => Some(*index),
            None => None,
        };
        let undefined = || Refusal::Undefined(call.name.clone());
        let definition = self.definitions.get(&call.name).cloned().ok_or_else(undefined)?;
        let clause = definition.clause(index).ok_or_else(undefined)?;
        self.reserve(&clause.body);
        self.reserve(&Formula::Call(call.clone()));
        let mut parts = Vec::new();
        for (parameter, argument) in clause.parameters.iter().zip(&call.arguments) {
            let Argument::Term(term) = argument else { continue };
            let sort = if parameter.sort == Sort::Any { self.sort(term) } else { parameter.sort };
            if sort != self.sort(term) || !self.is_total(term) {
                let defined = || Formula::compare(term.clone(), Relation::Eq, term.clone());
                parts.push(sort_test(sort, term.clone()).unwrap_or_else(defined));
            }
        }
        let number = index.map(|index| Argument::Term(Term::Number(Rational::from(index as i64))));
        let pairs =
            clause.parameters.iter().map(|parameter| parameter.name.clone()).zip(call.arguments.iter().cloned());
        let substitution =
            Substitution { index, ..Substitution::new(clause.index.clone().zip(number).into_iter().chain(pairs)) };
        parts.push(self.substitute(&clause.body, &substitution)?);
        Ok(chain(true, parts))
    }

    /// `formula` without calls, sugar, `let`, `exists!` and `exists?`.
    pub fn expanded(&mut self, formula: &Formula) -> Rewritten {
        let query = Query { definitions: self.definitions.clone(), ..Query::new(formula.clone()) };
        query.recursive_definition().map_or(Ok(()), |name| Err(Refusal::Recursive(name.clone())))?;
        self.expand(formula, Expansion::Everything)
    }

    pub(super) fn expand(&mut self, formula: &Formula, expansion: Expansion) -> Rewritten {
        self.reserve(formula);
        self.expand_reserved(formula, expansion)
    }

    fn expand_reserved(&mut self, formula: &Formula, expansion: Expansion) -> Rewritten {
        let everything = expansion == Expansion::Everything;
        let opened = match formula {
            Formula::Let(name, value, body) => {
                self.substitute(body, &Substitution::new([(name.clone(), (**value).clone())]))?
            }
            _ if is_sugared_connective(formula) || everything && formula.has_own_sugar() => {
                formula.try_opened(|| self.spend(1))?
            }
            Formula::Call(call) if everything => self.inline(call)?,
            Formula::Quantified(quantifier @ (Quantifier::ExactlyOne | Quantifier::AtMostOne), binders, body) => {
                self.uniqueness(*quantifier, binders, body)?
            }
            _ => return self.map(formula, |this, part| this.expand_reserved(part, expansion)),
        };
        self.expand_reserved(&opened, expansion)
    }

    fn uniqueness(&mut self, quantifier: Quantifier, binders: &[Binder], body: &Formula) -> Rewritten {
        let others: Vec<Binder> = binders.iter().map(|it| Binder::new(self.fresh(&it.name), it.sort)).collect();
        let same = others.iter().zip(binders).map(|(other, binder)| match binder.sort {
            Sort::Prop => Formula::Prop(other.name.clone()).iff(Formula::Prop(binder.name.clone())),
            _ => Formula::compare(Term::Var(other.name.clone()), Relation::Eq, Term::Var(binder.name.clone())),
        });
        let same = chain(true, same);
        let other_body = self.rename(body, binders, &others)?;
        let alone = Formula::quantified(Quantifier::Forall, others, other_body.implies(same));
        Ok(match quantifier {
            Quantifier::ExactlyOne => {
                Formula::quantified(Quantifier::Exists, binders.to_vec(), chain(true, [body.clone(), alone]))
            }
            _ => Formula::quantified(Quantifier::Forall, binders.to_vec(), body.clone().implies(alone)),
        })
    }

    pub(super) fn rename(&mut self, body: &Formula, old: &[Binder], new: &[Binder]) -> Rewritten {
        let changed = old.iter().zip(new).filter(|(old, new)| old.name != new.name);
        let substitution = Substitution::new(changed.map(|(old, new)| (old.name.clone(), variable(new))));
        if substitution.values.is_empty() { Ok(body.clone()) } else { self.substitute(body, &substitution) }
    }

    /// The substitution to use under `binders`, which are renamed where they would capture.
    fn enter(&mut self, binders: &mut [Binder], substitution: &Substitution) -> Substitution {
        let mut inner = substitution.clone();
        for binder in binders {
            let old = binder.name.clone();
            inner.values.remove(&old);
            if substitution.free.contains(&old) {
                binder.name = self.fresh(&old);
                inner.values.insert(old, variable(binder));
            }
        }
        inner
    }

    fn substitute(&mut self, formula: &Formula, substitution: &Substitution) -> Rewritten {
        self.spend(1)?;
        Ok(match formula {
            Formula::Prop(name) => match substitution.values.get(name) {
                Some(Argument::Formula(value)) => self.copy(value)?,
                _ => formula.clone(),
            },
            Formula::Call(call) => {
                let index = match (&call.index, substitution.index) {
                    (Some(Index::Shifted(_, shift)), Some(own)) => {
                        Some(Index::Literal(own.saturating_add_signed(*shift)))
                    }
                    (index, _) => index.clone(),
                };
                let arguments =
                    call.arguments.iter().map(|it| self.argument(it, substitution)).collect::<Rewritten<_>>()?;
                Formula::Call(Call { name: call.name.clone(), index, arguments })
            }
            Formula::Quantified(quantifier, binders, body) => {
                let mut binders = binders.clone();
                let inner = self.enter(&mut binders, substitution);
                Formula::quantified(*quantifier, binders, self.substitute(body, &inner)?)
            }
            Formula::Let(name, value, body) => {
                let sort = if matches!(**value, Argument::Formula(_)) { Sort::Prop } else { Sort::Any };
                let mut binder = [Binder::new(name.clone(), sort)];
                let inner = self.enter(&mut binder, substitution);
                let (value, body) = (self.argument(value, substitution)?, self.substitute(body, &inner)?);
                Formula::Let(binder[0].name.clone(), Box::new(value), Box::new(body))
            }
            _ => formula.rebuild(
                self,
                |this, term| this.term(term, substitution),
                |this, part| this.substitute(part, substitution),
            )?,
        })
    }

    fn argument(&mut self, argument: &Argument, substitution: &Substitution) -> Rewritten<Argument> {
        match argument {
            Argument::Term(term) => self.term(term, substitution).map(Argument::Term),
            Argument::Formula(formula) => self.substitute(formula, substitution).map(Argument::Formula),
        }
    }

    fn term(&mut self, term: &Term, substitution: &Substitution) -> Rewritten<Term> {
        if let Term::Var(name) = term
            && let Some(Argument::Term(value)) = substitution.values.get(name)
        {
            self.spend(term_size(value))?;
            return Ok(value.clone());
        }
        self.spend(1)?;
        // Sums and products group to the left, so a first operand of the same kind needs no brackets.
        Ok(match term.try_map(|child| self.term(child, substitution))? {
            Term::Sum(operands) => match operands.split_first() {
                Some((Term::Sum(first), rest)) => Term::Sum([first.as_slice(), rest].concat()),
                _ => Term::Sum(operands),
            },
            Term::Product(first, factors) => match *first {
                Term::Product(first, earlier) => Term::Product(first, [earlier, factors].concat()),
                first => Term::Product(Box::new(first), factors),
            },
            Term::Sugar(TermSugar::If(condition, yes, no)) => {
                Term::Sugar(TermSugar::If(Box::new(self.substitute(&condition, substitution)?), yes, no))
            }
            other => other,
        })
    }
}
