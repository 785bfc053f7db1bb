//! From the formulas of `fo-core` to normalised ones (5.3.1.2).

use std::rc::Rc;

use fo_budget::{Fallible, TryIterator, TryOption, tick};
use fo_core::rewrite::links;
use fo_core::{
    Argument, Binder, Call, Clause, Factor, Formula, Name, Quantifier, Query, Rational, Relation, Sort, Term, Test,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Run;
use fo_arithmetic::check_size;
use fo_arithmetic::{Cmp, Constraint, Linear};
use fo_basis::flat::{Atom, Nested, Seq, Sorts, Statement, Structure, Var};
use fo_basis::scope::{Scope, resolve_call, unchecked};
use fo_basis::symbol::Symbol;

/// The solved forms of the members of families, which spare the rules from unfolding a recursion.
pub struct Members {
    known: FxHashMap<(Name, u64), Option<Rc<Formula>>>,
    solve: fn(&Query, &mut Members) -> Fallible<Option<Formula>>,
}

impl Members {
    /// `solve` gives the solved form of a query, if it has one.
    pub fn new(solve: fn(&Query, &mut Members) -> Fallible<Option<Formula>>) -> Members {
        Members { known: FxHashMap::default(), solve }
    }

    fn solved(&mut self, query: &Query, name: &Name, index: u64, clause: &Clause) -> Fallible<Option<Rc<Formula>>> {
        if let Some(known) = self.known.get(&(name.clone(), index)) {
            return Ok(known.clone());
        }
        let arguments = clause.parameters.iter().map(fo_core::rewrite::variable).collect();
        let call = Call { name: name.clone(), index: Some(fo_core::Index::Literal(index)), arguments };
        let solved = (self.solve)(&query.with_formula(Formula::Call(call)), self)?.map(Rc::new);
        self.known.insert((name.clone(), index), solved.clone());
        Ok(solved)
    }
}

#[derive(Clone)]
enum Meaning {
    Var(Var),
    Number(Rational),
    /// The name of a term: a variable for it, and how to define that variable.
    Term(Var, Rc<Nested>),
    Formula(Rc<Nested>),
}

struct Normaliser<'a, 'r> {
    run: &'a mut Run<'r>,
    query: &'a Query,
    members: &'a mut Members,
    scope: Scope<Meaning>,
    /// The variables whose binders make them numbers.
    numbers: FxHashSet<Var>,
    /// Whether a definition is being read.
    inside: bool,
}

pub(super) fn normalise(
    run: &mut Run,
    query: &Query,
    members: &mut Members,
    free: &[Binder],
    vars: &[Var],
    formula: &Formula,
) -> Fallible<Nested> {
    let mut normaliser =
        Normaliser { run, query, members, scope: Scope::default(), numbers: FxHashSet::default(), inside: false };
    let mut result = Nested::default();
    free.iter().zip(vars).for_each(|(binder, var)| normaliser.declare(binder, *var, &mut result));
    normaliser.formula(formula, true, &mut result)?;
    Ok(result)
}

/// The operands of `formula` are positions in `values`.
fn statement(formula: Formula, values: &[Linear]) -> Atom {
    Atom::Statement(Statement::new(formula).map(|operand| operand.map(|at| values[at as usize].clone())))
}

/// Conjoins the negation of `part`, without a double negation.
fn deny(mut part: Nested, into: &mut Nested) {
    match part.negations.pop_if(|_| part.vars.is_empty() && part.atoms.is_empty()) {
        Some(only) if part.negations.is_empty() => into.absorb(only),
        last => {
            part.negations.extend(last);
            into.negations.push(part);
        }
    }
}

impl Normaliser<'_, '_> {
    fn declare(&mut self, binder: &Binder, var: Var, into: &mut Nested) {
        into.atoms.extend(Sorts::of(binder.sort).map(|sorts| Atom::Sort(var, sorts)));
        self.numbers.extend((binder.sort == Sort::Num).then_some(var));
        self.scope.push(&binder.name, Meaning::Var(var));
    }

    /// Conjoins what `build` makes, or its negation.
    fn signed(
        &mut self,
        sign: bool,
        into: &mut Nested,
        build: impl FnOnce(&mut Self, &mut Nested) -> Fallible,
    ) -> Fallible {
        if sign {
            return build(self, into);
        }
        let mut part = Nested::default();
        build(self, &mut part)?;
        deny(part, into);
        Ok(())
    }

    /// Conjoins the formula, or its negation unless `sign`.
    fn formula(&mut self, formula: &Formula, sign: bool, into: &mut Nested) -> Fallible {
        tick()?;
        match formula {
            Formula::Bool(value) => into.negations.extend((*value != sign).then(Nested::default)),
            Formula::Not(inner) => self.formula(inner, !sign, into)?,
            Formula::And(parts) => {
                self.signed(sign, into, |this, into| parts.iter().try_for_each(|part| this.formula(part, true, into)))?
            }
            Formula::Or(parts) => self
                .signed(!sign, into, |this, into| parts.iter().try_for_each(|part| this.formula(part, false, into)))?,
            Formula::Implies(premise, conclusion) => self.signed(!sign, into, |this, into| {
                this.formula(premise, true, into)?;
                this.formula(conclusion, false, into)
            })?,
            Formula::Iff(left, right) => {
                for value in [true, false] {
                    self.signed(false, into, |this, into| {
                        this.formula(left, value, into)?;
                        this.formula(right, value != sign, into)
                    })?;
                }
            }
            Formula::Quantified(Quantifier::Forall, binders, body) => {
                self.signed(!sign, into, |this, into| this.bind(binders, body, false, into).map(drop))?
            }
            Formula::Quantified(quantifier, binders, body) => self.signed(sign, into, |this, into| {
                if *quantifier != Quantifier::AtMostOne {
                    this.bind(binders, body, true, into)?;
                }
                if *quantifier != Quantifier::Exists {
                    this.signed(false, into, |this, into| this.two_tuples(binders, body, into))?;
                }
                Ok(())
            })?,
            Formula::Let(name, value, body) => {
                let meaning = self.argument(value)?;
                self.scope.push(name, meaning);
                self.formula(body, sign, into)?;
                self.scope.pop(name);
            }
            Formula::Prop(name) => self.signed(sign, into, |this, into| {
                match this.scope.get(name)?.clone() {
                    Meaning::Var(var) => into.atoms.push(Atom::Prop(var, true)),
                    Meaning::Formula(formula) => into.absorb(formula.copied(&mut this.run.vars)?),
                    _ => return Err(unchecked(name)),
                }
                Ok(())
            })?,
            Formula::Compare(first, rest) => self.signed(sign, into, |this, into| {
                links(first, rest)
                    .try_for_each(|(left, relation, right)| this.relation(left, relation, right, into))?;
                Ok(())
            })?,
            Formula::Test(test, term) => self.signed(sign, into, |this, into| {
                let atom = match test {
                    Test::Num => Atom::Sort(this.term(term, into)?, Sorts::NUM),
                    Test::Int => statement(Formula::is_int(Statement::operand(0)), &[this.number(term, into)?]),
                    Test::Arbre => Atom::Sort(this.term(term, into)?, Sorts::ARBRE),
                    Test::Queue => Atom::Sort(this.term(term, into)?, Sorts::QUEUE),
                    Test::Finite => Atom::Finite(this.term(term, into)?),
                };
                into.atoms.push(atom);
                Ok(())
            })?,
            Formula::Call(call) => self.signed(sign, into, |this, into| this.call(call, into))?,
            Formula::Sugar(_) => fo_basis::scope::no_sugar(),
        }
        Ok(())
    }

    fn bind(&mut self, binders: &[Binder], body: &Formula, sign: bool, into: &mut Nested) -> Fallible<Vec<Var>> {
        let vars: Vec<Var> =
            binders.iter().map(|binder| self.run.vars.named(&binder.name, binder.sort == Sort::Prop)).collect();
        into.vars.extend(&vars);
        binders.iter().zip(&vars).for_each(|(binder, var)| self.declare(binder, *var, into));
        self.formula(body, sign, into)?;
        binders.iter().for_each(|binder| self.scope.pop(&binder.name));
        Ok(vars)
    }

    /// Two different tuples satisfy `body`.
    fn two_tuples(&mut self, binders: &[Binder], body: &Formula, into: &mut Nested) -> Fallible {
        let (first, second) = (self.bind(binders, body, true, into)?, self.bind(binders, body, true, into)?);
        let mut same = Nested::default();
        for (a, b) in first.into_iter().zip(second) {
            if self.run.vars.is_prop(a) {
                same.negations
                    .extend([true, false].map(|value| Nested::of(vec![Atom::Prop(a, value), Atom::Prop(b, !value)])));
            } else {
                same.atoms.push(Atom::Equal(a, b));
            }
        }
        into.negations.push(same);
        Ok(())
    }

    fn relation(&mut self, left: &Term, relation: Relation, right: &Term, into: &mut Nested) -> Fallible {
        let cmp = match relation {
            Relation::Ne => {
                return self.signed(false, into, |this, into| this.relation(left, Relation::Eq, right, into));
            }
            Relation::Gt => return self.relation(right, Relation::Lt, left, into),
            Relation::Ge => return self.relation(right, Relation::Le, left, into),
            Relation::Eq if !self.is_number(left)? && !self.is_number(right)? => {
                let is_reversed = matches!(right, Term::Var(_)) && !matches!(left, Term::Var(_));
                let (left, right) = if is_reversed { (right, left) } else { (left, right) };
                let var = self.term(left, into)?;
                return self.define(var, right, into);
            }
            Relation::Eq => Cmp::Eq,
            Relation::Lt => Cmp::Lt,
            Relation::Le => Cmp::Le,
        };
        let difference = self.number(left, into)?.minus(&self.number(right, into)?);
        into.atoms.push(Atom::Linear(Constraint::new(difference, cmp)));
        Ok(())
    }

    /// Whether the term is a number wherever it is defined.
    fn is_number(&self, term: &Term) -> Fallible<bool> {
        Ok(match term {
            Term::Number(_) | Term::Product(..) | Term::Operation(..) => true,
            Term::Sum(_) | Term::Negate(_) => term.children().into_iter().try_all(|operand| self.is_number(operand))?,
            Term::Var(name) => match self.scope.get(name)? {
                Meaning::Var(var) => self.numbers.contains(var),
                meaning => matches!(meaning, Meaning::Number(_)),
            },
            Term::Apply(..) | Term::Queue { .. } => false,
            Term::Sugar(_) => fo_basis::scope::no_sugar(),
        })
    }

    fn helper(&mut self, into: &mut Nested) -> Var {
        let var = self.run.vars.fresh();
        into.vars.push(var);
        var
    }

    /// A variable that equals the term.
    fn term(&mut self, term: &Term, into: &mut Nested) -> Fallible<Var> {
        if let Term::Var(name) = term
            && let Meaning::Var(var) = self.scope.get(name)?
        {
            return Ok(*var);
        }
        let var = self.helper(into);
        self.define(var, term, into)?;
        Ok(var)
    }

    fn terms(&mut self, terms: &[Term], into: &mut Nested) -> Fallible<Vec<Var>> {
        terms.iter().map(|term| self.term(term, into)).collect::<Fallible<_>>()
    }

    /// Conjoins `var = term`.
    fn define(&mut self, var: Var, term: &Term, into: &mut Nested) -> Fallible {
        tick()?;
        let atom = match term {
            Term::Var(name) => return self.recall(var, self.scope.get(name)?.clone(), into),
            Term::Operation(operation, operands) => {
                let mut values: Vec<Linear> =
                    operands.iter().map(|operand| self.number(operand, into)).collect::<Fallible<_>>()?;
                let count = values.len() as Var;
                values.push(Linear::var(var));
                let applied = Term::Operation(*operation, (0..count).map(Statement::operand).collect());
                statement(Formula::compare(applied, Relation::Eq, Statement::operand(count)), &values)
            }
            Term::Apply(name, children) => Atom::Is(
                var,
                Structure::Node(self.run.symbols.intern(name, children.len()), self.terms(children, into)?),
            ),
            Term::Queue { front, rest, back } => {
                let (front, rest) = (self.terms(front, into)?, rest.as_ref().try_map(|rest| self.term(rest, into))?);
                Atom::queue(var, Seq { front, rest, back: self.terms(back, into)? })
            }
            Term::Negate(operand) if !self.is_number(term)? => {
                Atom::Operation(var, Symbol::MINUS, vec![self.term(operand, into)?])
            }
            Term::Sum(operands) if !self.is_number(term)? => {
                let mut operands = self.terms(operands, into)?;
                let last = operands.pop().unwrap_or(var);
                let partial = operands.into_iter().reduce(|sum, operand| {
                    let result = self.helper(into);
                    into.atoms.push(Atom::Operation(result, Symbol::PLUS, vec![sum, operand]));
                    result
                });
                partial.map_or(Atom::Equal(var, last), |sum| Atom::Operation(var, Symbol::PLUS, vec![sum, last]))
            }
            _ => Atom::Number(var, self.number(term, into)?),
        };
        into.atoms.push(atom);
        Ok(())
    }

    /// Conjoins that `var` is what a name stands for.
    fn recall(&mut self, var: Var, meaning: Meaning, into: &mut Nested) -> Fallible {
        match meaning {
            Meaning::Var(other) => into.atoms.push(Atom::Equal(var, other)),
            Meaning::Number(number) => into.atoms.push(Atom::Number(var, Linear::constant(number))),
            Meaning::Term(own, definition) => {
                into.absorb(
                    definition.copied(&mut self.run.vars)?.map(&|other| if other == own { var } else { other }),
                );
            }
            Meaning::Formula(_) => return Err(unchecked(&"a formula".into())),
        }
        Ok(())
    }

    /// Conjoins that the term is a number, and returns that number.
    fn number(&mut self, term: &Term, into: &mut Nested) -> Fallible<Linear> {
        Ok(match term {
            Term::Number(number) => Linear::constant(number.clone()),
            Term::Negate(operand) => self.number(operand, into)?.negated(),
            Term::Sum(operands) => {
                Linear::sum(operands.iter().try_map(|operand| Ok((&Rational::ONE, self.number(operand, into)?)))?)
            }
            Term::Product(first, factors) => {
                let first = self.number(first, into)?;
                factors.iter().try_fold(first, |left, factor| self.multiply(left, factor, term, into))?
            }
            _ => {
                let var = self.term(term, into)?;
                into.atoms.extend((!self.numbers.contains(&var)).then_some(Atom::Sort(var, Sorts::NUM)));
                Linear::var(var)
            }
        })
    }

    fn multiply(&mut self, left: Linear, factor: &Factor, whole: &Term, into: &mut Nested) -> Fallible<Linear> {
        let right = self.number(factor.term(), into)?;
        let result = match (factor, left.as_constant(), right.as_constant()) {
            (Factor::Times(_), Some(by), _) => right.scaled(by),
            (Factor::Times(_), _, Some(by)) => left.scaled(by),
            (Factor::Over(_), _, Some(by)) if !by.is_zero() => left.scaled(&by.recip()),
            _ => {
                let result = Linear::var(self.helper(into));
                let law = if let Factor::Times(_) = factor {
                    [left, right, result.clone()]
                } else {
                    into.negations.push(Nested::of(vec![Atom::Linear(Constraint::new(right.clone(), Cmp::Eq))]));
                    [result.clone(), right, left]
                };
                into.atoms.push(Atom::Product(Box::new(law), whole.to_string().into()));
                result
            }
        };
        check_size(&result)?;
        Ok(result)
    }

    fn argument(&mut self, argument: &Argument) -> Fallible<Meaning> {
        let mut meaning = Nested::default();
        Ok(match argument {
            Argument::Formula(formula) => {
                self.formula(formula, true, &mut meaning)?;
                Meaning::Formula(Rc::new(meaning))
            }
            Argument::Term(term) => {
                let var = self.run.vars.fresh();
                self.define(var, term, &mut meaning)?;
                Meaning::Term(var, Rc::new(meaning))
            }
        })
    }

    fn call(&mut self, call: &Call, into: &mut Nested) -> Fallible {
        let (index, clause) = resolve_call(self.query, call, self.scope.index)?;
        let mut scope = Scope::default();
        scope.index = index;
        if let (Some(name), Some(index)) = (&clause.index, index) {
            scope.push(name, Meaning::Number((index as i64).into()));
        }
        for (parameter, argument) in clause.parameters.iter().zip(&call.arguments) {
            let meaning = match argument {
                Argument::Formula(_) => self.argument(argument)?,
                Argument::Term(term) => {
                    let var = self.term(term, into)?;
                    into.atoms.extend(Sorts::of(parameter.sort).map(|sorts| Atom::Sort(var, sorts)));
                    Meaning::Var(var)
                }
            };
            scope.push(&parameter.name, meaning);
        }
        let solved = index
            .filter(|_| self.inside)
            .try_and_then(|index| self.members.solved(self.query, &call.name, index, clause))?;
        let outer = (std::mem::replace(&mut self.scope, scope), std::mem::replace(&mut self.inside, true));
        self.formula(solved.as_deref().unwrap_or(&clause.body), true, into)?;
        (self.scope, self.inside) = outer;
        Ok(())
    }
}
