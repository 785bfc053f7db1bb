//! The abbreviations of SKC: `~A` is `A -> false`, `A & B` is `~(A -> ~B)`, `A | B` is `~A -> B`, and `true`
//! is `~false`.

use rustc_hash::FxHashMap;

use crate::props::{Node, Prop, Props};

pub(super) fn sides(props: &Props, implication: Prop) -> Option<(Prop, Prop)> {
    if let Node::Implies(premise, conclusion) = props.node(implication) { Some((premise, conclusion)) } else { None }
}

/// `premise -> conclusion`, or `~premise` if that says the same.
pub(super) fn short_arrow(props: &mut Props, premise: Prop, conclusion: Prop) -> Prop {
    let is_negation = props.node(conclusion) == Node::Bool(false);
    props.add(if is_negation { Node::Not(premise) } else { Node::Implies(premise, conclusion) })
}

/// `prop` with `->`, `~` and `false` alone.
pub(super) fn spelt_out(props: &mut Props, prop: Prop) -> Prop {
    let node = match props.node(prop) {
        Node::Bool(false) | Node::Atom(_) => return prop,
        Node::Bool(true) => Node::Not(props.add(Node::Bool(false))),
        Node::Not(a) => Node::Not(spelt_out(props, a)),
        Node::Implies(a, b) => Node::Implies(spelt_out(props, a), spelt_out(props, b)),
        Node::Or(a, b) => {
            let (a, b) = (spelt_out(props, a), spelt_out(props, b));
            Node::Implies(props.add(Node::Not(a)), b)
        }
        Node::And(a, b) => {
            let (a, b) = (spelt_out(props, a), spelt_out(props, b));
            let not_b = props.add(Node::Not(b));
            Node::Not(props.add(Node::Implies(a, not_b)))
        }
    };
    props.add(node)
}

/// Goes between formulas and their spelling with `->` and `false` alone.
#[derive(Default)]
pub(super) struct Encoder {
    encoded: FxHashMap<Prop, Prop>,
    abbreviated: FxHashMap<Prop, Prop>,
}

impl Encoder {
    pub fn encode(&mut self, props: &mut Props, prop: Prop) -> Prop {
        if let Some(encoded) = self.encoded.get(&prop) {
            return *encoded;
        }
        let falsity = props.add(Node::Bool(false));
        let (premise, conclusion) = match props.node(prop) {
            Node::Bool(false) | Node::Atom(_) => return prop,
            Node::Bool(true) => (falsity, falsity),
            Node::Not(a) => (self.encode(props, a), falsity),
            Node::Implies(a, b) => (self.encode(props, a), self.encode(props, b)),
            Node::Or(a, b) => {
                let (a, b) = (self.encode(props, a), self.encode(props, b));
                (props.add(Node::Implies(a, falsity)), b)
            }
            Node::And(a, b) => {
                let (a, b) = (self.encode(props, a), self.encode(props, b));
                let not_b = props.add(Node::Implies(b, falsity));
                (props.add(Node::Implies(a, not_b)), falsity)
            }
        };
        let encoded = props.add(Node::Implies(premise, conclusion));
        self.encoded.insert(prop, encoded);
        self.abbreviated.entry(encoded).or_insert(prop);
        encoded
    }

    /// Writes the parts of `encoded` that came from [`Encoder::encode`] as they were, and `~` elsewhere.
    pub fn abbreviate(&mut self, props: &mut Props, encoded: Prop) -> Prop {
        if let Some(short) = self.abbreviated.get(&encoded) {
            return *short;
        }
        let Some((premise, conclusion)) = sides(props, encoded) else { return encoded };
        let (premise, conclusion) = (self.abbreviate(props, premise), self.abbreviate(props, conclusion));
        let short = short_arrow(props, premise, conclusion);
        self.abbreviated.insert(encoded, short);
        short
    }
}
