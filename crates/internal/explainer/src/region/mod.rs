//! The solutions of a query in one or two of its numeric unknowns, as shapes to plot.
//!
//! The unknowns may sit inside a tree, as `i` and `j` do in `x = c(i, j)`. The solver projects the
//! solved form onto them, and the geometry is exact until the last step.

mod lattice;
mod linear;
mod shapes;
mod slice;
mod window;

use fo_core::rewrite::sort_test;
use fo_core::{Binder, Clause, Formula, Name, Printer, Quantifier, Query, Term, Test};
use fo_engine::{Engine, Form, Limits};
use serde::{Deserialize, Serialize};

use self::lattice::Lattice;
use self::shapes::{Mark, Shapes, Space};
use self::slice::Slice;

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

pub(crate) fn region(
    query: &Query,
    solved: &Formula,
    example: Option<&Formula>,
    choice: &PlotChoice,
    printer: &Printer,
    limits: &Limits,
) -> Option<Region> {
    let mut free = query.formula.free_variables();
    let declared = query.declared().map_or(&[][..], |clause| &clause.parameters);
    for variable in &mut free {
        variable.sort = declared.iter().find(|it| it.name == variable.name).map_or(variable.sort, |it| it.sort);
    }
    let slices = slice::all(cases(solved), &free);
    let with_example = example.and_then(|example| slices.iter().position(|slice| slice.locate(example).is_some()));
    let index = choice.slice.filter(|index| *index < slices.len()).or(with_example).unwrap_or(0);
    let slice = slices.get(index)?;
    let axes = slice.axes(&choice.axes);
    let space = if axes.len() == 1 { Space::Line } else { Space::Plane };
    let projected = project(query, solved, slice, &axes, limits)?;
    let lattice = Lattice::of(&projected, &axes, limits);
    let outline = lattice.as_ref().map_or_else(|| linear::pieces(&projected, &axes, limits), Lattice::outline);
    let mut pieces = space.embed(outline.filter(|pieces| !pieces.is_empty())?);

    let example = example.and_then(|example| slice.locate(example)).and_then(|numbers| {
        let coordinate = |axis: usize| axes.get(axis).map_or(Some(0.into()), |name| numbers.get(name).cloned());
        Some([coordinate(0)?, coordinate(1)?])
    });
    let chosen = choice.window.and_then(window::exact);
    let mut window = chosen.clone().unwrap_or_else(|| window::fitting(&pieces, example.as_ref()));
    if let Some(lattice) = lattice {
        (pieces, window) = lattice.framed(window, chosen.is_some(), example.as_ref())?;
        pieces = space.embed(pieces);
    }
    let describe = |slice: &Slice| printer.formula(&Formula::all(slice.conditions.clone()));
    let hidden = slice.open.iter().chain(&slice.unknowns).filter(|name| !axes.contains(name));
    Some(Region {
        axes: axes.iter().map(Name::to_string).collect(),
        unknowns: slice.unknowns.iter().map(Name::to_string).collect(),
        within: (!slice.conditions.is_empty()).then(|| describe(slice)),
        slices: slices.iter().map(describe).collect(),
        slice: index,
        hidden: hidden.map(Name::to_string).collect(),
        example: example.map(|point| space.mark(&point)),
        shapes: shapes::of(pieces, &window, space),
    })
}

/// The values of `axes` that some solution in `slice` has.
fn project(query: &Query, solved: &Formula, slice: &Slice, axes: &[Name], limits: &Limits) -> Option<Formula> {
    let numbers = axes.iter().map(|axis| Formula::Test(Test::Num, Term::Var(axis.clone())));
    let body = Formula::all(
        numbers
            .chain(slice.conditions.iter().cloned())
            .chain([solved.clone(), domain(query), lattice::allow_floor()])
            .collect(),
    );
    let others: Vec<Binder> = body.free_variables().into_iter().filter(|it| !axes.contains(&it.name)).collect();
    let projection = query.with_formula(Formula::quantified(Quantifier::Exists, others, body));
    // An answer leaves out what is declared, and the picture must not.
    let undeclared = Clause { index: None, parameters: Vec::new(), body: Formula::Bool(true) };
    let projection = if query.declared().is_some() { projection.with_declared(undeclared) } else { projection };
    fo_engine::solve_for(&projection, Engine::Auto, Form::Cases, limits).solved
}

/// What `var` declares of the query's free variables.
fn domain(query: &Query) -> Formula {
    let Some(declared) = query.declared() else { return Formula::Bool(true) };
    let free = query.formula.free_variables();
    let sorts = declared.parameters.iter().filter_map(|it| sort_test(it.sort, Term::Var(it.name.clone())));
    let guards = if let Formula::And(guards) = &declared.body { guards } else { std::slice::from_ref(&declared.body) };
    let is_relevant = |guard: &Formula| guard.free_variables().iter().all(|a| free.iter().any(|b| a.name == b.name));
    Formula::all(sorts.chain(guards.iter().cloned()).filter(is_relevant).collect())
}
