//! From the store back to formulas.

use std::collections::BTreeSet;
use std::rc::Rc;

use fo_budget::{Fallible, TryIterator, check, count, tick};
use fo_core::{
    Argument, Binder, Factor, Formula, Index, Name, Quantifier, Relation, Sort, Term, Test, auxiliary, rewrite,
};
use rustc_hash::FxHashMap;

use super::Machine;
use crate::program::{Function, Goal, Kind, Pattern, Predicate};
use crate::store::{Cell, Id, Mark, Queue, Task};
use fo_arithmetic::Linear;
use fo_basis::flat::Sorts;
use fo_basis::present::{comparison, join_queue, sort_test, sum, tree_term};
use fo_basis::symbol::Symbol;

/// The proposition that stands for a deep call that a survey did not reach.
pub(crate) const LEFT_OPEN: Name = Name::new_static("call#open");

/// A deeper term is cut with a variable, so that it can be read back.
const DEEPEST: usize = 400;
/// A part that occurs again gets a variable if it has more cells than this.
const REPEATABLE: usize = 200;

/// The end of a branch: what it adds to the store in which its search began.
pub(crate) struct Leaf {
    pub formula: Formula,
    /// The unknowns of that store that it mentions.
    pub outer: Vec<Id>,
    /// Whether it only binds unknowns to terms, so that it certainly has a solution.
    pub is_pure: bool,
    /// How many outer unknowns it binds, if it says nothing else and their values are known and show no cycle.
    pub fixed: Option<usize>,
    /// How many cells it writes.
    pub cells: usize,
}

impl Leaf {
    pub fn is_true(&self) -> bool {
        self.formula == Formula::Bool(true)
    }
}

pub(crate) fn disjunction(leaves: Vec<Leaf>) -> Formula {
    Formula::any(leaves.into_iter().map(|leaf| leaf.formula).collect())
}

/// For each negation, the leaves that it denies.
pub(super) type Denials = Vec<Vec<Leaf>>;

pub(super) fn mentions_open_call(formula: &Formula) -> bool {
    let mut found = false;
    rewrite::visit(formula, &mut |part| found |= matches!(part, Formula::Prop(name) if *name == LEFT_OPEN));
    found
}

/// How far a structure has been written.
#[derive(Clone)]
enum Progress {
    Begun,
    /// With its number of cells.
    Written(usize),
    Named(Name),
}

/// What a slot of a goal stands for.
#[derive(Clone)]
enum Occupant {
    Cell(Id),
    Bound(Binder),
}

struct Quoter<'m, 'a> {
    machine: &'m mut Machine<'a>,
    /// The unknowns that have been written.
    mentioned: BTreeSet<Id>,
    structures: FxHashMap<Id, Progress>,
    /// The structures that go by a name, in order.
    named: Vec<(Name, Id)>,
    cells_written: usize,
    binders_written: usize,
    has_cycle: bool,
    has_arithmetic: bool,
}

impl Machine<'_> {
    /// The changes since `start`, with the tasks that wait and the denials.
    pub(super) fn quote(&mut self, start: Mark, waiting: &[Task], denials: Denials) -> Fallible<Leaf> {
        let mut quoter = Quoter {
            machine: self,
            mentioned: BTreeSet::new(),
            structures: FxHashMap::default(),
            named: Vec::new(),
            cells_written: 0,
            binders_written: 0,
            has_cycle: false,
            has_arithmetic: false,
        };
        let (mut outer, mut parts) = quoter.changes(start)?;
        let bindings = parts.len();
        let has_constraints = !waiting.is_empty() || !denials.is_empty();
        parts.extend(waiting.iter().try_map(|task| quoter.task(task))?);
        for leaves in denials {
            quoter.mentioned.extend(leaves.iter().flat_map(|leaf| &leaf.outer));
            parts.push(!disjunction(leaves));
        }
        let mut binders = quoter.define_named(&mut parts)?;
        let is_known = quoter.mentioned.is_empty() && !quoter.has_cycle;
        for id in quoter.mentioned.clone() {
            if (id as usize) < start.cells {
                outer.push(id);
            } else {
                binders.push(quoter.declare(id, &mut parts));
            }
        }
        let is_pure = !has_constraints && !quoter.has_arithmetic;
        let formula = Formula::quantified(Quantifier::Exists, binders, Formula::all(parts));
        Ok(Leaf {
            formula,
            outer,
            is_pure,
            fixed: (is_pure && is_known).then_some(bindings),
            cells: quoter.cells_written,
        })
    }
}

