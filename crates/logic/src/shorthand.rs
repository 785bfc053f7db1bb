//! The formulas that `if`, `abs`, `min`, `max` and `_` become, and the way back from them.
//!
//! `abs(x) < 1` becomes `exists v. D & v < 1`, where `v` is [auxiliary](crate::auxiliary) and its
//! definition `D` is one of the formulas that this file builds. The core has a node for each instead,
//! so lifting looks for these shapes, to keep what the user wrote.

use rustc_hash::FxHashMap;

use crate::{Argument, Direction, Formula, Name, Quantifier, Relation, Term, is_auxiliary};

impl Formula {
    /// `condition & yes | ~condition & no`, for a condition that a `let` names.
    pub fn cases(condition: &Name, yes: Formula, no: Formula) -> Formula {
        let condition = Formula::Prop(condition.clone());
        Formula::Or(vec![Formula::And(vec![condition.clone(), yes]), Formula::And(vec![!condition, no])])
    }

    /// `if condition then yes else no`, with an auxiliary `name` for the condition.
    pub fn conditional(name: Name, condition: Formula, yes: Formula, no: Formula) -> Formula {
        let cases = Formula::cases(&name, yes, no);
        Formula::Let(name, Box::new(Argument::Formula(condition)), Box::new(cases))
    }

    /// Says that `value` is the least or the greatest of `candidates`, which are all numbers.
    pub fn extreme(direction: Direction, value: Term, candidates: Vec<Term>) -> Formula {
        let beyond = if direction == Direction::Maximize { Relation::Ge } else { Relation::Le };
        let related = |relation| {
            let value = &value;
            candidates.iter().map(move |candidate| Formula::compare(value.clone(), relation, candidate.clone()))
        };
        let is_one = Formula::Or(related(Relation::Eq).collect());
        Formula::And(std::iter::once(is_one).chain(related(beyond)).collect())
    }

    /// The condition and the branches, if this is what the formula `if … then … else …` becomes.
    pub fn as_conditional(&self) -> Option<[&Formula; 3]> {
        let Formula::Let(name, value, body) = self else { return None };
        let (true, Argument::Formula(condition), Formula::Or(cases)) = (is_auxiliary(name), &**value, &**body) else {
            return None;
        };
        let [Formula::And(first), Formula::And(second)] = cases.as_slice() else { return None };
        let ([taken, yes], [Formula::Not(refused), no]) = (first.as_slice(), second.as_slice()) else { return None };
        let named = Formula::Prop(name.clone());
        (*taken == named && **refused == named).then_some([condition, yes, no])
    }

    /// The parts, if this is what an atom with such terms becomes.
    pub fn as_shorthand(&self) -> Option<Shorthand<'_>> {
        let Formula::Quantified(Quantifier::Exists, binders, _) = self else { return None };
        if !binders.iter().all(|binder| is_auxiliary(&binder.name)) {
            return None;
        }
        let mut values = FxHashMap::default();
        let atom = open(self, &mut values)?;
        let shorthand = Shorthand { atom, values };
        shorthand.uses_each_value_once().then_some(shorthand)
    }
}

/// An atom, and what each of its auxiliary variables stands for. Each occurs once, in the atom or in
/// another's value.
#[derive(Clone, Debug)]
pub struct Shorthand<'a> {
    pub atom: &'a Formula,
    values: FxHashMap<&'a Name, Value<'a>>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Value<'a> {
    Wildcard,
    Abs(&'a Term),
    Extreme(Direction, Vec<&'a Term>),
    If(&'a Formula, &'a Term, &'a Term),
}

impl<'a> Shorthand<'a> {
    pub fn values(&self) -> impl Iterator<Item = (&'a Name, &Value<'a>)> {
        self.values.iter().map(|(name, value)| (*name, value))
    }

    fn uses_each_value_once(&self) -> bool {
        let mut uses: FxHashMap<&Name, usize> = FxHashMap::default();
        let mut pending = self.atom.terms();
        while let Some(term) = pending.pop() {
            pending.extend(term.children());
            let Term::Var(name) = term else { continue };
            let Some(value) = self.values.get(name) else { continue };
            if uses.insert(name, 1).is_some() {
                return false;
            }
            match value {
                Value::Wildcard => {}
                Value::Abs(operand) => pending.push(operand),
                Value::Extreme(_, operands) => pending.extend(operands),
                Value::If(_, yes, no) => pending.extend([yes, no]),
            }
        }
        uses.len() == self.values.len()
    }
}

/// The atom of `exists vs. definitions & atom`, whose variables are added to `values`.
fn open<'a>(formula: &'a Formula, values: &mut FxHashMap<&'a Name, Value<'a>>) -> Option<&'a Formula> {
    let Formula::Quantified(Quantifier::Exists, binders, body) = formula else { return Some(formula) };
    let (atom, definitions) = match &**body {
        Formula::And(parts) => parts.split_last()?,
        atom => (atom, &[][..]),
    };
    let (wildcards, named) = binders.split_at(binders.len().checked_sub(definitions.len())?);
    for binder in wildcards {
        let is_wildcard = binder.name.starts_with('_') && binder.sort == crate::Sort::Any;
        (is_wildcard && values.insert(&binder.name, Value::Wildcard).is_none()).then_some(())?;
    }
    for (binder, definition) in named.iter().zip(definitions) {
        let value = value(&binder.name, definition, values)?;
        (is_auxiliary(&binder.name) && values.insert(&binder.name, value).is_none()).then_some(())?;
    }
    let is_atom = match atom {
        Formula::Compare(_, links) => links.iter().all(|(relation, _)| *relation != Relation::Ne),
        other => matches!(other, Formula::Test(..) | Formula::Call(_)),
    };
    is_atom.then_some(atom)
}

fn value<'a>(name: &Name, definition: &'a Formula, values: &mut FxHashMap<&'a Name, Value<'a>>) -> Option<Value<'a>> {
    let equal_to = |formula: &'a Formula| match formula {
        Formula::Compare(Term::Var(left), links) if left == name => match links.as_slice() {
            [(Relation::Eq, term)] => Some(term),
            _ => None,
        },
        _ => None,
    };
    if let Some([condition, yes, no]) = definition.as_conditional() {
        return Some(Value::If(condition, equal_to(open(yes, values)?)?, equal_to(open(no, values)?)?));
    }
    let Formula::And(parts) = definition else { return None };
    let Formula::Or(equations) = parts.first()? else { return None };
    let candidates: Vec<&Term> = equations.iter().map(equal_to).collect::<Option<_>>()?;
    let rebuilt =
        |direction| Formula::extreme(direction, Term::Var(name.clone()), candidates.iter().copied().cloned().collect());
    let direction = [Direction::Maximize, Direction::Minimize].into_iter().find(|it| rebuilt(*it) == *definition)?;
    Some(match (direction, candidates.as_slice()) {
        (Direction::Maximize, [operand, Term::Negate(opposite)]) if **opposite == **operand => Value::Abs(operand),
        _ => Value::Extreme(direction, candidates),
    })
}
