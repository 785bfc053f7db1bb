//! Names that can be read back, for the variables that the user did not name.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Printer;
use crate::walk::visit;
use crate::{Formula, Name, Term, Test};

/// All of what is being printed.
#[derive(Clone, Copy)]
pub(super) enum Root<'a> {
    Formula(&'a Formula),
    Term(&'a Term),
}

impl Root<'_> {
    pub fn free_variables(self) -> FxHashSet<Name> {
        let free = match self {
            Root::Formula(formula) => formula.free_variables(),
            Root::Term(term) => term.free_variables(),
        };
        free.into_iter().map(|variable| variable.name).collect()
    }
}

pub(super) struct Aliases<'a> {
    printer: &'a Printer,
    given: FxHashMap<Name, Name>,
    taken: FxHashSet<Name>,
    count: usize,
}

impl<'a> Aliases<'a> {
    /// No alias will be a name that the printer knows, nor any name in `root`.
    pub fn avoiding(root: Root<'a>, printer: &'a Printer) -> Aliases<'a> {
        let mut taken = FxHashSet::default();
        let mut collect = |part: &Formula| {
            match part {
                Formula::Prop(name) | Formula::Let(name, ..) => drop(taken.insert(name.clone())),
                Formula::Call(call) => drop(taken.insert(call.name.clone())),
                Formula::Quantified(_, binders, _) => taken.extend(binders.iter().map(|binder| binder.name.clone())),
                _ => {}
            }
            part.each_term(&mut |term| {
                term.visit(&mut |term| {
                    if let Term::Var(name) | Term::Apply(name, _) = term {
                        taken.insert(name.clone());
                    }
                })
            });
        };
        match root {
            Root::Term(term) => visit(&Formula::Test(Test::Num, term.clone()), &mut collect),
            Root::Formula(formula) => visit(formula, &mut collect),
        }
        Aliases { printer, given: FxHashMap::default(), taken, count: 0 }
    }

    pub fn of(&mut self, auxiliary: &Name) -> Name {
        while !self.given.contains_key(auxiliary) {
            self.count += 1;
            let candidate = Name::from(format!("v{}", self.count));
            let is_known = self.printer.constants.contains(&candidate) || self.printer.taken.contains(&candidate);
            if !is_known && !self.taken.contains(&candidate) {
                self.given.insert(auxiliary.clone(), candidate);
            }
        }
        self.given[auxiliary].clone()
    }
}