fn equal(left: Term, right: Term) -> Formula {
    Formula::compare(left, Relation::Eq, right)
}

fn application(function: Function, mut operands: Vec<Term>) -> Term {
    let first = |operands: &mut Vec<Term>| Box::new(operands.remove(0));
    match function {
        Function::Open(Symbol::PLUS) => Term::Sum(operands),
        Function::Open(_) => Term::Negate(first(&mut operands)),
        Function::Times => Term::Product(first(&mut operands), operands.into_iter().map(Factor::Times).collect()),
        Function::Over => Term::Product(first(&mut operands), operands.into_iter().map(Factor::Over).collect()),
        Function::Whole(operation) => Term::Operation(operation, operands),
    }
}

impl Quoter<'_, '_> {
    fn name(&self, id: Id) -> Name {
        self.machine.names.get(&id).cloned().unwrap_or_else(|| auxiliary("u", id as usize))
    }

    fn mention(&mut self, id: Id) -> Name {
        self.mentioned.insert(id);
        self.name(id)
    }

    /// The outer unknowns that are now bound, and what has become of those and the narrowed ones.
    fn changes(&mut self, start: Mark) -> Fallible<(Vec<Id>, Vec<Formula>)> {
        let mut touched: Vec<_> = self.machine.store.touched(start).map(|(id, old)| (id, old.clone())).collect();
        touched.sort_by_key(|(id, _)| *id);
        touched.dedup_by_key(|(id, _)| *id);
        let (mut bound, mut parts) = (Vec::new(), Vec::new());
        for (id, old) in touched {
            match self.machine.store.cell(id).clone() {
                Cell::Unknown(now) => {
                    if now.sorts != old.sorts {
                        parts.push(sort_test(Term::Var(self.mention(id)), now.sorts, self.machine.store.universe));
                    }
                    if now.range != old.range {
                        self.state_range(id, &mut parts);
                    }
                    continue;
                }
                Cell::Truth(true) => parts.push(Formula::Prop(self.name(id))),
                Cell::Truth(false) => parts.push(!Formula::Prop(self.name(id))),
                _ => parts.push(equal(Term::Var(self.name(id)), self.term(id, 0)?)),
            }
            bound.push(id);
        }
        Ok((bound, parts))
    }

    fn state_range(&mut self, id: Id, parts: &mut Vec<Formula>) {
        let bounds = self.machine.store.range(id).map(|range| range.constraints(&Linear::var(id)));
        for bound in bounds.unwrap_or_default() {
            self.has_arithmetic = true;
            parts.push(comparison(&bound, &mut |id| Term::Var(self.mention(id))));
        }
    }

    /// The binder of a local unknown. What its sort cannot say goes to `parts`.
    fn declare(&mut self, id: Id, parts: &mut Vec<Formula>) -> Binder {
        let (sorts, universe) = (self.machine.store.sorts(id), self.machine.store.universe);
        self.state_range(id, parts);
        let sort = match sorts {
            Sorts::NONE => Sort::Prop,
            Sorts::NUM => Sort::Num,
            _ => {
                parts.extend((sorts != universe).then(|| sort_test(Term::Var(self.name(id)), sorts, universe)));
                Sort::Any
            }
        };
        Binder::new(self.name(id), sort)
    }

    /// The binders of the structures that go by a name. Their definitions go to `parts`.
    fn define_named(&mut self, parts: &mut Vec<Formula>) -> Fallible<Vec<Binder>> {
        let mut binders = Vec::new();
        while let Some((name, id)) = self.named.get(binders.len()).cloned() {
            parts.push(equal(Term::Var(name.clone()), self.structure(id, 0)?));
            binders.push(Binder::new(name, Sort::Any));
        }
        Ok(binders)
    }

