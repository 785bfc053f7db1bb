//! Finds all solutions by putting in each value of a variable, and splitting what is left in the same way.
//!
//! What is left is a node of the graph, so one that comes again is counted once. The rows are written only when
//! their number is known to be small.

use fo_budget::{Fallible, tick};
use rustc_hash::FxHashMap;

use super::candidates::Chooser;
use super::rows::{Finding, MOST_ROWS, Row, are_too_many, completions};
use fo_basis::symbol::Symbol;
use fo_search::graph::{Atom, Graph, Image, Kind, Node, Path, Ref, Shape};
use fo_search::search::{Theories, satisfy};
use fo_search::theory::integers::split_factors;

/// An infinite tree could be opened for ever.
const MOST_OPENED: usize = 64;

/// A formula by the values of one of its variables.
struct Split {
    var: Path,
    /// Each value that leaves a solution, with what is left.
    ways: Vec<(Image, Ref)>,
    /// The number of solutions, over the variables that the formula has.
    count: usize,
}

/// A number of solutions, or why the splitting ends.
type Count = Result<usize, Finding>;

struct Splitter<'a> {
    graph: &'a mut Graph,
    theories: &'a Theories,
    chooser: Chooser,
    splits: FxHashMap<Ref, Split>,
}

pub(super) fn solutions(graph: &mut Graph, theories: &Theories, formula: Ref, columns: &[Path]) -> Fallible<Finding> {
    let (formula, skeletons) = Skeletons::open(graph, formula, columns)?;
    let mut splitter = Splitter { graph, theories, chooser: Chooser::default(), splits: FxHashMap::default() };
    if let Err(finding) = splitter.count_over(formula, &skeletons.holes)? {
        return Ok(finding);
    }
    let positions = skeletons.holes.iter().enumerate().map(|(at, hole)| (*hole, at)).collect();
    let mut rows = Vec::new();
    splitter.collect_rows(formula, &positions, &mut vec![None; skeletons.holes.len()], &mut rows)?;
    let fill =
        |row: Row| columns.iter().map(|column| skeletons.fill(graph, *column, &|hole| row[positions[&hole]])).collect();
    Ok(Finding::All(rows.into_iter().map(fill).collect()))
}

/// What all solutions share at the top of their trees, as `f(_, _)` where `x = f(i, j)`. Its holes are split on.
struct Skeletons {
    /// The root of each variable that was opened, and the variables for its children.
    roots: FxHashMap<Path, (Symbol, Vec<Path>)>,
    holes: Vec<Path>,
}

impl Skeletons {
    /// With the formula about the holes.
    fn open(graph: &mut Graph, mut formula: Ref, columns: &[Path]) -> Fallible<(Ref, Skeletons)> {
        let mut skeletons = Skeletons { roots: FxHashMap::default(), holes: columns.to_vec() };
        while skeletons.roots.len() < MOST_OPENED {
            let root = |part: Ref| match *graph.atom(part).filter(|_| part.is_positive())? {
                Atom::Shape(var, Shape::Root(root)) if skeletons.holes.contains(&var) && !root.is_arithmetic() => {
                    Some((var, root))
                }
                _ => None,
            };
            let Some((var, root)) = graph.conjuncts(formula).into_iter().find_map(root) else { break };
            let children: Vec<Path> = (0..graph.symbols.arity(root)).map(|_| graph.variable(Kind::Value)).collect();
            let values = children.iter().map(|child| graph.path_value(*child)).collect();
            let tree = graph.tree(root, values);
            formula = graph.substitute(formula, [(var, Image::Value(tree))])?;
            skeletons.holes.retain(|hole| *hole != var);
            skeletons.holes.extend(&children);
            skeletons.roots.insert(var, (root, children));
        }
        Ok((formula, skeletons))
    }

