//! Examples and counterexamples as data: a value for each of some variables.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::{Factor, Formula, Name, Rational, Relation, Term};

/// The position of a node in its [`Model`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ValueId(usize);

/// One node of a value. An infinite tree has a node that is its own descendant.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Value {
    pub root: Root,
    pub children: Vec<ValueId>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Root {
    Truth(bool),
    Number(Rational),
    Symbol(Name),
    /// `+` and `-` as the roots of trees.
    Plus,
    Minus,
    Queue,
}

/// Values as a graph for programs, and as a formula for people.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Model {
    values: Vec<Value>,
    variables: Vec<(Name, ValueId)>,
    parts: Vec<(Name, ValueId)>,
    formula: Formula,
}

impl Model {
    /// The model that the solver wrote as `[exists ts.] x = term & t = term & p & ~q`, where the `ts` name cycles and
    /// shared parts. A variable that the formula does not fix is left out.
    pub fn new(formula: Formula) -> Model {
        let (parts, body) = match &formula {
            Formula::Quantified(_, binders, body) => (binders.iter().map(|binder| &binder.name).collect(), &**body),
            body => (Vec::new(), body),
        };
        let Reader { values, named, .. } = Reader::read(body.conjuncts());
        let valued = |name: &Name| Some((name.clone(), *named.get(name)?));
        let mut variables: Vec<_> = formula.free_variables().iter().filter_map(|it| valued(&it.name)).collect();
        variables.sort_by_key(|(_, value)| value.0);
        let parts = parts.into_iter().filter_map(valued).collect();
        Model { values, variables, parts, formula }
    }

    /// A formula whose only solution it is, so that it can be pasted back.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// In the order in which the formula gives their values.
    pub fn variables(&self) -> &[(Name, ValueId)] {
        &self.variables
    }

    /// The names that the formula gives to cycles and to shared parts.
    pub fn parts(&self) -> &[(Name, ValueId)] {
        &self.parts
    }

    /// Every node of every value.
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    pub fn value_of(&self, variable: &str) -> Option<ValueId> {
        self.variables.iter().find(|(name, _)| name == variable).map(|(_, value)| *value)
    }

    pub fn number(&self, value: ValueId) -> Option<&Rational> {
        if let Root::Number(number) = &self[value].root { Some(number) } else { None }
    }
}

impl std::ops::Index<ValueId> for Model {
    type Output = Value;

    fn index(&self, value: ValueId) -> &Value {
        &self.values[value.0]
    }
}

impl std::fmt::Display for Model {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.formula.fmt(f)
    }
}

/// Reads equations that may be circular. Each name gets its node before any term is read.
#[derive(Default)]
struct Reader {
    values: Vec<Value>,
    named: FxHashMap<Name, ValueId>,
    /// The queues with a `..`, each with the position of the child whose elements go there.
    spreads: FxHashMap<ValueId, usize>,
}

impl Reader {
    fn read(conjuncts: &[Formula]) -> Reader {
        let (mut reader, mut definitions, mut aliases) = (Reader::default(), Vec::new(), Vec::new());
        for conjunct in conjuncts {
            match conjunct {
                Formula::Prop(name) => _ = reader.name(name, Root::Truth(true)),
                Formula::Not(inner) if let Formula::Prop(name) = &**inner => _ = reader.name(name, Root::Truth(false)),
                Formula::Compare(Term::Var(name), links) => match &links[..] {
                    [(Relation::Eq, Term::Var(other))] => aliases.push([name, other]),
                    [(Relation::Eq, term)] => definitions.push((reader.name(name, Root::Queue), term)),
                    _ => {}
                },
                // What is left says that a sum is a tree, as every sum here is.
                _ => {}
            }
        }
        reader.join(aliases);
        for (place, term) in definitions {
            reader.fill(place, term);
        }
        while let Some(queue) = reader.spreads.keys().next().copied() {
            reader.spread(queue);
        }
        reader
    }

    fn add(&mut self, root: Root, children: Vec<ValueId>) -> ValueId {
        self.values.push(Value { root, children });
        ValueId(self.values.len() - 1)
    }

    fn name(&mut self, name: &Name, root: Root) -> ValueId {
        let value = self.add(root, Vec::new());
        self.named.insert(name.clone(), value);
        value
    }

