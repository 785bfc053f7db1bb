//! Natural deductions as trees.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::props::{Node, Prop, Props};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NaturalRule {
    Hypothesis,
    TrueIntro,
    FalseElim,
    AndIntro,
    AndElimLeft,
    AndElimRight,
    OrIntroLeft,
    OrIntroRight,
    /// From `A | B`, the conclusion assuming `A`, and the conclusion assuming `B`.
    OrElim,
    ImpliesIntro,
    /// From `A` and `A -> B`.
    ImpliesElim,
    NotIntro,
    /// From `A` and `~A`, anything.
    NotElim,
    DoubleNegationElim,
}

#[derive(Clone, Debug)]
pub struct Deduction {
    pub conclusion: Prop,
    pub rule: NaturalRule,
    /// Each premise, with the hypothesis that the rule discharges from it.
    pub premises: Rc<[(Option<Prop>, Deduction)]>,
    /// How many lines it takes if no part is shared: one for each rule, and one for each hypothesis that it discharges.
    pub(crate) steps: usize,
    /// Whether some step of it discharges a hypothesis.
    pub(crate) has_boxes: bool,
    /// The hypotheses that it rests on.
    pub(crate) open: Rc<BTreeSet<Prop>>,
}

impl Deduction {
    /// The proof of `A`, if this one only assumes `~A` to contradict it. That is the notes' rule that introduces `~~`.
    pub(super) fn doubly_negated(&self) -> Option<&Deduction> {
        let (NaturalRule::NotIntro, [(Some(negation), absurd)]) = (self.rule, &self.premises[..]) else { return None };
        let (NaturalRule::NotElim, [(_, proof), (_, denial)]) = (absurd.rule, &absurd.premises[..]) else {
            return None;
        };
        (denial.conclusion == *negation && !proof.open.contains(negation)).then_some(proof)
    }
}

pub(super) fn assume(prop: Prop) -> Deduction {
    let open = Rc::new(BTreeSet::from([prop]));
    Deduction {
        conclusion: prop,
        rule: NaturalRule::Hypothesis,
        premises: Rc::new([]),
        steps: 0,
        has_boxes: false,
        open,
    }
}

pub(super) fn infer<const N: usize>(conclusion: Prop, rule: NaturalRule, premises: [Deduction; N]) -> Deduction {
    discharge(conclusion, rule, premises.map(|premise| (None, premise)))
}

pub(super) fn discharge<const N: usize>(
    conclusion: Prop,
    rule: NaturalRule,
    premises: [(Option<Prop>, Deduction); N],
) -> Deduction {
    let (mut steps, mut open) = (1, BTreeSet::new());
    for (discharged, premise) in &premises {
        steps = premise.steps.saturating_add(steps).saturating_add(usize::from(discharged.is_some()));
        open.extend(premise.open.iter().filter(|hypothesis| Some(**hypothesis) != *discharged));
    }
    let has_boxes = premises.iter().any(|(discharged, premise)| discharged.is_some() || premise.has_boxes);
    Deduction { conclusion, rule, premises: premises.into(), steps, has_boxes, open: Rc::new(open) }
}

/// `goal`, from a proof of `false` that may assume its negation.
pub(super) fn by_contradiction(props: &mut Props, goal: Prop, absurd: Deduction) -> Deduction {
    let negation = props.add(Node::Not(goal));
    let twice = discharge(props.add(Node::Not(negation)), NaturalRule::NotIntro, [(Some(negation), absurd)]);
    infer(goal, NaturalRule::DoubleNegationElim, [twice])
}
