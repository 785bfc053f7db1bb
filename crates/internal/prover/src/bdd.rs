//! Reduced ordered binary decision diagrams (section 4.4 of the notes).
//!
//! The diagram of a valid formula is just `true`, which shows nothing. So every subformula keeps
//! its diagram, in one shared table, and the proof is the list of them.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use crate::limits::{Fuel, MOST_STEPS, TooLarge};
use crate::props::{Assignment, Node, Prop, Props};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Decision {
    Leaf(bool),
    /// An atom, then the positions of the nodes for its being false and its being true.
    Test(Prop, usize, usize),
}

#[derive(Clone, Debug)]
pub struct Diagram {
    /// Children come before their parents. Unless an order is given, atoms are tested in their order of appearance.
    pub nodes: Vec<Decision>,
    /// Each subformula with its node, parts first. The last one is the goal.
    pub roots: Vec<(Prop, usize)>,
}

const FALSE: usize = 0;
pub(crate) const TRUE: usize = 1;

impl Diagram {
    pub(crate) fn path_to_false(&self) -> Option<Assignment> {
        let mut node = self.roots.last()?.1;
        let mut assignment = Assignment::new();
        while let Decision::Test(atom, low, high) = self.nodes[node] {
            assignment.insert(atom, low == TRUE);
            node = if low == TRUE { high } else { low };
        }
        (node == FALSE).then_some(assignment)
    }
}

/// The diagram of `goal`, whose atoms are all in `order`.
pub(crate) fn build(props: &Props, goal: Prop, order: &[Prop]) -> Result<Diagram, TooLarge> {
    let mut table = Table::new(order);
    table.formula(props, goal)?;
    Ok(Diagram { nodes: table.nodes.into_iter().collect(), roots: table.roots.into_iter().collect() })
}

/// The nodes of many diagrams, each stored once.
pub(crate) struct Table {
    ranks: FxHashMap<Prop, usize>,
    nodes: IndexSet<Decision>,
    roots: IndexMap<Prop, usize>,
    choices: FxHashMap<[usize; 3], usize>,
    fuel: Fuel,
}

impl Table {
    pub(crate) fn new(order: &[Prop]) -> Table {
        Table {
            ranks: order.iter().copied().zip(0..).collect(),
            nodes: IndexSet::from([Decision::Leaf(false), Decision::Leaf(true)]),
            roots: IndexMap::new(),
            choices: FxHashMap::default(),
            fuel: Fuel(50 * MOST_STEPS),
        }
    }

    /// The node of the conjunction of `node` and `prop`.
    pub(crate) fn and(&mut self, props: &Props, node: usize, prop: Prop) -> Result<usize, TooLarge> {
        let other = self.formula(props, prop)?;
        self.choose([node, other, FALSE])
    }

    fn test(&mut self, atom: Prop, low: usize, high: usize) -> Result<usize, TooLarge> {
        let node = if low == high { low } else { self.nodes.insert_full(Decision::Test(atom, low, high)).0 };
        if node > MOST_STEPS { Err(TooLarge) } else { Ok(node) }
    }

    fn formula(&mut self, props: &Props, prop: Prop) -> Result<usize, TooLarge> {
        if let Some(node) = self.roots.get(&prop) {
            return Ok(*node);
        }
        let operands = match props.node(prop) {
            Node::Bool(value) => [usize::from(value), TRUE, FALSE],
            Node::Atom(_) => [self.test(prop, FALSE, TRUE)?, TRUE, FALSE],
            Node::Not(a) => [self.formula(props, a)?, FALSE, TRUE],
            Node::And(a, b) => [self.formula(props, a)?, self.formula(props, b)?, FALSE],
            Node::Or(a, b) => [self.formula(props, a)?, TRUE, self.formula(props, b)?],
            Node::Implies(a, b) => [self.formula(props, a)?, self.formula(props, b)?, TRUE],
        };
        let node = self.choose(operands)?;
        self.roots.insert(prop, node);
        Ok(node)
    }

    /// If the first operand then the second, else the third.
    fn choose(&mut self, operands: [usize; 3]) -> Result<usize, TooLarge> {
        match operands {
            [TRUE, node, _] | [FALSE, _, node] | [node, TRUE, FALSE] => return Ok(node),
            _ if self.choices.contains_key(&operands) => return Ok(self.choices[&operands]),
            _ => self.fuel.burn(1)?,
        }
        let tested = operands.iter().filter_map(|node| match self.nodes[*node] {
            Decision::Test(atom, ..) => Some(atom),
            Decision::Leaf(_) => None,
        });
        let first = tested.min_by_key(|atom| self.ranks[atom]).expect("the condition is no leaf");
        let [low, high] = [false, true].map(|value| {
            operands.map(|node| match self.nodes[node] {
                Decision::Test(atom, low, high) if atom == first => [low, high][usize::from(value)],
                _ => node,
            })
        });
        let (low, high) = (self.choose(low)?, self.choose(high)?);
        let node = self.test(first, low, high)?;
        self.choices.insert(operands, node);
        Ok(node)
    }
}
