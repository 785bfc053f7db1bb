//! Chapters 2 to 4 of Khalil Djelloul's thesis (2006): a few rules decide every theory whose formulas decompose.
//!
//! The crate is for study, and is meant to be read beside the thesis. Numbers such as 2.3.3 are its sections.
//!
//! | module | sections | job |
//! |---|---|---|
//! | `theory` | 2.2.1, 3.2.1, 4.2.1 | the three definitions, as traits |
//! | `syntax` | 2.3.2, 3.3.2 | atoms, blocks and working formulas |
//! | `rules` | 2.3.3, 3.3.3 | the 5 rules and the 6 |
//! | `theories` | 2.2.3, 2.4, 3.2.4, 3.4, 4.2, 4.3 | the instances |
//! | `reading`, `preparation` | 2.3.1, 2.3.2, 3.3.2 | from a query to working formulas |
//! | `algorithm`, `strategy`, `conclusion` | 2.3.4, 3.3.4 | the run from start to end |
//! | `choice` | | the smallest theory that covers a query |
//! | `record`, `sentences`, `derivation` | | the steps, as a reader gets them |
//!
//! ```
//! use fo_decomposer::{Limits, Rules, Verdict, explain};
//!
//! let file = fo_analyzer::analyse_text("solve forall x y. x < y -> exists z. x < z < y;");
//! let query = file.queries().next().unwrap().query().unwrap();
//! let derivation = explain(query, Rules::Six, &Limits::default()).unwrap();
//! assert_eq!((derivation.theory.name, derivation.verdict), ("dense order", Verdict::True));
//! ```

mod algorithm;
mod budget;
mod choice;
mod conclusion;
mod derivation;
mod outside;
mod preparation;
mod reading;
mod record;
mod rules;
mod sentences;
mod strategy;
mod syntax;
mod theories;
mod theory;

use fo_core::{Query, sentence};

pub use budget::{Limit, Limits};
pub use derivation::{Derivation, Part, Parts, Rule, Rules, Step, Verdict};
pub use outside::Outside;
pub use rules::Procedure;
pub use syntax::{Atom, Block, Domain, Linear, Order, Symbol, Variable};
pub use theories::{AdditiveRationals, DenseOrder, Equality, Extension, OrderedAdditiveRationals, Trees};
pub use theory::{
    Decomposable, Decomposition, Flexible, InfinitelyDecomposable, Theory, Title, ZeroInfinitelyDecomposable,
};

use reading::{Demands, Problem};

/// Runs the `rules` on a checked query, in the smallest of the thesis's theories that covers it.
/// A deep query needs a thread with [`fo_budget::STACK_BYTES`].
pub fn explain(query: &Query, rules: Rules, limits: &Limits) -> Result<Derivation, Outside> {
    run(query, limits, |demands| choice::smallest(rules, demands))
}

/// As [`explain`], in a theory of the caller's choice, which may be the caller's own.
pub fn explain_in(query: &Query, procedure: Procedure, limits: &Limits) -> Result<Derivation, Outside> {
    run(query, limits, |demands| match choice::fit(procedure.theory(), demands) {
        Ok(domain) => Ok((procedure, domain)),
        Err(reason) => Err(Outside { reason: sentence!("The query does not fit: {}.", reason), covered_by: Some(6) }),
    })
}

fn run<'a>(
    query: &Query,
    limits: &Limits,
    choose: impl FnOnce(&Demands) -> Result<(Procedure<'a>, Domain), Outside>,
) -> Result<Derivation, Outside> {
    let outcome = budget::within(limits, || {
        let problem = Problem::read(query)?;
        let (procedure, domain) = choose(&problem.demands)?;
        Ok(algorithm::derive(query, problem, procedure, domain, limits))
    });
    outcome.unwrap_or_else(|reason| Err(Outside::stopped(reason)))
}
