//! `.fo` names for Prolog's predicates and symbols.
//!
//! Prolog tells `p/1` from `p/2`, and a predicate from a symbol of the same name. Here they need names of their own.

use fo_core::Name;
use fo_parser::is_name;
use rustc_hash::{FxHashMap, FxHashSet};

use super::term::{CELL, EMPTY, Term};
use crate::builtin::{Builtin, test_named};

/// A name and an arity.
pub(super) type Indicator = (String, usize);

#[derive(Default)]
pub(super) struct Names {
    /// The arity of each definition, in the file or from a clause.
    pub definitions: FxHashMap<Name, usize>,
    /// The constants that the file declares.
    pub declared: FxHashSet<Name>,
    /// Those that it has yet to declare.
    pub constants: Vec<String>,
    pub needs_std: bool,
    predicates: FxHashMap<Indicator, String>,
    symbols: FxHashMap<Indicator, String>,
    taken: FxHashSet<Indicator>,
}

/// The nearest `.fo` name.
fn spelling(atom: &str) -> String {
    let word = match atom {
        CELL => "cons",
        EMPTY => "nil",
        "," => "tuple",
        "+" => "plus",
        "-" => "minus",
        "*" => "times",
        "/" => "over",
        "^" | "**" => "power",
        _ => atom,
    };
    let name: String = word.chars().map(|c| if is_name(&format!("_{c}")) { c } else { '_' }).collect();
    match name.chars().next() {
        Some(first) if first.is_alphabetic() && is_name(&name) => name,
        Some(first) if first.is_alphabetic() && is_name(&format!("{name}_")) => name + "_",
        _ => format!("atom_{name}"),
    }
}

impl Names {
    pub fn is_defined(&self, (name, arity): &Indicator) -> bool {
        self.predicates.contains_key(&(name.clone(), *arity)) || self.definitions.get(name.as_str()) == Some(arity)
    }

    pub fn define(&mut self, (atom, arity): Indicator) {
        let mut name = spelling(&atom);
        while self.definitions.contains_key(name.as_str())
            || self.declared.contains(name.as_str())
            || test_named(&name).is_some()
        {
            name += &format!("_{arity}");
        }
        self.definitions.insert(name.as_str().into(), arity);
        self.predicates.insert((atom, arity), name);
    }

    pub fn predicate(&self, call: &Term) -> String {
        self.predicates.get(&call.indicator()).cloned().unwrap_or_else(|| spelling(&call.name))
    }

    /// The name of a symbol, or for a constant all its text.
    pub fn symbol(&mut self, term: &Term) -> String {
        let (mut name, arity) = (spelling(&term.name), term.arguments.len());
        // Queries in the file may write a list with `cons` and `nil`, so those atoms are the same symbols.
        let key = (if matches!(term.name.as_str(), CELL | EMPTY) { name.clone() } else { term.name.clone() }, arity);
        if let Some(known) = self.symbols.get(&key) {
            return known.clone();
        }
        let has_meaning = |name: &str| {
            self.definitions.get(name) == Some(&arity)
                || arity == 1 && test_named(name).is_some()
                || Builtin::named(name).is_some_and(|it| it.is_function() && it.takes(arity))
        };
        while has_meaning(&name) || self.taken.contains(&(name.clone(), arity)) {
            name.push('_');
        }
        self.taken.insert((name.clone(), arity));
        if arity == 0 && (name.starts_with(char::is_uppercase) || self.definitions.contains_key(name.as_str())) {
            name += "()";
        } else if arity == 0 && !self.declared.contains(name.as_str()) {
            self.constants.push(name.clone());
        }
        self.symbols.insert(key, name.clone());
        name
    }
}
