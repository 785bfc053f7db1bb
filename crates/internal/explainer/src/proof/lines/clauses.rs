//! The list of clauses, and what resolution and DPLL make of it.

use std::collections::HashMap;

use fo_prover::{Action, Clause, Clauses, Literal, Origin, Resolution, Run};

use super::page::{Page, Written};
use crate::proof::view::{End, Line, SectionKind};

/// Of a refutation with more resolvents than this, only those that lead to the empty clause are shown.
const MOST_RESOLVENTS: usize = 30;

impl Page<'_> {
    fn literal(&mut self, literal: Literal) -> Written<String> {
        Ok(format!("{}{}", if literal.holds { "" } else { self.spell("~", "¬") }, self.operand(literal.prop)?))
    }

    fn clause(&mut self, clause: &Clause) -> Written<String> {
        let literals = clause.iter().map(|literal| self.literal(*literal)).collect::<Written<Vec<_>>>()?;
        Ok(if literals.is_empty() { "false".to_owned() } else { literals.join(self.spell(" | ", " ∨ ")) })
    }

    /// They come first on the page, so that a clause's position is that of its line.
    fn given(&mut self, clauses: &Clauses) -> Written<()> {
        let mut previous = None;
        for (clause, origin) in &clauses.given {
            let (words, subject) = match *origin {
                _ if previous.replace(origin) == Some(origin) => ("from the same", None),
                Origin::Premise(prop) => ("from the premise ", Some(self.text(prop)?)),
                Origin::Antecedent(prop) => ("from the antecedent ", Some(self.text(prop)?)),
                Origin::Negation(prop) => ("from the negation of ", Some(self.text(prop)?)),
            };
            let rule = format!("{words}{}", subject.as_deref().unwrap_or_default());
            let line = Line { subject, ..Line::new(self.clause(clause)?, rule, &[]) };
            self.push(line);
        }
        let title = match clauses {
            Clauses { omits_tautologies: true, .. } => "Clauses, without the tautologies",
            Clauses { given, .. } if given.is_empty() => "Clauses: there are none",
            _ => "Clauses",
        };
        self.close_section(SectionKind::Clauses, title);
        Ok(())
    }

    pub(super) fn resolution(&mut self, resolution: &Resolution, all: bool) -> Written<()> {
        self.given(&resolution.clauses)?;
        let (needed, mut start) = (resolution.needed(), self.lines.len());
        let is_short = all || resolution.lines.len() - start <= MOST_RESOLVENTS;
        let shows_all = needed.is_empty() || is_short && resolution.levels.is_some();
        let mut placed: HashMap<usize, usize> = (0..start).zip(0..).collect();
        let ends = resolution.levels.clone().unwrap_or_else(|| vec![resolution.lines.len()]);
        for (end, level) in ends.into_iter().zip(1..) {
            let shown: Vec<usize> = (start..end).filter(|line| shows_all || needed.contains(line)).collect();
            for &line in &shown {
                let resolvent = &resolution.lines[line];
                let (atom, positive, negative) = resolvent.from.expect("only a given clause has no parents");
                let (text, atom) = (self.clause(&resolvent.clause)?, self.text(atom)?);
                let step = Line::inferred(text, format!("resolve on {atom}:"), &[placed[&positive], placed[&negative]]);
                placed.insert(line, self.push(Line { subject: Some(atom), ..step }));
            }
            match resolution.levels {
                Some(_) => self.close_section(SectionKind::Level, level_title(level, shown.len(), end - start)),
                None => self.close_section(SectionKind::Steps, "Resolvents"),
            }
            start = end;
        }
        Ok(())
    }

    pub(super) fn dpll(&mut self, clauses: &Clauses, run: &Run) -> Written<()> {
        self.given(clauses)?;
        let line = self.action(run.action)?;
        let root = self.push(line);
        self.after(run, root)?;
        self.close_section(SectionKind::Steps, "Search");
        Ok(())
    }

    fn after(&mut self, run: &Run, parent: usize) -> Written<()> {
        for step in &run.next {
            // Of several tautologies in a row, only the last says what is left.
            let is_routine = matches!(step.next[..], [Run { action: Action::Tautology(_), .. }]);
            let left = step
                .left
                .iter()
                .flatten()
                .filter(|_| !is_routine)
                .map(|clause| self.clause(clause))
                .collect::<Written<Vec<_>>>()?;
            let line = Line { note: (!left.is_empty()).then(|| left.join(", ")), ..self.action(step.action)? };
            let position = self.hang(parent, run.next.len() > 1, line);
            self.after(step, position)?;
        }
        Ok(())
    }

    fn action(&mut self, action: Action) -> Written<Line> {
        let ending = |end, line| Line { end: Some(end), ..line };
        Ok(match action {
            Action::Start => Line::new("start", "", &[]),
            Action::Tautology(clause) => Line::new("drop", "tautology", &[clause]),
            Action::Pure(literal) => Line::new(self.literal(literal)?, "pure literal", &[]),
            Action::Unit(literal, clause) => Line::new(self.literal(literal)?, "unit clause", &[clause]),
            Action::Split(literal) => Line::new(self.literal(literal)?, "split", &[]),
            Action::Unexplored(literal) => {
                ending(End::Unexplored, Line::new(self.literal(literal)?, "split, unexplored", &[]))
            }
            Action::Conflict(clause) => {
                ending(End::Closed, Line::new(self.spell("conflict", "×"), "empty clause", &[clause]))
            }
            Action::Satisfied => ending(End::Open, Line::new("satisfied", "no clause is left", &[])),
        })
    }
}

fn level_title(level: usize, shown: usize, added: usize) -> String {
    match added {
        0 => format!("Level {level} adds nothing"),
        _ if shown < added => format!("Level {level}: of {added} clauses, the {shown} needed"),
        _ => format!("Level {level}"),
    }
}
