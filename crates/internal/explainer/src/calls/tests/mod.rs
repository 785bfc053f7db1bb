//! Trees of calls are read back from their text, and the solver checks each line.

mod random;
mod samples;

use std::time::Duration;

use fo_engine::{Limits, Verdict};

use super::view::RowKind;
use super::{CallsView, MOST_CALLS, Side, calls};

pub(super) fn patient() -> Limits {
    Limits { time: Duration::from_secs(300), ..Limits::default() }
}

pub(super) fn with_stack(test: impl FnOnce() + Send) {
    let thread = std::thread::Builder::new().stack_size(fo_engine::STACK_BYTES);
    let outcome = std::thread::scope(|scope| thread.spawn_scoped(scope, test).unwrap().join());
    outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}

/// The tree of `query`, unchecked.
fn traced(program: &str, query: &str, limits: &Limits, most: usize) -> CallsView {
    let file = fo_analyzer::analyse_text(&format!("{program} solve {query};"));
    let query = file.queries().last().unwrap().query().unwrap_or_else(|| panic!("{program}\n{:?}", file.diagnostics()));
    calls(query, Side::Example, &file.printer(), limits, most)
}

/// The tree of `query`, once the solver has found each of its lines true.
fn checked(program: &str, query: &str) -> CallsView {
    let view = traced(program, query, &patient(), MOST_CALLS);
    let names: Vec<&str> = view.legend.iter().filter_map(|definition| definition.split(' ').next()).collect();
    let opening = match names.is_empty() {
        true => String::new(),
        false => format!("exists {}. {} & ", names.join(" "), view.legend.join(" & ")),
    };
    let claims = view.rows.iter().filter(|row| !matches!(row.kind, RowKind::Values | RowKind::Omitted));
    let queries: String = claims.map(|row| format!("solve {opening}({});\n", row.text)).collect();
    let file = fo_analyzer::analyse_text(&format!("{program}\n{queries}"));
    for (item, line) in file.queries().zip(queries.lines()) {
        let claim = item.query().unwrap_or_else(|| panic!("{line}\n{:?}", file.diagnostics()));
        assert_eq!(fo_engine::decide(claim, &patient()), Verdict::True, "{program}\n{query}\n{line}");
    }
    assert!(!view.cut_short && !view.text().contains("internal error"), "{program}\n{query}\n{}", view.text());
    view
}
