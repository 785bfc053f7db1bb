//! Signed tableaux (section 4.1 of the notes), with the rules for quantified propositions (5.3).

use std::cmp::Reverse;
use std::collections::BTreeSet;

use fo_core::Formula;
use indexmap::IndexSet;

use crate::limits::{Fuel, MOST_STEPS, TooLarge};
use crate::props::{Assignment, Node, Prop, Props, Quantified, Signed};

/// For how many steps the search looks for single witnesses. After that it takes both `true` and `false`.
const PATIENCE: usize = 5_000;

/// How many witnesses are tried for one quantifier.
const MOST_WITNESSES: usize = 16;

/// How a part of a search tree ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// Each of its branches holds a contradiction.
    Closed,
    /// On one of its branches no rule applies, and nothing clashes.
    Open,
    /// It was not followed, since an earlier branch is open.
    Unexplored,
}

/// One rule application, and all that lies below it.
#[derive(Clone, Debug)]
pub struct Tableau {
    /// The claim that is expanded. At the end of a closed branch, the claim that closes it: a wrong
    /// constant, or one whose opposite is on the branch too.
    pub principal: Signed,
    /// The claims that each branch adds: one branch for an α rule, two for a β rule.
    pub branches: Vec<(Vec<Signed>, Tableau)>,
    pub fate: Fate,
    /// What replaces the variable, if the principal claim is quantified.
    pub(crate) witness: Option<Prop>,
    /// The claims from above that this part uses.
    pub(crate) needs: BTreeSet<Signed>,
}

impl Tableau {
    fn leaf(principal: Signed, fate: Fate) -> Tableau {
        Tableau { principal, branches: Vec::new(), fate, witness: None, needs: BTreeSet::new() }
    }

    /// A step is left out if a branch closes without what the step adds to it.
    fn step(principal: Signed, witness: Option<Prop>, mut branches: Vec<(Vec<Signed>, Tableau)>) -> Tableau {
        if let Some(idle) = branches.iter().position(|(added, below)| below.closes_without(added)) {
            return branches.swap_remove(idle).1;
        }
        let mut needs = BTreeSet::from([principal]);
        for (added, below) in &branches {
            needs.extend(below.needs.iter().filter(|claim| !added.contains(claim)));
        }
        let fate = if branches.iter().all(|(_, below)| below.fate == Fate::Closed) { Fate::Closed } else { Fate::Open };
        Tableau { principal, branches, fate, witness, needs }
    }

    fn closes_without(&self, claims: &[Signed]) -> bool {
        self.fate == Fate::Closed && !claims.iter().any(|claim| self.needs.contains(claim))
    }

    fn size(&self) -> usize {
        1 + self.branches.iter().map(|(_, below)| below.size()).sum::<usize>()
    }
}

/// The tableau under the denial of `goal`, as far as its first open branch, and the values on that branch.
pub(crate) fn search(props: &mut Props, goal: Prop) -> Result<(Tableau, Option<Assignment>), TooLarge> {
    let (claims, atoms) = (props.denial(goal), props.atoms(&[goal]));
    let branch = Branch { claims: BTreeSet::new(), atoms };
    let mut search =
        Search { props, branch, values: Assignment::new(), steps: Fuel(MOST_STEPS), patience: PATIENCE, trials: 0 };
    let tableau = search.extend(&claims)?;
    let values = (tableau.fate == Fate::Open).then_some(search.values);
    Ok((tableau, values))
}

#[derive(Clone)]
struct Branch {
    /// Those that are not expanded yet.
    claims: BTreeSet<Signed>,
    /// The atoms of the goal, and the variables that its quantifiers have brought in.
    atoms: Vec<Prop>,
}

struct Search<'a> {
    props: &'a mut Props,
    branch: Branch,
    /// The values on the open branch that was found last.
    values: Assignment,
    steps: Fuel,
    patience: usize,
    /// How many witnesses are on trial.
    trials: usize,
}

