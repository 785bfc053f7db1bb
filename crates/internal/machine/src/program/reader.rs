//! From the formulas of `fo-core` to goals.

use std::rc::Rc;

use fo_budget::{Fallible, TryOption, tick};
use fo_core::rewrite::links;
use fo_core::{Argument, Binder, Call, Factor, Formula, Index, Name, Quantifier, Relation, Sort, Term};
use indexmap::IndexMap;

use super::depth::Depth;
use super::goal::{Function, Goal, Kind, Pattern, Predicate, Slot};
use fo_basis::scope::{Scope, unchecked};
use fo_basis::symbol::{Symbol, Symbols};

#[derive(Clone)]
enum Meaning {
    Slot(Slot),
    /// The `let` name of a term that may be undefined, or of a deep formula. Neither is
    /// evaluated until it is used.
    Term(Rc<Pattern>),
    Formula(Rc<Goal>),
}

struct Reader<'a> {
    symbols: &'a mut Symbols,
    depths: &'a IndexMap<&'a Name, Depth>,
    /// Whether a call of a definition leads back to the one being read.
    leads_back: &'a dyn Fn(Predicate) -> bool,
    scope: Scope<Meaning>,
    /// The length of the environment here.
    slots: usize,
}

pub(super) fn read<'n>(
    symbols: &mut Symbols,
    depths: &IndexMap<&Name, Depth>,
    leads_back: &dyn Fn(Predicate) -> bool,
    free: impl IntoIterator<Item = &'n Name>,
    formula: &Formula,
) -> Fallible<Rc<Goal>> {
    let mut reader = Reader { symbols, depths, leads_back, scope: Scope::default(), slots: 0 };
    for name in free {
        reader.scope.push(name, Meaning::Slot(reader.slots));
        reader.slots += 1;
    }
    reader.formula(formula, true)
}

fn signed(goal: Rc<Goal>, truth: bool) -> Fallible<Rc<Goal>> {
    if truth { Ok(goal) } else { Goal::denial(goal) }
}

fn prop(slot: Slot) -> Fallible<Rc<Goal>> {
    Goal::new(Kind::Prop(slot, true))
}

fn apply(function: Function, operands: impl Into<Vec<Rc<Pattern>>>) -> Rc<Pattern> {
    Rc::new(Pattern::Apply(function, operands.into()))
}

