//! What holds of each node. Nodes never change, so each is checked once, when it is made.

use fo_core::Rational;

use super::{Atom, Graph, Node, Ref};

impl Graph {
    pub(super) fn assert_invariants(&self, formula: Ref) {
        assert!(self.children(formula).all(|child| child.index() < formula.index()), "a node is newer than its parts");
        match self.node(formula) {
            Node::True => {}
            Node::Atom(atom) => self.assert_atom(atom),
            Node::And(parts) => {
                let is_flat = |part: &Ref| !(part.is_positive() && matches!(self.node(*part), Node::And(_)));
                assert!(parts.len() > 1 && parts.is_sorted_by(|a, b| a.index() < b.index()), "conjuncts are a set");
                assert!(parts.iter().all(|part| !part.is_constant() && is_flat(part)), "a conjunction is flat");
            }
            Node::Branch(test, yes, no) => {
                let comes_later = |side: &Ref| {
                    side.is_constant() || (self.is_diagram(*side) && self.order(*test, self.split(*side).0).is_lt())
                };
                assert!(self.atom(*test).is_some() && test.is_positive() && yes.is_positive(), "signs are normal");
                assert!(yes != no && comes_later(yes) && comes_later(no), "a diagram is reduced and ordered");
            }
            Node::Exists(vars, _) => {
                assert!(vars.is_sorted_by(|a, b| a < b), "bound variables are a set");
                assert!(!vars.is_empty() && vars.iter().all(|var| self.is_bound(*var)), "bound variables are taken");
            }
        }
    }

    fn assert_atom(&self, atom: &Atom) {
        match atom {
            Atom::Prop(_) | Atom::Finite(_) => {}
            Atom::Shape(path, _) => assert!(!self.is_number(*path), "the shape of a number is known"),
            Atom::Equal(left, right) => {
                assert!(left < right && !self.is_number(*left) && !self.is_number(*right), "an equation is of trees");
            }
            Atom::Bound { form, limit, strict } => {
                let expr = self.expr(*form);
                let is_primitive = expr.content() == Rational::ONE && expr.terms[0].1.is_positive();
                assert!(is_primitive && expr.constant.is_zero(), "a form is normal");
                assert!(!self.is_whole_form(*form) || (limit.is_integer() && !strict), "a whole bound is tight");
            }
        }
    }
}
