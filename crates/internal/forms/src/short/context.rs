//! The short form's own graph, in which it asks its questions and covers its parts.

use fo_budget::{Fallible, at_most, on_products, some};
use fo_core::{Binder, Formula};
use rustc_hash::FxHashMap;

use super::factor::factored;
use super::text::{Junction, atoms, clauses};
use crate::cases::Wanted;
use fo_basis::groups::independent;
use fo_basis::present::Names;
use fo_basis::question::Question;
use fo_search::compile::{Checkpoint, Compiler};
use fo_search::graph::{Graph, Path, Ref};
use fo_search::search::{self, Quality, Solver, Theories};

/// Steps for a list of cases that other candidates compete with.
const COVER_STEPS: u64 = 30_000;
/// A list of at most `HANDFUL` cases may take this many, and that of a puzzle more still.
pub(super) const HANDFUL_STEPS: u64 = 1_000_000;
const HANDFUL: usize = 10;
pub(super) const PUZZLE_STEPS: u64 = 12_000_000;
/// With more cases than this, a part is written by its structure.
const FEW_CASES: usize = 24;
/// No list of clauses is sought for a form with at most this many atoms.
pub(super) const TINY: usize = 3;

pub(super) struct Context<'a> {
    pub names: &'a Names,
    /// Whether the formula is as the user wrote it.
    pub is_verbatim: bool,
    theories: &'a Theories,
    compiler: Compiler<'a>,
    /// The free variables alone.
    outermost: Checkpoint,
    /// Each free variable with its position.
    free: FxHashMap<Path, (usize, &'a Binder)>,
    /// What is declared about each.
    domains: FxHashMap<Path, Vec<Ref>>,
}

