//! Lists solutions one by one: each model is noted, and then ruled out.

use fo_budget::{Fallible, some, tick};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::endless::is_one_of_endlessly_many;
use super::rows::{Finding, MOST_ROWS, Row, are_too_many, completions};
use fo_arithmetic::Linear;
use fo_search::graph::{Graph, Image, Kind, Path, Ref, Value};
use fo_search::search::{Datum, Model, Solver, Theories};

/// A deeper term could not be read back.
const DEEPEST: usize = 400;

pub(super) struct Lister<'a> {
    theories: &'a Theories,
    /// It has no quantifier.
    formula: Ref,
    columns: &'a [Path],
    /// What the first model is asked to satisfy.
    example: Ref,
    /// It has ruled out the rows. One that was stopped halfway is dropped.
    solver: Option<Solver>,
    rows: IndexSet<Row, FxBuildHasher>,
    /// The clauses that rule out the rows.
    denials: Vec<Vec<Ref>>,
}

impl<'a> Lister<'a> {
    pub fn new(theories: &'a Theories, formula: Ref, columns: &'a [Path], example: Ref) -> Lister<'a> {
        Lister { theories, formula, columns, example, solver: None, rows: IndexSet::default(), denials: Vec::new() }
    }

    /// Goes on until all solutions are known, or more than `most`.
    pub fn list(&mut self, graph: &mut Graph, most: usize) -> Fallible<Finding> {
        let mut solver = self.solver.take().map_or_else(|| self.new_solver(graph), Ok)?;
        while self.rows.len() <= most {
            self.theories.restart();
            let wish = std::mem::replace(&mut self.example, Ref::TRUE);
            let Ok(mut model) = solver.solve(graph, &graph.conjuncts(wish))? else {
                if wish == Ref::TRUE {
                    return Ok(Finding::All(self.rows.drain(..).collect()));
                }
                continue;
            };
            let Some(partial) = self.values(graph, &mut model)? else { return Ok(Finding::NoTable) };
            let denial = self.denial(graph, &partial)?;
            self.rows.extend(completions(&partial));
            self.denials.push(denial.clone());
            solver.clause(graph, denial)?;
        }
        self.solver = Some(solver);
        Ok(if self.rows.len() > MOST_ROWS { Finding::NoTable } else { Finding::Undecided })
    }

    fn new_solver(&self, graph: &mut Graph) -> Fallible<Solver> {
        let mut solver = Solver::of(graph, self.theories, self.formula)?;
        self.denials.iter().try_for_each(|denial| solver.clause(graph, denial.iter().copied()))?;
        Ok(solver)
    }

    /// The value of each column, but for the propositions that make no difference. `None` if the model shows that
    /// there is no table.
    fn values(&self, graph: &mut Graph, model: &mut Model) -> Fallible<Option<Vec<Option<Image>>>> {
        // The test for endlessly many costs more than a model, and they soon make up most of the models.
        let is_tested = self.denials.len() < 4 || self.denials.len().is_power_of_two();
        let has_props = self.columns.iter().any(|column| graph.kind(*column) == Kind::Prop);
        let cube = if is_tested || has_props { model.cube(graph, self.formula)? } else { Vec::new() };
        let relied_on: FxHashSet<Ref> = cube.iter().map(|literal| literal.positive()).collect();
        let (mut values, mut written) = (Vec::new(), FxHashMap::default());
        for &column in self.columns {
            values.push(match graph.image(column) {
                Image::Formula(prop) if !relied_on.contains(&prop) => None,
                Image::Formula(prop) => Some(Image::Formula(Ref::from_bool(model.holds(graph, prop)?))),
                Image::Value(_) => {
                    let place = model.place(graph, column).expect("a variable has a value");
                    Some(Image::Value(some!(value_at(graph, model, place, DEEPEST, &mut written)?)))
                }
            });
        }
        let is_hopeless = are_too_many(values.iter().filter(|value| value.is_none()).count())
            || (is_tested && is_one_of_endlessly_many(graph, self.theories, model, cube, self.columns)?);
        Ok((!is_hopeless).then_some(values))
    }

    /// The clause which says that some column has another value.
    fn denial(&self, graph: &mut Graph, values: &[Option<Image>]) -> Fallible<Vec<Ref>> {
        let mut clause = Vec::new();
        for (column, value) in self.columns.iter().zip(values) {
            match (graph.image(*column), *value) {
                (Image::Formula(prop), Some(Image::Formula(truth))) => clause.push(prop.is(truth == Ref::FALSE)),
                (Image::Value(named), Some(Image::Value(value))) => clause.push(!graph.equal(named, value)?),
                _ => {}
            }
        }
        Ok(clause)
    }
}

/// `None` for an infinite or very deep tree, and for one with a fresh symbol, which any other could replace.
fn value_at(
    graph: &mut Graph,
    model: &Model,
    place: usize,
    depth: usize,
    written: &mut FxHashMap<usize, Value>,
) -> Fallible<Option<Value>> {
    tick()?;
    let value = match &model.data[place] {
        _ if let Some(known) = written.get(&place) => *known,
        Datum::Number(number) => graph.number(Linear::constant(number.clone())),
        Datum::Tree(root, children) if depth > 0 && model.finite[place] => {
            let mut values = Vec::new();
            for child in children {
                values.push(some!(value_at(graph, model, *child, depth - 1, written)?));
            }
            graph.tree(*root, values)
        }
        Datum::Tree(..) | Datum::Fresh { .. } => return Ok(None),
    };
    written.insert(place, value);
    Ok(Some(value))
}
