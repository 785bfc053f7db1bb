//! Decides first-order formulas over finite or infinite trees, rationals and queues.
//!
//! There are two engines. `search` compiles a query to the hash-consed `graph` and is built for
//! speed. `rules` is the thesis's algorithm on `flat` formulas and `block`s; it can show its steps,
//! and it alone knows queue terms. `simplify` and `present` turn either result into a short solved
//! form. Nothing here knows text positions, and every loop polls the `budget`.

mod answer;
mod arith;
mod block;
mod budget;
mod flat;
mod graph;
mod pipeline;
mod present;
mod resolution;
mod rules;
mod scope;
mod search;
mod simplify;
mod symbol;
mod trace;

use fo_logic::{Query, Term};

use pipeline::{Detail, Question};

pub use answer::{Answer, Reason, Verdict};
pub use budget::{Cancel, Limits, Metered};
pub use trace::{Derivation, Rule, Step};

/// The stack that a thread needs to call this crate on the deepest query the parser accepts.
/// It is address space: only what a query uses becomes memory.
pub const STACK_BYTES: usize = 256 << 20;

/// Which algorithm answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Engine {
    /// The fastest one.
    #[default]
    Auto,
    /// The thesis's 28 rewriting rules.
    Rules,
    /// Clause learning with model-guided projection. It leaves queue terms to the rules.
    Search,
}

/// The verdict, solved form, example and counterexample of a query.
pub fn solve(query: &Query, engine: Engine, limits: &Limits) -> Answer {
    run(query, engine, limits, Detail::Examples)
}

/// The verdict alone, which is cheaper than [`solve`].
pub fn decide(query: &Query, limits: &Limits) -> Verdict {
    run(query, Engine::Auto, limits, Detail::Verdict).verdict
}

/// Runs the 28 rules and records their first `most_steps` steps.
pub fn explain(query: &Query, limits: &Limits, most_steps: usize) -> Derivation {
    let mut record = None;
    let answer = budget::within(limits, || {
        refuse_unsupported(query);
        let question = Question::new(query, Detail::Examples);
        let writer = present::Verbatim::new(question.names.clone(), &question.free, query.queues);
        resolution::answer(
            &question,
            &mut resolution::members(),
            Some(record.insert(rules::Recorder::new(most_steps, writer))),
        )
    });
    let (normalised, steps, omitted) =
        record.map(|record| (record.normalised, record.steps, record.omitted)).unwrap_or_default();
    Derivation { normalised, steps, omitted, answer: answer.unwrap_or_else(Answer::unknown) }
}

fn run(query: &Query, engine: Engine, limits: &Limits, detail: Detail) -> Answer {
    let outcome = budget::within(limits, || {
        refuse_unsupported(query);
        let question = Question::new(query, detail);
        if engine == Engine::Rules || question.names.has_queue_terms {
            resolution::answer(&question, &mut resolution::members(), None)
        } else {
            pipeline::answer(&question, None)
        }
    });
    outcome.unwrap_or_else(Answer::unknown)
}

/// Gives up on a query that uses what no engine reads.
fn refuse_unsupported(query: &Query) {
    fn has_operation(term: &Term) -> bool {
        term.as_operation().is_some() || term.children().into_iter().any(has_operation)
    }
    let mut whole_numbers = false;
    let clauses = query.definitions.values().flat_map(|it| it.literal.values().chain(&it.general));
    for body in clauses.map(|clause| &clause.body).chain([&query.formula]) {
        fo_logic::rewrite::visit(body, &mut |part| {
            whole_numbers |= part.as_int_test().is_some() || part.terms().into_iter().any(has_operation);
        });
    }
    let unsupported = if whole_numbers {
        "whole numbers"
    } else if query.declared().is_some() {
        "declared variables"
    } else if query.objective().is_some() {
        "optima"
    } else if query.recursive_definition().is_some() {
        "recursive definitions"
    } else {
        return;
    };
    budget::give_up(Reason::Internal(format!("{unsupported} are not supported")));
}
