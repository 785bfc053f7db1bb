//! The interface between the search and its theories.
//!
//! A [`Theory`] lasts for one query. It gives each SAT solver a [`Checker`], which takes atoms,
//! checks and propagates them, and gives values. The theory itself projects variables away.

use fo_budget::{Event, Fallible, TryIterator, TryOption, tick};

use super::model::{Cube, Model};
use super::projection::Projection;
use crate::graph::{Atom, Graph, Path, Ref, VarSet};
use fo_arithmetic::{Cmp, Constraint, Linear};
use fo_basis::Note;
use fo_basis::flat::Statement;
use fo_sat::{Lit, Trail};

/// Valid clauses that the current assignment or the current values violate.
pub(crate) type Lemmas = Vec<Vec<Ref>>;

pub trait Theory {
    fn checker(&self) -> Box<dyn Checker>;

    /// A new question begins. An incomplete theory renews its patience.
    fn restart(&self) {}

    /// An equivalent formula that is easier to search, with fewer quantifiers if it can be.
    fn reduce(&self, _: &mut Graph, _: &Theories, formula: Ref) -> Fallible<Ref> {
        Ok(formula)
    }

    /// Rewrites the literals of a projection before anything else is done.
    fn prepare(&self, _: &mut Projection, _: &Theories) -> Fallible {
        Ok(())
    }

    /// Takes the literals of a projection, and turns them into results and numeric rows.
    fn lower(&self, _: &mut Projection) -> Fallible {
        Ok(())
    }

    /// One round of a projection: removes from the rows the hidden variables that this theory can.
    fn project(&self, _: &mut Projection) -> Fallible {
        Ok(())
    }

    /// For a whole variable or an application of one of its functions: linear constraints that the model satisfies, and
    /// whose every solution gives the application its exact value. Wider ones find optima sooner.
    fn linear_piece(&self, _: &mut Graph, _: &mut Model, _application: Path) -> Fallible<Option<Vec<Constraint>>> {
        Ok(None)
    }

    /// An equivalent of a quantified formula without its quantifier, where that needs no search.
    fn eliminate(&self, _: &mut Graph, _quantified: Ref) -> Fallible<Option<Ref>> {
        Ok(None)
    }

    /// Whether a quantifier in the formula may need what lies outside it in order to go.
    fn needs_context(&self, _: &Graph, _formula: Ref) -> bool {
        false
    }

    /// An equivalent of a formula without quantifiers whose atoms are as a solved form wants them.
    fn settle(&self, _: &mut Graph, _: &Theories, formula: Ref) -> Fallible<Ref> {
        Ok(formula)
    }

    /// An equivalent, within `domain`, of a settled formula whose cases are shorter.
    fn shorten(&self, _: &mut Graph, _: &Theories, formula: Ref, _domain: Ref) -> Fallible<Ref> {
        Ok(formula)
    }

    /// Turns the rows that have its applications into statements. Gives up on those that cannot be written.
    fn write(&self, _: &mut Wording) -> Fallible {
        Ok(())
    }

    /// A consequence of the formula that has a solved form.
    fn weaken(&self, _: &mut Graph, _: &Theories, formula: Ref) -> Fallible<Ref> {
        Ok(formula)
    }

    /// What it came across that helps to understand the answer.
    fn note(&self) -> Option<Note> {
        None
    }
}

/// The bounds of one conjunction of a solved form, on their way to text. Variables are paths.
pub struct Wording<'a> {
    pub graph: &'a mut Graph,
    /// When all theories have had their turn, no row has an application.
    pub rows: Vec<Constraint>,
    pub statements: Vec<Statement>,
    /// The literals of the conjunction, and of the case that it is an exception to.
    pub given: &'a [Ref],
    /// What is declared about the free variables.
    pub domain: Ref,
    /// Whether the text may have `floor`, which not every file can read.
    pub may_floor: bool,
}

/// What a theory tells the SAT solver about a new atom.
pub enum Axiom {
    Clause(Vec<Ref>),
    /// A clause that exact values satisfy anyway, so that no check needs to see its literals.
    Hint(Vec<Ref>),
    /// The atom implies one of these.
    Consequence(Vec<Ref>),
    /// The first literal implies the second. Neither becomes active by this.
    Link(Lit, Lit),
    /// The theories must see this literal whenever it holds.
    Watch(Ref),
    /// A formula, or else the one that the function builds. It is left out if the first is certain.
    Either(Ref, Box<dyn FnOnce(&mut Graph) -> Ref>),
}

/// What is asked of the models of one solver.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Quality {
    /// An application may take any value that the lemmas so far allow.
    Relaxed,
    /// Exact where a theory can easily tell, and otherwise relaxed. It never gives up.
    Tentative,
    #[default]
    Exact,
    /// Exact, with simple numbers.
    Polished,
}

/// A full assignment of the SAT solver, as one checker sees it.
pub struct Candidate<'a> {
    pub graph: &'a mut Graph,
    /// With the values that the earlier theories gave.
    pub model: &'a mut Model,
    pub quality: Quality,
    /// Lists the active literals that hold and that the checker reads. Bounds that no clause relies on may be left out.
    pub literals: &'a dyn Fn() -> Vec<Ref>,
}

/// A theory's part in one SAT solver.
pub trait Checker {
    /// Whether it wants to see this atom.
    fn reads(&self, atom: &Atom) -> bool;

    /// Takes a new atom, for which the solver has `literal`.
    fn introduce(&mut self, graph: &mut Graph, atom: &Atom, literal: Lit) -> Vec<Axiom>;

    /// Takes out of a conjunction the parts that it can put better, and returns clauses for them. The
    /// clauses and the parts that are left mean what the conjunction does.
    fn restate(&mut self, _: &mut Graph, _conjuncts: &mut Vec<Ref>) -> Fallible<Vec<Vec<Ref>>> {
        Ok(Vec::new())
    }

