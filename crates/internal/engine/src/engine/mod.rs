//! The engines. Each reads a question, and then answers through one interface, [`Solutions`].

mod rules;
mod search;

pub(crate) use rules::open as open_rules;

use fo_budget::Fallible;
use fo_core::Formula;

use crate::Engine;
use fo_basis::question::{Question, Side};
use fo_basis::solutions::Solutions;
use fo_machine::Engines;

impl From<Engine> for Engines {
    fn from(engine: Engine) -> Engines {
        let fastest: fo_machine::Open = |question| open(question, Engine::Auto);
        Engines {
            chosen: if engine == Engine::Rules { |question| open(question, Engine::Rules) } else { fastest },
            fastest,
        }
    }
}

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
