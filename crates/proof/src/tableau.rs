//! Signed tableaux (section 4.1 of the notes).

use std::collections::BTreeSet;

use crate::{Fuel, MOST_STEPS, Node, Prop, Props, Stop};

/// The claim that a formula is true (`+`) or false (`-`).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Signed {
    pub prop: Prop,
    pub holds: bool,
}

/// One rule application, and all that lies below it.
#[derive(Clone, Debug)]
pub struct Tableau {
    /// The claim that is expanded. With no branches, the claim that closes the branch: a wrong
    /// constant, or one whose opposite is on the branch too.
    pub principal: Signed,
    /// The claims that each branch adds: one branch for an α rule, two for a β rule.
    pub branches: Vec<(Vec<Signed>, Tableau)>,
    /// The claims from above that this part uses.
    pub(crate) needs: BTreeSet<Signed>,
}

impl Signed {
    pub fn opposite(self) -> Signed {
        Signed { prop: self.prop, holds: !self.holds }
    }
}

/// When to split a true implication.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Strategy {
    /// As soon as either branch closes, which gives the smaller tableau.
    Eager,
    /// Last, unless its premise is known, which is how people argue by cases.
    Forward,
}

/// Its first steps assume the hypotheses, one each.
pub(crate) fn close(props: &Props, goal: Prop, strategy: Strategy) -> Result<Tableau, Stop> {
    let mut search = Search { props, strategy, branch: BTreeSet::new(), steps: Fuel(MOST_STEPS) };
    let (hypotheses, conclusion) = props.sequent(goal);
    let assumed = hypotheses.iter().map(|(hypothesis, _)| Signed { prop: *hypothesis, holds: true });
    let claims: Vec<Signed> = assumed.chain([Signed { prop: conclusion, holds: false }]).collect();
    let (mut tableau, _) = search.extend(&claims)?;
    for (_, implication) in hypotheses.into_iter().rev() {
        let principal = Signed { prop: implication, holds: false };
        let added = search.components(principal).concat();
        let needs = tableau.needs.iter().copied().filter(|claim| !added.contains(claim)).chain([principal]).collect();
        tableau = Tableau { principal, branches: vec![(added, tableau)], needs };
    }
    Ok(tableau)
}

struct Search<'a> {
    props: &'a Props,
    strategy: Strategy,
    /// The claims of the current branch that are not expanded yet.
    branch: BTreeSet<Signed>,
    steps: Fuel,
}

impl Search<'_> {
    fn components(&self, claim: Signed) -> Vec<Vec<Signed>> {
        let same = |prop| Signed { prop, holds: claim.holds };
        let (first, second, splits) = match self.props.node(claim.prop) {
            Node::Bool(_) | Node::Atom(_) => return Vec::new(),
            Node::Not(inner) => return vec![vec![same(inner).opposite()]],
            Node::And(a, b) => (same(a), same(b), !claim.holds),
            Node::Or(a, b) => (same(a), same(b), claim.holds),
            Node::Implies(a, b) => (same(a).opposite(), same(b), claim.holds),
        };
        if splits { vec![vec![first], vec![second]] } else { vec![vec![first, second]] }
    }

    fn closes(&self, claim: Signed) -> bool {
        self.props.node(claim.prop) == Node::Bool(!claim.holds) || self.branch.contains(&claim.opposite())
    }

    /// Closes the branch extended with `claims`, and says whether they were of any use.
    fn extend(&mut self, claims: &[Signed]) -> Result<(Tableau, bool), Stop> {
        // Each step looks at the whole branch, so a long one costs more.
        self.steps.burn(1 + self.branch.len() / 100)?;
        let new: Vec<Signed> = claims.iter().copied().filter(|claim| self.branch.insert(*claim)).collect();
        let tableau = match new.iter().copied().find(|claim| self.closes(*claim)) {
            Some(principal) => {
                let needs = [principal, principal.opposite()].into_iter().filter(|claim| self.branch.contains(claim));
                Tableau { principal, branches: Vec::new(), needs: needs.collect() }
            }
            None => self.expand()?,
        };
        self.branch.retain(|claim| !new.contains(claim));
        let used = new.iter().any(|claim| tableau.needs.contains(claim));
        Ok((tableau, used))
    }

    /// The most promising claim: one that does not split, or splits with a branch closed at once.
    fn choose(&self) -> Option<Signed> {
        let cost = |claim: Signed| {
            let branches = self.components(claim);
            let open = branches.iter().filter(|added| !added.iter().any(|claim| self.closes(*claim))).count();
            let waits = self.strategy == Strategy::Forward
                && matches!((self.props.node(claim.prop), &branches[..]), (Node::Implies(..), [premise, _]) if !self.closes(premise[0]));
            (!branches.is_empty()).then_some((waits, branches.len(), open, claim.holds, claim))
        };
        self.branch.iter().filter_map(|claim| cost(*claim)).min().map(|(.., claim)| claim)
    }

    fn expand(&mut self) -> Result<Tableau, Stop> {
        let Some(principal) = self.choose() else {
            let atoms = self.branch.iter().filter(|claim| matches!(self.props.node(claim.prop), Node::Atom(_)));
            return Err(Stop::Falsified(atoms.map(|claim| (claim.prop, claim.holds)).collect()));
        };
        self.branch.remove(&principal);
        let mut tableau = Tableau { principal, branches: Vec::new(), needs: BTreeSet::from([principal]) };
        for added in self.components(principal) {
            let (below, used) = self.extend(&added)?;
            if !used {
                // The branch closes without this step, so the step is left out of the proof.
                tableau = below;
                break;
            }
            tableau.needs.extend(below.needs.iter().filter(|claim| !added.contains(claim)));
            tableau.branches.push((added, below));
        }
        self.branch.insert(principal);
        Ok(tableau)
    }
}
