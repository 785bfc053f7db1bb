//! Values as terms of a bounded width. A part that does not fit, or that contains itself, goes by its name.

use fo_core::{Argument, Formula, Name, Relation, Root, Term, Test};
use rustc_hash::{FxHashMap, FxHashSet};

use super::ground::substitute;
use super::store::{Node, Store, Value};

/// About how many characters a name takes, and the brackets or the comma around a child.
const NAME_WIDTH: usize = 3;
const PUNCTUATION: usize = 2;

/// A longer number counts as this long, since a reader gets it shortened.
pub(super) const LONGEST_NUMBER: usize = 24;

#[derive(Clone)]
struct Written {
    term: Term,
    width: usize,
}

pub(super) struct Writer {
    width: usize,
    /// A value that is being written has `None`.
    written: FxHashMap<Value, Option<Written>>,
    circular: FxHashSet<Value>,
}

impl Writer {
    pub fn new(width: usize) -> Writer {
        Writer { width, written: FxHashMap::default(), circular: FxHashSet::default() }
    }

    /// A formula with its values written out. The names that stay have a [`Writer::definition`].
    pub fn formula(&mut self, store: &Store, formula: &Formula) -> Formula {
        let terms = named_values(store, formula).map(|value| (value.name(), self.write(store, value).term));
        substitute(formula, &terms.map(|(name, term)| (name, Argument::Term(term))).collect())
    }

    /// A formula that only this value satisfies, given the other names in it.
    pub fn definition(&mut self, store: &Store, value: Value) -> Formula {
        self.write(store, value);
        let name = Term::Var(value.name());
        let term = self.written[&value].as_ref().map_or(name.clone(), |written| written.term.clone());
        let equation = Formula::compare(name.clone(), Relation::Eq, term);
        // `x = x + 0` also holds of every number.
        if self.circular.contains(&value) && matches!(store.node(value).root, Root::Plus | Root::Minus) {
            Formula::And(vec![equation, Formula::Test(Test::Arbre, name)])
        } else {
            equation
        }
    }

    fn write(&mut self, store: &Store, value: Value) -> Written {
        if !self.written.contains_key(&value) {
            self.written.insert(value, None);
            let written = self.write_node(store, store.node(value));
            self.written.insert(value, Some(written));
        }
        match &self.written[&value] {
            Some(written) if !self.circular.contains(&value) => written.clone(),
            _ => {
                self.circular.insert(value);
                by_name(value)
            }
        }
    }

    /// The widest children go by their names until the whole fits.
    fn write_node(&mut self, store: &Store, node: &Node) -> Written {
        let mut children: Vec<Written> = node.children.iter().map(|child| self.write(store, *child)).collect();
        let mut width = root_width(&node.root) + children.iter().map(|child| child.width + PUNCTUATION).sum::<usize>();
        let mut widest_first: Vec<usize> = (0..children.len()).collect();
        widest_first.sort_by_key(|position| std::cmp::Reverse(children[*position].width));
        for position in widest_first {
            let child = node.children[position];
            if width > self.width && children[position].width > self.width / 4 && !store.node(child).children.is_empty()
            {
                width = (width + NAME_WIDTH).saturating_sub(children[position].width);
                children[position] = by_name(child);
            }
        }
        Written { term: term(&node.root, children.into_iter().map(|child| child.term).collect()), width }
    }
}

/// The values that a formula names, in the order of its text.
pub(super) fn named_values<'a>(store: &'a Store, formula: &Formula) -> impl Iterator<Item = Value> + use<'a> {
    formula.free_variables().into_iter().filter_map(|variable| store.named(&variable.name))
}

fn by_name(value: Value) -> Written {
    Written { term: Term::Var(value.name()), width: NAME_WIDTH }
}

fn root_width(root: &Root) -> usize {
    match root {
        Root::Number(number) if number.bits() > 4 * LONGEST_NUMBER as u64 => LONGEST_NUMBER,
        Root::Number(number) => number.to_string().len(),
        Root::Symbol(name) => name.chars().count(),
        Root::Truth(_) | Root::Plus | Root::Minus | Root::Queue => 1,
    }
}

fn term(root: &Root, mut children: Vec<Term>) -> Term {
    match root {
        Root::Number(number) => Term::Number(number.clone()),
        Root::Symbol(name) => Term::Apply(Name::clone(name), children),
        Root::Plus => Term::Sum(children),
        Root::Minus => Term::Negate(Box::new(children.remove(0))),
        Root::Queue => Term::Queue { front: children, rest: None, back: Vec::new() },
        Root::Truth(_) => unreachable!("a truth value is a formula, and no variable stands for it"),
    }
}
