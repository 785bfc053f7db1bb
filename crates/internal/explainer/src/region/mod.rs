//! The solutions of a query in one or two of its numeric unknowns, as shapes to plot.
//!
//! The unknowns may sit inside a tree, as `i` and `j` do in `x = c(i, j)`. The solver projects the
//! solved form onto them, and the geometry is exact until the last step.

mod beyond;
mod lattice;
mod linear;
mod shapes;
mod slice;
mod window;

use fo_core::{Binder, Formula, Model, Name, Printer, Quantifier, Query, Term, Test};
use fo_engine::{Answer, Engine, Form, Limits, Verdict};
use serde::{Deserialize, Serialize};

use self::lattice::Lattice;
use self::linear::Piece;
use self::shapes::{Mark, Shapes, Space};
use self::slice::Slice;
use crate::forms::{has_few_cases, shown_form};
use crate::optimum;

/// Why there is no plot, as the end of a sentence.
pub(crate) type NoPlot = &'static str;

const TOO_LARGE: NoPlot = "the solutions have too many cases to draw in the time allowed";

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Region {
    /// The names of the one or two axes.
    axes: Vec<String>,
    /// The numeric unknowns that could be axes.
    unknowns: Vec<String>,
    /// What the slice says of the other variables, if anything.
    within: Option<String>,
    /// The same for each slice that could be chosen, and the place of this one.
    slices: Vec<String>,
    slice: usize,
    /// The variables that are not shown. A point is a solution if it is one for some values of these.
    hidden: Vec<String>,
    example: Option<Mark>,
    /// Whether the whole numbers in the window are too many to draw, so that the shapes only enclose the solutions.
    dense: bool,
    /// Where the objective equals its bound.
    level: Option<Shapes>,
    #[serde(flatten)]
    shapes: Shapes,
}

/// What the reader has chosen. A choice that is missing, or no longer fits, is made for them.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub(crate) struct PlotChoice {
    slice: Option<usize>,
    axes: Vec<String>,
    window: Option<[[f64; 2]; 2]>,
}

/// The disjuncts of a solved form.
pub(crate) fn cases(solved: &Formula) -> &[Formula] {
    if let Formula::Or(cases) = solved { cases } else { std::slice::from_ref(solved) }
}

/// The plot of the solutions of `query`. With an objective, that is of its constraint.
pub(crate) fn region(
    query: &Query,
    answer: &Answer,
    example: Option<&Model>,
    choice: &PlotChoice,
    printer: &Printer,
    limits: &Limits,
) -> Result<Region, NoPlot> {
    let level = optimum::is_at_bound(query, answer);
    let (query, solved) = &to_plot(query, answer, limits)?;
    let free = query.unknowns().variables;
    let slices = slice::all(cases(solved), &free);
    let with_example = example.and_then(|example| slices.iter().position(|slice| slice.locate(example).is_some()));
    let index = choice.slice.filter(|index| *index < slices.len()).or(with_example).unwrap_or(0);
    let slice = slices.get(index).ok_or("no number varies among the solutions")?;
    let axes = slice.axes(&choice.axes);
    let space = if axes.len() == 1 { Space::Line } else { Space::Plane };
    let projected =
        project(query, solved, slice, &axes, limits).ok_or("the solutions could not be reduced to these axes")?;
    let lattice = Lattice::of(&projected, &axes, limits);
    let outline = match &lattice {
        Some(_) => linear::pieces(&lattice::relaxed(&projected, true), &axes, limits),
        None => linear::pieces(&projected, &axes, limits),
    };
    let outline = outline.ok_or("the solutions are not bounded by straight lines, or have too many pieces")?;
    let outline = space.embed(Some(outline).filter(|pieces| !pieces.is_empty()).ok_or("no solution has numbers here")?);

    let example = example.and_then(|example| slice.locate(example)).and_then(|numbers| {
        let coordinate = |axis: usize| axes.get(axis).map_or(Some(0.into()), |name| numbers.get(name).cloned());
        Some([coordinate(0)?, coordinate(1)?])
    });
    let chosen = choice.window.and_then(window::exact);
    let window = chosen.clone().unwrap_or_else(|| window::fitting(&outline, example.as_ref()));
    let (points, window) = match &lattice {
        Some(lattice) if chosen.is_some() => (lattice.pieces(&outline, &window), window),
        Some(lattice) => match lattice.framed(&outline, window.clone(), example.as_ref()) {
            Some((pieces, framed)) => (Some(pieces), framed),
            None => (None, window),
        },
        None => (None, window),
    };
    let dense = lattice.is_some() && points.is_none();
    let draw = |pieces: Vec<Piece>| shapes::of(pieces, &window, space, printer);
    let mut shapes = draw(points.map_or(outline, |pieces| space.embed(pieces)));
    // A fitted window has a part of each piece of a region without whole numbers.
    if lattice.is_some() || chosen.is_some() {
        beyond::add_exits(&mut shapes, &projected, &axes, &window, limits);
    }
    let level = level.and_then(|level| linear::pieces(&cases_of(&query.with_formula(level), limits)?, &axes, limits));
    let describe = |slice: &Slice| printer.formula(&Formula::all(slice.conditions.clone()));
    let hidden = slice.open.iter().chain(&slice.unknowns).filter(|name| !axes.contains(name));
    Ok(Region {
        axes: axes.iter().map(Name::to_string).collect(),
        unknowns: slice.unknowns.iter().map(Name::to_string).collect(),
        within: (!slice.conditions.is_empty()).then(|| describe(slice)),
        slices: slices.iter().map(describe).collect(),
        slice: index,
        hidden: hidden.map(Name::to_string).collect(),
        example: example.map(|point| space.mark(&point, printer)),
        dense,
        level: level.map(|pieces| draw(space.embed(pieces))),
        shapes,
    })
}

