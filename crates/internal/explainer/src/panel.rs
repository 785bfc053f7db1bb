//! What an editor shows beside a query: data for the side panel, or one Markdown document.

use fo_core::{Formula, Model, Printer, Query};
use fo_engine::{Answer, Engine, Form, Limits, Optimum, Verdict};
use serde::{Deserialize, Serialize};

use crate::another::nth_example;
use crate::calls::{CallsView, MOST_CALLS, Side, Tracer};
use crate::derivation::{Rules, derivation_for_panel};
use crate::forms::first_cases;
use crate::layout::{case_by_case, laid_out};
use crate::markup::{fenced, prose};
use crate::optimum::{Best, best, is_at_bound};
use crate::others::note_on_values;
use crate::region::{NoPlot, PlotChoice, Region, cases, region};
use crate::table::{TableView, count, form_beside_table, several_solutions, solution_count, table_text};
use crate::values::{Values, values};
use crate::{DerivationView, MOST_STEPS, Method, ProofOptions, ProofView, derivation_by, proof_for_panel, proof_with};

/// A page with more rows than this is slow to draw.
const MOST_ROWS: usize = 1000;

/// Until the reader asks for more, a tree of calls gets this fraction of the time limit, since the answer waits for it.
const CALLS_DIVISOR: u32 = 8;

/// The panel shows one view at a time, so that a slow derivation never holds up the answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum PanelView {
    #[default]
    Answer,
    Derivation,
    Proof,
}

/// The content of one view. In JSON, its `view` field names the variant.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "view", rename_all = "lowercase")]
pub enum Panel {
    Answer(Box<AnswerView>),
    Derivation(DerivationView),
    Proof(ProofView),
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct AnswerView {
    query: String,
    verdict: String,
    reason: Option<String>,
    /// What helps to understand an answer that may surprise.
    note: Option<String>,
    optimum: Option<Best>,
    /// How many solutions there are, if all are known.
    count: Option<usize>,
    /// The short form of a contingent query, on several lines if it is long.
    short: Option<String>,
    table: Option<TableView>,
    /// The first cases of an endless answer, and `| …`.
    partial: Option<String>,
    /// The list of cases, if the answer has it.
    cases: Vec<String>,
    /// The same as one formula, to copy.
    solved: Option<String>,
    /// What follows from a query whose products stay non-linear.
    derived: Option<String>,
    example: Option<Values>,
    counterexample: Option<Values>,
    region: Option<Region>,
    no_plot: Option<NoPlot>,
    calls: BothSides,
}

/// The trees of calls behind the example and the counterexample.
#[derive(Clone, Debug, Default, Serialize)]
struct BothSides {
    example: Option<CallsView>,
    counterexample: Option<CallsView>,
}

/// What the reader has chosen in the answer view. It is read from the JSON that `docs/protocol.md` describes.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Browsing {
    /// Which example to show, from 0.
    example: usize,
    counterexample: usize,
    plot: PlotChoice,
    /// Whether the trees of calls may take the whole time limit.
    calls: bool,
}

/// Solves, derives or proves `query`, as `view` asks. `method` matters to a proof only.
pub fn panel(query: &Query, printer: &Printer, view: PanelView, method: Method, limits: &Limits) -> Panel {
    match view {
        PanelView::Answer => {
            let answer = fo_engine::solve(query, Engine::Auto, limits);
            answer_panel(query, &Formula::Bool(true), &answer, printer, &Browsing::default(), limits)
        }
        PanelView::Derivation => derivation_panel(Rules::default(), query, printer, limits),
        PanelView::Proof => Panel::Proof(proof_for_panel(query, printer, &method.into(), limits)),
    }
}

/// The derivation view, by the chosen `rules`.
pub fn derivation_panel(rules: Rules, query: &Query, printer: &Printer, limits: &Limits) -> Panel {
    Panel::Derivation(derivation_for_panel(rules, query, printer, limits))
}

/// The answer view for an `answer` that is known already. It is about the values that satisfy `given`.
pub fn answer_panel(
    query: &Query,
    given: &Formula,
    answer: &Answer,
    printer: &Printer,
    browsing: &Browsing,
    limits: &Limits,
) -> Panel {
    let browse = |goal: Formula, first: &Model, wanted: usize| {
        let found = nth_example(&query.with_formula(Formula::And(vec![given.clone(), goal])), first, wanted, limits);
        let shown = Values { index: found.index, end: found.end, ..noted_values(query, &found.values, printer) };
        (found.values, shown)
    };
    // Where an optimum is reached, another example is another place that reaches it.
    let is_optimal = is_at_bound(query, answer).filter(|_| matches!(answer.optimum, Some(Optimum::Attained(_))));
    let goal = Formula::all([query.formula.clone()].into_iter().chain(is_optimal).collect());
    let (example, example_view) = answer.example.as_ref().map(|first| browse(goal, first, browsing.example)).unzip();
    let (counterexample, counterexample_view) = shown_counterexample(query, answer)
        .map(|first| browse(!query.formula.clone(), first, browsing.counterexample))
        .unzip();
    let plot = region(query, answer, example.as_ref(), &browsing.plot, printer, limits);
    let time = if browsing.calls { limits.time } else { limits.time / CALLS_DIVISOR };
    let tracer = Tracer { query, answer, printer, limits: &Limits { time, ..limits.clone() }, most: MOST_CALLS };
    let trace = |side: Side, values: Option<Model>| {
        let mut view = tracer.trace(side, values.as_ref())?;
        view.cut_short &= !browsing.calls;
        Some(view)
    };
    let calls = BothSides {
        example: trace(Side::Example, example),
        counterexample: trace(Side::Counterexample, counterexample).filter(|_| query.objective.is_none()),
    };
    Panel::Answer(Box::new(AnswerView {
        example: example_view,
        counterexample: counterexample_view,
        no_plot: plot.as_ref().err().copied(),
        region: plot.ok(),
        calls,
        ..in_words(query, answer, printer)
    }))
}

