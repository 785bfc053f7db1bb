//! An example or a counterexample as a graph. An infinite tree has an edge back to an ancestor.

use std::collections::HashMap;

use fo_core::{Formula, Name, Printer, Quantifier, Relation, Term};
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

/// The names that the leading `exists` of `formula` binds, and the conjuncts under it.
pub(crate) fn open_up(formula: &Formula) -> (Vec<&Name>, &[Formula]) {
    match formula {
        Formula::Quantified(Quantifier::Exists, binders, body) => {
            let (inner, parts) = open_up(body);
            (binders.iter().map(|binder| &binder.name).chain(inner).collect(), parts)
        }
        Formula::And(parts) => (Vec::new(), parts),
        _ => (Vec::new(), std::slice::from_ref(formula)),
    }
}

/// The sides of `name = term`.
pub(crate) fn equation(formula: &Formula) -> Option<(&Name, &Term)> {
    match formula {
        Formula::Compare(Term::Var(name), links) => match &links[..] {
            [(Relation::Eq, term)] => Some((name, term)),
            _ => None,
        },
        _ => None,
    }
}

pub(crate) fn values(formula: &Formula, printer: &Printer) -> Values {
    let (helpers, parts) = open_up(formula);
    let equations = parts.iter().filter_map(equation).collect();
    let mut graph = Graph { equations, printer, placed: HashMap::new(), nodes: Vec::new() };
    let mut root = |part: &'_ Formula| -> Option<Option<(String, usize)>> {
        let (name, node) = match part {
            Formula::Prop(name) => (name, graph.add("true", Kind::Truth)?),
            Formula::Not(inner) => match &**inner {
                Formula::Prop(name) => (name, graph.add("false", Kind::Truth)?),
                _ => return None,
            },
            _ => {
                let (name, _) = equation(part)?;
                (name, graph.variable(name)?)
            }
        };
        Some((!helpers.contains(&name)).then(|| (name.to_string(), node)))
    };
    let roots: Option<Vec<_>> = parts.iter().map(&mut root).collect();
    let text = printer.formula(formula);
    match roots {
        Some(roots) => {
            Values { text, roots: roots.into_iter().flatten().collect(), nodes: graph.nodes, ..Values::default() }
        }
        None => Values { text, ..Values::default() },
    }
}

struct Graph<'a> {
    printer: &'a Printer,
    equations: HashMap<&'a Name, &'a Term>,
    placed: HashMap<Name, usize>,
    nodes: Vec<ValueNode>,
}

impl Graph<'_> {
    fn add(&mut self, label: &str, kind: Kind) -> Option<usize> {
        self.nodes.push(ValueNode { label: label.to_owned(), kind, children: Vec::new() });
        (self.nodes.len() <= MOST_NODES).then(|| self.nodes.len() - 1)
    }

    fn variable(&mut self, name: &Name) -> Option<usize> {
        if let Some(node) = self.placed.get(name) {
            return Some(*node);
        }
        let term = self.equations.remove(name)?;
        if !matches!(term, Term::Var(_)) {
            // The term's root is the next node, and its descendants may point back at it.
            self.placed.insert(name.clone(), self.nodes.len());
        }
        let node = self.term(term)?;
        self.placed.insert(name.clone(), node);
        Some(node)
    }

    fn term(&mut self, term: &Term) -> Option<usize> {
        let node = match term {
            Term::Var(name) => return self.variable(name),
            Term::Sum(operands) => return self.sum(operands),
            Term::Number(_) | Term::Product(..) => return self.add(&self.printer.term(term), Kind::Number),
            Term::Negate(inner) if matches!(**inner, Term::Number(_)) => {
                return self.add(&self.printer.term(term), Kind::Number);
            }
            Term::Operation(..) | Term::Sugar(_) => return None,
            Term::Negate(_) => self.add("-", Kind::Symbol)?,
            Term::Apply(name, _) => self.add(name, Kind::Symbol)?,
            Term::Queue { .. } => self.add("[ ]", Kind::Queue)?,
        };
        self.nodes[node].children = term.children().into_iter().map(|child| self.term(child)).collect::<Option<_>>()?;
        Some(node)
    }

    fn sum(&mut self, operands: &[Term]) -> Option<usize> {
        let (last, rest) = operands.split_last()?;
        if rest.is_empty() {
            return self.term(last);
        }
        let node = self.add("+", Kind::Symbol)?;
        self.nodes[node].children = vec![self.sum(rest)?, self.term(last)?];
        Some(node)
    }
}

#[cfg(test)]
mod tests {
    use fo_core::{Binder, Sort};

    use super::*;

    #[test]
    fn an_infinite_tree_has_a_back_edge() {
        let var = |name: &str| Term::Var(name.into());
        let is = |name, symbol: &str, children| {
            Formula::compare(var(name), Relation::Eq, Term::Apply(symbol.into(), children))
        };
        let parts = vec![is("x", "g", vec![var("t"), Term::Number(0.into())]), is("t", "f", vec![var("t")])];
        let example = Formula::quantified(Quantifier::Exists, vec![Binder::new("t", Sort::Any)], Formula::And(parts));
        let drawn = values(&example, &Printer::default());
        let nodes: Vec<_> = drawn.nodes.iter().map(|node| (node.label.as_str(), &node.children[..])).collect();
        assert_eq!(nodes, [("g", &[1, 2][..]), ("f", &[1]), ("0", &[])]);
        assert_eq!(drawn.roots, [("x".to_owned(), 0)]);
    }
}