    fn term(&mut self, id: Id, depth: usize) -> Fallible<Term> {
        count(2);
        check()?;
        self.cells_written += 1;
        let id = self.machine.store.resolve(id);
        match self.machine.store.cell(id).clone() {
            Cell::Number(number) => return Ok(Term::Number(number)),
            Cell::Unknown(_) => return Ok(Term::Var(self.mention(id))),
            Cell::Linear(expr) => {
                self.has_arithmetic = true;
                return Ok(sum(&expr, &mut |id| Term::Var(self.mention(id))));
            }
            Cell::Tree(_, children) if self.machine.store.parts(children).is_empty() => {
                return self.structure(id, depth);
            }
            _ => {}
        }
        Ok(match self.structures.insert(id, Progress::Begun) {
            Some(Progress::Named(name)) => self.go_by(id, name),
            Some(Progress::Begun) => {
                self.has_cycle = true;
                self.give_name(id)
            }
            Some(Progress::Written(cells)) if cells > REPEATABLE => self.give_name(id),
            _ if depth > DEEPEST => self.give_name(id),
            _ => {
                let before = self.cells_written;
                let term = self.structure(id, depth)?;
                if let Some(progress @ Progress::Begun) = self.structures.get_mut(&id) {
                    *progress = Progress::Written(self.cells_written - before);
                }
                term
            }
        })
    }

    fn give_name(&mut self, id: Id) -> Term {
        let name = auxiliary("t", self.named.len());
        self.named.push((name.clone(), id));
        self.go_by(id, name)
    }

    fn go_by(&mut self, id: Id, name: Name) -> Term {
        self.structures.insert(id, Progress::Named(name.clone()));
        Term::Var(name)
    }

    fn structure(&mut self, id: Id, depth: usize) -> Fallible<Term> {
        let children = self.machine.store.children(id);
        let mut children: Vec<Term> =
            children.iter().map(|child| self.term(*child, depth + 1)).collect::<Fallible<_>>()?;
        Ok(match self.machine.store.cell(id) {
            Cell::Tree(root, _) => tree_term(*root, children, &self.machine.program.symbols),
            Cell::Queue(Queue { front, rest, .. }) => {
                let mut back = children.split_off(self.machine.store.parts(*front).len());
                let rest = rest.map(|_| back.remove(0));
                join_queue(children, rest, back)
            }
            _ => unreachable!("only trees and queues have structure"),
        })
    }

    fn task(&mut self, task: &Task) -> Fallible<Formula> {
        let occupants = |cells: &[Id]| cells.iter().copied().map(Occupant::Cell).collect::<Vec<_>>();
        Ok(match task {
            Task::Goal(goal, env) => self.goal(goal, &occupants(env))?,
            Task::Call(call) if self.machine.is_informed(call) => Formula::Prop(LEFT_OPEN),
            Task::Call(call) => {
                let slots: Vec<_> = (0..call.arguments.len()).map(|slot| Pattern::Slot(slot).into()).collect();
                self.call(call.predicate, &slots, &occupants(&call.arguments))?
            }
            Task::Apply { result, function, operands } => {
                let operands = operands.iter().map(|operand| self.term(*operand, 0)).collect::<Fallible<_>>()?;
                equal(self.term(*result, 0)?, application(*function, operands))
            }
            Task::Inequality(row) => comparison(row, &mut |id| Term::Var(self.mention(id))),
            Task::SameQueues(left, right) => equal(self.term(*left, 0)?, self.term(*right, 0)?),
            Task::Finite(id) => Formula::Test(Test::Finite, self.term(*id, 0)?),
            Task::IsInt(id) => Formula::is_int(self.term(*id, 0)?),
            Task::Closed(formula) => Formula::clone(formula),
            Task::Answers(..) => unreachable!("a dive splits on the answers of a table"),
        })
    }

