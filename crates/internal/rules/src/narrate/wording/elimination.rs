//! The steps that eliminate the second part of a block: rule 25, and section 4.2 of Dao's report.

use fo_core::{Formula, Sentence, sentence};

use super::scene::{Scene, Told, by_count};
use crate::block::Block;
use crate::narrate::shown::Part;
use crate::narrate::spelling::relation;
use crate::trace::Rule::{self, Named, Numbered};
use fo_arithmetic::Constraint;
use fo_basis::flat::{Atom, Sorts, Var};

/// More negations than this are counted, not quoted.
const MOST_QUOTED: usize = 2;

/// The value that escapes every equation denied of a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Generic {
    Period,
    Queue,
    Tree,
    Number,
    Truth,
}

impl Generic {
    fn of(var: Var, scene: &Scene, block: &Block) -> Generic {
        let is_prop =
            scene.case.binders.iter().any(|(bound, binder)| *bound == var && binder.sort == fo_core::Sort::Prop);
        match block.cell(var).sorts {
            _ if is_prop => Generic::Truth,
            Sorts::NUM => Generic::Number,
            Sorts::QUEUE if block.cell(var).period.is_some() => Generic::Period,
            Sorts::QUEUE => Generic::Queue,
            _ => Generic::Tree,
        }
    }

    fn value(self) -> &'static str {
        match self {
            Generic::Period => "a long enough repetition of its word",
            Generic::Queue => "a long queue of new elements",
            Generic::Tree => "a tree with a new root",
            Generic::Number => "a number in its range that meets no denied equation",
            Generic::Truth => "its truth value",
        }
    }
}

fn rule(kinds: &[Generic], has_negations: bool) -> Rule {
    let has_queue = kinds.contains(&Generic::Period) || kinds.contains(&Generic::Queue);
    match (has_queue, has_negations) {
        (true, false) => Named("Dao's elimination, 4.2.1"),
        (true, true) if kinds.contains(&Generic::Period) => Named("Dao's elimination, case d1"),
        (true, true) => Named("Dao's elimination, case e1"),
        (false, _) if kinds.iter().all(|kind| *kind == Generic::Truth) => Named("propositions"),
        (false, _) => Numbered(25),
    }
}

pub(super) fn escape(scene: &Scene, hidden: &[Var], block: &Block) -> Told {
    let gone = &scene.change.gone;
    let negations: Vec<Formula> = gone.parts.iter().filter(|part| part.denied().is_some()).map(Part::formula).collect();
    let mentioned = Formula::all(negations.clone()).free_variables();
    let is_escaping = |var: &Var| mentioned.iter().any(|binder| binder.name == scene.spelling.name(*var));
    let is_eliminated = |var: &Var| gone.binders.iter().any(|(bound, _)| bound == var);
    let (escaping, idle): (Vec<Var>, Vec<Var>) = hidden.iter().partition(|var| is_escaping(var));
    let idle: Vec<Var> = idle.into_iter().filter(is_eliminated).collect();
    let kind = |var: &Var| Generic::of(*var, scene, block);
    if negations.is_empty() {
        let kinds: Vec<Generic> = idle.iter().map(kind).collect();
        return Told::step(rule(&kinds, false), unconstrained(scene, &idle));
    }
    let kinds: Vec<Generic> = escaping.iter().map(kind).collect();
    let choices = escaping.iter().map(|var| sentence!("{} be {}", scene.spelling.var(*var), kind(var).value()));
    let satisfied = match negations.len() {
        ..=MOST_QUOTED => Sentence::list(negations),
        count => format!("the {count} negations that mention {}", by_count(escaping.len(), "it", "them")).into(),
    };
    let mut sentence = sentence!(
        "No free variable reaches {}, so let {}. That satisfies {}.",
        scene.vars(&escaping),
        Sentence::list(choices),
        satisfied
    );
    if !idle.is_empty() {
        sentence = sentence!("{} {}", sentence, unconstrained(scene, &idle));
    }
    if scene.spelling.has_queue_terms && kinds.contains(&Generic::Tree) {
        sentence = sentence!("{} For a tree, this is case b of Dao's elimination.", sentence);
    }
    Told::step(rule(&kinds, true), sentence)
}

fn unconstrained(scene: &Scene, vars: &[Var]) -> Sentence {
    let is_about = |atom: &&Atom| atom.vars().iter().any(|var| vars.contains(var));
    let said = scene.texts(scene.change.gone.atoms().filter(is_about));
    if said.is_empty() {
        return sentence!("Eliminate {}, which {} nowhere.", scene.vars(vars), by_count(vars.len(), "occurs", "occur"));
    }
    let exists = by_count(vars.len(), "some value satisfies", "some values satisfy");
    sentence!("Eliminate {}, which no free variable reaches: {} {}.", scene.vars(vars), exists, Sentence::list(said))
}

/// A constraint with `var` alone on its side, and whether it bounds `var` from above.
fn bound_on(scene: &Scene, var: Var, row: &Constraint) -> Option<(bool, Formula)> {
    let is_upper = row.expr.coefficient(var)?.is_positive();
    let (own, limit) = (scene.spelling.var(var), scene.spelling.sum(&row.expr.solved_for(var)));
    let (left, right) = if is_upper { (own, limit) } else { (limit, own) };
    Some((is_upper, Formula::compare(left, relation(row.cmp), right)))
}

pub(super) fn fourier(scene: &Scene, var: Var) -> Told {
    let rows = scene.change.gone.atoms().filter_map(|atom| if let Atom::Linear(row) = atom { Some(row) } else { None });
    let mut bounds: Vec<(bool, Formula)> = rows.filter_map(|row| bound_on(scene, var, row)).collect();
    bounds.sort_by_key(|(is_upper, _)| *is_upper);
    let sides = bounds.first().zip(bounds.last()).map(|(first, last)| (first.0, last.0));
    let (name, list) = (scene.spelling.var(var), Sentence::list(bounds.into_iter().map(|(_, text)| text)));
    let sentence = match sides {
        None => sentence!("Eliminate {}, which has no bound left.", name),
        Some(_) if scene.made_atoms().next().is_some() => {
            sentence!("Eliminate {}: {} give {}.", name, list, scene.made())
        }
        Some((false, false)) => sentence!("Eliminate {}: a large enough number satisfies {}.", name, list),
        Some((true, true)) => sentence!("Eliminate {}: a small enough number satisfies {}.", name, list),
        Some(_) => sentence!("Eliminate {}: {} leave room for it.", name, list),
    };
    Told::step(Numbered(25), sentence)
}
