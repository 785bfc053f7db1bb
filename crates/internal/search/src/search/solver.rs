//! Satisfiability of formulas of the graph.
//!
//! The theories may propagate while the SAT solver runs. They check each of its answers, and reply
//! with lemmas. A quantified part `exists xs. body` is taken for `body` with `xs` free, which is
//! exact where it is asserted and optimistic where it is denied.

use std::cell::LazyCell;

use fo_budget::{Event, Fallible, TryIterator, count, tick};
use rustc_hash::{FxHashMap, FxHashSet};

use super::model::Model;
use super::relevance::Relevance;
use super::theory::{Axiom, Candidate, Checker, Lemmas, Quality, Theories};
use crate::graph::{Atom, Graph, Node, Ref};
use fo_sat::{Lit, Monitor, Sat, Trail};

struct Encoding {
    literal: Lit,
    /// Whether the negation, and the node itself, imply their meaning. Only what occurs does.
    active: [bool; 2],
    is_bound: bool,
}

/// A formula, and the literal that implies it.
struct Encoded {
    formula: Ref,
    literal: Lit,
}

/// A conjunct with applications that a checker has put in other words, and the literal that implies it, if any.
///
/// The two agree in an exact model. In any other an application may take a value of its own, as `2/x` may beside
/// `2/floor(x)`. The conjunct is then asserted as it stands, since callers rely on a model to satisfy it.
struct Restated {
    premise: Option<Lit>,
    conjunct: Ref,
}

/// Why a full assignment is no model.
enum Objection {
    Lemmas(Lemmas),
    Violated(Restated),
}

/// A checker with the active literals that it reads.
struct Subscriber {
    checker: Box<dyn Checker>,
    literals: Vec<Encoded>,
}

/// The checkers together, as the SAT solver sees them.
struct Combination {
    subscribers: Vec<Subscriber>,
}

pub struct Solver {
    sat: Sat,
    combination: Combination,
    encodings: FxHashMap<Ref, Encoding>,
    /// Every atom, in order of arrival.
    atoms: Vec<Ref>,
    /// Propositions and quantified parts, without their signs.
    flags: Vec<Encoded>,
    /// Kept if there are whole numbers or applications when the first formula arrives.
    relevance: Option<Relevance>,
    restated: Vec<Restated>,
    pub quality: Quality,
}

fn holding<'a>(sat: &'a Sat, literals: &'a [Encoded]) -> impl Iterator<Item = Ref> + 'a {
    literals.iter().filter(|entry| sat.trail().holds(entry.literal)).map(|entry| entry.formula)
}

fn certain(sat: &Sat, literals: &[Encoded]) -> Vec<Ref> {
    literals.iter().filter(|entry| sat.trail().is_certain(entry.literal)).map(|entry| entry.formula).collect()
}

impl Solver {
    pub fn new(theories: &Theories) -> Solver {
        let subscribers =
            theories.all.iter().map(|theory| Subscriber { checker: theory.checker(), literals: Vec::new() });
        Solver {
            sat: Sat::default(),
            combination: Combination { subscribers: subscribers.collect() },
            encodings: FxHashMap::default(),
            atoms: Vec::new(),
            flags: Vec::new(),
            relevance: None,
            restated: Vec::new(),
            quality: Quality::default(),
        }
    }

    pub fn of(graph: &mut Graph, theories: &Theories, formula: Ref) -> Fallible<Solver> {
        let mut solver = Solver::new(theories);
        solver.assert(graph, formula)?;
        Ok(solver)
    }

    pub fn with_quality(self, quality: Quality) -> Solver {
        Solver { quality, ..self }
    }

    pub(super) fn atoms(&self) -> &[Ref] {
        &self.atoms
    }

    pub fn assert(&mut self, graph: &mut Graph, formula: Ref) -> Fallible {
        self.conjunction(graph, None, graph.conjuncts(formula))
    }

