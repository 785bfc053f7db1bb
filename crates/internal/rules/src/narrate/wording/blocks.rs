//! The steps on trees and sorts inside a block: rules 1 to 7, 16 to 18 and 23.

use fo_budget::Fallible;
use fo_core::{Sentence, sentence};

use super::scene::{Scene, Told, by_count, distinct};
use super::{numbers, queues};
use crate::block::{Act, Extension};
use crate::trace::Rule::{self, Named, Numbered};
use fo_basis::flat::{Atom, Sorts, Structure, Var};

/// `block` is as it was before the step, which worked on `subject`.
pub(in crate::narrate) fn block_step(
    scene: &Scene,
    act: Act,
    block: &Extension,
    subject: Option<&Atom>,
) -> Fallible<Told> {
    let of_queues = || queues::step(scene, act, block, subject);
    let of_trees = || subject.and_then(|subject| unification(scene, act, block, subject));
    Ok(numbers::step(scene, act, block)?.or_else(of_queues).or_else(of_trees).unwrap_or_else(|| match act {
        Act::SplitSort => split_sort(scene),
        Act::FiniteCycle => finite_cycle(scene, block),
        _ => scene.repetition().unwrap_or_else(|| substitution(scene, block)),
    }))
}

fn unification(scene: &Scene, act: Act, block: &Extension, subject: &Atom) -> Option<Told> {
    let (text, vars) = (scene.text(subject), subject.vars());
    let var = *vars.first()?;
    // Dao has the same rules for queues, under other numbers.
    let is_queue = matches!(subject, Atom::Is(_, Structure::Queue(_))) || block.sorts(var) == Sorts::QUEUE;
    let rule = |number: u8, for_queues: &'static str| if is_queue { Named(for_queues) } else { Numbered(number) };
    let with_definition = || scene.texts(block.definition(var).iter().chain([subject]));
    Some(match act {
        Act::SortClash => sort_clash(scene, block, subject),
        Act::PropClash => {
            let sentence = sentence!("{} cannot be both true and false.", scene.spelling.var(var));
            Told::step(Named("propositions"), sentence).on(scene.texts(&[true, false].map(|it| Atom::Prop(var, it))))
        }
        Act::SymbolClash => {
            let both = Sentence::list(with_definition());
            Told::step(Numbered(2), sentence!("{} give {} two different roots.", both, scene.spelling.var(var)))
                .on(with_definition())
        }
        Act::Trivial => Told::routine(rule(3, queues::RULE_2), sentence!("{} always holds.", text)),
        Act::Orient => {
            let sentence = sentence!("Turn {} round, so that it defines {}.", text, scene.spelling.var(vars[1]));
            Told::routine(rule(4, queues::RULE_4), sentence)
        }
        Act::Explode if scene.change.made_parts().next().is_none() => {
            Told::routine(Numbered(5), sentence!("{} is known already.", text))
        }
        Act::Explode => {
            let both = [scene.text(&block.definition(var)?), text];
            Told::step(Numbered(5), sentence!("{} have one root, so their children are equal.", Sentence::list(both)))
        }
        Act::MoveDefinition => {
            let reasons = if let Atom::Equal(..) = subject { vec![text] } else { scene.texts(&block.aliases(var)) };
            let heir = scene.spelling.var(scene.made_atoms().find_map(Atom::leader)?);
            let (since, owner) = (Sentence::list(reasons.clone()), scene.spelling.var(var));
            let sentence = sentence!("Since {}, the definition of {} passes to {}.", since, owner, heir);
            Told::routine(rule(6, queues::RULE_5), sentence).on(reasons)
        }
        Act::FollowAlias if block.aliases(var).contains(subject) => Told::routine(
            rule(7, queues::RULE_5),
            sentence!("{} is known already, so it only says {}.", text, scene.made()),
        ),
        Act::FollowAlias => {
            let reasons = Sentence::list(scene.texts(&aliases(block, vars)));
            Told::routine(rule(7, queues::RULE_5), sentence!("Since {}, {} says {}.", reasons, text, scene.made()))
        }
        _ => return None,
    })
}

fn aliases(block: &Extension, vars: impl IntoIterator<Item = Var>) -> Vec<Atom> {
    vars.into_iter().flat_map(|var| block.aliases(var)).collect()
}

/// The sorts that an atom asks of its variables.
fn demands(block: &Extension, atom: &Atom) -> Vec<(Var, Sorts)> {
    let all = |vars: Vec<Var>, sorts: Sorts| vars.into_iter().map(|var| (var, sorts)).collect();
    match atom {
        Atom::Sort(var, sorts) => vec![(*var, *sorts)],
        Atom::Equal(left, right) => vec![(*left, block.sorts(*right)), (*right, block.sorts(*left))],
        Atom::Is(var, Structure::Node(..)) => vec![(*var, Sorts::ARBRE)],
        Atom::Is(var, Structure::Queue(seq)) => all([*var].into_iter().chain(seq.rest).collect(), Sorts::QUEUE),
        Atom::Periodic(var, _) => vec![(*var, Sorts::QUEUE)],
        Atom::Queues(left, right) => all(left.rest.into_iter().chain(right.rest).collect(), Sorts::QUEUE),
        _ => all(atom.vars(), Sorts::NUM),
    }
}