fn cases_of(query: &Query, limits: &Limits) -> Option<Formula> {
    fo_engine::solve_for(query, Engine::Auto, Form::Cases, limits).solved
}

/// The query whose solutions are drawn, and its list of cases.
fn to_plot(query: &Query, answer: &Answer, limits: &Limits) -> Result<(Query, Formula), NoPlot> {
    let has_solutions = matches!(answer.verdict, Verdict::True | Verdict::Contingent);
    if let Some(is_defined) = optimum::is_defined(query).filter(|_| has_solutions) {
        let constraint = query.with_formula(Formula::And(vec![query.formula.clone(), is_defined]));
        return to_plot(&constraint, &fo_engine::solve_for(&constraint, Engine::Auto, Form::Short, limits), limits);
    }
    let cases = match (&answer.verdict, shown_form(answer)) {
        _ if query.formula.free_variables().is_empty() => return Err("the query has no free variable"),
        (Verdict::False, _) => return Err("there is no solution"),
        (Verdict::True, _) if !query.declared.is_empty() => Formula::Bool(true),
        (Verdict::True, _) => return Err("every value is a solution"),
        (_, None) => return Err("there is no solved form to draw"),
        _ if let Some(cases) = &answer.solved => cases.clone(),
        (_, Some(short)) if has_few_cases(short) => {
            cases_of(&query.with_formula(short.clone()), limits).ok_or(TOO_LARGE)?
        }
        _ => return Err(TOO_LARGE),
    };
    Ok((query.clone(), cases))
}

/// The values of `axes` that some solution in `slice` has.
fn project(query: &Query, solved: &Formula, slice: &Slice, axes: &[Name], limits: &Limits) -> Option<Formula> {
    let numbers = axes.iter().map(|axis| Formula::Test(Test::Num, Term::Var(axis.clone())));
    let body = Formula::all(
        numbers
            .chain(slice.conditions.iter().cloned())
            .chain([solved.clone(), Formula::all(query.unknowns().conditions()), lattice::allow_floor()])
            .collect(),
    );
    let others: Vec<Binder> = body.free_variables().into_iter().filter(|it| !axes.contains(&it.name)).collect();
    let projection = query.with_formula(Formula::quantified(Quantifier::Exists, others, body));
    // An answer leaves out what is declared, and the picture must not.
    cases_of(&Query { declared: Vec::new(), ..projection }, limits)
}
