//! What a sentence can speak of, and what it comes to.

use fo_budget::count;
use fo_core::{Formula, Printer, Sentence, sentence};

use crate::narrate::shown::{Change, Part, Shown, disjunction};
use crate::narrate::spelling::Spelling;
use crate::trace::{Rule, Step};
use fo_basis::flat::{Atom, Var};

pub(in crate::narrate) struct Scene<'a> {
    pub spelling: &'a Spelling,
    /// The case before the step.
    pub case: &'a Shown,
    pub change: &'a Change,
}

pub(in crate::narrate) struct Told {
    rule: Rule,
    sentence: Sentence,
    routine: bool,
    /// What to show as the rewritten part, where the step takes nothing out.
    grounds: Vec<Formula>,
}

impl Told {
    pub(super) fn step(rule: Rule, sentence: impl Into<Sentence>) -> Told {
        Told { rule, sentence: sentence.into(), routine: false, grounds: Vec::new() }
    }

    pub(super) fn routine(rule: Rule, sentence: impl Into<Sentence>) -> Told {
        Told { routine: true, ..Told::step(rule, sentence) }
    }

    pub(super) fn on(self, grounds: Vec<Formula>) -> Told {
        Told { grounds, ..self }
    }

    pub fn into_step(self, before: Formula, after: Formula, formula: Formula) -> Step {
        let Told { rule, sentence, routine, .. } = self;
        let description = sentence.text(&Printer::default());
        Step { rule, description, sentence, routine, before, after, decomposition: None, formula }
    }
}

/// The word for one thing, or for several.
pub(super) fn by_count(count: usize, one: &'static str, several: &'static str) -> &'static str {
    if count == 1 { one } else { several }
}

/// Without repeats, in their order.
pub(super) fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut found = Vec::new();
    for item in items {
        count(1);
        if !found.contains(&item) {
            found.push(item);
        }
    }
    found
}

impl Scene<'_> {
    /// The rewritten part, before and after.
    pub fn rewritten(&self, told: &Told) -> (Formula, Formula) {
        let Change { gone, made } = self.change;
        if !gone.is_empty() {
            return (gone.formula(), disjunction(made));
        }
        let mut grounds = self.case.keeping(|part| told.grounds.contains(&part.formula()));
        grounds.binders.clear();
        if grounds.is_empty() && made.is_empty() {
            return (self.case.formula(), Formula::Bool(false));
        }
        let beside = |case: &Shown| Shown { parts: [&grounds.parts[..], &case.parts].concat(), ..case.clone() };
        (grounds.formula(), disjunction(&made.iter().map(beside).collect::<Vec<_>>()))
    }

    /// An atom as the case spells it, if it has it.
    pub(super) fn text(&self, atom: &Atom) -> Formula {
        let own = self.case.parts.iter().find(|part| part.atom() == Some(atom));
        own.map_or_else(|| self.spelling.atom(atom), Part::formula)
    }

    pub(super) fn texts<'b>(&self, atoms: impl IntoIterator<Item = &'b Atom>) -> Vec<Formula> {
        distinct(atoms.into_iter().map(|atom| self.text(atom)))
    }

    pub(super) fn vars(&self, vars: &[Var]) -> Sentence {
        Sentence::list(vars.iter().map(|var| self.spelling.var(*var)))
    }

    pub(super) fn gone(&self) -> Sentence {
        Sentence::list(distinct(self.change.gone.parts.iter().map(Part::formula)))
    }

    pub(super) fn gone_count(&self) -> usize {
        distinct(self.change.gone.parts.iter().map(Part::formula)).len()
    }

    pub(super) fn made(&self) -> Sentence {
        Sentence::list(distinct(self.change.made_parts().map(Part::formula)))
    }

    pub(super) fn made_atoms(&self) -> impl Iterator<Item = &Atom> {
        self.change.made_parts().filter_map(Part::atom)
    }

    /// The step, if all that it does is to drop what stands twice.
    pub(super) fn repetition(&self) -> Option<Told> {
        let Change { gone, made } = self.change;
        let rest = self.case.without(gone);
        let is_repeated = |part: &Part| rest.parts.iter().any(|other| other.reads_as(part));
        (matches!(&made[..], [only] if only.is_empty()) && gone.parts.iter().all(is_repeated))
            .then(|| Told::routine(Rule::Named("repetition"), sentence!("Say {} only once.", self.gone())))
    }
}