    /// Adds clauses for `premise -> conjuncts`.
    fn conjunction(&mut self, graph: &mut Graph, premise: Option<Lit>, mut conjuncts: Vec<Ref>) -> Fallible {
        let stated = if graph.has_applications() { conjuncts.clone() } else { Vec::new() };
        for at in 0..self.combination.subscribers.len() {
            let clauses = self.combination.subscribers[at].checker.restate(graph, &mut conjuncts)?;
            clauses.into_iter().try_for_each(|clause| self.implied(graph, premise, clause))?;
        }
        if !stated.is_empty() && stated != conjuncts {
            let kept: FxHashSet<&Ref> = conjuncts.iter().collect();
            let gone = stated.into_iter().filter(|it| !kept.contains(it) && !graph.applications_in(*it).is_empty());
            self.restated.extend(gone.map(|conjunct| Restated { premise, conjunct }));
        }
        conjuncts.into_iter().try_for_each(|part| self.implied(graph, premise, graph.disjuncts(part)))
    }

    pub fn clause(&mut self, graph: &mut Graph, parts: impl IntoIterator<Item = Ref>) -> Fallible {
        self.implied(graph, None, parts)
    }

    /// Adds the clause `premise -> parts`.
    fn implied(&mut self, graph: &mut Graph, premise: Option<Lit>, parts: impl IntoIterator<Item = Ref>) -> Fallible {
        let parts = parts.into_iter().filter(|part| *part != Ref::FALSE).try_map(|part| self.encode(graph, part))?;
        let mut clause: Vec<Lit> = parts.collect();
        if let Some(relevance) = &mut self.relevance {
            relevance.record(premise, &clause);
        }
        clause.extend(premise.map(|premise| !premise));
        self.sat.add_clause(clause);
        Ok(())
    }

    /// A literal that implies the formula.
    fn encode(&mut self, graph: &mut Graph, formula: Ref) -> Fallible<Lit> {
        tick()?;
        if self.encodings.is_empty() && (graph.has_wholes() || graph.has_applications()) {
            self.relevance = Some(Relevance::default());
        }
        let sign = formula.is_positive();
        let new = !self.encodings.contains_key(&formula.positive());
        let encoding = self.encodings.entry(formula.positive()).or_insert_with(|| {
            // The solver tries false first, which then asks for nothing.
            let literal = self.sat.new_literal().is(sign);
            Encoding { literal, active: [false; 2], is_bound: matches!(graph.atom(formula), Some(Atom::Bound { .. })) }
        });
        let literal = encoding.literal.is(sign);
        if std::mem::replace(&mut encoding.active[usize::from(sign)], true) {
            return Ok(literal);
        }
        match graph.node(formula).clone() {
            Node::True => self.sat.add_clause(vec![literal.is(sign)]),
            Node::Atom(atom) => {
                if new {
                    self.atoms.push(formula.positive());
                    self.introduce(graph, &atom, literal.is(sign))?;
                }
                self.activate(&atom, formula, literal);
            }
            Node::And(parts) if sign => self.conjunction(graph, Some(literal), parts.to_vec())?,
            Node::And(parts) => self.implied(graph, Some(literal), parts.iter().map(|part| !*part))?,
            Node::Branch(test, yes, no) => {
                for (test, side) in [(test, yes.is(sign)), (!test, no.is(sign))] {
                    if side != Ref::TRUE {
                        self.implied(graph, Some(literal), [!test, side])?;
                    }
                }
            }
            Node::Exists(_, body) => {
                self.flags.extend(new.then_some(Encoded { formula: formula.positive(), literal: literal.is(sign) }));
                self.implied(graph, Some(literal), [body.is(sign)])?;
            }
        }
        Ok(literal)
    }

    /// Adds the axioms about a new atom.
    fn introduce(&mut self, graph: &mut Graph, atom: &Atom, literal: Lit) -> Fallible {
        for at in 0..self.combination.subscribers.len() {
            let checker = &mut self.combination.subscribers[at].checker;
            let axioms = if checker.reads(atom) { checker.introduce(graph, atom, literal) } else { Vec::new() };
            axioms.into_iter().try_for_each(|axiom| self.add_axiom(graph, literal, axiom))?;
        }
        Ok(())
    }

