//! The text so far, and what is known at its end.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{Aliases, Root};
use crate::{Name, Sort, Value, is_auxiliary};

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
}

#[derive(Clone, Copy)]
pub(super) struct Style {
    pub unicode: bool,
    pub decimals: bool,
    pub rounding: bool,
    pub std: bool,
    pub own_int: bool,
    pub tree: bool,
}

impl Style {
    pub fn sort(self, sort: Sort) -> String {
        if self.tree && sort == Sort::Arbre { "tree".to_owned() } else { sort.to_string() }
    }
}

pub(super) struct Writer<'a> {
    pub style: Style,
    pub constants: &'a BTreeSet<Name>,
    pub text: String,
    /// How many enclosing binders each name has.
    pub bound: FxHashMap<Name, u32>,
    /// What to write for the auxiliary variables of the current atom.
    pub values: FxHashMap<&'a Name, Value<'a>>,
    /// Whether the current atom has a `≈` already, so that its rounded numbers need none.
    pub approximate: bool,
    root: Root<'a>,
    aliases: Option<Aliases<'a>>,
    /// The free variables of `root`, once they are needed.
    free: Option<FxHashSet<Name>>,
}

impl<'a> Writer<'a> {
    pub fn new(style: Style, constants: &'a BTreeSet<Name>, root: Root<'a>) -> Writer<'a> {
        let (text, bound, values) = Default::default();
        Writer { style, constants, text, bound, values, approximate: false, root, aliases: None, free: None }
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
        let alias = self.aliases.get_or_insert_with(|| Aliases::avoiding(self.root, self.constants)).of(name);
        self.put(&alias);
    }

    pub fn put(&mut self, text: &str) {
        self.text.push_str(text);
    }

    pub fn spell(&mut self, ascii: &str, unicode: &str) {
        self.put(if self.style.unicode { unicode } else { ascii });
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
