//! Names that can be read back, for the variables that the user did not name.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::reserved::taken_mark;
use crate::rewrite::visit;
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
            Root::Term(term) => Formula::Test(Test::Num, term.clone()).free_variables(),
        };
        free.into_iter().map(|variable| variable.name).collect()
    }
}

pub(super) struct Aliases<'a> {
    constants: &'a BTreeSet<Name>,
    given: FxHashMap<Name, Name>,
    taken: FxHashSet<&'a Name>,
    count: usize,
}

impl<'a> Aliases<'a> {
    /// No alias will be one of `constants` or marked there as taken, nor any name in `root`.
    pub fn avoiding(root: Root<'a>, constants: &'a BTreeSet<Name>) -> Aliases<'a> {
        let mut taken: FxHashSet<&Name> = constants.iter().collect();
        let mut terms = Vec::new();
        match root {
            Root::Term(term) => terms.push(term),
            Root::Formula(formula) => visit(formula, &mut |part| {
                terms.extend(part.terms());
                match part {
                    Formula::Prop(name) | Formula::Let(name, ..) => drop(taken.insert(name)),
                    Formula::Call(call) => drop(taken.insert(&call.name)),
                    Formula::Quantified(_, binders, _) => taken.extend(binders.iter().map(|binder| &binder.name)),
                    _ => {}
                }
            }),
        }
        while let Some(term) = terms.pop() {
            terms.extend(term.children());
            if let Term::Var(name) | Term::Apply(name, _) = term {
                taken.insert(name);
            }
        }
        Aliases { constants, given: FxHashMap::default(), taken, count: 0 }
    }

    pub fn of(&mut self, auxiliary: &Name) -> Name {
        while !self.given.contains_key(auxiliary) {
            self.count += 1;
            let candidate = Name::from(format!("v{}", self.count));
            if !self.taken.contains(&candidate) && !self.constants.contains(&taken_mark(&candidate)) {
                self.given.insert(auxiliary.clone(), candidate);
            }
        }
        self.given[auxiliary].clone()
    }
}
