//! From solved formulas to a result and a verdict.
//!
//! Without free variables the rules end on `true` or `¬true` (properties 2.3.2.5 and 3.3.2.4). With them, the thesis
//! stops at a disjunction (remark 2.3.4.2), which may still hold for all values or for none, as `x = y ∨ x ≠ y` does.
//! Those two questions have no free variables, so the same rules answer them.

use fo_core::{Formula, Quantifier, Sentence, sentence};

use crate::budget::Limit;
use crate::derivation::{Rule, Verdict};
use crate::preparation::working_formulas;
use crate::reading::Problem;
use crate::record::{Mark, Recorder, Subject};
use crate::rules::Procedure;
use crate::sentences::variables;
use crate::strategy;
use crate::syntax::{Block, Working};

pub struct Conclusion<'a, 'r> {
    pub problem: &'a mut Problem,
    pub procedure: Procedure<'a>,
    pub recorder: &'a mut Recorder<'r>,
    /// It is set as soon as there is one, since a limit may still stop the checks.
    pub result: &'a mut Option<Formula>,
}

impl Conclusion<'_, '_> {
    pub fn draw(mut self, mut solved: Vec<Working>) -> Result<Verdict, Limit> {
        let before = self.recorder.whole(&solved);
        if solved.iter().any(Working::is_false) {
            solved = vec![Working::default()];
        }
        if self.problem.free.is_empty() {
            let sentence = sentence!("Since {} is false, so is the query.", !Formula::Bool(true));
            self.conclude(sentence, before, Formula::Bool(solved.is_empty()));
        } else {
            self.conclude(reading(&solved).into(), before, self.disjunction(&solved));
            // Even `true` needs a check if a declared sort might have no values.
            let is_plainly_true = solved.iter().any(Working::is_false);
            if !is_plainly_true || !self.problem.undeclared.is_false() {
                solved = self.drop_empty_cases(solved)?;
            }
            if !is_plainly_true && !solved.is_empty() {
                self.check_all_values(&solved)?;
            }
        }
        Ok(match self.result {
            Some(Formula::Bool(true)) => Verdict::True,
            Some(Formula::Bool(false)) => Verdict::False,
            _ => Verdict::Contingent,
        })
    }

    fn conclude(&mut self, sentence: Sentence, before: Formula, inner: Formula) {
        let result = self.set_result(inner);
        self.recorder.restate(Rule::Conclusion, sentence, before, result);
    }

    /// The solved formulas are the negation of the query, so what they deny are its cases.
    fn disjunction(&self, cases: &[Working]) -> Formula {
        Formula::any(cases.iter().map(|case| case.denied(self.recorder.domain())).collect())
    }

    fn set_result(&mut self, inner: Formula) -> Formula {
        let result = self.problem.frame.around(inner);
        self.recorder.subject = Subject::Aside(result.clone());
        self.result.insert(result).clone()
    }

    /// Drops the cases that no values satisfy, and keeps only the steps that show this.
    fn drop_empty_cases(&mut self, cases: Vec<Working>) -> Result<Vec<Working>, Limit> {
        let start = self.recorder.mark();
        let (mut kept, mut dropped) = (Vec::new(), Vec::new());
        for case in cases {
            let mark = self.recorder.mark();
            if self.has_solution(case.clone())? {
                self.recorder.rewind(mark);
                kept.push(case);
            } else {
                dropped.push(case);
            }
        }
        if !dropped.is_empty() {
            let fate = match (dropped.len(), kept.len()) {
                (1, 0) => "the only case, so none is left",
                (_, 0) => "any case, so none is left",
                (1, _) => "this case, so it is dropped",
                (_, _) => "these cases, so they are dropped",
            };
            self.set_result(self.disjunction(&kept));
            let sentence = sentence!("No choice of {} satisfies {}.", variables(&self.problem.free), fate);
            self.announce(start, sentence, Quantifier::Exists, &dropped, false);
        }
        Ok(kept)
    }

    /// Finds out whether the `cases`, of which each has a solution, cover all values.
    fn check_all_values(&mut self, cases: &[Working]) -> Result<(), Limit> {
        let (start, free) = (self.recorder.mark(), variables(&self.problem.free));
        if self.has_solution(Working::new(Block::default(), cases.to_vec()))? {
            let sentence =
                sentence!("Not every choice of {} satisfies the result, so the query can fail.", free.clone());
            self.recorder.make_routine(start);
            self.announce(start, sentence, Quantifier::Forall, cases, false);
            let start = self.recorder.mark();
            let holds = self.has_solution(cases[0].clone())?;
            let which = if cases.len() == 1 { "it" } else { "its first case" };
            let sentence = sentence!("Some choice of {} satisfies {}, so the query is contingent.", free, which);
            self.recorder.make_routine(start);
            self.announce(start, sentence, Quantifier::Exists, &cases[..1], holds);
            return Ok(());
        }
        let template = match self.set_result(Formula::Bool(true)) {
            Formula::Bool(_) => "Every choice of {} satisfies the result, so the query is true.",
            _ => "Any number will do for {}, so only the test for numbers is left.",
        };
        self.announce(start, sentence!(template, free), Quantifier::Forall, cases, true);
        Ok(())
    }

    /// Whether values of the declared sorts satisfy what `negation` denies.
    fn has_solution(&mut self, negation: Working) -> Result<bool, Limit> {
        let Problem { free, undeclared, names, .. } = &mut *self.problem;
        let variables = [&free[..], &undeclared.block.variables, &negation.block.variables].concat();
        let atoms = [&undeclared.block.atoms[..], &negation.block.atoms].concat();
        let children = [&undeclared.children[..], &negation.children].concat();
        let mut closed = Working::new(Block { variables, atoms }, children);
        names.leave(free);
        names.set_apart(&mut closed);
        let closed = working_formulas(self.procedure.theory(), &[closed], &[])?;
        Ok(!strategy::solve(closed, self.procedure, names, self.recorder)?.is_empty())
    }

    /// `formula` for some or for all values of the declared sorts.
    fn closure(&self, quantifier: Quantifier, formula: Formula) -> Formula {
        let domain = self.recorder.domain();
        let body = match (self.problem.undeclared.denied(domain), quantifier) {
            (Formula::Bool(true), _) => formula,
            (sorts, Quantifier::Forall) => sorts.implies(formula),
            (sorts, _) => fo_core::rewrite::flatten(&Formula::And(vec![sorts, formula])),
        };
        Formula::quantified(quantifier, domain.binders(&self.problem.free), body)
    }

    /// Puts the outcome of a check before its steps, which begin at `start`.
    fn announce(&mut self, start: Mark, sentence: Sentence, asked: Quantifier, cases: &[Working], answer: bool) {
        let question = self.closure(asked, self.disjunction(cases));
        self.recorder.insert_check(start, sentence, question, answer);
    }
}

fn reading(cases: &[Working]) -> &'static str {
    match cases {
        [] => "No case is left.",
        [_] => "No rule applies any more. Remove the double negation.",
        _ => "No rule applies any more. Read the negated conjunction as a disjunction of cases.",
    }
}
