//! An example or a counterexample as a graph. An infinite tree has an edge back to an ancestor.

use std::collections::HashMap;

use fo_core::{Model, Printer, Root, Term, ValueId};
use serde::Serialize;

/// Larger values are given as text alone.
const MOST_NODES: usize = 300;

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Values {
    pub(crate) text: String,
    /// What `other()` means, if it shows.
    pub(crate) note: Option<String>,
    /// Its place among the examples, or among the counterexamples, from 0.
    pub(crate) index: usize,
    /// Why there is no later one, if one was asked for.
    pub(crate) end: Option<String>,
    /// Each variable with the position of its node.
    pub(crate) roots: Vec<(String, usize)>,
    pub(crate) nodes: Vec<ValueNode>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct ValueNode {
    label: String,
    kind: Kind,
    children: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Number,
    Symbol,
    Queue,
    Truth,
}

pub(crate) fn values(model: &Model, printer: &Printer) -> Values {
    let mut graph = Graph { model, printer, placed: HashMap::new(), nodes: Vec::new() };
    let roots = model.variables().iter().map(|(name, value)| Some((name.to_string(), graph.place(*value)?)));
    let text = printer.formula(model.formula());
    match roots.collect() {
        Some(roots) => Values { text, roots, nodes: graph.nodes, ..Values::default() },
        None => Values { text, ..Values::default() },
    }
}

struct Graph<'a> {
    model: &'a Model,
    printer: &'a Printer,
    placed: HashMap<ValueId, usize>,
    nodes: Vec<ValueNode>,
}

impl Graph<'_> {
    /// The position of a value's node, unless there are too many.
    fn place(&mut self, value: ValueId) -> Option<usize> {
        if let Some(node) = self.placed.get(&value) {
            return Some(*node);
        }
        let (label, kind) = match &self.model[value].root {
            Root::Truth(truth) => (truth.to_string(), Kind::Truth),
            Root::Number(number) => (self.printer.term(&Term::Number(number.clone())), Kind::Number),
            Root::Symbol(name) => (name.to_string(), Kind::Symbol),
            Root::Plus => ("+".to_owned(), Kind::Symbol),
            Root::Minus => ("-".to_owned(), Kind::Symbol),
            Root::Queue => ("[ ]".to_owned(), Kind::Queue),
        };
        let node = Some(self.nodes.len()).filter(|node| *node < MOST_NODES)?;
        self.nodes.push(ValueNode { label, kind, children: Vec::new() });
        self.placed.insert(value, node);
        let children = self.model[value].children.iter().map(|child| self.place(*child));
        self.nodes[node].children = children.collect::<Option<_>>()?;
        Some(node)
    }
}

#[cfg(test)]
mod tests {
    use fo_core::{Binder, Formula, Quantifier, Relation, Sort};

    use super::*;

    #[test]
    fn an_infinite_tree_has_a_back_edge() {
        let var = |name: &str| Term::Var(name.into());
        let is = |name, symbol: &str, children| {
            Formula::compare(var(name), Relation::Eq, Term::Apply(symbol.into(), children))
        };
        let parts = vec![is("x", "g", vec![var("t"), Term::Number(0.into())]), is("t", "f", vec![var("t")])];
        let example = Formula::quantified(Quantifier::Exists, vec![Binder::new("t", Sort::Any)], Formula::And(parts));
        let drawn = values(&Model::new(example), &Printer::default());
        let nodes: Vec<_> = drawn.nodes.iter().map(|node| (node.label.as_str(), &node.children[..])).collect();
        assert_eq!(nodes, [("g", &[1, 2][..]), ("f", &[1]), ("0", &[])]);
        assert_eq!(drawn.roots, [("x".to_owned(), 0)]);
    }
}
