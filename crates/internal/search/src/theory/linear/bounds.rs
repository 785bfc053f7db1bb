//! The simplex as a checker of the SAT solver.

use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Unbounded};

use fo_budget::Fallible;
use fo_core::Rational;
use rustc_hash::FxHashMap;

use crate::graph::{Atom, Form, Graph, Path, Ref, Shape};
use crate::search::{Axiom, Candidate, Checker, Lemmas, Model, Quality};
use fo_arithmetic::{Cmp, Constraint, Delta, LARGE, Linear, Point, Simplex, polish, sparse_point};
use fo_sat::{Lit, Trail};

/// What a literal of the SAT solver asks of the simplex.
#[derive(Clone)]
struct Demand {
    literal: Lit,
    column: u32,
    upper: bool,
    value: Delta,
}

struct Ladder {
    column: u32,
    /// Whether the form takes whole values only.
    whole: bool,
    /// The upper bounds on one form, the tightest first.
    rungs: BTreeMap<Delta, Lit>,
}

#[derive(Default)]
pub(super) struct Bounds {
    simplex: Simplex,
    unknowns: FxHashMap<Path, u32>,
    ladders: FxHashMap<Form, Ladder>,
    /// By literal. One that the formula never needs to be true has no entry and is ignored.
    demands: Vec<Option<Demand>>,
    /// How much of the solver's trail the simplex has seen.
    seen: usize,
    levels: Vec<Level>,
    started: bool,
    has_applications: bool,
}

/// How far things had got when a decision was made.
struct Level {
    seen: usize,
    simplex: usize,
}

impl Bounds {
    /// Records that `literal` means `form < limit` or `form <= limit`. Returns its links with the
    /// next tighter and the next looser bound on the form.
    fn register(&mut self, graph: &Graph, literal: Lit, form: Form, limit: &Rational, strict: bool) -> Vec<Axiom> {
        let ladder = self.ladders.entry(form).or_insert_with(|| {
            let mut unknown =
                |var| *self.unknowns.entry(Path(var)).or_insert_with(|| self.simplex.unknown(Rational::ZERO));
            let row = graph.expr(form).map(|var| Linear::var(unknown(var)));
            let column = if let [(only, _)] = row.terms[..] { only } else { self.simplex.slack(row) };
            Ladder { column, whole: graph.is_whole_form(form), rungs: BTreeMap::new() }
        });
        let rung = Delta::new(limit.clone(), -i64::from(strict));
        let tighter = ladder.rungs.range(..&rung).next_back().map(|(_, literal)| *literal);
        let looser = ladder.rungs.range((Excluded(&rung), Unbounded)).next().map(|(_, literal)| *literal);
        ladder.rungs.insert(rung, literal);
        let below = tighter.map(|tighter| Axiom::Link(tighter, literal));
        below.into_iter().chain(looser.map(|looser| Axiom::Link(literal, looser))).collect()
    }

    fn suggest(&mut self, point: Point) {
        for (var, value) in point {
            if let Some(unknown) = self.unknowns.get(&Path(var)) {
                self.simplex.suggest(*unknown, value);
            }
        }
    }

    fn catch_up(&mut self, trail: &[Lit]) -> Fallible<Result<(), Vec<u32>>> {
        while let Some(literal) = trail.get(self.seen) {
            if let Some(Some(demand)) = self.demands.get(literal.index())
                && let Err(reasons) =
                    self.simplex.bound(demand.column, demand.upper, demand.value.clone(), literal.index() as u32)
            {
                return Ok(Err(reasons));
            }
            self.seen += 1;
        }
        self.simplex.check()
    }
}

impl Checker for Bounds {
    fn reads(&self, atom: &Atom) -> bool {
        matches!(atom, Atom::Bound { .. })
    }

    fn introduce(&mut self, graph: &mut Graph, atom: &Atom, literal: Lit) -> Vec<Axiom> {
        let Atom::Bound { form, limit, strict } = atom else { return Vec::new() };
        let mut new = graph.paths_of(atom);
        new.retain(|path| !self.unknowns.contains_key(path));
        self.has_applications |= new.iter().any(|path| graph.is_application(*path) && !graph.is_whole(*path));
        let mut axioms = self.register(graph, literal, *form, limit, *strict);
        new.retain(|path| !graph.is_number(*path));
        for path in new {
            // A path that is no number counts as zero.
            let zero = move |graph: &mut Graph| graph.compare(path.linear(), Cmp::Eq);
            axioms.push(Axiom::Either(graph.shape(path, Shape::Number), Box::new(zero)));
        }
        axioms
    }

    fn activate(&mut self, atom: &Atom, upper: bool, literal: Lit) {
        let Atom::Bound { form, limit, strict } = atom else { return };
        let at = literal.index();
        if self.demands.len() <= at {
            self.demands.resize(at + 1, None);
        }
        let Ladder { column, whole, .. } = self.ladders[form];
        let value = if whole && !upper {
            Delta::new(limit + &Rational::ONE, 0)
        } else {
            Delta::new(limit.clone(), i64::from(!upper) - i64::from(*strict))
        };
        self.demands[at] = Some(Demand { literal, column, upper, value });
        // It may be true already.
        self.seen = 0;
    }

    /// Starts the simplex at a solution of a large sparse system, which spares it the pivots.
    fn start(&mut self, graph: &Graph, certain: &dyn Fn() -> Vec<Ref>) -> Fallible<Lemmas> {
        let facts = if std::mem::replace(&mut self.started, true) { Vec::new() } else { certain() };
        if facts.len() >= LARGE {
            match sparse_point(facts.iter().filter_map(|fact| graph.inequality(*fact)))? {
                Some(Some(point)) => self.suggest(point),
                Some(None) => return Ok(vec![Vec::new()]),
                None => {}
            }
        }
        Ok(Lemmas::new())
    }

    fn propagate(&mut self, trail: &Trail) -> Fallible<Result<(), Vec<Lit>>> {
        if self.demands.is_empty() {
            return Ok(Ok(()));
        }
        Ok(self.catch_up(trail.literals())?.map_err(|reasons| {
            let demands = reasons.iter().filter_map(|reason| self.demands[*reason as usize].as_ref());
            demands.map(|demand| !demand.literal).collect()
        }))
    }

    /// A bound that the current values meet needs no pivot.
    fn prefer(&mut self, literal: Lit) -> Option<Lit> {
        let demand = self.demands.get(literal.index())?.as_ref()?;
        Some(literal.is(self.simplex.meets(demand.column, demand.upper, &demand.value)))
    }

    fn push_level(&mut self) {
        self.levels.push(Level { seen: self.seen, simplex: self.simplex.mark() });
    }

    fn pop_levels(&mut self, count: usize) {
        if let Some(level) = self.levels.drain(self.levels.len() - count..).next() {
            self.seen = level.seen;
            self.simplex.undo(level.simplex);
        }
    }

    fn give_values(&mut self, model: &mut Model) {
        let delta = self.simplex.delta();
        model.numbers =
            self.unknowns.iter().map(|(path, unknown)| (path.0, self.simplex.value(*unknown, &delta))).collect();
    }

    /// The simplex has had its say already. Simple numbers also keep the values of applications short.
    fn check(&mut self, candidate: Candidate) -> Fallible<Result<(), Lemmas>> {
        if candidate.quality == Quality::Polished || self.has_applications {
            let literals = (candidate.literals)().into_iter();
            let bounds: Vec<Constraint> = literals.filter_map(|literal| candidate.graph.inequality(literal)).collect();
            polish(&bounds, &mut candidate.model.numbers);
        }
        Ok(Ok(()))
    }
}
