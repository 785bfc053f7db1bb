//! Proofs in the system SKC (section 3.1 of the notes), from natural deductions.
//!
//! SKC has only `->` and `false`: `~A` is `A -> false`, `A & B` is `~(A -> ~B)`, `A | B` is
//! `~A -> B`, and `true` is `~false`. The deduction theorem removes the hypotheses one by one.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::{Deduction, Fuel, MOST_STEPS, NaturalRule, Node, Prop, Props, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HilbertRule {
    K,
    S,
    C,
    /// From the earlier lines that hold `A` and `A -> B`.
    ModusPonens(usize, usize),
}

#[derive(Clone, Copy, Debug)]
pub struct HilbertLine {
    pub formula: Prop,
    pub rule: HilbertRule,
}

/// A line that may rest on hypotheses. One without a rule is a hypothesis.
struct Draft {
    formula: Prop,
    rule: Option<HilbertRule>,
    open: BTreeSet<Prop>,
}

/// The position of a draft.
type Line = Result<usize, Stop>;

pub(crate) fn of(props: &mut Props, deduction: &Deduction) -> Result<Vec<HilbertLine>, Stop> {
    let falsity = props.add(Node::Bool(false));
    let mut writer = Writer {
        props,
        falsity,
        drafts: Vec::new(),
        theorems: FxHashMap::default(),
        encoded: FxHashMap::default(),
        lifted: FxHashMap::default(),
        fuel: Fuel(20 * MOST_STEPS),
    };
    let last = writer.deduction(deduction)?;
    let mut lines = Vec::new();
    writer.collect(last, &mut FxHashMap::default(), &mut lines);
    if lines.len() > MOST_STEPS { Err(Stop::TooLarge) } else { Ok(lines) }
}

struct Writer<'a> {
    props: &'a mut Props,
    falsity: Prop,
    drafts: Vec<Draft>,
    /// The drafts that rest on no hypothesis.
    theorems: FxHashMap<Prop, usize>,
    encoded: FxHashMap<Prop, Prop>,
    lifted: FxHashMap<(Prop, usize), usize>,
    fuel: Fuel,
}

