//! The checkers for natural deductions, as trees and as lines.

use crate::natural::{Cited, Deduction, FitchLine, FitchRule, NaturalRule};
use crate::props::{Node, Prop, Props};

/// Whether `rule` gives `goal` from `premises`, each with the hypothesis that it discharges (figure 1).
fn follows(props: &Props, rule: NaturalRule, premises: &[(Option<Prop>, Prop)], goal: Prop) -> bool {
    use NaturalRule::*;
    let is = |prop, node| props.node(prop) == node;
    match (rule, premises) {
        (TrueIntro, []) => is(goal, Node::Bool(true)),
        (FalseElim, &[(None, a)]) => is(a, Node::Bool(false)),
        (AndIntro, &[(None, a), (None, b)]) => is(goal, Node::And(a, b)),
        (AndElimLeft, &[(None, both)]) => matches!(props.node(both), Node::And(a, _) if a == goal),
        (AndElimRight, &[(None, both)]) => matches!(props.node(both), Node::And(_, b) if b == goal),
        (OrIntroLeft, &[(None, left)]) => matches!(props.node(goal), Node::Or(a, _) if a == left),
        (OrIntroRight, &[(None, right)]) => matches!(props.node(goal), Node::Or(_, b) if b == right),
        (OrElim, &[(None, either), (Some(a), first), (Some(b), second)]) => {
            is(either, Node::Or(a, b)) && first == goal && second == goal
        }
        (ImpliesIntro, &[(Some(a), b)]) => is(goal, Node::Implies(a, b)),
        (ImpliesElim, &[(None, a), (None, implication)]) => is(implication, Node::Implies(a, goal)),
        (NotIntro, &[(Some(a), absurd)]) => is(goal, Node::Not(a)) && is(absurd, Node::Bool(false)),
        (NotElim, &[(None, a), (None, negation)]) => is(negation, Node::Not(a)),
        (DoubleNegationElim, &[(None, twice)]) => negates_twice(props, twice, goal),
        _ => false,
    }
}

fn negates_twice(props: &Props, twice: Prop, prop: Prop) -> bool {
    matches!(props.node(twice), Node::Not(once) if props.node(once) == Node::Not(prop))
}

pub(super) fn tree(props: &Props, proof: &Deduction, hypotheses: &mut Vec<Prop>) -> bool {
    if proof.rule == NaturalRule::Hypothesis {
        return hypotheses.contains(&proof.conclusion);
    }
    let premises: Vec<_> = proof.premises.iter().map(|(assumed, premise)| (*assumed, premise.conclusion)).collect();
    follows(props, proof.rule, &premises, proof.conclusion)
        && proof.premises.iter().all(|(assumed, premise)| {
            let before = hypotheses.len();
            hypotheses.extend(assumed);
            let sound = tree(props, premise, hypotheses);
            hypotheses.truncate(before);
            sound
        })
}

/// The boxes, each named by the position of its hypothesis.
#[derive(Default)]
struct Boxes {
    /// Those around the current line.
    open: Vec<usize>,
    /// For each earlier line, the box that it lies in, and the one around that.
    around: Vec<(Option<usize>, Option<usize>)>,
}

impl Boxes {
    fn is_open(&self, hypothesis: Option<usize>) -> bool {
        hypothesis.is_none_or(|hypothesis| self.open.contains(&hypothesis))
    }

    /// The hypothesis and the formula of what is `cited`, if it is in reach.
    fn resolve(&self, lines: &[FitchLine], cited: Cited) -> Option<(Option<Prop>, Prop)> {
        match cited {
            Cited::Line(line) => self.is_open(self.around.get(line)?.0).then(|| (None, lines[line].formula)),
            Cited::Box(first, last) => {
                let (own, outer) = *self.around.get(last)?;
                (own == Some(first) && self.is_open(outer)).then(|| (Some(lines[first].formula), lines[last].formula))
            }
        }
    }
}

pub(super) fn lines(props: &Props, lines: &[FitchLine], premises: &[Prop], conclusion: Prop) -> bool {
    let mut boxes = Boxes::default();
    let is_sound = |(position, line): (usize, &FitchLine)| {
        let opens = line.rule == FitchRule::Natural(NaturalRule::Hypothesis);
        boxes.open.truncate(line.depth.saturating_sub(usize::from(opens)));
        boxes.open.extend(opens.then_some(position));
        let from: Option<Vec<_>> = line.from.iter().map(|cited| boxes.resolve(lines, *cited)).collect();
        boxes.around.push((boxes.open.last().copied(), boxes.open.iter().nth_back(1).copied()));
        boxes.open.len() == line.depth
            && from.is_some_and(|from| match (line.rule, &from[..]) {
                (FitchRule::Premise, []) => premises.contains(&line.formula),
                (FitchRule::Natural(NaturalRule::Hypothesis), []) => true,
                (FitchRule::Natural(rule), from) => follows(props, rule, from, line.formula),
                (FitchRule::DoubleNegationIntro, &[(None, prop)]) => negates_twice(props, line.formula, prop),
                (FitchRule::Repeat, &[(None, prop)]) => prop == line.formula,
                _ => false,
            })
    };
    lines.iter().enumerate().all(is_sound)
        && lines.last().is_some_and(|last| (last.depth, last.formula) == (0, conclusion))
}
