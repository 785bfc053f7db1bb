//! The tree of calls behind an example, with their values.
//!
//! The solver keeps no trace: it works on many values at once. So the tree is found afterwards, from the top. With the
//! example in place the query is ground, and the solver is asked which case holds and for which witnesses. That
//! gives calls with known arguments, and each is opened in the same way.
//!
//! | modules | job |
//! |---|---|
//! | `store`, `ground`, `writer` | values, and formulas that hold them |
//! | `cycles`, `oracle` | questions to the solver, with recursions bounded in depth |
//! | `root`, `universal`, `step`, `tree` | the tree |
//! | `outline`, `legend`, `view`, `render` | its lines, and their text |

mod cycles;
mod ground;
mod legend;
mod oracle;
mod outline;
mod render;
mod root;
mod step;
mod store;
#[cfg(test)]
mod tests;
mod tree;
mod universal;
mod view;
mod writer;

use fo_core::{Model, Printer, Query};
use fo_engine::{Answer, Engine, Form, Limits, Reason, Verdict};

use oracle::Oracle;
use root::Example;
pub use view::CallsView;

/// About how many lines a tree has at most, unless the reader asks for more.
pub const MOST_CALLS: usize = 200;

/// Which values a tree of calls is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Example,
    Counterexample,
}

/// Whether the query has a tree of calls to show.
pub fn has_calls(query: &Query) -> bool {
    ground::has_calls(&query.formula)
}

/// The calls behind the values of the `preferred` side that `fo solve` gives, or else behind those of the other.
pub fn calls(query: &Query, preferred: Side, printer: &Printer, limits: &Limits, most: usize) -> CallsView {
    if !has_calls(query) {
        return CallsView::saying("Calls", "The query calls no definition.".to_owned());
    }
    let answer = fo_engine::solve_for(query, Engine::Auto, Form::Short, limits);
    let tracer = Tracer { query, answer: &answer, printer, limits, most };
    let mut sides = [preferred, Side::Example, Side::Counterexample].into_iter();
    sides.find_map(|side| tracer.trace(side, side.values(&answer))).unwrap_or_else(|| {
        let reason = answer.obstacle().map(|reason| format!(": {reason}")).unwrap_or_default();
        CallsView::saying("Calls", format!("There is no example whose calls could be shown{reason}."))
    })
}

impl Side {
    pub(crate) fn values(self, answer: &Answer) -> Option<&Model> {
        if self == Side::Example { answer.example.as_ref() } else { answer.counterexample.as_ref() }
    }
}

/// What the trees of one answer have in common.
pub(crate) struct Tracer<'a> {
    pub query: &'a Query,
    pub answer: &'a Answer,
    pub printer: &'a Printer,
    pub limits: &'a Limits,
    pub most: usize,
}

impl Tracer<'_> {
    /// The calls behind some values of a side. Without values, it is for a query that is true or false as it stands.
    pub fn trace(&self, side: Side, values: Option<&Model>) -> Option<CallsView> {
        let (title, verdict) = match side {
            Side::Example if values.is_some() => ("Calls of the example", Verdict::True),
            Side::Example => ("Calls that make it true", Verdict::True),
            Side::Counterexample if values.is_some() => ("Calls of the counterexample", Verdict::False),
            Side::Counterexample => ("Calls that make it false", Verdict::False),
        };
        let is_settled = self.answer.verdict == verdict;
        if !has_calls(self.query) || values.is_none() && !is_settled {
            return None;
        }
        let mut view = match self.view(values, side == Side::Example) {
            Ok(view) => CallsView { title: title.to_owned(), ..view },
            Err(reason) => return Some(CallsView::stopped(title, &reason)),
        };
        if is_settled && !self.query.formula.free_variables().is_empty() {
            view.notes.push(format!("The query is {verdict} for all values, and these are the calls for one choice."));
        }
        Some(view)
    }

    fn view(&self, values: Option<&Model>, truth: bool) -> Result<CallsView, Reason> {
        let mut oracle = Oracle::new(self.query, self.limits);
        let example = values.map(|values| Example::read(values, &mut oracle.store)).unwrap_or_default();
        let root = root::root(&mut oracle, &example.values, truth)?;
        let tree = tree::grow(&mut oracle, root, self.most);
        Ok(CallsView::of(&tree, &oracle, &example, self.printer))
    }
}
