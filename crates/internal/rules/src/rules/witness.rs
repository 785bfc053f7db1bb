//! Examples for formulas with queues: one leaf at a time gets the first of a few candidate values
//! that leaves the formula satisfiable.

use fo_budget::{Fallible, TryIterator, tick};
use fo_core::{Formula, Rational};

use crate::rules::Run;
use fo_arithmetic::{Cmp, Constraint, Linear};
use fo_basis::flat::{Atom, Nested, Seq, Sorts, Structure, Var};
use fo_basis::present::{Names, as_statement};

/// A case without negations that gives each of `wanted` one value, if the formula has a solution.
pub fn witness(run: &mut Run, wanted: &[Var], formula: Nested, names: &Names) -> Fallible<Option<Nested>> {
    let Some(mut case) = first_case(run, wanted, formula)? else { return Ok(None) };
    loop {
        tick()?;
        let defines = |atom: &Atom| match atom {
            Atom::Equal(var, _) | Atom::Is(var, _) | Atom::Number(var, _) | Atom::Prop(var, _) => Some(*var),
            _ => None,
        };
        let defined: Vec<Var> = case.atoms.iter().filter_map(defines).collect();
        let leaves = wanted.iter().chain(&case.vars).copied().filter(|var| !defined.contains(var));
        // Queues go first, since their lengths decide which other leaves there are.
        let Some(leaf) = leaves.min_by_key(|var| !case.atoms.contains(&Atom::Sort(*var, Sorts::QUEUE))) else {
            return Ok(Some(Nested { negations: Vec::new(), ..case }));
        };
        case = choose(run, wanted, &case, leaf, names)?;
    }
}

fn first_case(run: &mut Run, wanted: &[Var], formula: Nested) -> Fallible<Option<Nested>> {
    let mut cases = run.cases(wanted, formula)?;
    cases.sort_by_key(|case| case.atoms.len());
    cases.into_iter().try_first(|case| Ok(case.is_solved_block() || run.is_satisfiable(wanted, case.clone())?))
}

/// Narrows a satisfiable case so that `leaf` is a leaf no more.
fn choose(run: &mut Run, wanted: &[Var], case: &Nested, leaf: Var, names: &Names) -> Fallible<Nested> {
    let attempt = |run: &mut Run, extra: Nested| first_case(run, wanted, case.and(extra));
    let only = |atom| Nested::of(vec![atom]);
    if run.vars.is_prop(leaf) {
        return Ok([false, true]
            .into_iter()
            .try_find_map(|value| attempt(run, only(Atom::Prop(leaf, value))))?
            .expect("the case is satisfiable"));
    }
    if attempt(run, only(Atom::Sort(leaf, Sorts::NUM)))?.is_some() {
        let candidates = numbers(run, wanted, case, leaf)?.into_iter();
        let found = candidates.try_find_map(|value| attempt(run, only(Atom::Number(leaf, Linear::constant(value)))))?;
        return Ok(found.expect("one candidate lies in each range"));
    }
    if attempt(run, only(Atom::Sort(leaf, Sorts::ARBRE)))?.is_some() {
        for arity in [0, 1] {
            let mut trial = run.symbols.clone();
            let root = trial.fresh(arity, |name| names.is_reserved(name));
            if let Some(found) = attempt(run, only(Atom::Is(leaf, Structure::Node(root, vec![leaf; arity]))))? {
                run.symbols = trial;
                return Ok(found);
            }
        }
    }
    let of_length = |length| {
        let elements = run.vars.many(length);
        attempt(run, Nested { vars: elements.clone(), ..only(Atom::queue(leaf, Seq::closed(elements))) })
    };
    Ok((0..).try_find_map(of_length)?.expect("the search ends only with a value"))
}

/// A number in each range that the case allows for `leaf`, the simplest first.
fn numbers(run: &mut Run, wanted: &[Var], case: &Nested, leaf: Var) -> Fallible<Vec<Rational>> {
    let probe = run.vars.fresh();
    let mut alone = case
        .and(Nested::of(vec![Atom::Linear(Constraint::new(Linear::var(leaf).minus(&Linear::var(probe)), Cmp::Eq))]));
    alone.vars.splice(0..0, wanted.iter().copied());
    let mut limits = vec![Rational::ZERO];
    for range in run.cases(&[probe], alone)? {
        if range.all_atoms().into_iter().any(|atom| matches!(atom, Atom::Statement(_))) {
            limits.extend((run.arithmetic.solution)(Formula::clone(&as_statement(&range).formula))?);
        }
        limits.extend(range.all_atoms().into_iter().filter_map(|atom| match atom {
            Atom::Number(_, expr) => expr.as_constant().cloned(),
            Atom::Linear(row) => Some(row.expr.solved_for(probe).constant),
            _ => None,
        }));
    }
    limits.sort();
    let half = Rational::from(2).recip();
    let mut candidates: Vec<Rational> = limits.windows(2).map(|pair| &(&pair[0] + &pair[1]) * &half).collect();
    candidates.extend(
        limits
            .iter()
            .flat_map(|limit| [limit.clone(), &limit.floor() + &Rational::ONE, &limit.floor() - &Rational::ONE]),
    );
    candidates.sort_by_key(|value| (value.denominator(), value.abs(), value.is_negative()));
    candidates.dedup();
    Ok(candidates)
}