impl Reader<'_> {
    /// That the formula has this truth value. A denied conjunction stays whole, so that its
    /// conjuncts inform each other.
    fn formula(&mut self, formula: &Formula, truth: bool) -> Fallible<Rc<Goal>> {
        tick()?;
        let holds = match formula {
            Formula::Not(inner) => return self.formula(inner, !truth),
            Formula::Or(cases) if !truth => return Goal::all(self.formulas(cases, false)?),
            Formula::Implies(premise, conclusion) => return self.implication(premise, conclusion, truth),
            Formula::Let(name, value, body) => return self.abbreviation(name, value, body, truth),
            Formula::Bool(value) if *value == truth => return Goal::all(Vec::new()),
            Formula::Bool(_) => return Goal::any(Vec::new()),
            Formula::Prop(name) => match self.scope.get(name)? {
                Meaning::Slot(slot) => prop(*slot)?,
                Meaning::Formula(goal) => goal.clone(),
                Meaning::Term(_) => return Err(unchecked(name)),
            },
            Formula::Compare(first, rest) => Goal::all(
                links(first, rest)
                    .map(|(left, relation, right)| self.relation(left, relation, right))
                    .collect::<Fallible<_>>()?,
            )?,
            Formula::Test(test, term) => Goal::new(Kind::Test(*test, self.term(term)?))?,
            Formula::Sugar(_) => fo_basis::scope::no_sugar(),
            Formula::Call(call) => self.call(call)?,
            Formula::And(parts) => Goal::all(self.formulas(parts, true)?)?,
            Formula::Or(cases) => Goal::any(self.formulas(cases, true)?)?,
            Formula::Iff(left, right) => return Goal::iff(self.formula(left, true)?, self.formula(right, truth)?),
            Formula::Quantified(quantifier, binders, body) => self.quantified(*quantifier, binders, body)?,
        };
        signed(holds, truth)
    }

    fn formulas(&mut self, formulas: &[Formula], truth: bool) -> Fallible<Vec<Rc<Goal>>> {
        formulas.iter().map(|formula| self.formula(formula, truth)).collect::<Fallible<_>>()
    }

    /// A deep conclusion is a case of its own, guarded by the premise, so that it can bind variables.
    /// The guard gives the premise both signs, so one that [recurs](Goal::recurs) is no guard.
    fn implication(&mut self, premise: &Formula, conclusion: &Formula, truth: bool) -> Fallible<Rc<Goal>> {
        let (premise, conclusion) = (self.formula(premise, true)?, self.formula(conclusion, truth)?);
        if !truth {
            Goal::all(vec![premise, conclusion])
        } else if premise.recurs {
            Goal::any(vec![Goal::denial(premise)?, conclusion])
        } else if conclusion.deep {
            Goal::any(vec![Goal::denial(premise.clone())?, Goal::all(vec![premise, conclusion])?])
        } else {
            Goal::denial(Goal::all(vec![premise, Goal::denial(conclusion)?])?)
        }
    }

    fn quantified(&mut self, quantifier: Quantifier, binders: &[Binder], body: &Formula) -> Fallible<Rc<Goal>> {
        match quantifier {
            Quantifier::Exists => self.exists(binders, |this| this.formula(body, true)),
            Quantifier::Forall => Goal::denial(self.exists(binders, |this| this.formula(body, false))?),
            Quantifier::AtMostOne => Goal::denial(self.two_tuples(binders, body)?),
            Quantifier::ExactlyOne => {
                let parts = [
                    self.quantified(Quantifier::Exists, binders, body)?,
                    self.quantified(Quantifier::AtMostOne, binders, body)?,
                ];
                Goal::all(parts.into())
            }
        }
    }

    fn exists(&mut self, binders: &[Binder], body: impl FnOnce(&mut Self) -> Fallible<Rc<Goal>>) -> Fallible<Rc<Goal>> {
        let first = self.slots;
        for binder in binders {
            self.scope.push(&binder.name, Meaning::Slot(self.slots));
            self.slots += 1;
        }
        let body = body(self)?;
        binders.iter().for_each(|binder| self.scope.pop(&binder.name));
        self.slots = first;
        Goal::exists(first, &binders.iter().map(|binder| binder.sort).collect::<Vec<_>>(), body)
    }

    /// Two different tuples satisfy `body`.
    fn two_tuples(&mut self, binders: &[Binder], body: &Formula) -> Fallible<Rc<Goal>> {
        let first = self.slots;
        let same = |(position, binder): (usize, &Binder)| {
            let (left, right) = (first + position, first + binders.len() + position);
            match binder.sort {
                Sort::Prop => Goal::iff(prop(left)?, prop(right)?),
                _ => Goal::new(Kind::Equal(Rc::new(Pattern::Slot(left)), Rc::new(Pattern::Slot(right)))),
            }
        };
        let differ = Goal::denial(Goal::all(binders.iter().enumerate().map(same).collect::<Fallible<_>>()?)?)?;
        self.exists(binders, |this| {
            let one = this.formula(body, true)?;
            let another = this.exists(binders, |this| Goal::all(vec![this.formula(body, true)?, differ]))?;
            Goal::all(vec![one, another])
        })
    }

    /// A `let`. Where it can, its name is a variable that its value defines.
    fn abbreviation(&mut self, name: &Name, value: &Argument, body: &Formula, truth: bool) -> Fallible<Rc<Goal>> {
        let slot = self.slots;
        let meaning = match value {
            Argument::Term(term) => Meaning::Term(self.term(term)?),
            Argument::Formula(formula) => Meaning::Formula(self.formula(formula, true)?),
        };
        let (sort, definition) = match meaning {
            Meaning::Term(term) if term.is_total()? => {
                (Sort::Any, Goal::new(Kind::Equal(Rc::new(Pattern::Slot(slot)), term))?)
            }
            Meaning::Formula(goal) if !goal.deep => (Sort::Prop, Goal::iff(prop(slot)?, goal)?),
            lazy => {
                self.scope.push(name, lazy);
                let body = self.formula(body, truth)?;
                self.scope.pop(name);
                return Ok(body);
            }
        };
        self.exists(&[Binder::new(name.clone(), sort)], |this| Goal::all(vec![definition, this.formula(body, truth)?]))
    }

    /// A formula is passed as a proposition that is equivalent to it.
    fn call(&mut self, call: &Call) -> Fallible<Rc<Goal>> {
        let (predicate, _, depth) = self.depths.get_full(&call.name).ok_or_else(|| unchecked(&call.name))?;
        let first = self.slots;
        let (mut arguments, mut parts) = (Vec::new(), Vec::new());
        for argument in &call.arguments {
            arguments.push(match argument {
                Argument::Term(term) => self.term(term)?,
                Argument::Formula(formula) => {
                    let slot = first + parts.len();
                    parts.push(Goal::iff(prop(slot)?, self.formula(formula, true)?)?);
                    Rc::new(Pattern::Slot(slot))
                }
            });
        }
        arguments.extend(call.index.as_ref().try_map(|index| self.index(index))?);
        let (deep, recurs) = (*depth > Depth::Shallow, *depth == Depth::Unbounded && (self.leads_back)(predicate));
        let goal = Rc::new(Goal { deep, recurs, ..Goal::of_parts(Kind::Call(predicate, arguments))? });
        if parts.is_empty() {
            return Ok(goal);
        }
        let sorts = vec![Sort::Prop; parts.len()];
        parts.push(goal);
        Goal::exists(first, &sorts, Goal::all(parts)?)
    }

    fn index(&mut self, index: &Index) -> Fallible<Rc<Pattern>> {
        let number = |value: i64| Rc::new(Pattern::Number(value.into()));
        Ok(match index {
            Index::Literal(index) => number(*index as i64),
            // A binder may hide the index as a term, but not here: it is the outermost of its name.
            Index::Shifted(name, by) => match self.scope.outermost(name)? {
                Meaning::Slot(slot) => {
                    apply(Function::Open(Symbol::PLUS), [Rc::new(Pattern::Slot(*slot)), number(*by)])
                }
                _ => return Err(unchecked(name)),
            },
        })
    }

    fn relation(&mut self, left: &Term, relation: Relation, right: &Term) -> Fallible<Rc<Goal>> {
        let (left, right) = (self.term(left)?, self.term(right)?);
        let strict = matches!(relation, Relation::Lt | Relation::Gt);
        match relation {
            Relation::Eq | Relation::Ne => signed(Goal::new(Kind::Equal(left, right))?, relation == Relation::Eq),
            Relation::Lt | Relation::Le => Goal::new(Kind::Below { low: left, high: right, strict }),
            Relation::Gt | Relation::Ge => Goal::new(Kind::Below { low: right, high: left, strict }),
        }
    }

    fn terms(&mut self, terms: &[Term]) -> Fallible<Vec<Rc<Pattern>>> {
        terms.iter().map(|term| self.term(term)).collect::<Fallible<_>>()
    }

    fn term(&mut self, term: &Term) -> Fallible<Rc<Pattern>> {
        tick()?;
        Ok(match term {
            Term::Var(name) => match self.scope.get(name)? {
                Meaning::Slot(slot) => Rc::new(Pattern::Slot(*slot)),
                Meaning::Term(pattern) => pattern.clone(),
                Meaning::Formula(_) => return Err(unchecked(name)),
            },
            Term::Number(number) => Rc::new(Pattern::Number(number.clone())),
            Term::Operation(operation, operands) => apply(Function::Whole(*operation), self.terms(operands)?),
            Term::Sugar(_) => fo_basis::scope::no_sugar(),
            Term::Apply(name, children) => {
                Rc::new(Pattern::Tree(self.symbols.intern(name, children.len()), self.terms(children)?))
            }
            Term::Negate(operand) => match &**operand {
                Term::Number(number) => Rc::new(Pattern::Number(-number)),
                _ => apply(Function::Open(Symbol::MINUS), [self.term(operand)?]),
            },
            Term::Sum(operands) => {
                let add = |sum, operand| apply(Function::Open(Symbol::PLUS), [sum, operand]);
                self.terms(operands)?.into_iter().reduce(add).expect("a sum has operands")
            }
            Term::Product(first, factors) => {
                let first = self.term(first)?;
                factors.iter().try_fold(first, |product, factor| -> Fallible<_> {
                    let function = if let Factor::Times(_) = factor { Function::Times } else { Function::Over };
                    Ok(apply(function, [product, self.term(factor.term())?]))
                })?
            }
            Term::Queue { front, rest, back } => Rc::new(Pattern::Queue {
                front: self.terms(front)?,
                rest: rest.as_deref().try_map(|rest| self.term(rest))?,
                back: self.terms(back)?,
            }),
        })
    }
}