impl Search<'_> {
    fn closes(&self, claim: Signed) -> bool {
        self.props.node(claim.prop) == Node::Bool(!claim.holds) || self.branch.claims.contains(&claim.opposite())
    }

    /// The tableau under the branch extended with `claims`.
    fn extend(&mut self, claims: &[Signed]) -> Result<Tableau, TooLarge> {
        // Each step looks at the whole branch, so a long one costs more.
        self.steps.burn(1 + self.branch.claims.len() / 100)?;
        self.patience = self.patience.saturating_sub(1);
        if self.trials > 0 && self.patience == 0 {
            return Err(TooLarge);
        }
        let new: Vec<Signed> = claims.iter().copied().filter(|claim| self.branch.claims.insert(*claim)).collect();
        let tableau = if let Some(principal) = new.iter().copied().find(|claim| self.closes(*claim)) {
            let needs = [principal, principal.opposite()].into_iter().filter(|it| self.branch.claims.contains(it));
            Tableau { needs: needs.collect(), ..Tableau::leaf(principal, Fate::Closed) }
        } else if let Some(principal) = self.choose() {
            self.expand(principal)?
        } else {
            let atoms = self.branch.claims.iter().filter(|it| matches!(self.props.node(it.prop), Node::Atom(_)));
            self.values = atoms.map(|claim| (claim.prop, claim.holds)).collect();
            Tableau::leaf(claims[0], Fate::Open)
        };
        self.branch.claims.retain(|claim| !new.contains(claim));
        Ok(tableau)
    }

    /// The most promising claim: one that does not split, or splits with a branch closed at once. A claim that
    /// needs a witness comes last, when every variable that could serve is there.
    fn choose(&self) -> Option<Signed> {
        let cost = |claim: Signed| {
            if let Some(quantified) = self.props.quantified(claim.prop) {
                return Some((quantified.universal == claim.holds, 1, 1, claim.holds, claim));
            }
            let branches = self.props.components(claim);
            let open = branches.iter().filter(|added| !added.iter().any(|claim| self.closes(*claim))).count();
            (!branches.is_empty()).then_some((false, branches.len(), open, claim.holds, claim))
        };
        self.branch.claims.iter().filter_map(|claim| cost(*claim)).min().map(|(.., claim)| claim)
    }

    fn expand(&mut self, principal: Signed) -> Result<Tableau, TooLarge> {
        self.branch.claims.remove(&principal);
        let tableau = match self.props.quantified(principal.prop) {
            None => self.connective(principal)?,
            Some(quantified) if quantified.universal != principal.holds => {
                self.fresh_variable(principal, quantified)?
            }
            Some(quantified) => match self.one_witness(principal, quantified) {
                Some(closed) => closed,
                None => self.both_constants(principal, quantified)?,
            },
        };
        self.branch.claims.insert(principal);
        Ok(tableau)
    }

    fn connective(&mut self, principal: Signed) -> Result<Tableau, TooLarge> {
        let mut branches: Vec<(Vec<Signed>, Tableau)> = Vec::new();
        for added in self.props.components(principal) {
            let is_open = branches.iter().any(|(_, below)| below.fate == Fate::Open);
            let is_skipped = is_open && !added.iter().any(|claim| self.closes(*claim));
            let below = if is_skipped { Tableau::leaf(added[0], Fate::Unexplored) } else { self.extend(&added)? };
            let new: Vec<Signed> = added.iter().copied().filter(|it| !self.branch.claims.contains(it)).collect();
            if below.closes_without(&new) {
                return Ok(below);
            }
            branches.push((added, below));
        }
        Ok(Tableau::step(principal, None, branches))
    }

    fn instance(&mut self, principal: Signed, quantified: Quantified, witness: Prop) -> Signed {
        Signed { prop: self.props.substitute(quantified.body, quantified.variable, witness), holds: principal.holds }
    }

    fn instantiate(&mut self, principal: Signed, quantified: Quantified, witness: Prop) -> Result<Tableau, TooLarge> {
        let added = vec![self.instance(principal, quantified, witness)];
        self.steps.burn(self.props.size(added[0].prop) / 100)?;
        let below = self.extend(&added)?;
        Ok(Tableau::step(principal, Some(witness), vec![(added, below)]))
    }

    /// The rules ∀R and ∃L.
    fn fresh_variable(&mut self, principal: Signed, quantified: Quantified) -> Result<Tableau, TooLarge> {
        let name = self.props.fresh_name(quantified.variable, &self.props.free_names(&self.branch.atoms));
        let variable = self.props.atom(Formula::Prop(name));
        self.branch.atoms.push(variable);
        let tableau = self.instantiate(principal, quantified, variable)?;
        self.branch.atoms.pop();
        Ok(tableau)
    }

    /// The rules ∀L and ∃R, with the witness that closes the branch soonest.
    fn one_witness(&mut self, principal: Signed, quantified: Quantified) -> Option<Tableau> {
        let (branch, steps) = (self.branch.clone(), self.steps);
        let mut closed = Vec::new();
        self.trials += 1;
        for witness in self.witnesses(quantified) {
            let tried = self.instantiate(principal, quantified, witness);
            closed.extend(tried.ok().filter(|tableau| tableau.fate == Fate::Closed));
            (self.branch, self.steps) = (branch.clone(), steps);
        }
        self.trials -= 1;
        closed.into_iter().min_by_key(Tableau::size)
    }

    /// The atoms at hand, latest first; then the constants, the parts of the body, and the negations of the atoms.
    fn witnesses(&mut self, quantified: Quantified) -> Vec<Prop> {
        if self.patience == 0 {
            return Vec::new();
        }
        let formulas: Vec<Prop> = self.branch.claims.iter().map(|claim| claim.prop).chain([quantified.body]).collect();
        let mut atoms = self.props.atoms(&formulas);
        atoms.sort_by_cached_key(|atom| Reverse(self.branch.atoms.iter().position(|it| it == atom)));
        let mut found: IndexSet<Prop> = atoms.iter().copied().take(MOST_WITNESSES / 2).collect();
        found.extend([true, false].map(|value| self.props.add(Node::Bool(value))));
        let parts = self.props.subformulas(&[quantified.body]).into_iter().take(4 * MOST_WITNESSES);
        found.extend(parts.filter(|part| self.props.loose_variables(*part).is_empty()));
        found.extend(atoms.into_iter().map(|atom| self.props.add(Node::Not(atom))));
        found.into_iter().take(MOST_WITNESSES).collect()
    }

    /// The rules ∀L and ∃R twice, which loses nothing. The first step keeps the principal claim for the second.
    fn both_constants(&mut self, principal: Signed, quantified: Quantified) -> Result<Tableau, TooLarge> {
        let [truth, falsity] = [true, false].map(|value| self.props.add(Node::Bool(value)));
        let [first, second] = [truth, falsity].map(|witness| self.instance(principal, quantified, witness));
        self.steps.burn(self.props.size(first.prop) / 50)?;
        let below = self.extend(&[first, second])?;
        if first == second || below.closes_without(&[second]) {
            return Ok(Tableau::step(principal, Some(truth), vec![(vec![first], below)]));
        }
        let is_enough = below.closes_without(&[first]);
        let below = Tableau::step(principal, Some(falsity), vec![(vec![second], below)]);
        Ok(if is_enough { below } else { Tableau::step(principal, Some(truth), vec![(vec![first, principal], below)]) })
    }
}
