//! Tableaux and sequent derivations, root first.

use std::collections::BTreeSet;

use fo_prover::{Fate, Inference, Node, Prop, Signed, Tableau};

use super::page::{PREMISE, Page, Written, end, numbers};
use crate::proof::view::{Line, SectionKind};

/// The claims above a step, each with its line.
type Branch = Vec<(Signed, usize)>;

impl Page<'_> {
    fn signed(&mut self, claim: Signed) -> Written<String> {
        Ok(format!("{} {}", if claim.holds { '+' } else { '-' }, self.operand(claim.prop)?))
    }

    pub(super) fn tableau(&mut self, tableau: &Tableau, goal: Prop) -> Written<()> {
        let mut branch = Branch::new();
        for claim in self.props.denial(goal) {
            let line = Line::new(self.signed(claim)?, if claim.holds { PREMISE } else { "to refute" }, &[]);
            let position = match branch.last() {
                Some((_, parent)) => self.hang(*parent, false, line),
                None => self.push(line),
            };
            branch.push((claim, position));
        }
        self.expansion(tableau, self.lines.len() - 1, &mut branch)?;
        self.close_section(SectionKind::Steps, "");
        Ok(())
    }

    fn expansion(&mut self, step: &Tableau, parent: usize, branch: &mut Branch) -> Written<()> {
        let find = |wanted: Signed| branch.iter().rfind(|(claim, _)| *claim == wanted).map(|(_, line)| *line);
        let source = Vec::from_iter(find(step.principal));
        if step.branches.is_empty() {
            let clash: BTreeSet<usize> = source.iter().copied().chain(find(step.principal.opposite())).collect();
            let line = match step.fate {
                Fate::Closed => Line::new(self.spell("closed", "×"), "by", &Vec::from_iter(clash)),
                Fate::Open => Line::new("open", "no rule applies, and nothing clashes", &[]),
                Fate::Unexplored => Line::new("unexplored", "one open branch is enough", &[]),
            };
            self.hang(parent, false, Line { end: Some(end(step.fate)), ..line });
        }
        let splits = step.branches.len() > 1;
        let rule = if splits { self.spell("beta", "β") } else { self.spell("alpha", "α") };
        for (added, below) in &step.branches {
            let mut last = parent;
            for claim in added {
                let line = Line::new(self.signed(*claim)?, rule, &source);
                last = self.hang(last, splits, line);
                branch.push((*claim, last));
            }
            self.expansion(below, last, branch)?;
            branch.truncate(branch.len() - added.len());
        }
        Ok(())
    }

    pub(super) fn sequents(&mut self, root: &Inference) -> Written<()> {
        self.inference(root, 0)?;
        self.close_section(SectionKind::Steps, "");
        Ok(())
    }

    fn inference(&mut self, step: &Inference, depth: usize) -> Written<usize> {
        let line = Line::new(self.sequent(&step.formulas)?, self.sequent_rule(step)?, &[]);
        let position = self.push(Line { depth, end: step.premises.is_empty().then_some(end(step.fate)), ..line });
        let depth = depth + usize::from(step.premises.len() > 1);
        let premises = step.premises.iter().map(|it| self.inference(it, depth)).collect::<Written<Vec<_>>>()?;
        self.lines[position].cites = numbers(&premises);
        self.lines[position].links = premises;
        Ok(position)
    }

    /// A quantifier gets parentheses where it would seem to reach past a comma.
    fn sequent(&mut self, formulas: &[Signed]) -> Written<String> {
        let [left, right] = [true, false].map(|holds| {
            let side: Vec<Prop> = formulas.iter().filter(|it| it.holds == holds).map(|it| it.prop).collect();
            let texts = side.iter().map(|prop| match self.props.quantified(*prop) {
                Some(_) if side.len() > 1 => self.operand(*prop),
                _ => self.text(*prop),
            });
            texts.collect::<Written<Vec<_>>>().map(|texts| texts.join(", "))
        });
        Ok(format!("{} {} {}", left?, self.spell("|-", "⊢"), right?).trim().to_owned())
    }

    fn sequent_rule(&mut self, step: &Inference) -> Written<String> {
        let Signed { prop, holds } = step.principal;
        let rule = format!("{}{}", self.connective(prop), if holds { 'L' } else { 'R' });
        if let Some((quantified, witness)) = self.props.quantified(prop).zip(step.witness) {
            let variable = self.props.bound_name(prop).unwrap_or_default();
            let witness = self.operand(witness)?;
            let is_fresh = quantified.universal != holds;
            return Ok(if is_fresh && witness == variable { rule } else { format!("{rule} [{witness}/{variable}]") });
        }
        Ok(match (step.fate, &step.premises[..]) {
            (Fate::Open, []) => "fails: only atoms, and none on both sides".to_owned(),
            (Fate::Unexplored, []) => "unexplored".to_owned(),
            (Fate::Closed, []) if self.props.node(prop) != Node::Bool(!holds) => "Ax".to_owned(),
            _ => rule,
        })
    }
}
