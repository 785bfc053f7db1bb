//! Tests of the solver through its public functions. Queries are written as `.fo` text.
//!
//! The property tests are seeded. `FO_CASES` sets how many formulas each one tries, `FO_DEPTH`
//! how deep they nest and `FO_SEED` the first seed.

mod answers;
mod counts;
mod derivations;
mod domains;
mod evaluate;
mod generate;
mod limits;
mod optima;
mod products;
mod properties;
mod queues;
mod recursion;
mod short;
mod whole_numbers;

use std::time::Duration;

use fo_core::{Formula, Query};
use fo_engine::{Answer, Engine, Limits, Metered, STACK_BYTES, Verdict};

#[global_allocator]
static ALLOCATOR: Metered<std::alloc::System> = Metered(std::alloc::System);

/// Far beyond what any test needs, so that a slow machine changes no result.
fn patient() -> Limits {
    Limits { time: Duration::from_secs(setting("FO_SECONDS", 600)), ..Limits::default() }
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

fn with_stack(test: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        _ = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, test).unwrap()
    });
}

/// The first query of a file, without sugar, as the evaluators here need it.
fn read(text: &str) -> Query {
    let file = fo_analyzer::analyse_text(text);
    let query = file.queries().next().and_then(|item| item.query());
    let query = query.unwrap_or_else(|| panic!("{text}: {:?}", file.diagnostics()));
    query.desugared(|| Ok::<_, ()>(())).unwrap().into_owned()
}

fn solve(query: &Query, engine: Engine) -> Answer {
    fo_engine::solve(query, engine, &patient())
}

/// The formula as a user would paste it back: printed and read again.
fn reread(query: &Query, formula: &Formula) -> Formula {
    read(&format!("{} solve {formula};", if query.queues { "use queues;" } else { "" })).formula
}

fn is_valid(query: &Query, formula: Formula) -> bool {
    match fo_engine::decide(&query.with_formula(formula.clone()), &patient()) {
        Verdict::Unknown(reason) => panic!("{reason} on {formula}"),
        verdict => verdict == Verdict::True,
    }
}
