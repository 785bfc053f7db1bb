//! Proofs in the system SKC (section 3.1 of the notes), from natural deductions.
//!
//! Lines are written with the abbreviations. An axiom keeps the shape of its scheme, and modus ponens applies to
//! lines as they read. Where an abbreviation is in the way, a line of its own spells the formula differently.

mod encoding;
mod writer;

use rustc_hash::FxHashMap;

pub use writer::HilbertRule;

use crate::limits::{MOST_STEPS, TooLarge};
use crate::natural::{self, Deduction};
use crate::props::{Node, Prop, Props};
use encoding::{Encoder, short_arrow, sides, spelt_out};
use writer::{Draft, Style};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SkcRule {
    Premise,
    Hilbert(HilbertRule),
    /// The formula of an earlier line, with other abbreviations.
    Definition(usize),
}

#[derive(Clone, Copy, Debug)]
pub struct SkcLine {
    /// With the abbreviations.
    pub written: Prop,
    /// With `->` and `false` alone.
    pub formula: Prop,
    pub rule: SkcRule,
}

/// The premises of `goal`, and the lines that lead to its conclusion as it was written.
pub(crate) fn of(props: &mut Props, goal: Prop, deduction: &Deduction) -> Result<Vec<SkcLine>, TooLarge> {
    // What is direct with rules for `&` and `|` may be a detour without them.
    let plain = spelt_out(props, goal);
    let second = natural::deduce(props, plain, None).ok();
    let mut proofs = Vec::new();
    for deduction in std::iter::once(deduction).chain(&second) {
        for style in [Style::InPlace, Style::Lemma] {
            let Ok((drafts, last)) = writer::write(props, deduction, style) else { continue };
            let (encoder, lines, placed) = Default::default();
            proofs.push(Page { props, drafts, encoder, lines, placed }.fill(goal, last));
        }
    }
    proofs.into_iter().min_by_key(Vec::len).filter(|lines| lines.len() <= MOST_STEPS).ok_or(TooLarge)
}

struct Page<'a> {
    props: &'a mut Props,
    drafts: Vec<Draft>,
    encoder: Encoder,
    lines: Vec<SkcLine>,
    /// The first line of each formula.
    placed: FxHashMap<Prop, usize>,
}

impl Page<'_> {
    fn fill(mut self, goal: Prop, last: usize) -> Vec<SkcLine> {
        let (premises, conclusion) = self.props.argument(goal);
        for written in premises {
            let formula = self.encoder.encode(self.props, written);
            self.push(SkcLine { written, formula, rule: SkcRule::Premise });
        }
        self.encoder.encode(self.props, conclusion);
        let line = self.place(last);
        if line + 1 < self.lines.len() || self.lines[line].written != conclusion {
            self.respell(line, conclusion);
        }
        self.lines
    }

    fn push(&mut self, line: SkcLine) -> usize {
        self.placed.entry(line.formula).or_insert(self.lines.len());
        self.lines.push(line);
        self.lines.len() - 1
    }

    fn respell(&mut self, line: usize, written: Prop) -> usize {
        self.push(SkcLine { written, formula: self.lines[line].formula, rule: SkcRule::Definition(line) })
    }

    /// The line of `draft`, after those that it rests on.
    fn place(&mut self, draft: usize) -> usize {
        let Draft { formula, rule, .. } = self.drafts[draft];
        if let Some(line) = self.placed.get(&formula) {
            return *line;
        }
        let (written, rule) = match rule.expect("only the premises are still assumed") {
            HilbertRule::ModusPonens(minor, major) => {
                let (minor, major) = (self.place(minor), self.place(major));
                if let Some(line) = self.placed.get(&formula) {
                    return *line;
                }
                let (minor, major, written) = self.align(minor, major, formula);
                (written, HilbertRule::ModusPonens(minor, major))
            }
            axiom => (self.scheme(axiom, formula), axiom),
        };
        self.push(SkcLine { written, formula, rule: SkcRule::Hilbert(rule) })
    }

    /// Lines with the formulas of `minor` and `major` that read as `A` and `A -> B`, and that `B`, which is `result`.
    fn align(&mut self, minor: usize, major: usize, result: Prop) -> (usize, usize, Prop) {
        let given = self.lines[minor].written;
        let (wanted, written) = match self.props.node(self.lines[major].written) {
            Node::Implies(premise, conclusion) => (premise, conclusion),
            Node::Not(premise) => (premise, result),
            _ => {
                let written = self.encoder.abbreviate(self.props, result);
                let opened = short_arrow(self.props, given, written);
                return (minor, self.respell(major, opened), written);
            }
        };
        (if wanted == given { minor } else { self.respell(minor, wanted) }, major, written)
    }

    /// An instance of `axiom`, abbreviated only inside the formulas that fill the scheme.
    fn scheme(&mut self, axiom: HilbertRule, formula: Prop) -> Prop {
        let split = |prop| sides(self.props, prop).expect("an axiom has the arrows of its scheme");
        let (left, right) = split(formula);
        let letters = match axiom {
            HilbertRule::K => [left, split(right).0, left],
            HilbertRule::S => [split(left).0, split(split(left).1).0, split(split(left).1).1],
            _ => [right; 3],
        };
        let [a, b, c] = letters.map(|letter| self.encoder.abbreviate(self.props, letter));
        let falsity = self.props.add(Node::Bool(false));
        let mut arrow = |premise, conclusion| short_arrow(self.props, premise, conclusion);
        let (left, right) = match axiom {
            HilbertRule::K => (a, arrow(b, a)),
            HilbertRule::S => {
                let (inner, first, second) = (arrow(b, c), arrow(a, b), arrow(a, c));
                (arrow(a, inner), arrow(first, second))
            }
            _ => {
                let once = arrow(a, falsity);
                (arrow(once, falsity), a)
            }
        };
        arrow(left, right)
    }
}
