//! The steps on the queues of a block, under the numbers of Dao's two phases (3.1).

use fo_core::{Sentence, sentence};

use super::scene::{Scene, Told, distinct};
use crate::block::{Act, Extension};
use crate::trace::Rule::Named;
use fo_basis::flat::{Atom, Period, Seq, Sorts, Var};

pub(super) const SORTS: &str = "Dao's phase 1, sorts";
pub(super) const RULE_2: &str = "Dao's phase 1, rule 2";
pub(super) const RULE_4: &str = "Dao's phase 1, rule 4";
pub(super) const RULE_5: &str = "Dao's phase 1, rule 5";
const CYCLES: &str = "Dao's phase 1, cycles";

/// For the splits that Dao's report lacks, since it takes each word to be determined by its queue.
pub(super) const PERIOD: &str = "queue period";

pub(super) fn step(scene: &Scene, act: Act, block: &Extension, subject: Option<&Atom>) -> Option<Told> {
    let split_queue = || scene.vars(&distinct(scene.made_atoms().filter_map(Atom::leader)));
    Some(match (act, subject) {
        (Act::QueueCycle, _) => {
            let cycle = block.cycle(false, |var| block.sorts(var) == Sorts::QUEUE);
            let start: Vec<Var> = cycle.first().and_then(Atom::leader).into_iter().collect();
            let grounds = scene.texts(&cycle);
            let sentence = sentence!(
                "The queue {} would contain itself by {}.",
                scene.vars(&start),
                Sentence::list(grounds.clone())
            );
            Told::step(Named(CYCLES), sentence).on(grounds)
        }
        (Act::PeriodCycle, _) => Told::step(
            Named(CYCLES),
            sentence!(
                "The word that {} repeats contains that queue, so the queue is shorter than the word.",
                split_queue()
            ),
        ),
        (Act::FinitePeriod, _) => Told::step(
            Named("finiteness"),
            sentence!("{} is finite, so it is shorter than its word, or that word is finite.", split_queue()),
        ),
        (Act::UnrollPeriod, _) => Told::step(Named(PERIOD), unrolled_period(split_queue())),
        (_, Some(subject @ Atom::Queues(left, right))) => equation(scene, act, block, subject, [left, right])?,
        (_, Some(subject @ Atom::Periodic(var, period))) => periodic(scene, act, block, subject, (*var, period))?,
        (Act::BareQueue, Some(subject)) => {
            Told::routine(Named("queue notation"), sentence!("{} says {}.", scene.text(subject), scene.made()))
        }
        (Act::TwoQueues, Some(subject @ Atom::Is(var, _))) => {
            let both = Sentence::list([scene.text(&block.definition(*var)?), scene.text(subject)]);
            Told::step(
                Named("Dao's phase 1, rule 6"),
                sentence!("{} define one queue, so their right sides are equal.", both),
            )
        }
        _ => return None,
    })
}

pub(super) fn unrolled_period(queue: Sentence) -> Sentence {
    sentence!("Only a long enough queue shows its word: {} is shorter than that word, or starts with it.", queue)
}

/// A step on an equation between two queue terms.
fn equation(scene: &Scene, act: Act, block: &Extension, subject: &Atom, [left, right]: [&Seq; 2]) -> Option<Told> {
    let text = scene.text(subject);
    let cores = || distinct(left.rest.into_iter().chain(right.rest));
    Some(match act {
        Act::UnfoldQueue => {
            let definitions = |var: Var| block.definition(var).filter(|atom| matches!(atom, Atom::Is(..)));
            let is_unfolded = cores().into_iter().any(|var| definitions(var).is_some());
            let reasons: Vec<Atom> =
                cores().into_iter().flat_map(|var| block.aliases(var).into_iter().chain(definitions(var))).collect();
            let rule = if is_unfolded { "Dao's phase 1, rule 7" } else { RULE_5 };
            Told::routine(Named(rule), sentence!("Substitute {} into {}.", Sentence::list(scene.texts(&reasons)), text))
        }
        Act::QueueFronts => {
            Told::step(Named("Dao's phase 1, rule 8"), sentence!("The sides of {} start with equal elements.", text))
        }
        Act::QueueBacks => {
            Told::step(Named("Dao's phase 1, rule 9"), sentence!("The sides of {} end with equal elements.", text))
        }
        Act::BindQueue if cores().is_empty() => Told::routine(Named(RULE_2), sentence!("{} always holds.", text)),
        Act::BindQueue => {
            Told::routine(Named("Dao's phase 1, rule 3"), sentence!("Turn {} round, so that it is a definition.", text))
        }
        Act::QueueLengths => {
            let rule = match [left, right].map(|side| *side == Seq::default()) {
                [true, _] => "Dao's phase 1, rule 12",
                [_, true] => "Dao's phase 1, rule 13",
                _ => "Dao's phase 1, rule 14",
            };
            Told::step(Named(rule), sentence!("The sides of {} have different lengths.", text.clone())).on(vec![text])
        }
        Act::Overlap => {
            let sentence =
                sentence!("In {}, the known start and the known end overlap, or have a middle between them.", text);
            Told::step(Named("Dao's phase 2, rule 1"), sentence)
        }
        Act::Conjugate => {
            let sentence = sentence!(
                "By {}, {} repeats the word on one side, and the word on the other is a rotation of it.",
                text,
                scene.vars(&cores())
            );
            Told::step(Named("Dao's phase 2, rule 3"), sentence)
        }
        _ => return None,
    })
}

/// A step on the period of a queue.
fn periodic(scene: &Scene, act: Act, block: &Extension, subject: &Atom, (var, new): (Var, &Period)) -> Option<Told> {
    let (text, known) = (scene.text(subject), block.definition(var)?);
    // A negation that gives a periodic queue a second period is a case of its own in the elimination.
    let case = if block.has_outer_period(var) { " This is case d2 of Dao's elimination." } else { "" };
    Some(match (act, &known) {
        (Act::PeriodInward, _) => {
            let sentence =
                sentence!("Substitute {} into {}, and pair off the elements at both ends.", scene.text(&known), text);
            Told::step(Named("Dao's phase 1, rules 7 to 9"), sentence)
        }
        (Act::SamePeriod, _) => Told::routine(
            Named("Dao's phase 2, rule 6"),
            sentence!("{} says no more than {}.{}", text, scene.text(&known), case),
        ),
        (Act::TwoPeriods, Atom::Periodic(_, old)) => {
            let rule = match (old.word.len() == new.word.len(), old.shift == new.shift) {
                (false, _) => "Dao's phase 2, rule 4",
                (true, false) => "Dao's phase 2, rule 5",
                (true, true) => "Dao's phase 2, rule 6",
            };
            let (both, queue) = (Sentence::list([scene.text(&known), text]), scene.spelling.var(var));
            Told::step(
                Named(rule),
                sentence!("{} give {} two periods: it is short, or both repeat one word.{}", both, queue, case),
            )
        }
        _ => return None,
    })
}
