//! The checker for proofs in SKC.

use std::collections::HashSet;

use crate::hilbert::{HilbertRule, SkcLine, SkcRule};
use crate::props::{Node, Prop, Props};

pub(super) fn lines(props: &Props, lines: &[SkcLine], premises: &[Prop], conclusion: Prop) -> bool {
    let mut speller = Speller { props, agreed: HashSet::new() };
    let follows = |(position, line): (usize, &SkcLine)| {
        speller.spells(line.formula, line.written)
            && match line.rule {
                SkcRule::Premise => premises.contains(&line.written),
                SkcRule::Definition(same) => same < position && lines[same].formula == line.formula,
                SkcRule::Hilbert(HilbertRule::ModusPonens(minor, major)) => {
                    minor.max(major) < position
                        && props.node(lines[major].formula) == Node::Implies(lines[minor].formula, line.formula)
                }
                SkcRule::Hilbert(axiom) => is_axiom(props, axiom, line.formula) == Some(true),
            }
    };
    lines.iter().enumerate().all(follows) && lines.last().is_some_and(|last| last.written == conclusion)
}

fn arrow(props: &Props, prop: Prop) -> Option<(Prop, Prop)> {
    if let Node::Implies(a, b) = props.node(prop) { Some((a, b)) } else { None }
}

/// The `A` of `A -> false`.
fn denied(props: &Props, prop: Prop) -> Option<Prop> {
    arrow(props, prop).filter(|(_, b)| props.node(*b) == Node::Bool(false)).map(|(a, _)| a)
}

fn is_axiom(props: &Props, axiom: HilbertRule, formula: Prop) -> Option<bool> {
    let (left, right) = arrow(props, formula)?;
    Some(match axiom {
        HilbertRule::K => arrow(props, right)?.1 == left,
        HilbertRule::C => denied(props, denied(props, left)?)? == right,
        HilbertRule::S => {
            let (a, rest) = arrow(props, left)?;
            let (b, c) = arrow(props, rest)?;
            let (first, second) = arrow(props, right)?;
            arrow(props, first)? == (a, b) && arrow(props, second)? == (a, c)
        }
        HilbertRule::ModusPonens(..) => false,
    })
}

struct Speller<'a> {
    props: &'a Props,
    /// The pairs that were found right. Lines share most of their parts.
    agreed: HashSet<(Prop, Prop)>,
}

impl Speller<'_> {
    /// Whether `long` is `short` with its abbreviations spelt out.
    fn spells(&mut self, long: Prop, short: Prop) -> bool {
        if self.agreed.contains(&(long, short)) {
            return true;
        }
        let props = self.props;
        let mut is = |long: Option<Prop>, short| long.is_some_and(|long| self.spells(long, short));
        let sides = arrow(props, long);
        let agrees = match props.node(short) {
            Node::Bool(false) | Node::Atom(_) => long == short,
            Node::Bool(true) => denied(props, long).is_some_and(|a| props.node(a) == Node::Bool(false)),
            Node::Not(a) => is(denied(props, long), a),
            Node::Implies(a, b) => sides.is_some_and(|(x, y)| is(Some(x), a) && is(Some(y), b)),
            Node::Or(a, b) => sides.is_some_and(|(x, y)| is(denied(props, x), a) && is(Some(y), b)),
            Node::And(a, b) => (denied(props, long).and_then(|inner| arrow(props, inner)))
                .is_some_and(|(x, y)| is(Some(x), a) && is(denied(props, y), b)),
        };
        self.agreed.extend(agrees.then_some((long, short)));
        agrees
    }
}