    fn add_axiom(&mut self, graph: &mut Graph, atom: Lit, axiom: Axiom) -> Fallible {
        match axiom {
            Axiom::Clause(parts) => self.clause(graph, parts)?,
            Axiom::Hint(parts) => self.hint(graph, parts)?,
            Axiom::Consequence(parts) => self.implied(graph, Some(atom), parts)?,
            Axiom::Link(from, to) => self.sat.add_clause(vec![!from, to]),
            Axiom::Watch(formula) => _ = self.encode(graph, formula)?,
            Axiom::Either(usual, otherwise) => {
                let literal = self.encode(graph, usual)?;
                if !self.sat.trail().is_certain(literal) {
                    let otherwise = otherwise(graph);
                    self.clause(graph, [usual, otherwise])?;
                }
            }
        }
        Ok(())
    }

    fn activate(&mut self, atom: &Atom, formula: Ref, literal: Lit) {
        if let Atom::Prop(_) = atom {
            self.flags.push(Encoded { formula: formula.positive(), literal: literal.is(formula.is_positive()) });
        }
        for subscriber in self.combination.subscribers.iter_mut().filter(|subscriber| subscriber.checker.reads(atom)) {
            subscriber.checker.activate(atom, formula.is_positive(), literal);
            subscriber.literals.push(Encoded { formula, literal });
        }
    }

    /// A model of what was asserted and of `assumptions`, or those of them that have none.
    pub fn solve(&mut self, graph: &mut Graph, assumptions: &[Ref]) -> Fallible<Result<Model, Vec<Ref>>> {
        let mut assumed = self.assume(graph, assumptions)?;
        self.start(graph)?;
        loop {
            let guesses: Vec<Ref> =
                self.combination.subscribers.iter().flat_map(|subscriber| subscriber.checker.guesses()).collect();
            assumed.truncate(assumptions.len());
            assumed.extend(self.assume(graph, &guesses)?);
            let outcome = self.next_model(graph, &assumed);
            // Also after a stop, since clauses are added only where no decision is in force.
            self.sat.retreat(&mut self.combination);
            match outcome? {
                Err(core)
                    if self
                        .combination
                        .subscribers
                        .iter_mut()
                        .try_any(|subscriber| subscriber.checker.retract(graph, &core))? => {}
                Err(core) => return Ok(Err(core)),
                Ok(Err(Objection::Lemmas(lemmas))) => self.learn(graph, lemmas)?,
                Ok(Err(Objection::Violated(Restated { premise, conjunct }))) => {
                    self.implied(graph, premise, graph.disjuncts(conjunct))?;
                }
                Ok(Ok(model)) => return Ok(Ok(model)),
            }
        }
    }

    fn assume(&mut self, graph: &mut Graph, formulas: &[Ref]) -> Fallible<Vec<Encoded>> {
        formulas
            .iter()
            .map(|&formula| Ok(Encoded { formula, literal: self.encode(graph, formula)? }))
            .collect::<Fallible<_>>()
    }

    fn learn(&mut self, graph: &mut Graph, lemmas: Lemmas) -> Fallible {
        lemmas.into_iter().try_for_each(|lemma| self.clause(graph, lemma))?;
        let hints: Lemmas =
            self.combination.subscribers.iter_mut().flat_map(|subscriber| subscriber.checker.take_hints()).collect();
        hints.into_iter().try_for_each(|hint| self.hint(graph, hint))?;
        Ok(())
    }

    /// Adds a clause that makes none of its literals relevant.
    fn hint(&mut self, graph: &mut Graph, parts: Vec<Ref>) -> Fallible {
        let clause = parts
            .into_iter()
            .filter(|part| *part != Ref::FALSE)
            .map(|part| self.encode(graph, part))
            .collect::<Fallible<_>>()?;
        self.sat.add_clause(clause);
        Ok(())
    }

