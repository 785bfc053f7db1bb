//! Ordered decision diagrams whose tests know a little of the theory.
//!
//! Tests on one *subject* are adjacent in the order: the shapes of a path, which exclude each
//! other, and the bounds on a linear form, each of which implies the next. Where subjects are
//! independent, as the parts of a position in a game are, equivalent formulas get the same diagram.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use fo_budget::{Fallible, TryOption, count, some, tick};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::path::Rank;
use super::{Atom, Graph, Node, Path, Ref};

/// What a test is about: the last path that it mentions, then its kind and its other operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Subject(Option<Rank>, u8, u32);

#[derive(Default)]
pub(super) struct Memo {
    conjunctions: Conjunctions,
    converted: FxHashMap<Ref, Ref>,
    /// How many more steps the current conversion may take.
    fuel: usize,
}

#[derive(Clone, Copy)]
struct Conjunction {
    operands: (Ref, Ref),
    result: Ref,
}

/// A cache with one slot for each hash. It grows with its use.
#[derive(Default)]
struct Conjunctions {
    slots: Vec<Conjunction>,
    /// How many were put in since it last grew.
    inserted: usize,
}

const FEWEST_SLOTS: usize = 1 << 6;
const MOST_SLOTS: usize = 1 << 18;

impl Conjunctions {
    /// The number of slots is a power of two.
    fn slot(&self, operands: (Ref, Ref)) -> usize {
        FxBuildHasher.hash_one(operands) as usize & self.slots.len().saturating_sub(1)
    }

    fn get(&self, operands: (Ref, Ref)) -> Option<Ref> {
        self.slots.get(self.slot(operands)).filter(|entry| entry.operands == operands).map(|entry| entry.result)
    }

    fn insert(&mut self, entry: Conjunction) {
        if 4 * self.inserted >= self.slots.len() && self.slots.len() < MOST_SLOTS {
            let vacant = Conjunction { operands: (Ref::TRUE, Ref::TRUE), result: Ref::TRUE };
            let larger = vec![vacant; (4 * self.slots.len()).max(FEWEST_SLOTS)];
            std::mem::replace(&mut self.slots, larger).into_iter().for_each(|old| self.put(old));
            self.inserted = 0;
        }
        self.inserted += 1;
        self.put(entry);
    }

    fn put(&mut self, entry: Conjunction) {
        let slot = self.slot(entry.operands);
        self.slots[slot] = entry;
    }
}

impl Graph {
    pub(super) fn subject_of(&mut self, atom: &Atom, paths: &[Path]) -> u32 {
        let ranks = paths.iter().map(|path| (self.paths[path.index()].rank, path.0));
        let last = ranks.clone().max().map(|(rank, _)| rank);
        let subject = match atom {
            Atom::Prop(_) | Atom::Shape(..) => Subject(last, 0, 0),
            Atom::Bound { form, .. } => Subject(last, 1, form.0),
            Atom::Finite(_) => Subject(last, 2, 0),
            Atom::Equal(..) => Subject(last, 3, ranks.min().map_or(0, |(_, path)| path)),
        };
        self.subjects.insert_full(subject).0 as u32
    }

    /// Identifies what the atom, or the first test of the diagram, is about.
    pub fn subject(&self, formula: Ref) -> u32 {
        self.facts[formula.index()].subject
    }

    /// The order of two atoms, signs aside.
    pub fn order(&self, left: Ref, right: Ref) -> Ordering {
        let (a, b) = (self.subject(left), self.subject(right));
        if a != b {
            return self.subjects[a as usize].cmp(&self.subjects[b as usize]);
        }
        match (self.atom(left), self.atom(right)) {
            (Some(Atom::Shape(_, a)), Some(Atom::Shape(_, b))) => a.cmp(b),
            (Some(Atom::Bound { limit: a, strict: s, .. }), Some(Atom::Bound { limit: b, strict: t, .. })) => {
                a.cmp(b).then(t.cmp(s))
            }
            _ => Ordering::Equal,
        }
    }