    /// `x = y` gives a value to whichever side has no other.
    fn join(&mut self, aliases: Vec<[&Name; 2]>) {
        let mut equals: FxHashMap<&Name, Vec<&Name>> = FxHashMap::default();
        for [left, right] in aliases {
            equals.entry(left).or_default().push(right);
            equals.entry(right).or_default().push(left);
        }
        let mut known: Vec<&Name> = equals.keys().copied().filter(|name| self.named.contains_key(*name)).collect();
        while let Some(name) = known.pop() {
            let value = self.named[name];
            for other in equals.remove(name).unwrap_or_default() {
                self.named.entry(other.clone()).or_insert(value);
                known.push(other);
            }
        }
    }

    fn term(&mut self, term: &Term) -> ValueId {
        if let Term::Var(name) = term
            && let Some(value) = self.named.get(name)
        {
            return *value;
        }
        let place = self.add(Root::Queue, Vec::new());
        self.fill(place, term);
        place
    }

    fn fill(&mut self, place: ValueId, term: &Term) {
        if let Some(number) = number(term) {
            self.values[place.0].root = Root::Number(number);
            return;
        }
        let mut children: Vec<ValueId> = term.children().into_iter().map(|child| self.term(child)).collect();
        let root = match term {
            Term::Apply(name, _) | Term::Var(name) => Root::Symbol(name.clone()),
            Term::Negate(_) => Root::Minus,
            Term::Sum(_) => {
                let last = children.pop();
                let earlier = children.into_iter().reduce(|left, right| self.add(Root::Plus, vec![left, right]));
                children = earlier.into_iter().chain(last).collect();
                Root::Plus
            }
            Term::Queue { front, rest, .. } => {
                self.spreads.extend(rest.as_ref().map(|_| (place, front.len())));
                Root::Queue
            }
            // The solver writes no value so.
            Term::Number(_) | Term::Product(..) | Term::Operation(..) | Term::Sugar(_) => {
                Root::Symbol(term.to_string().into())
            }
        };
        self.values[place.0] = Value { root, children };
    }

    fn spread(&mut self, queue: ValueId) {
        let Some(position) = self.spreads.remove(&queue) else { return };
        let rest = self.values[queue.0].children[position];
        self.spread(rest);
        let elements = self.values[rest.0].children.clone();
        self.values[queue.0].children.splice(position..=position, elements);
    }
}

/// A number, as the solver writes one.
fn number(term: &Term) -> Option<Rational> {
    match term {
        Term::Number(number) => Some(number.clone()),
        Term::Negate(operand) => Some(-&number(operand)?),
        Term::Product(first, factors) => factors.iter().try_fold(number(first)?, |product, factor| match factor {
            Factor::Times(factor) => Some(&product * &number(factor)?),
            Factor::Over(divisor) => Some(&product / &number(divisor).filter(|it| !it.is_zero())?),
        }),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Binder, Quantifier, Sort};

    fn var(name: &str) -> Term {
        Term::Var(name.into())
    }

    fn is(name: &str, term: Term) -> Formula {
        Formula::compare(var(name), Relation::Eq, term)
    }

    #[test]
    fn an_infinite_tree_is_its_own_descendant() {
        let tree = |root: &str, children| Term::Apply(root.into(), children);
        let parts = vec![
            is("x", tree("g", vec![var("t"), Term::Number(2.into()).negated()])),
            is("t", tree("f", vec![var("t")])),
        ];
        let model =
            Model::new(Formula::quantified(Quantifier::Exists, vec![Binder::new("t", Sort::Any)], Formula::And(parts)));
        let [t, number] = model[model.value_of("x").unwrap()].children[..] else { panic!("{model:?}") };
        assert_eq!((&model[t].children[..], model.number(number)), (&[t][..], Some(&(-2).into())));
        assert_eq!((model.variables().len(), model.parts()), (1, &[("t".into(), t)][..]));
    }

    #[test]
    fn aliases_truths_and_spreads_have_their_values() {
        let queue = |front, rest: Option<Term>| Term::Queue { front, rest: rest.map(Box::new), back: Vec::new() };
        let one = || Term::Number(1.into());
        let model = Model::new(Formula::And(vec![
            is("a", var("b")),
            is("q", queue(vec![one()], Some(var("b")))),
            is("b", queue(vec![one(), one()], None)),
            !Formula::Prop("p".into()),
        ]));
        assert_eq!(model.value_of("a"), model.value_of("b"));
        assert_eq!(model[model.value_of("q").unwrap()].children.len(), 3);
        assert_eq!(model[model.value_of("p").unwrap()].root, Root::Truth(false));
    }
}
