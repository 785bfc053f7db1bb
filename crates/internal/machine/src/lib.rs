//! Unfolding from the goal: what the context of a call knows is used before its definition is looked at.
//!
//! The result is a formula that an engine can read. Where a recursion does not end, it is a pair of
//! bounds. The work goes in rounds, each with more steps than the last, so no order of conjuncts or
//! cases can keep an answer from coming.

mod bracket;
mod invariants;
mod listing;
mod machine;
mod program;
mod rounds;
mod store;

use fo_budget::Fallible;
use fo_core::Formula;
use fo_core::rewrite::calls_in;

use program::{Depth, Program};
pub use rounds::Aim;

use fo_basis::question::Question;
use fo_basis::solutions::Solutions;

/// Has an engine read a question without recursion.
pub type Open = for<'a> fn(&Question<'a>) -> Fallible<Box<dyn Solutions + 'a>>;

/// All that the machine knows of the engines.
#[derive(Clone, Copy)]
pub struct Engines {
    /// For what the query unfolds to.
    pub chosen: Open,
    /// For the machine's own questions on the way.
    pub fastest: Open,
}

/// A question as an engine has read it.
pub struct Unfolded<'a> {
    pub solutions: Box<dyn Solutions + 'a>,
    pub shape: Shape<'a>,
}

/// What a short form can be made from.
pub enum Shape<'a> {
    /// An equivalent question without recursion.
    Formula(Box<Question<'a>>),
    /// The solutions are plain values, so their list is short already.
    Values,
    /// There is no equivalent.
    Partial(Option<FirstCases>),
}

/// Some cases that imply the query.
pub struct FirstCases {
    pub cases: Formula,
    /// Whether others were found too.
    pub has_more: bool,
}

impl<'a> Unfolded<'a> {
    fn by_engine(question: Question<'a>, engines: Engines) -> Fallible<Unfolded<'a>> {
        Ok(Unfolded { solutions: (engines.chosen)(&question)?, shape: Shape::Formula(Box::new(question)) })
    }
}

/// Has the question read by an engine, after as much unfolding as helps.
pub fn unfold<'a>(question: &'a Question<'a>, engines: Engines, aim: Aim) -> Fallible<Unfolded<'a>> {
    match deep_program(question) {
        Some(program) => rounds::run(question, program, engines, aim),
        None => Unfolded::by_engine(question.borrowed(), engines),
    }
}

/// An equivalent that an engine can read. Where the formula or the domain has a recursion, both become one formula.
pub fn without_recursion(question: Question, engines: Engines) -> Fallible<Question> {
    if ![&question.query.formula, &question.domain].iter().any(|part| is_recursive(&question, part)) {
        return Ok(question);
    }
    let whole = question.with_domain_stated();
    let Unfolded { mut solutions, shape } = unfold(&whole, engines, Aim::Form)?;
    Ok(whole.with_formula(match shape {
        Shape::Formula(plain) => plain.query.formula.clone(),
        Shape::Values | Shape::Partial(_) => solutions.solved_form()??,
    }))
}

pub fn has_recursive_domain(question: &Question) -> bool {
    is_recursive(question, &question.domain)
}

fn is_recursive(question: &Question, part: &Formula) -> bool {
    !calls_in(part).is_empty() && Program::new(&question.query).depth(part) == Depth::Unbounded
}

/// Whether the question calls a definition that expands far, or without end.
pub fn has_deep_calls(question: &Question) -> bool {
    deep_program(question).is_some()
}

/// The definitions of a question that [`has_deep_calls`].
fn deep_program<'a>(question: &'a Question) -> Option<Program<'a>> {
    if question.query.definitions.is_empty() {
        return None;
    }
    let program = Program::new(&question.query);
    let is_deep = [&question.query.formula, &question.domain].iter().any(|part| program.depth(part) > Depth::Shallow);
    is_deep.then_some(program)
}
