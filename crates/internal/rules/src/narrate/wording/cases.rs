//! The steps on a case whose block is solved: rules 24 and 26 to 28, and the splits before an elimination.

use fo_core::{Formula, Sentence, Term, sentence};
use rustc_hash::FxHashSet;

use super::scene::{Scene, Told, by_count, distinct};
use super::{blocks, elimination, queues};
use crate::block::Block;
use crate::trace::Rule::{Named, Numbered};
use fo_basis::flat::{Atom, Structure, Var, Vars};

/// What the rules can do to a case whose block is solved.
pub enum Move<'a> {
    /// With the variables of the third part.
    HandDown(&'a FxHashSet<Var>),
    /// Generic values for `hidden`, which `block` knows, satisfy the negations that mention them.
    Escape {
        hidden: &'a [Var],
        block: &'a Block,
    },
    Fourier(Var),
    SplitBound,
    SplitProp(Var),
    SplitSort,
    UnrollQueue {
        queue: Var,
        is_periodic: bool,
    },
    UnrollPeriod(Var),
    NegateLiterals,
    /// The tests on hidden numbers leave a negation.
    NegateTests,
    Contradiction,
    Disjunction,
    Distribute,
    IdleProduct,
    EvaluateStatement,
    EliminateBySearch,
}

pub(in crate::narrate) fn case_step(scene: &Scene, made: &Move, vars: &Vars) -> Told {
    let name = |var: &Var| scene.spelling.var(*var);
    let count = scene.change.made.len();
    let lifting =
        |rule: u8, sentence: Sentence| Told::step(Numbered(rule), sentence!("{}{}", sentence, renamings(scene, vars)));
    match made {
        Move::HandDown(third) => hand_down(scene, third),
        Move::Escape { hidden, block } => elimination::escape(scene, hidden, block),
        Move::Fourier(var) => elimination::fourier(scene, *var),
        Move::SplitBound => {
            Told::step(Named("bounds"), "Only an open range has a number that escapes the negations: take the inside and the end as cases.")
        }
        Move::SplitProp(var) => Told::step(Named("propositions"), sentence!("Take the two values of {} as cases.", name(var))),
        Move::SplitSort => blocks::split_sort(scene),
        Move::UnrollQueue { queue, is_periodic } => {
            let rule = if *is_periodic { "Dao's elimination, case d3" } else { "Dao's elimination, case e2" };
            let sentence = "A negation speaks of the ends of {}. Either the queue is too short to have them, or they get names.";
            let known = scene.case.atoms().filter(|atom| atom.vars().first() == Some(queue));
            Told::step(Named(rule), sentence!(sentence, name(queue))).on(scene.texts(known))
        }
        Move::UnrollPeriod(queue) => Told::step(Named(queues::PERIOD), queues::unrolled_period(name(queue).into())),
        Move::NegateLiterals => scene.repetition().unwrap_or_else(|| negate_literals(scene)),
        Move::NegateTests => lifting(26, "A negation tests a number that must be eliminated. Either the rest of the denied block has no solution, or its only one fails a test.".into()),
        Move::Contradiction => {
            Told::step(Numbered(27), "What this case denies is true, so the case is false.").on(vec![!Formula::Bool(true)])
        }
        Move::Disjunction if count == 1 => lifting(28, "Two negations cancel.".into()),
        Move::Disjunction => {
            let [a, b] = ["A", "B"].map(|name| Formula::Prop(name.into()));
            let (denial, disjunction) = (!Formula::And(vec![!a.clone(), !b.clone()]), Formula::Or(vec![a, b]));
            lifting(28, sentence!("As {} is {}, this makes {} cases.", denial, disjunction, count.to_string()))
        }
        Move::Distribute => lifting(28, "The denied block has at most one solution. Either it has none, or that solution satisfies something that the block denies.".into()),
        Move::IdleProduct => Told::step(Named("product"), sentence!("Nothing depends on the result of {}, so drop it.", scene.gone())),
        Move::EvaluateStatement => {
            let closed = scene.texts(scene.case.atoms().filter(|atom| matches!(atom, Atom::Statement(_)) && atom.vars().is_empty()));
            Told::routine(Named("whole numbers"), sentence!("Evaluate {}.", Sentence::list(closed.clone()))).on(closed)
        }
        Move::EliminateBySearch => {
            let gone: Vec<Var> = scene.change.gone.binders.iter().map(|(var, _)| *var).collect();
            let numbers = if gone.is_empty() { "the unreachable numbers".into() } else { scene.vars(&gone) };
            Told::step(Named("whole numbers"), sentence!("No rule knows these statements, so the search eliminates {}.", numbers))
        }
    }
}

pub(in crate::narrate) fn repeated_case() -> Told {
    Told::step(Named("repetition"), "An earlier case says the same, so one of them is enough.")
}

fn negate_literals(scene: &Scene) -> Told {
    let sentence = match scene.change.made_parts().next() {
        Some(_) => sentence!("Write {} as {}.", scene.gone(), scene.made()),
        None => sentence!("Drop {}, since the block says so already.", scene.gone()),
    };
    Told::step(Numbered(26), sentence)
}

/// What became of the names of the variables that moved out of a negation.
fn renamings(scene: &Scene, vars: &Vars) -> Sentence {
    let binders = scene.change.made.iter().flat_map(|case| &case.binders);
    let pairs = binders.filter_map(|(var, binder)| Some((scene.spelling.former_name(*var, vars)?, &binder.name)));
    let renamed = distinct(pairs.filter(|(old, new)| old != new));
    if renamed.is_empty() {
        return Sentence::default();
    }
    let each = renamed
        .into_iter()
        .map(|(old, new)| sentence!("{} becomes {}", Term::Var(old.clone()), Term::Var(new.clone())));
    sentence!(" To keep the names apart, {}.", Sentence::list(each))
}

fn hand_down(scene: &Scene, third: &FxHashSet<Var>) -> Told {
    let defined: Vec<Var> = scene.case.binders.iter().map(|(var, _)| *var).filter(|var| third.contains(var)).collect();
    let receivers = scene.change.made.iter().flat_map(|case| case.negations());
    let received: FxHashSet<Var> = receivers.flat_map(|denied| &denied.binders).map(|(var, _)| *var).collect();
    let (moved, deleted): (Vec<Var>, Vec<Var>) = defined.iter().partition(|var| received.contains(var));
    let them = |vars: &[Var]| by_count(vars.len(), "it", "them");
    let fate = match (moved.is_empty(), deleted.is_empty()) {
        (true, _) => sentence!("No negation mentions {}, so delete that part.", them(&deleted)),
        (false, true) => sentence!("Move that part into the negations that mention {}.", them(&moved)),
        (false, false) => {
            let (moved, deleted) = (scene.vars(&moved), scene.vars(&deleted));
            sentence!(
                "Move what defines {} into the negations that need it, and delete what defines {}.",
                moved,
                deleted
            )
        }
    };
    let is_queue = |atom: &Atom| matches!(atom, Atom::Is(var, Structure::Queue(_)) if moved.contains(var));
    let case = match (scene.spelling.has_queue_terms && !moved.is_empty(), scene.case.atoms().any(is_queue)) {
        (false, _) => "",
        (true, false) => " This is case a of Dao's elimination.",
        (true, true) => " This is case c of Dao's elimination.",
    };
    let (names, each) = (scene.vars(&defined), by_count(defined.len(), "it", "each"));
    Told::step(
        Numbered(24),
        sentence!("No free variable reaches {}, and part 3 gives {} exactly one value. {}{}", names, each, fate, case),
    )
}