    fn goal(&mut self, goal: &Goal, env: &[Occupant]) -> Fallible<Formula> {
        tick()?;
        Ok(match &goal.kind {
            Kind::Equal(left, right) => equal(self.pattern(left, env)?, self.pattern(right, env)?),
            Kind::Below { low, high, strict } => {
                let relation = if *strict { Relation::Lt } else { Relation::Le };
                Formula::compare(self.pattern(low, env)?, relation, self.pattern(high, env)?)
            }
            Kind::Test(test, term) => Formula::Test(*test, self.pattern(term, env)?),
            Kind::Prop(slot, truth) => {
                let prop = self.proposition(&env[*slot]).expect("the slot holds a proposition");
                if *truth { prop } else { !prop }
            }
            Kind::Call(..) if goal.deep => Formula::Prop(LEFT_OPEN),
            Kind::Call(predicate, arguments) => self.call(*predicate, arguments, env)?,
            Kind::And(parts) => Formula::all(parts.iter().map(|part| self.goal(part, env)).collect::<Fallible<_>>()?),
            Kind::Or(cases) => Formula::any(cases.iter().map(|case| self.goal(case, env)).collect::<Fallible<_>>()?),
            Kind::Not(inner) => !self.goal(inner, env)?,
            // An open call must stand with one sign.
            Kind::Iff { cases, .. } if goal.deep => self.goal(cases, env)?,
            Kind::Iff { left, right, .. } => self.goal(left, env)?.iff(self.goal(right, env)?),
            Kind::Exists { first, sorts, body } => {
                let numbered = (self.binders_written..).zip(sorts);
                let binders: Vec<Binder> = numbered.map(|(at, sort)| Binder::new(auxiliary("b", at), *sort)).collect();
                self.binders_written += binders.len();
                let inner: Vec<Occupant> =
                    env[..*first].iter().cloned().chain(binders.iter().cloned().map(Occupant::Bound)).collect();
                Formula::quantified(Quantifier::Exists, binders, self.goal(body, &inner)?)
            }
        })
    }

    fn proposition(&mut self, occupant: &Occupant) -> Option<Formula> {
        match occupant {
            Occupant::Bound(binder) => (binder.sort == Sort::Prop).then(|| Formula::Prop(binder.name.clone())),
            Occupant::Cell(id) => {
                let id = self.machine.store.resolve(*id);
                match self.machine.store.cell(id) {
                    Cell::Truth(truth) => Some(Formula::Bool(*truth)),
                    Cell::Unknown(unknown) if unknown.sorts == Sorts::NONE => Some(Formula::Prop(self.mention(id))),
                    _ => None,
                }
            }
        }
    }

    /// A call that is left to the engines.
    fn call(&mut self, predicate: Predicate, mut patterns: &[Rc<Pattern>], env: &[Occupant]) -> Fallible<Formula> {
        let entry = &self.machine.program.entries[predicate];
        let (name, mut index) = (entry.name.clone(), None);
        if let Some((last, others)) = patterns.split_last().filter(|_| entry.is_family) {
            (index, patterns) = (Some(Index::Literal(self.index(last, env)? as u64)), others);
        }
        let argument = |pattern: &Rc<Pattern>| -> Fallible<_> {
            Ok(match **pattern {
                Pattern::Slot(slot) if let Some(formula) = self.proposition(&env[slot]) => Argument::Formula(formula),
                _ => Argument::Term(self.pattern(pattern, env)?),
            })
        };
        Ok(Formula::Call(fo_core::Call {
            name,
            index,
            arguments: patterns.iter().map(argument).collect::<Fallible<_>>()?,
        }))
    }

    fn index(&mut self, pattern: &Pattern, env: &[Occupant]) -> Fallible<i64> {
        Ok(match pattern {
            Pattern::Number(number) => number.to_f64() as i64,
            Pattern::Slot(slot) if let Occupant::Cell(id) = env[*slot] => self.machine.index(id)? as i64,
            Pattern::Apply(_, operands) => operands.iter().try_map(|operand| self.index(operand, env))?.sum(),
            _ => unreachable!("an index is a sum of known numbers"),
        })
    }

    fn pattern(&mut self, pattern: &Pattern, env: &[Occupant]) -> Fallible<Term> {
        tick()?;
        let mut all = |patterns: &[Rc<Pattern>]| -> Fallible<Vec<Term>> {
            patterns.iter().map(|pattern| self.pattern(pattern, env)).collect::<Fallible<_>>()
        };
        Ok(match pattern {
            Pattern::Slot(slot) => match &env[*slot] {
                Occupant::Cell(id) => self.term(*id, 0)?,
                Occupant::Bound(binder) => Term::Var(binder.name.clone()),
            },
            Pattern::Number(number) => Term::Number(number.clone()),
            Pattern::Tree(root, children) => tree_term(*root, all(children)?, &self.machine.program.symbols),
            Pattern::Apply(function, operands) => application(*function, all(operands)?),
            Pattern::Queue { front, rest, back } => join_queue(all(front)?, all(rest.as_slice())?.pop(), all(back)?),
        })
    }
}
