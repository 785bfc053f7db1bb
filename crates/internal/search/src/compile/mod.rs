//! From the formulas of `fo-core` to the graph.

mod calls;
mod members;

use std::cell::LazyCell;
use std::rc::Rc;

use fo_budget::{Fallible, TryIterator, tick};
use fo_core::rewrite::links;
use fo_core::{
    Argument, Binder, Factor, Formula, Name, Operation, Quantifier, Query, Rational, Relation, Sort, Term, Test,
};
use rustc_hash::{FxHashMap, FxHashSet};

use calls::Instance;

use crate::graph::{Graph, Image, Kind, Path, Ref, Shape, Value};
use crate::search::Theories;
use crate::theory::integers::{floor, is_whole, split_factors, split_signs, whole_names, whole_quotient};
use crate::theory::products::{product, quotient};
use fo_arithmetic::{Cmp, Linear};
use fo_basis::scope::Scope;
use fo_basis::symbol::Symbol;

#[derive(Clone, Copy)]
enum Meaning {
    /// With the condition for it to be defined.
    Value(Value, Ref),
    Formula(Ref),
}

/// The names that were in scope at some moment.
pub struct Checkpoint(Scope<Meaning>);

pub struct Compiler<'a> {
    pub graph: Graph,
    query: &'a Query,
    scope: Scope<Meaning>,
    instances: FxHashMap<(Name, Option<u64>), Rc<Instance>>,
    /// Definitions that were compiled on the arguments of a call.
    special: FxHashMap<(Name, Vec<Image>), Ref>,
    /// Variables that no formula in use has free. Taking them again lets the members of a family
    /// share their paths and atoms.
    spare: FxHashMap<Kind, Vec<Path>>,
    /// Likewise, for parameters.
    parameters: FxHashMap<Kind, Vec<Path>>,
    /// The unknown divisors of the `div`s and `mod`s in the comparison being compiled, the inner ones first.
    divisors: Vec<Linear>,

    theories: &'a Theories,
}