impl<'a> Context<'a> {
    pub fn new(question: &'a Question, theories: &'a Theories) -> Fallible<Context<'a>> {
        let mut compiler = Compiler::new(&question.query, theories);
        let (vars, sorts) = compiler.declare_where(&question.free, &question.domain, true)?;
        let guards = compiler.formula(&question.domain)?;
        let graph = &mut compiler.graph;
        let mut domains: FxHashMap<Path, Vec<Ref>> = FxHashMap::default();
        for guard in [graph.conjuncts(sorts), graph.conjuncts(guards)].concat() {
            let guard = search::eliminate(graph, theories, guard)?;
            graph.members(graph.vars(guard)).iter().for_each(|var| domains.entry(*var).or_default().push(guard));
        }
        let free = vars.into_iter().zip(question.free.iter().enumerate()).collect();
        Ok(Context {
            names: &question.names,
            is_verbatim: question.is_verbatim,
            theories,
            outermost: compiler.checkpoint(),
            compiler,
            free,
            domains,
        })
    }

    pub fn graph(&mut self) -> &mut Graph {
        &mut self.compiler.graph
    }

    /// The formula in the graph, without quantifiers.
    pub fn read(&mut self, formula: &Formula) -> Fallible<Ref> {
        let compiled = self.compiler.formula(formula).inspect_err(|_| self.compiler.return_to(&self.outermost))?;
        self.theories.restart();
        search::eliminate(&mut self.compiler.graph, self.theories, compiled)
    }

    fn domain(&mut self, formula: Ref) -> Ref {
        let graph = &mut self.compiler.graph;
        let of_vars = graph.members(graph.vars(formula)).iter().filter_map(|var| self.domains.get(var));
        let guards: Vec<Ref> = of_vars.flatten().copied().collect();
        graph.and(guards)
    }

    /// A solver that knows the domain of the variables of these formulas.
    pub fn solver(&mut self, formulas: &[Ref]) -> Fallible<Solver> {
        let mut solver = Solver::new(self.theories).with_quality(Quality::Tentative);
        for formula in formulas {
            let domain = self.domain(*formula);
            solver.assert(self.graph(), domain)?;
        }
        Ok(solver)
    }

    /// Whether the formulas are known to exclude each other.
    pub fn excludes(&mut self, solver: &mut Solver, formulas: &[Ref]) -> Fallible<bool> {
        self.theories.restart();
        Ok(matches!(on_products(|| solver.solve(&mut self.compiler.graph, formulas))?, Ok(Err(_))))
    }

    /// Whether the formula confines its variables to a few values each, as a puzzle does. Its solutions are then listed
    /// in one go, which spares a sudoku a sixth of its steps.
    pub fn is_puzzle(&mut self, formula: Ref) -> Fallible<bool> {
        let domain = self.domain(formula);
        let graph = self.graph();
        let all = graph.and([formula, domain]);
        let is_whole = |var: &Path| graph.is_whole(*var);
        let has_whole_numbers = graph.members(graph.vars(formula)).iter().all(is_whole) && domain != Ref::TRUE;
        Ok(has_whole_numbers || graph.domains(&graph.conjuncts(all))?.is_some())
    }

    /// The list of cases, if it has at most `most` and comes soon.
    pub fn cases(&mut self, formula: Ref, most: usize) -> Fallible<Option<Formula>> {
        if self.is_puzzle(formula)? {
            return self.cover(formula, most, PUZZLE_STEPS);
        }
        let handful = self.cover(formula, most.min(HANDFUL), HANDFUL_STEPS)?;
        if handful.is_some() || most <= HANDFUL { Ok(handful) } else { self.cover(formula, most, COVER_STEPS) }
    }

    fn cover(&mut self, formula: Ref, most: usize, steps: u64) -> Fallible<Option<Formula>> {
        let domain = self.domain(formula);
        let (graph, theories) = (&mut self.compiler.graph, self.theories);
        let mut vars = graph.members(graph.vars(formula)).to_vec();
        vars.sort_by_key(|var| self.free[var].0);
        let free: Vec<(Binder, Path)> = vars.into_iter().map(|var| (self.free[&var].1.clone(), var)).collect();
        let wanted = Wanted { domain, free: &free, names: self.names, most };
        theories.restart();
        let cover = || {
            let settled = theories.settle(graph, formula)?;
            crate::cases::solved_form(graph, theories, settled, &wanted)
        };
        Ok(some!(some!(at_most(steps, || on_products(cover))?).ok()).map(|(text, _)| text))
    }

    /// The list of clauses, if it has fewer than `fewer_than` atoms and comes soon.
    pub fn clauses(&mut self, formula: Ref, fewer_than: usize) -> Fallible<Option<Formula>> {
        let Some(cases) = self.cover(!formula, fewer_than.min(HANDFUL), HANDFUL_STEPS)? else { return Ok(None) };
        Ok(Some(factored(clauses(&cases, self.names), self.names)).filter(|written| atoms(written) < fewer_than))
    }

    /// Text for a formula that has no shape of the user's: by its independent parts, as cases, as
    /// clauses, or else by its structure in the graph.
    pub fn write(&mut self, formula: Ref) -> Fallible<Option<Formula>> {
        if formula.is_constant() {
            return Ok(Some(Formula::Bool(formula == Ref::TRUE)));
        }
        let junction = if formula.is_positive() { Junction::And } else { Junction::Or };
        let graph = &self.compiler.graph;
        let parts = graph.conjuncts(formula.positive());
        let groups = independent(parts.iter().map(|part| graph.members(graph.vars(*part)).to_vec()));
        if groups.len() > 1 {
            let groups = groups.into_iter().map(|group| group.into_iter().map(|at| parts[at]).collect());
            return self.write_groups(junction, groups.collect());
        }
        let cases = self.cases(formula, FEW_CASES)?.map(|cases| factored(cases, self.names));
        let length = cases.as_ref().map_or(usize::MAX, atoms);
        let best = if length > TINY { self.clauses(formula, length)?.or(cases) } else { cases };
        if best.is_some() || parts.len() < 2 {
            return Ok(best);
        }
        let (literals, others): (Vec<Ref>, Vec<Ref>) =
            parts.iter().partition(|it| self.compiler.graph.atom(**it).is_some());
        if others.is_empty() {
            return Ok(None);
        }
        self.write_groups(
            junction,
            std::iter::once(literals).chain(others.into_iter().map(|part| vec![part])).collect(),
        )
    }

    /// The groups hold the conjuncts of a conjunction, or the negated cases of a disjunction.
    fn write_groups(&mut self, junction: Junction, groups: Vec<Vec<Ref>>) -> Fallible<Option<Formula>> {
        let mut groups: Vec<Ref> = groups.into_iter().map(|group| self.graph().and(group)).collect();
        let graph = &self.compiler.graph;
        groups.sort_by_key(|group| graph.members(graph.vars(*group)).iter().map(|var| self.free[var].0).min());
        let written = groups.into_iter().map(|group| self.write(group.is(junction.neutral())));
        Ok(written.collect::<Fallible<Option<Vec<Formula>>>>()?.map(|parts| junction.join(parts)))
    }
}
