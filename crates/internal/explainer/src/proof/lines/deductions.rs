//! Natural deductions and Hilbert proofs, conclusion last.

use fo_prover::{Cited, FitchLine, FitchRule, HilbertRule, NaturalRule, SkcLine, SkcRule};

use super::page::{PREMISE, Page, Written};
use crate::proof::view::{Line, SectionKind};

const REPEAT: &str = "repeat";

/// The position of the line with the formula that is cited.
fn result(cited: Cited) -> usize {
    let (Cited::Line(line) | Cited::Box(_, line)) = cited;
    line
}

impl Page<'_> {
    pub(super) fn natural(&mut self, lines: &[FitchLine]) -> Written<()> {
        for step in lines {
            let cites = step.from.iter().map(|cited| match cited {
                Cited::Line(line) => (line + 1).to_string(),
                Cited::Box(first, last) => format!("{}-{}", first + 1, last + 1),
            });
            let boxes =
                step.from.iter().filter_map(|it| if let Cited::Box(first, _) = it { Some(*first) } else { None });
            let line = Line {
                depth: step.depth,
                text: self.text(step.formula)?,
                rule: self.natural_rule(step, lines),
                cites: cites.collect::<Vec<_>>().join(", "),
                links: step.from.iter().copied().map(result).collect(),
                opens: step.rule == FitchRule::Natural(NaturalRule::Hypothesis),
                discharges: boxes.collect(),
                ..Line::default()
            };
            self.push(line);
        }
        self.close_section(SectionKind::Steps, "");
        Ok(())
    }

    fn natural_rule(&self, step: &FitchLine, lines: &[FitchLine]) -> String {
        let own = self.connective(step.formula);
        let major = |position: usize| self.connective(lines[result(step.from[position])].formula);
        let rule = match step.rule {
            FitchRule::Premise => return PREMISE.to_owned(),
            FitchRule::Repeat => return REPEAT.to_owned(),
            FitchRule::DoubleNegationIntro => return format!("{own}{own}I"),
            FitchRule::Natural(rule) => rule,
        };
        match rule {
            NaturalRule::Hypothesis => "hypothesis".to_owned(),
            NaturalRule::AndElimLeft => format!("{}E1", major(0)),
            NaturalRule::AndElimRight => format!("{}E2", major(0)),
            NaturalRule::OrElim | NaturalRule::FalseElim => format!("{}E", major(0)),
            NaturalRule::ImpliesElim | NaturalRule::NotElim => format!("{}E", major(1)),
            NaturalRule::DoubleNegationElim => format!("{0}{0}E", major(0)),
            NaturalRule::OrIntroLeft => format!("{own}I1"),
            NaturalRule::OrIntroRight => format!("{own}I2"),
            NaturalRule::TrueIntro | NaturalRule::AndIntro | NaturalRule::ImpliesIntro | NaturalRule::NotIntro => {
                format!("{own}I")
            }
        }
    }

    pub(super) fn hilbert(&mut self, lines: &[SkcLine]) -> Written<()> {
        for step in lines {
            let (rule, from) = match step.rule {
                SkcRule::Premise => (PREMISE, Vec::new()),
                SkcRule::Definition(same) if lines[same].written == step.written => (REPEAT, vec![same]),
                SkcRule::Definition(same) => ("definition", vec![same]),
                SkcRule::Hilbert(HilbertRule::K) => ("K", Vec::new()),
                SkcRule::Hilbert(HilbertRule::S) => ("S", Vec::new()),
                SkcRule::Hilbert(HilbertRule::C) => ("C", Vec::new()),
                SkcRule::Hilbert(HilbertRule::ModusPonens(minor, major)) => ("MP", vec![minor, major]),
            };
            let line = Line::inferred(self.text(step.written)?, rule, &from);
            self.push(line);
        }
        self.close_section(SectionKind::Steps, "");
        Ok(())
    }
}