/// Values that break its constraint say nothing of an optimum.
fn shown_counterexample<'a>(query: &Query, answer: &'a Answer) -> Option<&'a Model> {
    answer.counterexample.as_ref().filter(|_| query.objective.is_none())
}

fn noted_values(query: &Query, model: &Model, printer: &Printer) -> Values {
    Values { note: note_on_values(query, model), ..values(model, printer) }
}

/// The view without its values, its plot and its calls.
fn in_words(query: &Query, answer: &Answer, printer: &Printer) -> AnswerView {
    let [short, solved] =
        [&answer.short, &answer.solved].map(|form| form.as_ref().filter(|_| answer.verdict == Verdict::Contingent));
    AnswerView {
        query: printer.formula(&query.formula),
        verdict: answer.verdict.to_string(),
        reason: answer.obstacle().map(ToString::to_string),
        note: answer.note.as_ref().map(ToString::to_string),
        optimum: best(query, answer, printer),
        count: count(answer),
        short: short.map(|short| laid_out(short, printer)),
        table: several_solutions(answer).map(|table| TableView::new(table, printer, MOST_ROWS)),
        partial: first_cases(answer, printer).map(|cases| format!("  {cases}")),
        cases: solved.map(cases).unwrap_or_default().iter().map(|case| printer.formula(case)).collect(),
        solved: solved.map(|solved| case_by_case(solved, printer)),
        derived: answer.derived.as_ref().map(|formula| printer.formula(formula)),
        example: None,
        counterexample: None,
        region: None,
        no_plot: None,
        calls: BothSides::default(),
    }
}

/// The answer, its calls, the derivation and a proof by `method`, as Markdown under the heading `title`.
pub fn document(title: &str, query: &Query, printer: &Printer, method: Method, limits: &Limits) -> String {
    document_with(title, query, printer, Rules::default(), &method.into(), limits)
}

/// [`document`], with more choices.
pub fn document_with(
    title: &str,
    query: &Query,
    printer: &Printer,
    rules: Rules,
    proof: &ProofOptions,
    limits: &Limits,
) -> String {
    let solved = fo_engine::solve_for(query, Engine::Auto, Form::Short, limits);
    let answer = in_words(query, &solved, printer);
    let reason = answer.reason.map(|reason| format!(" ({})", prose(&reason))).unwrap_or_default();
    let mut text = format!("# {}\n\n{}", prose(title), fenced("fo", &answer.query));
    text += &match &answer.optimum {
        Some(Best { heading, value, .. }) => format!("## Answer\n\n**{heading}** {}\n\n", prose(value)),
        None => format!("## Answer\n\n**{}**{reason}\n\n", answer.verdict),
    };
    text.extend(answer.note.map(|note| format!("Note: {}.\n\n", prose(&note))));
    let section = |heading: &str, formula: &str| format!("{heading}:\n\n{}", fenced("fo", formula));
    text.extend(several_solutions(&solved).map(|it| section(&solution_count(it), &table_text(it, printer, MOST_ROWS))));
    let short = answer.short.filter(|_| form_beside_table(&solved).is_some());
    for (heading, formula) in
        [("Solved form", short), ("First cases", answer.partial), ("Derived so far", answer.derived)]
    {
        text.extend(formula.map(|formula| section(heading, &formula)));
    }
    let example = match solved.optimum {
        Some(Optimum::Attained(_)) => "Reached at",
        _ if answer.optimum.is_some() => "One solution of the constraint",
        _ => "Example",
    };
    for (heading, values) in
        [(example, solved.example.as_ref()), ("Counterexample", shown_counterexample(query, &solved))]
    {
        let Some(values) = values.map(|model| noted_values(query, model, printer)) else { continue };
        text += &section(heading, &values.text);
        text.extend(values.note.map(|note| format!("Here {note}.\n\n")));
    }
    let tracer = Tracer { query, answer: &solved, printer, limits, most: MOST_CALLS };
    for side in [Side::Example, Side::Counterexample] {
        text.extend(tracer.trace(side, side.values(&solved)).map(|calls| calls.markdown()));
    }
    text += &format!("## Derivation\n\n{}", derivation_by(rules, query, printer, limits, MOST_STEPS).markdown(false));
    text + &format!("## Propositional proof\n\n{}", proof_with(query, printer, proof, limits).markdown())
}