    fn start(&mut self, graph: &mut Graph) -> Fallible {
        let mut lemmas = Lemmas::new();
        for Subscriber { checker, literals } in &mut self.combination.subscribers {
            lemmas.extend(checker.start(graph, &|| certain(&self.sat, literals))?);
        }
        self.learn(graph, lemmas)
    }

    /// A model, or the lemmas that rule out the candidate; or else the assumptions to blame.
    fn next_model(
        &mut self,
        graph: &mut Graph,
        assumed: &[Encoded],
    ) -> Fallible<Result<Result<Model, Objection>, Vec<Ref>>> {
        Ok(match self.search(assumed)? {
            Ok(mut model) => Ok(self.check(graph, &mut model, assumed)?.map(|()| model)),
            Err(core) => Err(core),
        })
    }

    /// One run of the SAT solver: a model that is still to be checked, or the assumptions to blame.
    fn search(&mut self, assumed: &[Encoded]) -> Fallible<Result<Model, Vec<Ref>>> {
        count(1 + self.encodings.len() / 4);
        let literals: Vec<Lit> = assumed.iter().map(|entry| entry.literal).collect();
        if let Err(mut core) = self.sat.solve(&mut self.combination, &literals)? {
            core.sort_unstable();
            let blamed = assumed.iter().filter(|entry| core.binary_search(&entry.literal).is_ok());
            return Ok(Err(blamed.map(|entry| entry.formula).collect()));
        }
        let mut model = Model::default();
        self.combination.subscribers.iter_mut().for_each(|subscriber| subscriber.checker.give_values(&mut model));
        model.flags = holding(&self.sat, &self.flags).collect();
        Ok(Ok(model))
    }

    fn check(&mut self, graph: &mut Graph, model: &mut Model, assumed: &[Encoded]) -> Fallible<Result<(), Objection>> {
        Event::Model.record();
        // The model takes the word of the SAT solver on a flag, so what the flag implies must hold.
        let wanted = || assumed.iter().chain(&self.flags).map(|it| it.literal).filter(|it| self.sat.trail().holds(*it));
        let needed = LazyCell::new(|| Some(self.relevance.as_ref()?.needed(self.sat.trail(), wanted())));
        for Subscriber { checker, literals } in &mut self.combination.subscribers {
            let is_idle = |entry: &Encoded| {
                self.relevance.is_some()
                    && self.encodings[&entry.formula.positive()].is_bound
                    && needed.as_ref().is_some_and(|needed| !needed.contains(&entry.literal))
            };
            let counts = |entry: &&Encoded| self.sat.trail().holds(entry.literal) && !is_idle(entry);
            let literals = &|| literals.iter().filter(counts).map(|entry| entry.formula).collect();
            if let Err(lemmas) = checker.check(Candidate { graph, model, quality: self.quality, literals })? {
                return Ok(Err(Objection::Lemmas(lemmas)));
            }
        }
        let is_needed =
            |premise: Lit| needed.as_ref().map_or(self.sat.trail().holds(premise), |it| it.contains(&premise));
        for (at, Restated { premise, conjunct }) in self.restated.iter().enumerate() {
            if premise.is_none_or(is_needed) && !model.holds(graph, *conjunct)? {
                return Ok(Err(Objection::Violated(self.restated.swap_remove(at))));
            }
        }
        Ok(Ok(()))
    }
}

impl Monitor for Combination {
    fn check(&mut self, trail: &Trail) -> Fallible<Result<(), Vec<Lit>>> {
        for subscriber in &mut self.subscribers {
            if let Err(clause) = subscriber.checker.propagate(trail)? {
                return Ok(Err(clause));
            }
        }
        Ok(Ok(()))
    }

    fn prefer(&mut self, literal: Lit) -> Option<Lit> {
        self.subscribers.iter_mut().find_map(|subscriber| subscriber.checker.prefer(literal))
    }

    fn push_level(&mut self) {
        self.subscribers.iter_mut().for_each(|subscriber| subscriber.checker.push_level());
    }

    fn pop_levels(&mut self, count: usize) {
        self.subscribers.iter_mut().for_each(|subscriber| subscriber.checker.pop_levels(count));
    }
}