impl Writer<'_> {
    fn arrow(&mut self, premise: Prop, conclusion: Prop) -> Prop {
        self.props.add(Node::Implies(premise, conclusion))
    }

    fn not(&mut self, prop: Prop) -> Prop {
        self.arrow(prop, self.falsity)
    }

    fn sides(&self, implication: Prop) -> (Prop, Prop) {
        match self.props.node(implication) {
            Node::Implies(premise, conclusion) => (premise, conclusion),
            _ => unreachable!("every connective is encoded as an implication"),
        }
    }

    fn encode(&mut self, prop: Prop) -> Prop {
        if let Some(encoded) = self.encoded.get(&prop) {
            return *encoded;
        }
        let (premise, conclusion) = match self.props.node(prop) {
            Node::Bool(false) | Node::Atom(_) => return prop,
            Node::Bool(true) => (self.falsity, self.falsity),
            Node::Not(a) => (self.encode(a), self.falsity),
            Node::Implies(a, b) => (self.encode(a), self.encode(b)),
            Node::Or(a, b) => {
                let a = self.encode(a);
                (self.not(a), self.encode(b))
            }
            Node::And(a, b) => {
                let (a, b) = (self.encode(a), self.encode(b));
                let not_b = self.not(b);
                (self.arrow(a, not_b), self.falsity)
            }
        };
        let encoded = self.arrow(premise, conclusion);
        self.encoded.insert(prop, encoded);
        encoded
    }

    fn write(&mut self, formula: Prop, rule: Option<HilbertRule>, open: BTreeSet<Prop>) -> Line {
        if let Some(line) = self.theorems.get(&formula) {
            return Ok(*line);
        }
        self.fuel.burn(1 + open.len() / 8)?;
        if open.is_empty() {
            self.theorems.insert(formula, self.drafts.len());
        }
        self.drafts.push(Draft { formula, rule, open });
        Ok(self.drafts.len() - 1)
    }

    fn assume(&mut self, formula: Prop) -> Line {
        self.write(formula, None, BTreeSet::from([formula]))
    }

    fn apply(&mut self, major: usize, minor: usize) -> Line {
        let open = &self.drafts[major].open | &self.drafts[minor].open;
        self.write(self.sides(self.drafts[major].formula).1, Some(HilbertRule::ModusPonens(minor, major)), open)
    }

    /// Modus ponens on `line` and the instance of `axiom` that leads from it to `conclusion`.
    fn by_axiom(&mut self, axiom: HilbertRule, line: usize, conclusion: Prop) -> Line {
        let instance = self.arrow(self.drafts[line].formula, conclusion);
        let major = self.write(instance, Some(axiom), BTreeSet::new())?;
        self.apply(major, line)
    }

    /// From `H -> A -> B` and `H -> A`, gives `H -> B`.
    fn distribute(&mut self, major: usize, minor: usize) -> Line {
        let (hypothesis, implication) = self.sides(self.drafts[major].formula);
        let result = self.arrow(hypothesis, self.sides(implication).1);
        let rest = self.arrow(self.drafts[minor].formula, result);
        let step = self.by_axiom(HilbertRule::S, major, rest)?;
        self.apply(step, minor)
    }

    fn identity(&mut self, a: Prop) -> Line {
        let same = self.arrow(a, a);
        let [first, second] = [same, a].map(|other| {
            let tail = self.arrow(other, a);
            let instance = self.arrow(a, tail);
            self.write(instance, Some(HilbertRule::K), BTreeSet::new())
        });
        self.distribute(first?, second?)
    }

    /// The deduction theorem: `hypothesis -> formula of line`, without that hypothesis.
    fn lift(&mut self, hypothesis: Prop, line: usize) -> Line {
        if let Some(lifted) = self.lifted.get(&(hypothesis, line)) {
            return Ok(*lifted);
        }
        let Draft { formula, rule, .. } = self.drafts[line];
        let uses = |line: usize| self.drafts[line].open.contains(&hypothesis);
        let lifted = match rule {
            _ if !uses(line) => {
                let conclusion = self.arrow(hypothesis, formula);
                self.by_axiom(HilbertRule::K, line, conclusion)?
            }
            Some(HilbertRule::ModusPonens(minor, major)) if formula != hypothesis => {
                if self.drafts[minor].formula == hypothesis && !uses(major) {
                    major
                } else {
                    let (major, minor) = (self.lift(hypothesis, major)?, self.lift(hypothesis, minor)?);
                    self.distribute(major, minor)?
                }
            }
            _ => self.identity(hypothesis)?,
        };
        self.lifted.insert((hypothesis, line), lifted);
        Ok(lifted)
    }

    fn supposing(&mut self, hypothesis: Prop, work: impl FnOnce(&mut Self, usize) -> Line) -> Line {
        let assumed = self.assume(hypothesis)?;
        let line = work(self, assumed)?;
        self.lift(hypothesis, line)
    }

    /// `goal`, where `work` derives `false` from its negation.
    fn by_contradiction(&mut self, goal: Prop, work: impl FnOnce(&mut Self, usize) -> Line) -> Line {
        let negation = self.not(goal);
        let twice = self.supposing(negation, work)?;
        self.by_axiom(HilbertRule::C, twice, goal)
    }

    fn anything(&mut self, absurd: usize, goal: Prop) -> Line {
        if goal == self.falsity { Ok(absurd) } else { self.by_contradiction(goal, |_, _| Ok(absurd)) }
    }

    fn deduction(&mut self, deduction: &Deduction) -> Line {
        let goal = self.encode(deduction.conclusion);
        let mut from = Vec::new();
        for (discharged, premise) in deduction.premises.iter() {
            let line = self.deduction(premise)?;
            from.push(match discharged.map(|hypothesis| self.encode(hypothesis)) {
                Some(hypothesis) => self.lift(hypothesis, line)?,
                None => line,
            });
        }
        match deduction.rule {
            NaturalRule::Hypothesis => self.assume(goal),
            NaturalRule::TrueIntro => self.identity(self.falsity),
            NaturalRule::FalseElim => self.anything(from[0], goal),
            NaturalRule::ImpliesIntro | NaturalRule::NotIntro => Ok(from[0]),
            NaturalRule::ImpliesElim => self.apply(from[1], from[0]),
            NaturalRule::NotElim => self.apply(from[1], from[0]).and_then(|absurd| self.anything(absurd, goal)),
            NaturalRule::DoubleNegationElim => self.by_axiom(HilbertRule::C, from[0], goal),
            NaturalRule::AndIntro => self.supposing(self.sides(goal).0, |writer, denial| {
                writer.apply(denial, from[0]).and_then(|not_right| writer.apply(not_right, from[1]))
            }),
            NaturalRule::AndElimLeft | NaturalRule::AndElimRight => self.by_contradiction(goal, |writer, negation| {
                let (left, not_right) = writer.sides(writer.sides(writer.drafts[from[0]].formula).0);
                let denial = writer.supposing(left, |writer, left| match deduction.rule {
                    NaturalRule::AndElimRight => Ok(negation),
                    _ => writer.apply(negation, left).and_then(|absurd| writer.lift(writer.sides(not_right).0, absurd)),
                })?;
                writer.apply(from[0], denial)
            }),
            NaturalRule::OrIntroLeft => self.supposing(self.sides(goal).0, |writer, not_left| {
                writer.apply(not_left, from[0]).and_then(|absurd| writer.anything(absurd, writer.sides(goal).1))
            }),
            NaturalRule::OrIntroRight => self.lift(self.sides(goal).0, from[0]),
            NaturalRule::OrElim => self.by_contradiction(goal, |writer, negation| {
                let not_left = writer.supposing(writer.sides(writer.drafts[from[1]].formula).0, |writer, left| {
                    writer.apply(from[1], left).and_then(|goal| writer.apply(negation, goal))
                })?;
                let right = writer.apply(from[0], not_left)?;
                writer.apply(from[2], right).and_then(|goal| writer.apply(negation, goal))
            }),
        }
    }

    /// Copies the drafts that `draft` rests on into `lines`, in order.
    fn collect(&self, draft: usize, placed: &mut FxHashMap<usize, usize>, lines: &mut Vec<HilbertLine>) -> usize {
        if let Some(line) = placed.get(&draft) {
            return *line;
        }
        let rule = match self.drafts[draft].rule.expect("a theorem rests on no hypothesis") {
            HilbertRule::ModusPonens(minor, major) => {
                HilbertRule::ModusPonens(self.collect(minor, placed, lines), self.collect(major, placed, lines))
            }
            axiom => axiom,
        };
        placed.insert(draft, lines.len());
        lines.push(HilbertLine { formula: self.drafts[draft].formula, rule });
        lines.len() - 1
    }
}