    pub fn is_diagram(&self, formula: Ref) -> bool {
        matches!(self.node(formula), Node::True | Node::Atom(_) | Node::Branch(..))
    }

    /// The first test of a diagram that is no constant, and its two sides.
    pub fn split(&self, diagram: Ref) -> (Ref, Ref, Ref) {
        let (test, yes, no) = match self.node(diagram) {
            Node::Branch(test, yes, no) => (*test, *yes, *no),
            _ => (diagram.positive(), Ref::TRUE, Ref::FALSE),
        };
        (test, yes.is(diagram.is_positive()), no.is(diagram.is_positive()))
    }

    /// What is left of a diagram where `test` holds, which comes before all its tests.
    fn given(&self, test: Ref, mut diagram: Ref) -> Ref {
        while !diagram.is_constant() && self.subject(diagram) == self.subject(test) {
            let (_, yes, no) = self.split(diagram);
            diagram = if matches!(self.atom(test), Some(Atom::Bound { .. })) { yes } else { no };
        }
        diagram
    }

    fn branch(&mut self, test: Ref, yes: Ref, no: Ref) -> Ref {
        if self.given(test, no) == yes {
            no
        } else if yes.is_constant() && no.is_constant() {
            test.is(yes == Ref::TRUE)
        } else {
            let keep = yes.is_positive();
            self.intern(Node::Branch(test, yes.is(keep), no.is(keep))).is(keep)
        }
    }

    /// If-then-else, as a diagram if the parts are diagrams in the right order.
    pub(super) fn branch_or_ite(&mut self, test: Ref, yes: Ref, no: Ref) -> Ref {
        let (test, yes, no) = if test.is_positive() { (test, yes, no) } else { (!test, no, yes) };
        let later = |side: Ref| match self.node(side) {
            Node::True => true,
            Node::Atom(_) => self.order(test, side).is_lt(),
            Node::Branch(first, ..) => self.order(test, *first).is_lt(),
            Node::And(_) | Node::Exists(..) => false,
        };
        if self.atom(test).is_some() && later(yes) && later(no) {
            let yes = self.given(test, yes);
            return self.branch(test, yes, no);
        }
        self.ite(test, yes, no)
    }

    /// The formula as a diagram, unless it has a quantifier or needs more than `fuel` steps.
    pub fn diagram(&mut self, formula: Ref, fuel: usize) -> Fallible<Option<Ref>> {
        if self.is_quantified(formula) {
            return Ok(None);
        }
        self.diagrams.fuel = fuel;
        self.convert(formula)
    }

    fn convert(&mut self, formula: Ref) -> Fallible<Option<Ref>> {
        let Node::And(parts) = self.node(formula).clone() else { return Ok(Some(formula)) };
        if let Some(known) = self.diagrams.converted.get(&formula.positive()) {
            return Ok(Some(known.is(formula.is_positive())));
        }
        tick()?;
        let Some(mut parts) = parts.iter().map(|part| self.convert(*part)).collect::<Fallible<Option<Vec<Ref>>>>()?
        else {
            return Ok(None);
        };
        // From the last test to the first, a literal adds one node on top.
        let first = |part: &Ref| (!part.is_constant()).then(|| self.split(*part).0);
        parts.sort_by(|a, b| match (first(a), first(b)) {
            (Some(a), Some(b)) => self.order(b, a),
            (a, b) => a.is_some().cmp(&b.is_some()),
        });
        let mut result = Ref::TRUE;
        for part in parts {
            result = some!(self.conjoin(result, part)?);
        }
        self.diagrams.converted.insert(formula.positive(), result);
        Ok(Some(result.is(formula.is_positive())))
    }