    /// From now on `literal` asserts that the atom has this truth value.
    fn activate(&mut self, _: &Atom, _truth: bool, _: Lit) {}

    /// A search begins. `certain` lists the literals that it reads and that hold without a decision.
    fn start(&mut self, _: &Graph, _certain: &dyn Fn() -> Vec<Ref>) -> Fallible<Lemmas> {
        Ok(Lemmas::new())
    }

    /// Looks at the assignment before each decision. An error is a valid clause that it violates.
    fn propagate(&mut self, _: &Trail) -> Fallible<Result<(), Vec<Lit>>> {
        Ok(Ok(()))
    }

    /// The literal or its negation, if one of them suits the values that the checker has now.
    fn prefer(&mut self, _: Lit) -> Option<Lit> {
        None
    }

    fn push_level(&mut self) {}

    fn pop_levels(&mut self, _count: usize) {}

    /// Records values while the solver still holds its full assignment.
    fn give_values(&mut self, _: &mut Model) {}

    /// Completes the model, or says what is wrong with it.
    fn check(&mut self, candidate: Candidate) -> Fallible<Result<(), Lemmas>>;

    /// After a check that failed: more lemmas, of the kind of [`Axiom::Hint`].
    fn take_hints(&mut self) -> Lemmas {
        Lemmas::new()
    }

    /// Assumptions that steer the search and may be wrong.
    fn guesses(&self) -> Vec<Ref> {
        Vec::new()
    }

    /// Drops the guesses if `core`, which has no model, blames one. Says whether it did.
    fn retract(&mut self, _: &Graph, _core: &[Ref]) -> Fallible<bool> {
        Ok(false)
    }
}

/// The theories of one query.
pub struct Theories {
    /// In the order in which they check a model.
    pub all: Vec<Box<dyn Theory>>,
}

/// What a projection gives.
pub(super) struct Shadow {
    pub cube: Vec<Ref>,
    /// Whether nothing depended on the model.
    pub exact: bool,
}

impl Theories {
    pub fn restart(&self) {
        self.all.iter().for_each(|theory| theory.restart());
    }

    pub fn needs_context(&self, graph: &Graph, formula: Ref) -> bool {
        self.all.iter().any(|theory| theory.needs_context(graph, formula))
    }

    pub fn note(&self) -> Option<Note> {
        self.all.iter().find_map(|theory| theory.note())
    }

    pub fn settle(&self, graph: &mut Graph, formula: Ref) -> Fallible<Ref> {
        self.all.iter().try_fold(formula, |formula, theory| theory.settle(graph, self, formula))
    }

    pub fn reduce(&self, graph: &mut Graph, formula: Ref) -> Fallible<Ref> {
        self.all.iter().try_fold(formula, |formula, theory| theory.reduce(graph, self, formula))
    }

    pub fn shorten(&self, graph: &mut Graph, formula: Ref, domain: Ref) -> Fallible<Ref> {
        // What the later theories leave may be a matter for the earlier ones.
        self.all.iter().try_rfold(formula, |formula, theory| theory.shorten(graph, self, formula, domain))
    }

    pub fn write(&self, wording: &mut Wording) -> Fallible {
        self.all.iter().try_for_each(|theory| theory.write(wording))?;
        Ok(())
    }

    pub fn weaken(&self, graph: &mut Graph, formula: Ref) -> Fallible<Ref> {
        self.all.iter().try_fold(formula, |formula, theory| theory.weaken(graph, self, formula))
    }

    /// Constraints on numbers that the model satisfies, and whose every solution extends to one of the cube.
    pub fn numeric_rows(&self, graph: &mut Graph, model: &mut Model, cube: Vec<Ref>) -> Fallible<Vec<Constraint>> {
        let mut projection = Projection::new(graph, model, cube, VarSet::EMPTY);
        self.all.iter().try_for_each(|theory| theory.lower(&mut projection))?;
        Ok(projection.rows)
    }

    /// See [`Theory::linear_piece`]. Where no theory offers one, the operands are held at their values.
    pub fn linear_piece(&self, graph: &mut Graph, model: &mut Model, path: Path) -> Fallible<Vec<Constraint>> {
        self.all.iter().try_find_map(|theory| theory.linear_piece(graph, model, path))?.try_unwrap_or_else(|| {
            let operands = graph.application(path).into_iter().flat_map(|application| graph.operands(application));
            let held =
                |path: Path| -> Fallible<_> { Ok(path.linear().minus(&Linear::constant(model.number(graph, path)?))) };
            Ok(operands.chain([path]).try_map(held)?.map(|offset| Constraint::new(offset, Cmp::Eq)).collect())
        })
    }

    pub(super) fn project(&self, graph: &mut Graph, model: &mut Model, cube: Cube, kept: VarSet) -> Fallible<Shadow> {
        Event::Projection.record();
        let mut projection = Projection::new(graph, model, cube.into_iter().collect(), kept);
        self.all.iter().try_for_each(|theory| theory.prepare(&mut projection, self))?;
        self.all.iter().try_for_each(|theory| theory.lower(&mut projection))?;
        while std::mem::take(&mut projection.unfinished) {
            tick()?;
            self.all.iter().try_for_each(|theory| theory.project(&mut projection))?;
        }
        let Projection { rows, mut result, exact, .. } = projection;
        for row in rows {
            let formula = graph.compare(row.expr, row.cmp);
            result.extend(graph.conjuncts(formula));
        }
        let mut cube = Cube::default();
        result.into_iter().try_for_each(|literal| model.justify(graph, literal, &mut cube))?;
        Ok(Shadow { cube: cube.into_iter().collect(), exact })
    }
}
