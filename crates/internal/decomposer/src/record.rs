//! The steps of a run, written down while the limits allow.

use fo_core::{Formula, Sentence};

use crate::derivation::{Part, Parts, Rule, Step};
use crate::reading::Frame;
use crate::rules::{Account, Rewrite};
use crate::sentences::{Narrator, is_routine};
use crate::syntax::{Block, Domain, Working, conjunction, variables_of};
use crate::theory::Decomposition;

/// Every step holds the whole formula, so their sizes are added up and limited too.
const MOST_RECORDED_SIZE: usize = 500_000;

/// How the conjunction that is being rewritten stands to the query.
#[derive(Clone)]
pub enum Subject {
    Query,
    /// Remark 2.3.4.2.
    Negation,
    /// It is a check of this result.
    Aside(Formula),
}

/// How much had been recorded at some moment.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    steps: usize,
    omitted: usize,
    size: usize,
}

pub struct Recorder<'a> {
    pub narrator: Narrator<'a>,
    pub frame: Frame,
    pub subject: Subject,
    pub steps: Vec<Step>,
    pub omitted: usize,
    /// The end of the last step outside the rules, with all that belongs to it.
    settled: Mark,
    most_steps: usize,
    recorded_size: usize,
}

impl<'a> Recorder<'a> {
    pub fn new(narrator: Narrator<'a>, frame: Frame, subject: Subject, most_steps: usize) -> Recorder<'a> {
        Recorder {
            narrator,
            frame,
            subject,
            steps: Vec::new(),
            omitted: 0,
            settled: Mark::default(),
            most_steps,
            recorded_size: 0,
        }
    }

    pub fn domain(&self) -> Domain {
        self.narrator.domain
    }

    /// What the query has become, when the rules have made `formulas`.
    pub fn whole(&self, formulas: &[Working]) -> Formula {
        match &self.subject {
            Subject::Query => self.frame.around(self.all(formulas)),
            Subject::Negation => self.frame.around(!self.all(formulas)),
            Subject::Aside(result) => result.clone(),
        }
    }

    fn all(&self, formulas: &[Working]) -> Formula {
        Formula::all(formulas.iter().map(|formula| formula.formula(self.domain())).collect())
    }

    /// A step that rewrites the whole formula, unless it changes nothing.
    pub fn restate(&mut self, rule: Rule, sentence: Sentence, before: Formula, after: Formula) {
        if before != after {
            self.steps.push(plain_step(rule, sentence, before, after.clone(), after));
        }
        self.settled = self.mark();
    }

    pub fn mark(&self) -> Mark {
        Mark { steps: self.steps.len(), omitted: self.omitted, size: self.recorded_size }
    }

    /// Forgets the steps since `mark`.
    pub fn rewind(&mut self, mark: Mark) {
        self.steps.truncate(mark.steps);
        (self.omitted, self.recorded_size) = (mark.omitted, mark.size);
    }

    pub fn make_routine(&mut self, since: Mark) {
        self.steps[since.steps..].iter_mut().for_each(|step| step.routine = true);
    }

    /// Forgets the steps of a check that a limit has stopped, since nothing says what they were for.
    pub fn abandon_check(&mut self) {
        if let Subject::Aside(_) = self.subject {
            self.rewind(self.settled);
        }
    }

    /// Says that the steps since `mark` give `question` this `answer`.
    pub fn insert_check(&mut self, mark: Mark, sentence: Sentence, question: Formula, answer: bool) {
        let result = self.whole(&[]);
        self.steps[mark.steps..].iter_mut().for_each(|step| step.formula = result.clone());
        self.steps.insert(mark.steps, plain_step(Rule::Check, sentence, question, Formula::Bool(answer), result));
        self.settled = self.mark();
    }

    /// `rewrite` has replaced `old` at `depth`, and left `formulas`, which are of this `size`.
    pub fn record(&mut self, old: &Working, rewrite: &Rewrite, depth: usize, formulas: &[Working], size: usize) {
        if self.omitted > 0 || self.steps.len() >= self.most_steps || self.recorded_size > MOST_RECORDED_SIZE {
            self.omitted += 1;
            return;
        }
        let (depth, size) = match &self.subject {
            Subject::Aside(result) => (depth + 1, size + atoms_in(result)),
            _ => (depth, size),
        };
        self.recorded_size += size;
        let (before, after) = self.rewritten_part(old, &rewrite.result);
        self.steps.push(Step {
            rule: rewrite.rule,
            depth,
            sentence: self.narrator.sentence(old, &rewrite.account),
            before,
            after,
            routine: is_routine(old, &rewrite.account),
            parts: match &rewrite.account {
                Account::Moved(parts) | Account::Negated { parts, .. } | Account::Eliminated { parts, .. } => {
                    Some(written(parts))
                }
                _ => None,
            },
            formula: self.whole(formulas),
        });
    }

    /// Only the atoms, where the quantifier and the children stay.
    fn rewritten_part(&self, old: &Working, result: &[Working]) -> (Formula, Formula) {
        match result {
            [new] if new.block.variables == old.block.variables && new.children == old.children => {
                (conjunction(&old.block.atoms), conjunction(&new.block.atoms))
            }
            _ => (old.formula(self.domain()), self.all(result)),
        }
    }
}

/// A step at the top, outside the rules.
fn plain_step(rule: Rule, sentence: Sentence, before: Formula, after: Formula, formula: Formula) -> Step {
    Step { rule, depth: 0, sentence, before, after, routine: false, parts: None, formula }
}

fn atoms_in(formula: &Formula) -> usize {
    let mut count = 0;
    fo_core::rewrite::visit(formula, &mut |_| count += 1);
    count
}

fn written(Decomposition { first, second, third }: &Decomposition) -> Parts {
    let part = |block: &Block| Part {
        variables: block.variables.iter().map(|variable| variable.name().clone()).collect(),
        formula: conjunction(&block.atoms),
    };
    let mut reachable = variables_of([first, second, third].into_iter().flat_map(|block| &block.atoms));
    reachable.retain(|variable| !second.variables.contains(variable) && !third.variables.contains(variable));
    let reachable = reachable.into_iter().map(|variable| variable.name().clone()).collect();
    Parts { first: part(first), second: part(second), third: part(third), reachable }
}