impl<'a> Compiler<'a> {
    pub fn new(query: &'a Query, theories: &'a Theories) -> Compiler<'a> {
        Compiler {
            graph: Graph::new(query.queues),
            query,
            scope: Scope::default(),
            instances: Default::default(),
            special: Default::default(),
            spare: Default::default(),
            parameters: Default::default(),
            divisors: Vec::new(),
            theories,
        }
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.scope.clone())
    }

    /// A stop leaves the scope of the part at which it came. This makes the compiler fit for use again.
    pub fn return_to(&mut self, checkpoint: &Checkpoint) {
        self.scope = checkpoint.0.clone();
    }

    /// Brings binders into scope. Returns their variables, and the condition that their sorts state.
    pub fn declare(&mut self, binders: &[Binder]) -> Fallible<(Vec<Path>, Ref)> {
        self.declare_where(binders, &Formula::Bool(true), true)
    }

    /// Likewise, for variables that matter only where `formula` has the value `truth`.
    pub fn declare_where(&mut self, binders: &[Binder], formula: &Formula, truth: bool) -> Fallible<(Vec<Path>, Ref)> {
        let whole: FxHashSet<&Name> = whole_names(self.query, formula, truth).into_iter().collect();
        let mut conditions = Vec::new();
        let declare = |binder: &Binder| -> Fallible<_> {
            let kind = if whole.contains(&binder.name) { Kind::Whole } else { kind_of(binder) };
            let var = self.spare.get_mut(&kind).and_then(Vec::pop).unwrap_or_else(|| self.graph.variable(kind));
            let meaning = match self.graph.image(var) {
                Image::Formula(formula) => Meaning::Formula(formula),
                Image::Value(value) => {
                    conditions.push(self.has_sort(value, binder.sort)?);
                    Meaning::Value(value, Ref::TRUE)
                }
            };
            self.scope.push(&binder.name, meaning);
            Ok(var)
        };
        let vars = binders.iter().map(declare).collect::<Fallible<_>>()?;
        Ok((vars, self.graph.and(conditions)))
    }

    /// Offers variables for reuse, unless a quantifier has taken them for good.
    fn release(&mut self, vars: &[Path]) {
        for var in vars.iter().rev().filter(|var| !self.graph.is_bound(**var)) {
            self.spare.entry(self.graph.kind(*var)).or_default().push(*var);
        }
    }

    pub fn formula(&mut self, formula: &Formula) -> Fallible<Ref> {
        tick()?;
        Ok(match formula {
            Formula::Bool(value) => Ref::from_bool(*value),
            Formula::Prop(name) => match *self.scope.get(name)? {
                Meaning::Formula(formula) => formula,
                Meaning::Value(..) => return Err(fo_basis::scope::unchecked(name)),
            },
            Formula::Compare(first, rest) => {
                let parts: Vec<Ref> = links(first, rest)
                    .map(|(left, relation, right)| self.relation(left, relation, right))
                    .collect::<Fallible<_>>()?;
                self.graph.and(parts)
            }
            Formula::Test(Test::Int, term) => {
                let mut conditions = Vec::new();
                self.whole_number(term, &mut conditions)?;
                self.graph.and(conditions)
            }
            Formula::Test(test, term) => {
                let mut conditions = Vec::new();
                let value = self.term(term, &mut conditions)?;
                conditions.push(match test {
                    Test::Num => self.has_sort(value, Sort::Num)?,
                    Test::Arbre => self.has_sort(value, Sort::Arbre)?,
                    Test::Queue => self.has_sort(value, Sort::Queue)?,
                    Test::Finite => self.graph.is_finite(value),
                    Test::Int => unreachable!("it has an arm of its own"),
                });
                self.graph.and(conditions)
            }
            Formula::Call(call) => self.call(call)?,
            Formula::Sugar(_) => fo_basis::scope::no_sugar(),
            Formula::Not(inner) => !self.formula(inner)?,
            Formula::And(parts) | Formula::Or(parts) => {
                let parts: Vec<Ref> = parts.iter().map(|part| self.formula(part)).collect::<Fallible<_>>()?;
                if matches!(formula, Formula::And(_)) { self.graph.and(parts) } else { self.graph.or(parts) }
            }
            Formula::Implies(premise, conclusion) => {
                let parts = [!self.formula(premise)?, self.formula(conclusion)?];
                self.graph.or(parts)
            }
            Formula::Iff(left, right) => {
                let (left, right) = (self.formula(left)?, self.formula(right)?);
                self.graph.iff(left, right)
            }
            Formula::Quantified(quantifier, binders, body) => self.quantified(*quantifier, binders, body)?,
            Formula::Let(name, value, body) => {
                let meaning = self.argument(value)?;
                self.scope.push(name, meaning);
                let result = self.formula(body)?;
                self.scope.pop(name);
                result
            }
        })
    }

    fn quantified(&mut self, quantifier: Quantifier, binders: &[Binder], body: &Formula) -> Fallible<Ref> {
        let (vars, sorts) = self.declare_where(binders, body, quantifier != Quantifier::Forall)?;
        let body = self.formula(body)?;
        binders.iter().for_each(|binder| self.scope.pop(&binder.name));
        let graph = &mut self.graph;
        let body = graph.and([sorts, body.is(quantifier != Quantifier::Forall)]);
        let body = split_factors(graph, body, Ref::TRUE)?;
        let result = match quantifier {
            Quantifier::Exists => graph.exists(vars.clone(), body)?,
            Quantifier::Forall => !graph.exists(vars.clone(), body)?,
            Quantifier::AtMostOne => at_most_one(graph, &vars, body)?,
            Quantifier::ExactlyOne => {
                let parts = [at_most_one(graph, &vars, body)?, graph.exists(vars.clone(), body)?];
                graph.and(parts)
            }
        };
        self.release(&vars);
        if self.scope.index.is_some() { self.graph.compact(result) } else { Ok(result) }
    }

    fn has_sort(&mut self, value: Value, sort: Sort) -> Fallible<Ref> {
        match sort {
            Sort::Any | Sort::Prop => Ok(Ref::TRUE),
            Sort::Num => self.graph.has_shape(value, Shape::Number),
            Sort::Queue => self.graph.has_shape(value, Shape::Queue),
            Sort::Arbre => {
                let others = [self.graph.has_shape(value, Shape::Number)?, self.graph.has_shape(value, Shape::Queue)?];
                Ok(!self.graph.or(others))
            }
        }
    }

    fn relation(&mut self, left: &Term, relation: Relation, right: &Term) -> Fallible<Ref> {
        self.divisors.clear();
        let mut conditions = Vec::new();
        let holds = if matches!(relation, Relation::Eq | Relation::Ne) {
            let (left, right) = (self.term(left, &mut conditions)?, self.term(right, &mut conditions)?);
            self.graph.equal(left, right)?
        } else {
            let (left, right) = (self.number(left, &mut conditions)?, self.number(right, &mut conditions)?);
            let expr =
                if matches!(relation, Relation::Lt | Relation::Le) { left.minus(&right) } else { right.minus(&left) };
            self.graph.compare(expr, Cmp::below(matches!(relation, Relation::Lt | Relation::Gt)))
        };
        conditions.push(holds);
        for part in &mut conditions {
            *part = split_signs(&mut self.graph, *part, &self.divisors)?;
        }
        Ok(self.graph.and(conditions).is(relation != Relation::Ne))
    }

    fn argument(&mut self, argument: &Argument) -> Fallible<Meaning> {
        Ok(match argument {
            Argument::Formula(formula) => Meaning::Formula(self.formula(formula)?),
            Argument::Term(term) => {
                let mut conditions = Vec::new();
                let value = self.term(term, &mut conditions)?;
                Meaning::Value(value, self.graph.and(conditions))
            }
        })
    }

    /// Adds to `conditions` what the term needs in order to be defined.
    fn term(&mut self, term: &Term, conditions: &mut Vec<Ref>) -> Fallible<Value> {
        Ok(match term {
            Term::Var(name) => {
                let Meaning::Value(value, defined) = *self.scope.get(name)? else {
                    return Err(fo_basis::scope::unchecked(name));
                };
                conditions.push(defined);
                value
            }
            Term::Number(_) | Term::Product(..) => {
                let expr = self.number(term, conditions)?;
                self.graph.number(expr)
            }
            Term::Sugar(_) => fo_basis::scope::no_sugar(),
            Term::Operation(operation, operands) => {
                let expr = self.rounded(term, *operation, operands, conditions)?;
                self.graph.number(expr)
            }
            Term::Apply(name, children) => {
                let symbol = self.graph.symbols.intern(name, children.len());
                let children = children.iter().map(|child| self.term(child, conditions)).collect::<Fallible<_>>()?;
                self.graph.tree(symbol, children)
            }
            Term::Negate(operand) => {
                let operand = self.term(operand, conditions)?;
                self.graph.operation(Symbol::MINUS, vec![operand])?
            }
            Term::Sum(operands) => {
                let operands: Vec<Value> =
                    operands.iter().map(|operand| self.term(operand, conditions)).collect::<Fallible<_>>()?;
                // Leading numbers add up in one go, which keeps a long sum linear.
                let mut numbers = Vec::new();
                for operand in &operands {
                    let (Ref::TRUE, number) = self.graph.numeric(*operand)? else { break };
                    numbers.push((&Rational::ONE, number));
                }
                let done = numbers.len().max(1);
                let start = if done > 1 { self.graph.number(Linear::sum(numbers)) } else { operands[0] };
                operands[done..]
                    .iter()
                    .try_fold(start, |sum, operand| self.graph.operation(Symbol::PLUS, vec![sum, *operand]))?
            }
            Term::Queue { .. } => unreachable!("queue terms go to the rules engine"),
        })
    }

    /// Adds to `conditions` what the term needs in order to be a number.
    fn number(&mut self, term: &Term, conditions: &mut Vec<Ref>) -> Fallible<Linear> {
        Ok(match term {
            Term::Number(number) => Linear::constant(number.clone()),
            Term::Negate(operand) => self.number(operand, conditions)?.negated(),
            Term::Sum(operands) => {
                Linear::sum(operands.iter().try_map(|operand| Ok((&Rational::ONE, self.number(operand, conditions)?)))?)
            }
            Term::Product(first, factors) => {
                let mut result = self.number(first, conditions)?;
                let label = LazyCell::new(|| Name::from(term.to_string()));
                for factor in factors {
                    let operand = self.number(factor.term(), conditions)?;
                    result = if let Factor::Times(_) = factor {
                        product(&mut self.graph, result, operand)?
                    } else {
                        conditions.push(!self.graph.compare(operand.clone(), Cmp::Eq));
                        quotient(&mut self.graph, result, operand)
                    };
                    fo_arithmetic::check_size(&result)?;
                    self.graph.label_applications(&result, || Name::clone(&label));
                }
                result
            }
            _ => {
                let value = self.term(term, conditions)?;
                let (condition, expr) = self.graph.numeric(value)?;
                conditions.push(condition);
                expr
            }
        })
    }

    /// Adds to `conditions` what the term needs in order to be a whole number.
    fn whole_number(&mut self, term: &Term, conditions: &mut Vec<Ref>) -> Fallible<Linear> {
        let expr = self.number(term, conditions)?;
        conditions.push(is_whole(&mut self.graph, &expr));
        Ok(expr)
    }

    /// A `floor`, a `div` or a `mod`.
    fn rounded(
        &mut self,
        term: &Term,
        operation: Operation,
        operands: &[Term],
        conditions: &mut Vec<Ref>,
    ) -> Fallible<Linear> {
        let (dividend, divisor) = match operands {
            [operand] => {
                let operand = self.number(operand, conditions)?;
                return Ok(floor(&mut self.graph, operand));
            }
            [dividend, divisor] => (self.whole_number(dividend, conditions)?, self.whole_number(divisor, conditions)?),
            _ => return Err(fo_basis::scope::unchecked(&term.to_string().into())),
        };
        let graph = &mut self.graph;
        conditions.push(!graph.compare(divisor.clone(), Cmp::Eq));
        if divisor.as_constant().is_none() && !self.divisors.contains(&divisor) {
            self.divisors.push(divisor.clone());
        }
        let mut result = whole_quotient(graph, &dividend, &divisor)?;
        if operation == Operation::Mod {
            result = dividend.minus(&product(graph, result, divisor)?);
        }
        graph.label_applications(&result, || term.to_string().into());
        Ok(result)
    }
}

/// No two different tuples satisfy `body`.
fn at_most_one(graph: &mut Graph, vars: &[Path], body: Ref) -> Fallible<Ref> {
    let (mut twins, second) = graph.rename(vars, body)?;
    let same = |(var, twin): (&Path, &Path)| -> Fallible<_> {
        match (graph.image(*var), graph.image(*twin)) {
            (Image::Value(left), Image::Value(right)) => graph.equal(left, right),
            (Image::Formula(left), Image::Formula(right)) => Ok(graph.iff(left, right)),
            _ => unreachable!("twins have one kind"),
        }
    };
    let same: Vec<Ref> = vars.iter().zip(&twins).map(same).collect::<Fallible<_>>()?;
    let same = graph.and(same);
    let two = graph.and([body, second, !same]);
    twins.extend(vars);
    Ok(!graph.exists(twins, two)?)
}

fn kind_of(binder: &Binder) -> Kind {
    match binder.sort {
        Sort::Num => Kind::Number,
        Sort::Prop => Kind::Prop,
        _ => Kind::Value,
    }
}
