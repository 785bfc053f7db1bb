//! A natural deduction, rewritten with the axioms and modus ponens. The deduction theorem (15) removes the
//! hypotheses one by one.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::encoding::{Encoder, sides};
use crate::limits::{Fuel, MOST_STEPS, TooLarge};
use crate::natural::{Deduction, NaturalRule};
use crate::props::{Node, Prop, Props};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HilbertRule {
    K,
    S,
    C,
    /// From the earlier lines that hold `A` and `A -> B`.
    ModusPonens(usize, usize),
}

/// A line that may rest on hypotheses. One without a rule is a hypothesis.
pub(super) struct Draft {
    pub formula: Prop,
    pub rule: Option<HilbertRule>,
    open: BTreeSet<Prop>,
}

/// The position of a draft.
type Line = Result<usize, TooLarge>;

/// How a rule for `&` or `|` is imitated. Neither way is always the shorter.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    /// On the lines that hold its premises.
    InPlace,
    /// As a theorem of its own, which the deduction theorem then need not go through.
    Lemma,
}

/// The drafts, and the position of the one that concludes `deduction`.
pub(super) fn write(props: &mut Props, deduction: &Deduction, style: Style) -> Result<(Vec<Draft>, usize), TooLarge> {
    let mut writer = Writer {
        falsity: props.add(Node::Bool(false)),
        props,
        style,
        drafts: Vec::new(),
        theorems: FxHashMap::default(),
        encoder: Encoder::default(),
        lifted: FxHashMap::default(),
        fuel: Fuel(20 * MOST_STEPS),
    };
    let last = writer.deduction(deduction)?;
    Ok((writer.drafts, last))
}

struct Writer<'a> {
    props: &'a mut Props,
    falsity: Prop,
    style: Style,
    drafts: Vec<Draft>,
    /// The drafts that rest on no hypothesis.
    theorems: FxHashMap<Prop, usize>,
    encoder: Encoder,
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
        sides(self.props, implication).expect("every connective is encoded as an implication")
    }

    fn encode(&mut self, prop: Prop) -> Prop {
        self.encoder.encode(self.props, prop)
    }

    /// The axiom that `formula` is an instance of.
    fn axiom(&mut self, formula: Prop) -> Option<HilbertRule> {
        let (left, right) = sides(self.props, formula)?;
        let negation = self.not(right);
        if self.not(negation) == left {
            return Some(HilbertRule::C);
        }
        let (first, second) = sides(self.props, right)?;
        if second == left {
            return Some(HilbertRule::K);
        }
        let (a, rest) = sides(self.props, left)?;
        let (b, c) = sides(self.props, rest)?;
        (first == self.arrow(a, b) && second == self.arrow(a, c)).then_some(HilbertRule::S)
    }

    fn write(&mut self, formula: Prop, rule: Option<HilbertRule>, open: BTreeSet<Prop>) -> Line {
        if let Some(line) = self.theorems.get(&formula) {
            return Ok(*line);
        }
        self.fuel.burn(1 + open.len() / 8)?;
        let (rule, open) = self.axiom(formula).map_or((rule, open), |axiom| (Some(axiom), BTreeSet::new()));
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
        match self.style {
            Style::Lemma if is_derived(deduction.rule) => self.by_lemma(deduction.rule, &from, goal),
            _ => self.imitate(deduction.rule, &from, goal),
        }
    }

    /// Proves that the formulas of `from` imply `goal`, and then detaches them.
    fn by_lemma(&mut self, rule: NaturalRule, from: &[usize], goal: Prop) -> Line {
        let premises: Vec<Prop> = from.iter().map(|line| self.drafts[*line].formula).collect();
        let assumed = premises.iter().map(|premise| self.assume(*premise)).collect::<Result<Vec<_>, _>>()?;
        let result = self.imitate(rule, &assumed, goal)?;
        let lemma = premises.iter().try_rfold(result, |line, premise| self.lift(*premise, line))?;
        from.iter().try_fold(lemma, |major, minor| self.apply(major, *minor))
    }

    /// Derives `goal` as `rule` would from the lines `from`, whose hypotheses are discharged already.
    fn imitate(&mut self, rule: NaturalRule, from: &[usize], goal: Prop) -> Line {
        match rule {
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
                let denial = writer.supposing(left, |writer, left| match rule {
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
}

/// Whether imitating `rule` takes more than an axiom and modus ponens.
fn is_derived(rule: NaturalRule) -> bool {
    use NaturalRule::*;
    matches!(rule, AndIntro | AndElimLeft | AndElimRight | OrIntroLeft | OrElim)
}
