//! The search for a deduction as one is written by hand: forwards from what is known, and backwards from the goal.
//!
//! A goal is first tried without proof by contradiction, and that search misses no such proof. Under the
//! assumption that the goal is false it always succeeds (Glivenko's theorem), so contradictions never nest.
//! A decision diagram of the assumptions tells which goals are worth trying.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::deduction::{Deduction, NaturalRule, assume, by_contradiction, discharge, infer};
use crate::bdd::{self, Table};
use crate::limits::{Fuel, MOST_STEPS, TooLarge};
use crate::props::{Node, Prop, Props};

/// For how much work the search looks for a shorter proof of a goal that has one.
const PATIENCE: usize = 4_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mode {
    Direct,
    /// Proof by contradiction is allowed.
    Classical,
}

/// A way to go at a goal.
#[derive(Clone, Copy)]
enum Move {
    /// Introduce its connective, which is not `|`.
    Introduce,
    /// Prove this side of a disjunction.
    Disjunct(Prop, NaturalRule),
    /// Argue by cases on a known disjunction of these two.
    Cases(Prop, Prop, Prop),
    /// Prove the left side of a known implication, and go on with its right side.
    Detach(Prop, Prop, Prop),
    /// Prove the operand of a known negation.
    Refute(Prop, Prop),
    Contradiction,
}

enum Tried {
    Proved(Deduction),
    Failed,
    /// The move loses nothing, so no other can succeed.
    Hopeless,
}

type Found = Result<Option<Deduction>, TooLarge>;

pub(super) fn search(props: &mut Props, goal: Prop) -> Found {
    let (premises, conclusion) = props.argument(goal);
    let mut search = Search {
        falsity: props.add(Node::Bool(false)),
        diagrams: Table::new(&props.atoms(&[goal])),
        props,
        assumed: Vec::new(),
        context: bdd::TRUE,
        known: IndexMap::default(),
        pursued: Vec::new(),
        settled: FxHashMap::default(),
        patience: PATIENCE,
        fuel: Fuel(10 * MOST_STEPS),
    };
    search.assuming(&premises, conclusion, Mode::Classical)
}

struct Search<'a> {
    props: &'a mut Props,
    falsity: Prop,
    diagrams: Table,
    assumed: Vec<Prop>,
    /// The diagram of the conjunction of what is assumed.
    context: usize,
    /// What is assumed, and what eliminations give from it.
    known: IndexMap<Prop, Deduction, FxBuildHasher>,
    /// The goals that were opened since anything was last learnt. Coming back to one is going in a circle.
    /// One that fails stays here, and would fail again, until a goal around it is settled.
    pursued: Vec<(Prop, Mode)>,
    /// What came of a goal, by the formulas that were known.
    settled: FxHashMap<(Vec<Prop>, Prop, Mode), Option<Deduction>>,
    patience: usize,
    fuel: Fuel,
}

