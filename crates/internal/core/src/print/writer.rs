//! The text so far, and what is known at its end.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{Aliases, Root};
use super::{Notation, Printer};
use crate::{Name, is_auxiliary};

/// Binding strength, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Level {
    Binder,
    Iff,
    Implies,
    Or,
    And,
    Not,
    Sum,
    Product,
    Unary,
    /// The base of a power.
    Primary,
}

pub(super) struct Writer<'a> {
    pub printer: &'a Printer,
    pub text: String,
    /// How many enclosing binders each name has.
    pub bound: FxHashMap<Name, u32>,
    /// Whether the current atom has a `≈` already, so that its rounded numbers need none.
    pub approximate: bool,
    root: Root<'a>,
    aliases: Option<Aliases<'a>>,
    /// The free variables of `root`, once they are needed.
    free: Option<FxHashSet<Name>>,
}

impl<'a> Writer<'a> {
    pub fn new(printer: &'a Printer, root: Root<'a>) -> Writer<'a> {
        let (text, bound) = Default::default();
        Writer { printer, text, bound, approximate: false, root, aliases: None, free: None }
    }

    /// Whether `name` alone would be read here as a variable.
    pub fn is_variable(&mut self, name: &Name) -> bool {
        self.bound.get(name).is_some_and(|count| *count > 0)
            || self.free.get_or_insert_with(|| self.root.free_variables()).contains(name)
    }

    pub fn variable(&mut self, name: &Name) {
        if !is_auxiliary(name) {
            return self.put(name);
        }
        let alias = self.aliases.get_or_insert_with(|| Aliases::avoiding(self.root, self.printer)).of(name);
        self.put(&alias);
    }

    pub fn put(&mut self, text: &str) {
        self.text.push_str(text);
    }

    pub fn spell(&mut self, ascii: &str, unicode: &str) {
        self.put(if self.printer.notation == Notation::Unicode { unicode } else { ascii });
    }

    pub fn wrap(&mut self, needed: bool, write: impl FnOnce(&mut Self)) {
        self.put(if needed { "(" } else { "" });
        write(self);
        self.put(if needed { ")" } else { "" });
    }

    pub fn commas<T>(&mut self, items: impl IntoIterator<Item = T>, mut write: impl FnMut(&mut Self, T)) {
        for (position, item) in items.into_iter().enumerate() {
            self.put(if position > 0 { ", " } else { "" });
            write(self, item);
        }
    }
}
