//! The solver against truth tables.

use fo_budget::Fallible;

use super::{Lit, Monitor, Sat, Trail};

/// Clauses that the solver learns of only when it violates one.
struct Hidden(Vec<Vec<Lit>>);

impl Monitor for Hidden {
    fn check(&mut self, trail: &Trail) -> Fallible<Result<(), Vec<Lit>>> {
        // Being late on purpose gives conflicts below the current level.
        let is_looking = trail.is_complete() || trail.literals().len().is_multiple_of(3);
        let violated = self.0.iter().find(|clause| is_looking && clause.iter().all(|literal| trail.holds(!*literal)));
        Ok(violated.map_or(Ok(()), |clause| Err(clause.clone())))
    }

    fn prefer(&mut self, _: Lit) -> Option<Lit> {
        None
    }

    fn push_level(&mut self) {}

    fn pop_levels(&mut self, _: usize) {}
}

const VARIABLES: usize = 10;

fn has_model(clauses: &[Vec<Lit>], assumptions: &[Lit]) -> bool {
    (0..1u32 << VARIABLES).any(|row| {
        let holds = |literal: &Lit| (row >> literal.var().0 & 1 == 1) == (*literal == literal.var().positive());
        assumptions.iter().all(holds) && clauses.iter().all(|clause| clause.iter().any(holds))
    })
}

#[test]
fn models_and_cores_are_right_as_clauses_arrive() {
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (mut sat, mut hidden, mut clauses) = (Sat::default(), Hidden(Vec::new()), Vec::new());
        let variables: Vec<Lit> = (0..VARIABLES).map(|_| sat.new_literal()).collect();
        for _ in 0..50 {
            let lengths = [rng.usize(2..=4), rng.usize(..5)];
            let mut literal = |_| variables[rng.usize(..VARIABLES)].is(rng.bool());
            let [clause, assumptions]: [Vec<Lit>; 2] = lengths.map(|length| (0..length).map(&mut literal).collect());
            clauses.push(clause.clone());
            sat.retreat(&mut hidden);
            if rng.bool() {
                sat.add_clause(clause)
            } else {
                hidden.0.push(clause)
            }
            match sat.solve(&mut hidden, &assumptions).unwrap() {
                Ok(()) => {
                    let holds = |literal: &Lit| sat.trail().holds(*literal);
                    assert!(assumptions.iter().all(holds) && clauses.iter().all(|clause| clause.iter().any(holds)));
                }
                Err(core) => {
                    assert!(core.iter().all(|literal| assumptions.contains(literal)), "seed {seed}");
                    assert!(!has_model(&clauses, &core), "seed {seed}");
                }
            }
        }
    }
}

/// This takes enough conflicts for restarts and reductions.
#[test]
fn pigeons_fit_just_when_there_are_enough_holes() {
    let (mut sat, mut hidden) = (Sat::default(), Hidden(Vec::new()));
    let pigeons: Vec<Vec<Lit>> = (0..9).map(|_| (0..9).map(|_| sat.new_literal()).collect()).collect();
    for (at, pigeon) in pigeons.iter().enumerate() {
        sat.add_clause(pigeon.clone());
        for other in &pigeons[..at] {
            pigeon.iter().zip(other).for_each(|(mine, theirs)| sat.add_clause(vec![!*mine, !*theirs]));
        }
    }
    let closed_hole: Vec<Lit> = pigeons.iter().map(|pigeon| !pigeon[0]).collect();
    assert_eq!(sat.solve(&mut hidden, &closed_hole).unwrap().map_err(|core| core.len()), Err(9));
    assert_eq!(sat.solve(&mut hidden, &closed_hole[1..]).unwrap(), Ok(()));
}
