//! Values without the names of their unknowns, by which calls and answers are told apart.

use fo_budget::count;
use fo_core::Rational;
use rustc_hash::FxHashMap;

use crate::store::{Cell, Id, Queue, Store};
use fo_basis::flat::Sorts;
use fo_basis::symbol::Symbol;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Token {
    Unknown(Sorts),
    Truth(bool),
    Number(Rational),
    Tree(Symbol, usize),
    Queue {
        front: usize,
        is_open: bool,
        back: usize,
    },
    /// The value of the token at this position, which is shared or on a cycle.
    Again(usize),
}

/// The cells of some values, breadth first. A number that is not known counts as an unknown, and
/// ranges are left out, so the values are an instance of their key.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Key(Vec<Token>);

/// Values, or a copy of them, with the cells of their unknowns in the order of the key.
pub(super) struct Instance {
    pub values: Vec<Id>,
    pub unknowns: Vec<Id>,
}

impl Key {
    /// The key and the unknowns of `values`, unless they have more than `most` cells.
    pub fn of(store: &mut Store, values: &[Id], most: usize) -> Option<(Key, Vec<Id>)> {
        let (mut cells, mut tokens, mut unknowns) = (values.to_vec(), Vec::new(), Vec::new());
        let mut positions: FxHashMap<Id, usize> = FxHashMap::default();
        while let Some(&id) = cells.get(tokens.len()) {
            count(1);
            if cells.len() > most {
                return None;
            }
            let id = store.resolve(id);
            let token = match store.cell(id) {
                Cell::Truth(truth) => Token::Truth(*truth),
                Cell::Number(number) => Token::Number(number.clone()),
                Cell::Tree(symbol, children) if store.parts(*children).is_empty() => Token::Tree(*symbol, 0),
                _ if *positions.entry(id).or_insert(tokens.len()) < tokens.len() => Token::Again(positions[&id]),
                Cell::Tree(symbol, children) => {
                    cells.extend(store.parts(*children));
                    Token::Tree(*symbol, store.parts(*children).len())
                }
                Cell::Queue(Queue { front, rest, back }) => {
                    cells.extend(store.children(id));
                    let [front, back] = [front, back].map(|span| store.parts(*span).len());
                    Token::Queue { front, is_open: rest.is_some(), back }
                }
                _ => {
                    unknowns.push(id);
                    Token::Unknown(store.sorts(id))
                }
            };
            tokens.push(token);
        }
        Some((Key(tokens), unknowns))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Builds the `arity` values that have this key, with new unknowns.
    pub fn instance(&self, store: &mut Store, arity: usize) -> Instance {
        // Each token gets the next cell, so the children of a structure have neighbouring cells.
        let first = store.mark().cells as Id;
        let (mut next_child, mut unknowns) = (first + arity as Id, Vec::new());
        let mut children = |count: usize| {
            next_child += count as Id;
            (next_child - count as Id..next_child).collect::<Vec<Id>>()
        };
        for token in &self.0 {
            count(1);
            let cell = match token {
                Token::Unknown(sorts) => {
                    unknowns.push(store.unknown(*sorts));
                    continue;
                }
                Token::Truth(truth) => Cell::Truth(*truth),
                Token::Number(number) => Cell::Number(number.clone()),
                Token::Again(position) => Cell::Link(first + *position as Id),
                Token::Tree(symbol, arity) => Cell::Tree(*symbol, store.span(&children(*arity))),
                Token::Queue { front, is_open, back } => Cell::Queue(Queue {
                    front: store.span(&children(*front)),
                    rest: children(usize::from(*is_open)).pop(),
                    back: store.span(&children(*back)),
                }),
            };
            store.add(cell);
        }
        Instance { values: (first..first + arity as Id).collect(), unknowns }
    }
}