impl Search<'_> {
    /// Pays for a look at all that is known.
    fn spend(&mut self) -> Result<(), TooLarge> {
        let cost = 1 + self.known.len() / 64;
        self.patience = self.patience.saturating_sub(cost);
        self.fuel.burn(cost)
    }

    /// What one elimination gives from `proof` and what is known.
    fn consequences(&self, proof: &Deduction) -> Vec<Deduction> {
        let from = |conclusion, rule| infer(conclusion, rule, [proof.clone()]);
        let detach = |minor: &Deduction, major: &Deduction| match self.props.node(major.conclusion) {
            Node::Implies(a, b) if a == minor.conclusion => {
                Some(infer(b, NaturalRule::ImpliesElim, [minor.clone(), major.clone()]))
            }
            _ => None,
        };
        let mut found = match self.props.node(proof.conclusion) {
            Node::And(a, b) => vec![from(a, NaturalRule::AndElimLeft), from(b, NaturalRule::AndElimRight)],
            Node::Not(once) if let Node::Not(a) = self.props.node(once) => {
                vec![from(a, NaturalRule::DoubleNegationElim)]
            }
            _ => Vec::new(),
        };
        found.extend(self.known.values().filter_map(|other| detach(proof, other).or_else(|| detach(other, proof))));
        found
    }

    /// Proves `goal` with `proofs` known, and all that follows from them by eliminations. The shortest are learnt first.
    fn knowing(&mut self, mut proofs: Vec<Deduction>, goal: Prop, mode: Mode) -> Found {
        let before = self.known.len();
        while let Some(shortest) = (0..proofs.len()).min_by_key(|position| proofs[*position].steps) {
            let proof = proofs.remove(shortest);
            if !self.known.contains_key(&proof.conclusion) {
                self.spend()?;
                proofs.extend(self.consequences(&proof));
                self.known.insert(proof.conclusion, proof);
            }
        }
        if self.known.len() == before {
            return self.derive(goal, mode);
        }
        let pursued = std::mem::take(&mut self.pursued);
        let found = self.derive(goal, mode);
        self.pursued = pursued;
        self.known.truncate(before);
        found
    }

    fn assuming(&mut self, hypotheses: &[Prop], goal: Prop, mode: Mode) -> Found {
        let (context, count) = (self.context, self.assumed.len());
        for hypothesis in hypotheses {
            self.context = self.diagrams.and(self.props, self.context, *hypothesis)?;
        }
        self.assumed.extend(hypotheses);
        let found = self.knowing(hypotheses.iter().copied().map(assume).collect(), goal, mode);
        self.assumed.truncate(count);
        self.context = context;
        found
    }

    fn derive(&mut self, goal: Prop, mode: Mode) -> Found {
        if let Some(proof) = self.known.get(&goal) {
            return Ok(Some(proof.clone()));
        }
        self.spend()?;
        let follows = self.diagrams.and(self.props, self.context, goal)? == self.context;
        if !follows || self.pursued.contains(&(goal, mode)) {
            return Ok(None);
        }
        if mode == Mode::Classical
            && let Some(direct) = self.derive(goal, Mode::Direct)?
        {
            return Ok(Some(direct));
        }
        let mut key = (Vec::from_iter(self.known.keys().copied()), goal, mode);
        key.0.sort();
        let is_at_hand = |proof: &Deduction| proof.open.iter().all(|hypothesis| self.assumed.contains(hypothesis));
        if let Some(found) = self.settled.get(&key).filter(|found| found.as_ref().is_none_or(is_at_hand)) {
            return Ok(found.clone());
        }
        // With other goals barred, a failure may be due to them.
        let is_final = self.pursued.iter().all(|(_, other)| *other != mode);
        let earlier = self.pursued.len();
        self.pursued.push((goal, mode));
        let found = self.shortest(goal, mode)?;
        if is_final || found.is_some() {
            self.pursued.truncate(earlier);
        }
        if is_final {
            self.settled.insert(key, found.clone());
        }
        Ok(found)
    }

    fn shortest(&mut self, goal: Prop, mode: Mode) -> Found {
        let mut best = self.by_clash(goal);
        for way in self.moves(goal, mode) {
            if best.as_ref().is_some_and(|best| best.steps == 1 || self.patience == 0) {
                break;
            }
            match self.attempt(way, goal, mode)? {
                Tried::Proved(proof) if best.as_ref().is_none_or(|best| proof.steps < best.steps) => best = Some(proof),
                Tried::Hopeless => break,
                _ => {}
            }
        }
        Ok(best)
    }

    /// `goal` from `false`, or from a formula and its negation, if those are known.
    fn by_clash(&self, goal: Prop) -> Option<Deduction> {
        let clashes = self.known.values().filter_map(|proof| match self.props.node(proof.conclusion) {
            Node::Bool(false) => Some(infer(goal, NaturalRule::FalseElim, [proof.clone()])),
            Node::Not(a) => Some(infer(goal, NaturalRule::NotElim, [self.known.get(&a)?.clone(), proof.clone()])),
            _ => None,
        });
        clashes.min_by_key(|proof| proof.steps)
    }

    /// Whether eliminations of `&` and `->` can lead from `whole` to `goal`.
    fn leads_to(&self, whole: Prop, goal: Prop) -> bool {
        match self.props.node(whole) {
            _ if whole == goal => true,
            Node::And(a, b) => self.leads_to(a, goal) || self.leads_to(b, goal),
            Node::Implies(_, b) => self.leads_to(b, goal),
            _ => false,
        }
    }

    /// Those that lose nothing come first. Beside an introduction, only those are listed that may be shorter.
    fn moves(&self, goal: Prop, mode: Mode) -> Vec<Move> {
        let node = self.props.node(goal);
        let opens_box = matches!(node, Node::Implies(..) | Node::Not(_));
        let introduces = opens_box || matches!(node, Node::And(..) | Node::Bool(true));
        let is_new = |prop| !self.known.contains_key(&prop);
        let mut moves = match mode {
            _ if introduces => vec![Move::Introduce],
            Mode::Direct => Vec::new(),
            Mode::Classical => vec![Move::Contradiction],
        };
        let mut later = match node {
            Node::Or(a, b) => {
                vec![Move::Disjunct(a, NaturalRule::OrIntroLeft), Move::Disjunct(b, NaturalRule::OrIntroRight)]
            }
            _ => Vec::new(),
        };
        for &known in self.known.keys() {
            match self.props.node(known) {
                Node::Or(a, b) if !opens_box && is_new(a) && is_new(b) => moves.push(Move::Cases(known, a, b)),
                Node::Implies(a, b) if is_new(b) && (!introduces || self.leads_to(b, goal)) => {
                    later.push(Move::Detach(known, a, b));
                }
                Node::Not(a) if !introduces && is_new(a) => later.push(Move::Refute(known, a)),
                _ => {}
            }
        }
        // What is known already of a disjunction is the cheapest way to it.
        later.sort_by_key(|way| !matches!(way, Move::Disjunct(side, _) if !is_new(*side)));
        if matches!(later.first(), Some(Move::Disjunct(side, _)) if !is_new(*side)) {
            moves.insert(0, later.remove(0));
        }
        [moves, later].concat()
    }

    fn attempt(&mut self, way: Move, goal: Prop, mode: Mode) -> Result<Tried, TooLarge> {
        let decisive = |found: Option<Deduction>| found.map_or(Tried::Hopeless, Tried::Proved);
        let tentative = |found: Option<Deduction>| found.map_or(Tried::Failed, Tried::Proved);
        Ok(match way {
            Move::Introduce => decisive(self.introduce(goal, mode)?),
            Move::Cases(either, a, b) => decisive(self.cases(either, [a, b], goal, mode)?),
            Move::Disjunct(side, rule) => tentative(self.derive(side, mode)?.map(|proof| infer(goal, rule, [proof]))),
            Move::Refute(negation, a) => {
                let proof = self.derive(a, mode)?;
                tentative(proof.map(|proof| infer(goal, NaturalRule::NotElim, [proof, self.known[&negation].clone()])))
            }
            Move::Detach(implication, a, b) => {
                let Some(minor) = self.derive(a, mode)? else { return Ok(Tried::Failed) };
                let lemma = infer(b, NaturalRule::ImpliesElim, [minor, self.known[&implication].clone()]);
                decisive(self.knowing(vec![lemma], goal, mode)?)
            }
            Move::Contradiction => {
                let negation = self.props.add(Node::Not(goal));
                let absurd = self.assuming(&[negation], self.falsity, Mode::Direct)?;
                tentative(absurd.map(|absurd| by_contradiction(self.props, goal, absurd)))
            }
        })
    }

    fn introduce(&mut self, goal: Prop, mode: Mode) -> Found {
        let (hypothesis, result, rule) = match self.props.node(goal) {
            Node::Implies(a, b) => (a, b, NaturalRule::ImpliesIntro),
            Node::Not(a) => (a, self.falsity, NaturalRule::NotIntro),
            Node::And(a, b) => {
                let Some(left) = self.derive(a, mode)? else { return Ok(None) };
                return Ok(self.derive(b, mode)?.map(|right| infer(goal, NaturalRule::AndIntro, [left, right])));
            }
            _ => return Ok(Some(infer(goal, NaturalRule::TrueIntro, []))),
        };
        Ok(self.assuming(&[hypothesis], result, mode)?.map(|proof| discharge(goal, rule, [(Some(hypothesis), proof)])))
    }

    fn cases(&mut self, either: Prop, sides: [Prop; 2], goal: Prop, mode: Mode) -> Found {
        let mut cases = Vec::new();
        for side in sides {
            match self.assuming(&[side], goal, mode)? {
                Some(proof) if proof.open.contains(&side) => cases.push((Some(side), proof)),
                // A case that does without its hypothesis is a proof already.
                found => return Ok(found),
            }
        }
        let premises = [(None, self.known[&either].clone()), cases[0].clone(), cases[1].clone()];
        Ok(Some(discharge(goal, NaturalRule::OrElim, premises)))
    }
}
