//! The store of nodes, in which each occurs once, and maps that are keyed by them.
//!
//! Diagrams are built and read along chains of nodes that were made one after another. Both
//! structures keep such neighbours together in memory, where one hash table would scatter them.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Node, Ref};

/// How many branches are listed at one node. Any more go to the table.
const LISTED: usize = 4;
/// Ends a list. It is the position of `true`, which is no branch.
const END: u32 = 0;

struct Entry {
    node: Node,
    /// The first of the branches whose newest part is this node.
    first_parent: u32,
    /// For a listed branch, the next one in its list.
    next: u32,
}

struct Hashed {
    hash: u32,
    position: u32,
}

#[derive(Default)]
pub(super) struct Nodes {
    entries: Vec<Entry>,
    /// The nodes that are in no list.
    table: HashTable<Hashed>,
}

fn short_hash(node: &Node) -> u32 {
    FxBuildHasher.hash_one(node) as u32
}

/// The table reads both ends of a hash.
fn full_hash(short: u32) -> u64 {
    u64::from(short) << 32 | u64::from(short)
}

impl Nodes {
    #[inline]
    pub fn get(&self, formula: Ref) -> &Node {
        &self.entries[formula.index()].node
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// For a node that is no branch.
    pub fn find(&self, node: &Node) -> Option<Ref> {
        self.find_hashed(node, short_hash(node))
    }

    fn find_hashed(&self, node: &Node, hash: u32) -> Option<Ref> {
        let is_it = |entry: &Hashed| entry.hash == hash && self.entries[entry.position as usize].node == *node;
        self.table.find(full_hash(hash), is_it).map(|entry| Ref(entry.position << 1))
    }

    /// The node, which is added if it is new.
    pub fn intern(&mut self, node: Node) -> Ref {
        let position = self.entries.len() as u32;
        if let Node::Branch(test, yes, no) = node {
            let newest = test.max(yes).max(no).index();
            let mut parent = self.entries[newest].first_parent;
            for _ in 0..LISTED {
                if parent == END {
                    let next = std::mem::replace(&mut self.entries[newest].first_parent, position);
                    self.entries.push(Entry { node, first_parent: END, next });
                    return Ref(position << 1);
                }
                let entry = &self.entries[parent as usize];
                if matches!(entry.node, Node::Branch(a, b, c) if (a, b, c) == (test, yes, no)) {
                    return Ref(parent << 1);
                }
                parent = entry.next;
            }
        }
        let hash = short_hash(&node);
        self.find_hashed(&node, hash).unwrap_or_else(|| {
            self.table.insert_unique(full_hash(hash), Hashed { hash, position }, |entry| full_hash(entry.hash));
            self.entries.push(Entry { node, first_parent: END, next: END });
            Ref(position << 1)
        })
    }
}

/// How many neighbouring nodes share an entry of a hash table.
const PAGE: usize = 16;

/// From nodes to formulas. The negation of a node goes to the negation of its formula.
#[derive(Default)]
pub(super) struct NodeMap {
    pages: FxHashMap<u32, [Ref; PAGE]>,
}

const ABSENT: Ref = Ref(u32::MAX);

impl NodeMap {
    #[inline]
    pub fn get(&self, formula: Ref) -> Option<Ref> {
        let found = self.pages.get(&((formula.index() / PAGE) as u32))?[formula.index() % PAGE];
        (found != ABSENT).then(|| found.is(formula.is_positive()))
    }

    #[inline]
    pub fn insert(&mut self, formula: Ref, image: Ref) {
        let page = self.pages.entry((formula.index() / PAGE) as u32).or_insert([ABSENT; PAGE]);
        page[formula.index() % PAGE] = image.is(formula.is_positive());
    }

    /// How many nodes it has room for.
    pub fn room(&self) -> usize {
        self.pages.len() * PAGE
    }
}

/// Nodes, without their signs.
#[derive(Default)]
pub(super) struct NodeSet {
    words: FxHashMap<u32, u64>,
}

impl NodeSet {
    /// Returns whether the node is new.
    #[inline]
    pub fn insert(&mut self, formula: Ref) -> bool {
        let (word, bit) = (self.words.entry((formula.index() / 64) as u32).or_default(), 1 << (formula.index() % 64));
        std::mem::replace(word, *word | bit) & bit == 0
    }
}