fn sort_clash(scene: &Scene, block: &Extension, subject: &Atom) -> Told {
    let clashes = demands(block, subject).into_iter().filter(|(var, sorts)| !block.sorts(*var).has(*sorts));
    let mut vars: Vec<Var> = clashes.map(|(var, _)| var).collect();
    vars.truncate(if let Atom::Equal(..) = subject { 2 } else { 1 });
    let typing: Vec<Atom> = vars.iter().flat_map(|var| block.typing(*var)).collect();
    let grounds = scene.texts(typing.iter().chain([subject]));
    vars.truncate(1);
    Told::step(Numbered(1), sentence!("{} give {} two sorts.", Sentence::list(grounds.clone()), scene.vars(&vars)))
        .on(grounds)
}

pub(super) fn split_sort(scene: &Scene) -> Told {
    let vars = distinct(scene.made_atoms().flat_map(Atom::vars));
    Told::step(Numbered(18), sentence!("The sort of {} matters and is open: take each as a case.", scene.vars(&vars)))
}

fn finite_cycle(scene: &Scene, block: &Extension) -> Told {
    let cycle = block.cycle(false, |var| block.is_finite(var));
    let start: Vec<Var> = cycle.first().and_then(Atom::leader).into_iter().collect();
    let sentence =
        sentence!("{} is finite, yet contains itself by {}.", scene.vars(&start), Sentence::list(scene.texts(&cycle)));
    let finite: Vec<Atom> = start.into_iter().map(Atom::Finite).collect();
    Told::step(Named("finiteness"), sentence).on(scene.texts(cycle.iter().chain(&finite)))
}

/// The rule that infers a property.
pub(in crate::narrate) fn inference_rule(property: &Atom) -> Rule {
    match property {
        Atom::Sort(_, Sorts::NUM) => Numbered(16),
        Atom::Sort(_, Sorts::ARBRE) => Numbered(17),
        Atom::Sort(..) => Named(queues::SORTS),
        _ => Named("finiteness"),
    }
}

pub(in crate::narrate) fn inference(scene: &Scene, rule: Rule, block: &Extension, subject: Option<&Atom>) -> Told {
    let Some(subject) = subject else { return Told::routine(rule, sentence!("{} follows.", scene.made())) };
    let inferred: Vec<Var> = scene.made_atoms().flat_map(Atom::vars).collect();
    let others = subject.vars().into_iter().filter(|var| !inferred.contains(var));
    let mut grounds = [vec![subject.clone()], aliases(block, subject.vars())].concat();
    match subject {
        Atom::Finite(var) => grounds.extend(block.definition(*var)),
        _ if rule == Named("finiteness") => {
            grounds.extend(others.filter(|var| block.is_finite(*var)).map(Atom::Finite))
        }
        Atom::Equal(..) | Atom::Operation(..) => grounds.extend(others.flat_map(|var| block.typing(var))),
        _ => {}
    }
    let grounds = scene.texts(&grounds);
    Told::routine(rule, sentence!("Infer {} from {}.", scene.made(), Sentence::list(grounds.clone()))).on(grounds)
}

/// Atoms have changed because their variables equal others.
pub(in crate::narrate) fn substitution(scene: &Scene, block: &Extension) -> Told {
    let gone = &scene.change.gone;
    if gone.parts.is_empty() {
        return Told::routine(
            Named("context"),
            sentence!("{} holds around this block, and bears on it.", scene.made()),
        );
    }
    let operands = |atom: &Atom| atom.vars().split_off(usize::from(matches!(atom, Atom::Equal(..) | Atom::Is(..))));
    let mut reasons = aliases(block, gone.atoms().flat_map(operands));
    let of_numbers = gone.atoms().filter(|atom| matches!(atom, Atom::Product(..) | Atom::Statement(_)));
    reasons.extend(of_numbers.flat_map(Atom::vars).filter_map(|var| block.substitute(var)));
    let is_queue = |atom: &Atom| matches!(atom, Atom::Periodic(..) | Atom::Is(_, Structure::Queue(_)));
    let rule = Named(if gone.atoms().all(is_queue) { queues::RULE_5 } else { "substitution" });
    match scene.texts(&reasons) {
        reasons if reasons.is_empty() => Told::routine(rule, sentence!("Write {} as {}.", scene.gone(), scene.made())),
        reasons => Told::routine(rule, sentence!("Substitute {} into {}.", Sentence::list(reasons), scene.gone())),
    }
}

pub(in crate::narrate) fn known_outside(scene: &Scene) -> Told {
    let adds = by_count(scene.gone_count(), "adds", "add");
    Told::routine(
        Numbered(23),
        sentence!("The block is solved. Drop {}, which {} nothing to the blocks around it.", scene.gone(), adds),
    )
}

pub(in crate::narrate) fn implied(scene: &Scene) -> Told {
    let follows = by_count(scene.gone_count(), "follows", "follow");
    Told::routine(Named("repetition"), sentence!("Drop {}, which {} from the rest.", scene.gone(), follows))
}
