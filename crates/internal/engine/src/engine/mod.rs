//! The engines. Each reads a question, and then answers through one interface, [`Solutions`].

mod rules;
mod search;
mod solutions;

pub(crate) use rules::open as open_rules;
pub(crate) use search::condense;
pub(crate) use solutions::Solutions;

use fo_budget::Fallible;
use fo_core::Formula;

use crate::Engine;
use crate::question::{Question, Side};

/// Has the question read by the chosen engine, or by the rules if only they know its terms.
pub(crate) fn open<'a>(question: &Question<'a>, engine: Engine) -> Fallible<Box<dyn Solutions + 'a>> {
    if engine == Engine::Rules || question.has_queue_terms() {
        rules::open(question, None)
    } else {
        Ok(Box::new(search::Search::new(question, None)?))
    }
}

/// Values for the free variables that make a question true, at the cost of that side alone.
pub(crate) fn example(question: &Question) -> Fallible<Option<Formula>> {
    if question.has_queue_terms() {
        rules::open(question, None)?.values(Side::Example)
    } else {
        search::example(question)
    }
}