    fn fill(&self, graph: &mut Graph, var: Path, value_of: &dyn Fn(Path) -> Image) -> Image {
        let Some((root, children)) = self.roots.get(&var) else { return value_of(var) };
        let value = |child: &Path| match self.fill(graph, *child, value_of) {
            Image::Value(value) => value,
            Image::Formula(_) => unreachable!("a child is no proposition"),
        };
        let values = children.iter().map(value).collect();
        Image::Value(graph.tree(*root, values))
    }
}

impl Splitter<'_> {
    /// Over `vars`, among which are all those of the formula. Any other is free to take every value.
    fn count_over(&mut self, formula: Ref, vars: &[Path]) -> Fallible<Count> {
        let count = match self.count(formula)? {
            Ok(count) if count > 0 => count,
            other => return Ok(other),
        };
        let own = self.graph.members(self.graph.vars(formula));
        let open: Vec<Path> = vars.iter().copied().filter(|var| own.binary_search(var).is_err()).collect();
        let is_finite = open.iter().all(|var| self.graph.kind(*var) == Kind::Prop);
        let is_small = is_finite && !are_too_many(open.len()) && count << open.len() <= MOST_ROWS;
        Ok(if is_small { Ok(count << open.len()) } else { Err(Finding::NoTable) })
    }

    fn count(&mut self, formula: Ref) -> Fallible<Count> {
        if formula.is_constant() {
            return Ok(Ok(usize::from(formula == Ref::TRUE)));
        } else if let Some(known) = self.splits.get(&formula) {
            return Ok(Ok(known.count));
        }
        let Some((var, candidates)) = self.chooser.choose(self.graph, formula)? else {
            return Ok(Err(Finding::Undecided));
        };
        let mut others = self.graph.members(self.graph.vars(formula)).to_vec();
        others.retain(|other| *other != var);
        let mut split = Split { var, ways: Vec::new(), count: 0 };
        for position in 0..candidates.len() {
            tick()?;
            let value = candidates.get(self.graph, position);
            let rest = self.graph.substitute(formula, [(var, value)])?;
            let rest = self.decide_closed_parts(rest)?;
            match self.count_over(rest, &others)? {
                Ok(0) => {}
                Ok(count) if split.count + count <= MOST_ROWS => {
                    split.count += count;
                    split.ways.push((value, rest));
                }
                Ok(_) => return Ok(Err(Finding::NoTable)),
                Err(finding) => return Ok(Err(finding)),
            }
        }
        Ok(Ok(self.splits.entry(formula).or_insert(split).count))
    }

    /// A quantifier that could not be eliminated may be easy once its free variables have values.
    fn decide_closed_parts(&mut self, formula: Ref) -> Fallible<Ref> {
        if !self.graph.is_quantified(formula) {
            return Ok(formula);
        }
        self.graph.transform(formula, &mut |graph, part| {
            Ok(match *graph.node(part) {
                Node::Exists(_, body) if graph.members(graph.vars(part)).is_empty() => {
                    self.theories.restart();
                    let body = split_factors(graph, body, Ref::TRUE)?;
                    let holds = satisfy(graph, self.theories, body, Vec::new())?.is_some();
                    Some(Ref::from_bool(holds).is(part.is_positive()))
                }
                Node::Exists(..) => Some(part),
                _ => (!graph.is_quantified(part)).then_some(part),
            })
        })
    }

    /// `partial` has the values that led to the formula.
    fn collect_rows(
        &self,
        formula: Ref,
        positions: &FxHashMap<Path, usize>,
        partial: &mut [Option<Image>],
        rows: &mut Vec<Row>,
    ) -> Fallible {
        tick()?;
        let Some(Split { var, ways, .. }) = self.splits.get(&formula) else {
            rows.extend(if formula == Ref::TRUE { completions(partial) } else { Vec::new() });
            return Ok(());
        };
        for (value, rest) in ways {
            partial[positions[var]] = Some(*value);
            self.collect_rows(*rest, positions, partial, rows)?;
        }
        partial[positions[var]] = None;
        Ok(())
    }
}
