//! From solved formulas to a result and a verdict.
//!
//! Without free variables the rules end on `true` or `¬true` (properties 2.3.2.5 and 3.3.2.4). With them, the thesis
//! stops at a disjunction (remark 2.3.4.2), which may still hold for all values or for none, as `x = y ∨ x ≠ y` does.
//! Those two questions have no free variables, so the same rules answer them.

use fo_logic::{Formula, Quantifier, Sentence, sentence};

use crate::derivation::{Rule, Verdict};
use crate::preparation::working_formulas;
use crate::reading::Problem;
use crate::record::{Recorder, Subject, plain_step};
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
    pub fn draw(mut self, mut solved: Vec<Working>) -> Verdict {
        let before = self.recorder.whole(&solved);
        if solved.iter().any(Working::is_false) {
            solved = vec![Working::default()];
        }
        if self.problem.free.is_empty() {
            let sentence = sentence!("{} is false, and so is the query.", !Formula::Bool(true));
            self.conclude(sentence, before, Formula::Bool(solved.is_empty()));
        } else {
            self.conclude(reading(&solved).into(), before, self.disjunction(&solved));
            let cases = self.satisfiable_cases(solved);
            self.check_all_values(&cases);
        }
        match self.result {
            Some(Formula::Bool(true)) => Verdict::True,
            Some(Formula::Bool(false)) => Verdict::False,
            _ => Verdict::Contingent,
        }
    }

    fn conclude(&mut self, sentence: Sentence, before: Formula, result: Formula) {
        self.recorder.restate(Rule::Conclusion, sentence, before, result.clone());
        *self.result = Some(result);
    }

    /// The solved formulas are the negation of the query, so what they deny are its cases.
    fn disjunction(&self, cases: &[Working]) -> Formula {
        let cases = cases.iter().map(|case| case.denied(self.recorder.domain()));
        self.problem.frame.around(Formula::any(cases.collect()))
    }

    /// Drops the cases that no values satisfy. Of the others, one is enough to show.
    fn satisfiable_cases(&mut self, mut cases: Vec<Working>) -> Vec<Working> {
        if matches!(&cases[..], [only] if only.is_false()) && self.problem.undeclared.children.is_empty() {
            return cases;
        }
        let mut position = 0;
        while let Some(case) = cases.get(position).cloned() {
            let (start, omitted) = (self.recorder.steps.len(), self.recorder.omitted);
            let question = self.closure(Quantifier::Exists, case.denied(self.recorder.domain()));
            let free = variables(&self.problem.free);
            if !self.has_solution(case) {
                cases.remove(position);
                *self.result = Some(self.disjunction(&cases));
                let fate = if cases.is_empty() { "the query is false" } else { "it is dropped" };
                let sentence = sentence!("No choice of {} satisfies this case, so {}.", free, fate);
                self.announce(start, sentence, question, false);
                continue;
            }
            if position == 0 {
                self.announce(start, sentence!("Some choice of {} satisfies this case.", free), question, true);
            } else {
                self.recorder.steps.truncate(start);
                self.recorder.omitted = omitted;
            }
            position += 1;
        }
        cases
    }

    fn check_all_values(&mut self, cases: &[Working]) {
        if cases.is_empty() || cases[0].is_false() {
            return;
        }
        let start = self.recorder.steps.len();
        let inner = Formula::any(cases.iter().map(|case| case.denied(self.recorder.domain())).collect());
        let (question, free) = (self.closure(Quantifier::Forall, inner), variables(&self.problem.free));
        if self.has_solution(Working::new(Block::default(), cases.to_vec())) {
            let sentence = sentence!("Some choice of {} satisfies no case, so the query is contingent.", free);
            return self.announce(start, sentence, question, false);
        }
        *self.result = Some(self.problem.frame.around(Formula::Bool(true)));
        let template = match self.result {
            Some(Formula::Bool(_)) => "Every choice of {} satisfies a case, so the query is true.",
            _ => "Every choice of numbers for {} satisfies a case, so the query says only that they are numbers.",
        };
        self.announce(start, sentence!(template, free), question, true);
    }

    /// Whether values of the declared sorts satisfy what `negation` denies.
    fn has_solution(&mut self, negation: Working) -> bool {
        let Problem { free, undeclared, names, .. } = &mut *self.problem;
        let variables = [&free[..], &undeclared.block.variables, &negation.block.variables].concat();
        let atoms = [&undeclared.block.atoms[..], &negation.block.atoms].concat();
        let children = [&undeclared.children[..], &negation.children].concat();
        let closed =
            working_formulas(self.procedure.theory(), &[Working::new(Block { variables, atoms }, children)], &[]);
        self.recorder.subject = Subject::Aside(self.result.clone().expect("a check comes after the result"));
        !strategy::solve(closed, self.procedure, names, self.recorder).is_empty()
    }

    /// `formula` for some or for all values of the declared sorts.
    fn closure(&self, quantifier: Quantifier, formula: Formula) -> Formula {
        let domain = self.recorder.domain();
        let body = match (self.problem.undeclared.denied(domain), quantifier) {
            (Formula::Bool(true), _) => formula,
            (sorts, Quantifier::Forall) => sorts.implies(formula),
            (sorts, _) => fo_logic::rewrite::flatten(&Formula::And(vec![sorts, formula])),
        };
        Formula::quantified(quantifier, domain.binders(&self.problem.free), body)
    }

    /// Puts the outcome of a check before its steps, which begin at `start`.
    fn announce(&mut self, start: usize, sentence: Sentence, question: Formula, answer: bool) {
        let result = self.result.clone().expect("a check comes after the result");
        self.recorder.steps[start..].iter_mut().for_each(|step| step.formula = result.clone());
        self.recorder.steps.insert(start, plain_step(Rule::Check, sentence, question, Formula::Bool(answer), result));
    }
}

fn reading(cases: &[Working]) -> &'static str {
    match cases {
        [] => "No case is left.",
        [_] => "No rule applies any more. Remove the double negation.",
        _ => "No rule applies any more. Read the negated conjunction as a disjunction of cases.",
    }
}