    fn conjoin(&mut self, left: Ref, right: Ref) -> Fallible<Option<Ref>> {
        let (left, right) = (left.min(right), left.max(right));
        if left == Ref::TRUE || left == right {
            return Ok(Some(right));
        } else if left == Ref::FALSE || left == !right {
            return Ok(Some(Ref::FALSE));
        } else if let Some(known) = self.diagrams.conjunctions.get((left, right)) {
            return Ok(Some(known));
        }
        tick()?;
        self.diagrams.fuel = some!(self.diagrams.fuel.checked_sub(1));
        let (a, b) = (self.split(left), self.split(right));
        let (test, yes, no) = match if a.0 == b.0 { Ordering::Equal } else { self.order(a.0, b.0) } {
            Ordering::Equal => (a.0, (a.1, b.1), (a.2, b.2)),
            Ordering::Less => (a.0, (a.1, self.given(a.0, right)), (a.2, right)),
            Ordering::Greater => (b.0, (b.1, self.given(b.0, left)), (b.2, left)),
        };
        let (yes, no) = (some!(self.conjoin(yes.0, yes.1)?), some!(self.conjoin(no.0, no.1)?));
        let result = self.branch(test, yes, no);
        self.diagrams.conjunctions.insert(Conjunction { operands: (left, right), result });
        Ok(Some(result))
    }

    /// The diagram of the conjunction of two formulas without quantifiers, whatever it costs.
    pub fn conjoin_fully(&mut self, left: Ref, right: Ref) -> Fallible<Ref> {
        let both = self.diagram(left, usize::MAX)?.zip(self.diagram(right, usize::MAX)?);
        Ok(both.try_and_then(|(left, right)| self.conjoin(left, right))?.expect("the fuel is unlimited"))
    }

    /// The conjunction of literals, as a diagram.
    pub fn cube_diagram(&mut self, literals: &[Ref]) -> Fallible<Ref> {
        let mut sorted = literals.to_vec();
        sorted.sort_by(|a, b| self.order(*b, *a));
        sorted.into_iter().try_fold(Ref::TRUE, |below, literal| {
            if below.is_constant() || self.subject(below) != self.subject(literal) {
                Ok(self.branch_or_ite(literal, below, Ref::FALSE))
            } else {
                self.conjoin_fully(literal, below)
            }
        })
    }

    /// Whether some way to `true` agrees with `cube`, which is in the order of the tests and has no
    /// clash of its own.
    pub fn meets(&self, diagram: Ref, cube: &[Ref]) -> bool {
        let (mut todo, mut seen) = (vec![(diagram, cube)], rustc_hash::FxHashSet::default());
        while let Some((mut diagram, mut cube)) = todo.pop() {
            while !diagram.is_constant() {
                count(1);
                let (test, yes, no) = self.split(diagram);
                let subject = self.subject(test);
                while cube
                    .first()
                    .is_some_and(|first| self.subject(*first) != subject && self.order(*first, test).is_lt())
                {
                    cube = &cube[1..];
                }
                let mut related = cube.iter().take_while(|literal| self.subject(**literal) == subject);
                match related.find_map(|literal| self.decides(*literal, test)) {
                    Some(holds) => diagram = if holds { yes } else { no },
                    None if seen.insert(diagram) => {
                        todo.push((no, cube));
                        diagram = yes;
                    }
                    None => diagram = Ref::FALSE,
                }
            }
            if diagram == Ref::TRUE {
                return true;
            }
        }
        false
    }

    /// The value that a literal gives a test on the same subject.
    fn decides(&self, literal: Ref, test: Ref) -> Option<bool> {
        let holds = literal.is_positive();
        match self.atom(test) {
            _ if literal.positive() == test => Some(holds),
            Some(Atom::Bound { .. }) => (self.order(literal, test).is_lt() == holds).then_some(holds),
            _ => holds.then_some(false),
        }
    }

    /// The formula's diagram if that is cheap to find and smaller; otherwise the formula.
    pub fn compact(&mut self, formula: Ref) -> Fallible<Ref> {
        if self.is_diagram(formula) || self.is_quantified(formula) || self.weight(formula) < 48 || self.is_cube(formula)
        {
            return Ok(formula);
        }
        let size = self.nodes_of(formula).len();
        Ok(self.diagram(formula, 8 * size)?.filter(|diagram| self.nodes_of(*diagram).len() < size).unwrap_or(formula))
    }
}
