//! What surrounds a subformula, so that the solver can be asked about the subformula in its place.

use fo_analyzer::File;
use fo_core::{Argument, Binder, Formula, Name, Quantifier, Query, Term, rewrite};
use fo_engine::{Answer, Deadline, Engine, Form, Limits, Reason, Verdict};

#[derive(Clone)]
pub(crate) enum Layer {
    Bind(Quantifier, Vec<Binder>),
    Let(Name, Argument),
    Premise(Formula),
    /// What the sorts of some variables say, for variables that this quantifier binds.
    Guard(Quantifier, Formula),
}

/// `formula` inside `layers`, of which the first is outermost.
pub(crate) fn wrap(layers: &[Layer], formula: Formula) -> Formula {
    layers.iter().cloned().rfold(formula, |body, layer| match layer {
        Layer::Bind(quantifier, binders) => Formula::quantified(quantifier, binders, body),
        Layer::Let(name, value) => Formula::Let(name, Box::new(value), Box::new(body)),
        Layer::Premise(premise) | Layer::Guard(Quantifier::Forall, premise) => premise.implies(body),
        Layer::Guard(_, guard) => Formula::And(vec![guard, body]),
    })
}

/// Where the calls in a question find their definitions.
enum Context<'a> {
    File(&'a File),
    /// The question is made of this query's parts, and is read over the variables that it declares.
    Query(&'a Query),
}

/// Asks the solver several questions within one time limit.
pub(crate) struct Oracle<'a> {
    context: Context<'a>,
    deadline: Deadline,
}

impl<'a> Oracle<'a> {
    pub fn new(file: &'a File, limits: &Limits) -> Oracle<'a> {
        Oracle { context: Context::File(file), deadline: Deadline::start(limits) }
    }

    pub fn about(query: &'a Query, limits: &Limits) -> Oracle<'a> {
        Oracle { context: Context::Query(query), deadline: Deadline::start(limits) }
    }

    fn link(&self, formula: Formula) -> Option<Query> {
        match self.context {
            Context::File(file) => file.link(formula),
            Context::Query(query) => Some(query.with_formula(formula)),
        }
    }

    pub fn is_spent(&self) -> bool {
        self.deadline.check().is_err()
    }

    /// `None` where a call in `formula` cannot be answered.
    pub fn solve(&self, formula: Formula, form: Form) -> Option<Answer> {
        Some(fo_engine::solve_for(&self.link(formula)?, Engine::Auto, form, &self.deadline.remaining()))
    }

    /// Whether `formula` is true for all values of its free variables.
    pub fn is_valid(&self, formula: Formula) -> Result<bool, Reason> {
        let query = self.link(formula).ok_or_else(|| Reason::Internal("a call cannot be answered".into()))?;
        is_valid(query, &self.deadline.remaining())
    }
}

fn is_valid(mut query: Query, limits: &Limits) -> Result<bool, Reason> {
    // A declaration applies to a variable only while that is free.
    if query.declared.is_empty() {
        query.formula = Formula::quantified(Quantifier::Forall, query.formula.free_variables(), query.formula);
    }
    match fo_engine::decide(&query, limits) {
        Verdict::Unknown(reason) => Err(reason),
        verdict => Ok(verdict == Verdict::True),
    }
}

/// The answer to `query` over the values that pass the sort tests of `given`. It does not restate them.
pub(crate) fn solve_given(query: &Query, given: &Formula, form: Form, limits: &Limits) -> Answer {
    let deadline = Deadline::start(limits);
    let within = query.with_formula(Formula::And(vec![given.clone(), query.formula.clone()]));
    let mut answer = fo_engine::solve_for(&within, Engine::Auto, form, limits);
    if answer.verdict != Verdict::Contingent || *given == Formula::Bool(true) {
        return answer;
    }

    let tests = if let Formula::And(tests) = given { tests } else { std::slice::from_ref(given) };
    match is_valid(query.with_formula(given.clone().implies(query.formula.clone())), &deadline.remaining()) {
        Ok(true) => {
            (answer.verdict, answer.counterexample) = (Verdict::True, None);
            (answer.table, answer.partial, answer.derived, answer.reason) = (None, None, None, None);
            (answer.solved, answer.short) = (Some(Formula::Bool(true)), Some(Formula::Bool(true)));
        }
        Ok(false) => {
            for form in [&mut answer.solved, &mut answer.short, &mut answer.partial].into_iter().flatten() {
                *form = rewrite::tidy(&assume(form, tests));
            }
        }
        Err(reason) => answer = Answer::unknown(reason),
    }
    answer
}

/// `formula` with `true` for each of `tests`.
fn assume(formula: &Formula, tests: &[Formula]) -> Formula {
    let is_tested = |binder: &Binder| {
        tests.iter().any(|test| matches!(test, Formula::Test(_, Term::Var(name)) if *name == binder.name))
    };
    match formula {
        Formula::Test(..) if tests.contains(formula) => Formula::Bool(true),
        Formula::Quantified(_, binders, _) if binders.iter().any(is_tested) => formula.clone(),
        _ => rewrite::map_parts(formula, |part| assume(part, tests)),
    }
}
