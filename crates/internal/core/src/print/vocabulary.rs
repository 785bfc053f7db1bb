//! The built-in names that a file can use. Sugar that needs another one is spelt out before it is printed.

use std::borrow::Cow;
use std::collections::BTreeSet;

use crate::walk::{map_parts, visit};
use crate::{Formula, Name, Term};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Vocabulary {
    /// Whether the file has `use std`.
    pub std: bool,
    /// The built-in names, such as `int` or `max`, that the file's own definitions hide.
    pub hidden: BTreeSet<Name>,
}

impl Vocabulary {
    pub(super) fn has(&self, name: &str) -> bool {
        !self.hidden.contains(name)
    }

    /// `formula` with only the sugar that the file can write.
    pub fn within<'a>(&self, formula: &'a Formula) -> Cow<'a, Formula> {
        let mut fits = true;
        visit(formula, &mut |part| fits = fits && self.can_write(part));
        if fits { Cow::Borrowed(formula) } else { Cow::Owned(self.spelt_out(formula)) }
    }

    fn spelt_out(&self, formula: &Formula) -> Formula {
        let opened = if self.can_write(formula) { Cow::Borrowed(formula) } else { Cow::Owned(formula.opened()) };
        map_parts(&opened, |part| self.spelt_out(part))
    }

    fn can_write(&self, formula: &Formula) -> bool {
        let is_foreign = |term: &Term| match term {
            Term::Sugar(sugar) => sugar.needs_std() && !self.std || !self.has(sugar.word()),
            _ => false,
        };
        let has_own_name = match formula {
            Formula::Sugar(sugar) => self.has(sugar.word()),
            Formula::Call(_) => self.std || !formula.has_wildcard(),
            _ => true,
        };
        has_own_name && !formula.has_term(is_foreign)
    }
}
