//! The simplex as a theory of the SAT solver.

use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Unbounded};

use batsat::{Lit, Theory, TheoryArg};
use fo_logic::Rational;
use rustc_hash::FxHashMap;

use crate::arith::{Delta, Linear, Point, Simplex};
use crate::budget::tick;
use crate::graph::{Form, Graph, Path};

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
    levels: Vec<(usize, usize)>,
}

impl Bounds {
    pub fn knows(&self, path: Path) -> bool {
        self.unknowns.contains_key(&path)
    }

    /// Records that `literal` means `form < limit` or `form <= limit`. Returns the literals of the
    /// next tighter and the next looser bound on the form.
    pub fn register(
        &mut self,
        graph: &Graph,
        literal: Lit,
        form: Form,
        limit: &Rational,
        strict: bool,
    ) -> [Option<Lit>; 2] {
        let ladder = self.ladders.entry(form).or_insert_with(|| {
            let mut unknown =
                |var| *self.unknowns.entry(Path(var)).or_insert_with(|| self.simplex.unknown(Rational::ZERO));
            let row = graph.expr(form).map(|var| Linear::var(unknown(var)));
            let column = if let [(only, _)] = row.terms[..] { only } else { self.simplex.slack(row) };
            Ladder { column, rungs: BTreeMap::new() }
        });
        let rung = Delta::new(limit.clone(), -i64::from(strict));
        let tighter = ladder.rungs.range(..&rung).next_back().map(|(_, literal)| *literal);
        let looser = ladder.rungs.range((Excluded(&rung), Unbounded)).next().map(|(_, literal)| *literal);
        ladder.rungs.insert(rung, literal);
        [tighter, looser]
    }

    /// From now on `literal` asserts a registered bound, or its negation unless `upper`.
    pub fn activate(&mut self, literal: Lit, form: Form, limit: &Rational, strict: bool, upper: bool) {
        let at = literal.idx() as usize;
        if self.demands.len() <= at {
            self.demands.resize(at + 1, None);
        }
        let value = Delta::new(limit.clone(), i64::from(!upper) - i64::from(strict));
        self.demands[at] = Some(Demand { literal, column: self.ladders[&form].column, upper, value });
        // It may be true already.
        self.seen = 0;
    }

    pub fn suggest(&mut self, point: Point) {
        for (var, value) in point {
            if let Some(unknown) = self.unknowns.get(&Path(var)) {
                self.simplex.suggest(*unknown, value);
            }
        }
    }

    /// The values of the unknowns, while the solver holds a satisfying assignment.
    pub fn point(&mut self) -> Point {
        let delta = self.simplex.delta();
        self.unknowns.iter().map(|(path, unknown)| (path.0, self.simplex.value(*unknown, &delta))).collect()
    }

    fn catch_up(&mut self, trail: &[Lit]) -> Result<(), Vec<u32>> {
        while let Some(literal) = trail.get(self.seen) {
            if let Some(Some(demand)) = self.demands.get(literal.idx() as usize) {
                self.simplex.bound(demand.column, demand.upper, demand.value.clone(), literal.idx())?;
            }
            self.seen += 1;
        }
        self.simplex.check()
    }
}

impl Theory for Bounds {
    fn partial_check(&mut self, solver: &mut TheoryArg) {
        tick();
        if self.demands.is_empty() {
            return;
        }
        if let Err(reasons) = self.catch_up(solver.model()) {
            let demands = reasons.iter().filter_map(|reason| self.demands[*reason as usize].as_ref());
            solver.raise_conflict(&demands.map(|demand| !demand.literal).collect::<Vec<_>>(), false);
        }
    }

    /// The solver makes a partial check before every decision, and that check is complete.
    fn final_check(&mut self, _: &mut TheoryArg) {}

    fn create_level(&mut self) {
        self.levels.push((self.seen, self.simplex.mark()));
    }

    fn pop_levels(&mut self, count: usize) {
        if let Some((seen, mark)) = self.levels.drain(self.levels.len() - count..).next() {
            self.seen = seen;
            self.simplex.undo(mark);
        }
    }

    fn n_levels(&self) -> usize {
        self.levels.len()
    }

    fn explain_propagation(&mut self, _: Lit) -> &[Lit] {
        unreachable!("the simplex reports conflicts and propagates nothing")
    }
}
