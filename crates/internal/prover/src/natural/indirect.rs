//! A natural deduction read off a closed tableau. It takes no search, but is seldom direct.
//!
//! A `+` claim becomes a proof of its formula. One `-` claim is the goal, and each of the others
//! becomes a proof of its negation. Proof by contradiction is used only to change goals.

use rustc_hash::FxHashMap;

use super::deduction::{Deduction, NaturalRule, assume, by_contradiction, discharge, infer};
use crate::props::{Node, Prop, Props, Signed};
use crate::tableau::Tableau;

fn plus(prop: Prop) -> Signed {
    Signed { prop, holds: true }
}

fn minus(prop: Prop) -> Signed {
    Signed { prop, holds: false }
}

pub(crate) fn read(props: &mut Props, goal: Prop, closed: &Tableau) -> Deduction {
    let (premises, conclusion) = props.argument(goal);
    let known = premises.into_iter().map(|premise| (plus(premise), assume(premise))).collect();
    let falsity = props.add(Node::Bool(false));
    Reader { props, falsity, known }.derive(closed, conclusion)
}

struct Reader<'a> {
    props: &'a mut Props,
    falsity: Prop,
    known: FxHashMap<Signed, Deduction>,
}

impl Reader<'_> {
    fn knowing<T>(&mut self, claim: Signed, proof: Deduction, work: impl FnOnce(&mut Self) -> T) -> T {
        if self.known.contains_key(&claim) {
            return work(self);
        }
        self.known.insert(claim, proof);
        let result = work(self);
        self.known.remove(&claim);
        result
    }

    fn assuming(&mut self, hypothesis: Prop, tableau: &Tableau, goal: Prop) -> (Option<Prop>, Deduction) {
        (Some(hypothesis), self.knowing(plus(hypothesis), assume(hypothesis), |reader| reader.derive(tableau, goal)))
    }

    /// `goal` from a proof of some formula whose negation is known.
    fn contradict(&self, proof: Deduction, goal: Prop) -> Deduction {
        let negation = self.known[&minus(proof.conclusion)].clone();
        match (proof.rule, negation.rule) {
            // The negation was proved from this very hypothesis.
            (NaturalRule::Hypothesis, NaturalRule::NotIntro) if goal == self.falsity => negation.premises[0].1.clone(),
            _ => infer(goal, NaturalRule::NotElim, [proof, negation]),
        }
    }

    /// Whether `tableau` uses the claim that `goal` is false, with no proof of that at hand.
    fn depends_on(&self, tableau: &Tableau, goal: Prop) -> bool {
        goal != self.falsity && tableau.needs.contains(&minus(goal)) && !self.known.contains_key(&minus(goal))
    }

    fn by_contradiction(&mut self, goal: Prop, work: impl FnOnce(&mut Self) -> Deduction) -> Deduction {
        let negation = self.props.add(Node::Not(goal));
        let absurd = self.knowing(minus(goal), assume(negation), work);
        by_contradiction(self.props, goal, absurd)
    }

    /// Runs `work`, which proves other formulas on its way with `tableau`, keeping `goal` at hand.
    fn setting_aside(
        &mut self,
        goal: Prop,
        tableau: &Tableau,
        work: impl FnOnce(&mut Self, Prop) -> Deduction,
    ) -> Deduction {
        let falsity = self.falsity;
        if self.depends_on(tableau, goal) {
            self.by_contradiction(goal, |reader| work(reader, falsity))
        } else {
            work(self, goal)
        }
    }

    fn derive(&mut self, tableau: &Tableau, goal: Prop) -> Deduction {
        let Signed { prop, holds } = tableau.principal;
        if let Some(proof) = self.known.get(&plus(goal)) {
            return proof.clone();
        }
        if tableau.branches.is_empty() {
            let proof = match self.props.node(prop) {
                Node::Bool(true) => infer(prop, NaturalRule::TrueIntro, []),
                _ => self.known[&plus(prop)].clone(),
            };
            return match prop {
                _ if prop == goal => proof,
                _ if prop == self.falsity => infer(goal, NaturalRule::FalseElim, [proof]),
                _ => self.contradict(proof, goal),
            };
        }
        if holds {
            self.eliminate(tableau, goal)
        } else if prop == goal {
            self.introduce(tableau)
        } else if let Node::Not(inner) = self.props.node(prop) {
            let proof = infer(inner, NaturalRule::DoubleNegationElim, [self.known[&minus(prop)].clone()]);
            self.knowing(plus(inner), proof, |reader| reader.derive(&tableau.branches[0].1, goal))
        } else {
            self.setting_aside(goal, tableau, |reader, goal| {
                let proof = reader.derive(tableau, prop);
                reader.contradict(proof, goal)
            })
        }
    }

    fn eliminate(&mut self, tableau: &Tableau, goal: Prop) -> Deduction {
        let major = self.known[&tableau.principal].clone();
        let below = |branch: usize| &tableau.branches[branch].1;
        match self.props.node(major.conclusion) {
            Node::And(a, b) => self.knowing(plus(a), infer(a, NaturalRule::AndElimLeft, [major.clone()]), |reader| {
                let right = infer(b, NaturalRule::AndElimRight, [major]);
                reader.knowing(plus(b), right, |reader| reader.derive(below(0), goal))
            }),
            Node::Or(a, b) => {
                let premises = [(None, major), self.assuming(a, below(0), goal), self.assuming(b, below(1), goal)];
                discharge(goal, NaturalRule::OrElim, premises)
            }
            Node::Implies(a, b) => self.setting_aside(goal, below(0), |reader, goal| {
                let consequence = infer(b, NaturalRule::ImpliesElim, [reader.derive(below(0), a), major]);
                reader.knowing(plus(b), consequence, |reader| reader.derive(below(1), goal))
            }),
            Node::Not(a) => self.setting_aside(goal, below(0), |reader, goal| {
                infer(goal, NaturalRule::NotElim, [reader.derive(below(0), a), major])
            }),
            Node::Bool(_) | Node::Atom(_) => unreachable!("only a connective has branches"),
        }
    }

    fn introduce(&mut self, tableau: &Tableau) -> Deduction {
        let goal = tableau.principal.prop;
        let below = |branch: usize| &tableau.branches[branch].1;
        match self.props.node(goal) {
            Node::And(a, b) => infer(goal, NaturalRule::AndIntro, [self.derive(below(0), a), self.derive(below(1), b)]),
            Node::Implies(a, b) => discharge(goal, NaturalRule::ImpliesIntro, [self.assuming(a, below(0), b)]),
            Node::Not(a) => discharge(goal, NaturalRule::NotIntro, [self.assuming(a, below(0), self.falsity)]),
            Node::Or(a, b) if a == b || !self.depends_on(below(0), b) => {
                infer(goal, NaturalRule::OrIntroLeft, [self.derive(below(0), a)])
            }
            Node::Or(a, b) if !self.depends_on(below(0), a) => {
                infer(goal, NaturalRule::OrIntroRight, [self.derive(below(0), b)])
            }
            Node::Or(a, b) => self.by_contradiction(goal, |reader| {
                let absurd = reader.contradict(infer(goal, NaturalRule::OrIntroLeft, [assume(a)]), reader.falsity);
                let refuted = discharge(reader.props.add(Node::Not(a)), NaturalRule::NotIntro, [(Some(a), absurd)]);
                let right = reader.knowing(minus(a), refuted, |reader| reader.derive(below(0), b));
                reader.contradict(infer(goal, NaturalRule::OrIntroRight, [right]), reader.falsity)
            }),
            Node::Bool(_) | Node::Atom(_) => unreachable!("only a connective has branches"),
        }
    }
}
