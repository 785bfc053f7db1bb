//! Quantifiers as a game. Each `exists` has a player with a solver of its own. When a model relies
//! on a quantified part being false, that part's player answers with a cube around the model:
//! one in which the part is true, which becomes a lemma, or one in which it is false.

use rustc_hash::FxHashMap;

use super::model::{Cube, Implicant, Model};
use super::project::project;
use super::solver::Solver;
use crate::arith::{Constraint, LARGE, feasible, shadow};
use crate::budget::tick;
use crate::graph::{Atom, Graph, Node, Path, Ref, Shape};

struct Player {
    solver: Solver,
    body: Ref,
    /// The atoms over the outer variables, whose values describe the position to the player.
    watched: Cube,
    /// How many of the solver's atoms have been considered for watching.
    examined: usize,
    /// Earlier answers: a cube, and whether the quantified part holds in it.
    answers: Vec<(Vec<Ref>, bool)>,
}

#[derive(Default)]
pub(super) struct Game {
    players: FxHashMap<Ref, Player>,
}

impl Game {
    /// A true model of `formula`, which `solver` has asserted, with a cube that implies the formula
    /// once its asserted quantifiers are dropped; or the assumptions that leave none.
    pub fn play(
        &mut self,
        graph: &mut Graph,
        solver: &mut Solver,
        formula: Ref,
        assumptions: &[Ref],
    ) -> Result<(Model, Cube), Vec<Ref>> {
        'search: loop {
            let mut model = solver.solve(graph, assumptions)?;
            let mut found = Implicant::default();
            model.implicant(graph, formula, &mut found);
            found.denied.sort_by_key(|part| graph.weight(*part));
            for part in found.denied {
                let (cube, holds) = self.challenge(graph, part, &mut model);
                if holds {
                    solver.clause(graph, cube.into_iter().map(|literal| !literal).chain([part]));
                    continue 'search;
                }
                cube.into_iter().for_each(|literal| model.justify(graph, literal, &mut found.literals));
            }
            return Ok((model, found.literals));
        }
    }

    /// A cube that `position` satisfies, and the value that the quantified part has throughout it.
    fn challenge(&mut self, graph: &mut Graph, part: Ref, position: &mut Model) -> (Vec<Ref>, bool) {
        let mut player = self.players.remove(&part).unwrap_or_else(|| {
            let Node::Exists(_, body) = *graph.node(part) else { unreachable!("only quantified parts are denied") };
            Player { solver: Solver::of(graph, body), body, watched: Cube::default(), examined: 0, answers: Vec::new() }
        });
        let outer = graph.vars(part);
        let mut covers = |graph: &Graph, cube: &[Ref]| cube.iter().all(|literal| position.holds(graph, *literal));
        let mut answer = player.answers.iter().rev().find(|(cube, _)| covers(graph, cube)).cloned();
        while answer.is_none() {
            tick();
            let is_outer = |atom: &&Ref| {
                graph.members(graph.vars(**atom)).iter().all(|var| graph.members(outer).binary_search(var).is_ok())
            };
            player.watched.extend(player.solver.atoms()[player.examined..].iter().filter(is_outer));
            player.examined = player.solver.atoms().len();
            let assumptions: Vec<Ref> = player.watched.iter().map(|atom| position.literal(graph, *atom)).collect();
            let (cube, holds) = match self.play(graph, &mut player.solver, player.body, &assumptions) {
                Err(core) => (core, false),
                Ok((mut model, cube)) => (project(graph, &mut model, cube, outer).cube, true),
            };
            // The player may have moved the outer variables. Then the position gets a finer description.
            let missed: Vec<Ref> = cube.iter().copied().filter(|literal| !position.holds(graph, *literal)).collect();
            player.watched.extend(missed.iter().map(|literal| literal.positive()));
            answer = missed.is_empty().then(|| (cube.clone(), holds));
            player.answers.push((cube, holds));
        }
        self.players.insert(part, player);
        answer.unwrap_or_default()
    }
}

/// A model of the formula, with simple numbers. It grants the `wishes` that it easily can.
pub(crate) fn satisfy(graph: &mut Graph, formula: Ref, mut wishes: Vec<Ref>) -> Option<Model> {
    if formula == Ref::FALSE {
        return None;
    }
    let (mut game, mut solver) = (Game::default(), Solver::of(graph, formula));
    solver.polished = !graph.is_quantified(formula);
    loop {
        let outcome = if solver.polished {
            solver.solve(graph, &wishes)
        } else {
            game.play(graph, &mut solver, formula, &wishes).map(|(model, cube)| {
                let cube = graph.and(cube);
                let simple = graph.product_names.is_empty().then(|| satisfy(graph, cube, wishes.clone()));
                simple.flatten().unwrap_or(model)
            })
        };
        match outcome {
            Ok(model) => return Some(model),
            Err(core) => {
                let refused = *core.last()?;
                wishes.retain(|wish| *wish != refused);
            }
        }
    }
}

/// An equivalent formula without quantifiers.
pub(crate) fn eliminate(graph: &mut Graph, formula: Ref) -> Ref {
    if !graph.is_quantified(formula) {
        return formula;
    }
    if super::has_products(graph, formula) {
        // What fixes a factor may lie outside the quantifier, so the formula is taken whole.
        return enumerate(graph, &mut Game::default(), formula, Ref::TRUE);
    }
    let (mut quantified, plain): (Vec<Ref>, Vec<Ref>) =
        graph.conjuncts(formula).into_iter().partition(|part| graph.is_quantified(*part));
    let context = graph.and(plain);
    let mut game = Game::default();
    let mut done = FxHashMap::default();
    for part in &mut quantified {
        *part = replace_quantified(graph, *part, &mut |graph, part| {
            *done.entry(part).or_insert_with(|| enumerate(graph, &mut game, part, context))
        });
    }
    graph.and(quantified.into_iter().chain([context]))
}

/// Removes the quantifiers over long conjunctions of literals that one projection settles. The
/// game would take a round for each literal to see that there is nothing else.
pub(crate) fn eliminate_conjunctive(graph: &mut Graph, formula: Ref) -> Ref {
    let mut context = graph.conjuncts(formula);
    context.retain(|part| graph.atom(*part).is_some() && graph.products_of(*part).is_empty());
    replace_quantified(graph, formula, &mut |graph, part| {
        let Node::Exists(_, body) = *graph.node(part) else { return part };
        let literals = graph.conjuncts(body);
        let plain = |literal: &Ref| graph.atom(*literal).is_some() && graph.products_of(*literal).is_empty();
        if literals.len() < LARGE || !literals.iter().all(plain) {
            return part;
        }
        let mut solver = Solver::new();
        context.iter().chain([&body]).for_each(|part| solver.assert(graph, *part));
        let Ok((mut model, cube)) = Game::default().play(graph, &mut solver, body, &[]) else { return Ref::FALSE };
        let given = |literal: &Ref| [&literals, &context].iter().any(|sorted| sorted.binary_search(literal).is_ok());
        let whole = cube.iter().all(given) && literals.iter().all(|literal| cube.contains(literal));
        let projection = project(graph, &mut model, cube, graph.vars(part));
        if whole && projection.exact { graph.and(projection.cube) } else { part }
    })
}

/// Replaces the outermost quantified parts.
fn replace_quantified(graph: &mut Graph, formula: Ref, replace: &mut dyn FnMut(&mut Graph, Ref) -> Ref) -> Ref {
    graph.transform(formula, &mut |graph, part| match graph.node(part) {
        Node::Exists(..) => Some(replace(graph, part.positive()).if_not(part.is_positive())),
        _ => (!graph.is_quantified(part)).then_some(part),
    })
}

/// A disjunction of cubes that equals `part` wherever `context` holds.
fn enumerate(graph: &mut Graph, game: &mut Game, part: Ref, context: Ref) -> Ref {
    if let Some(shadow) = polyhedron_shadow(graph, part) {
        return shadow;
    }
    let mut solver = Solver::of(graph, part);
    solver.assert(graph, context);
    let mut cubes = Vec::new();
    while let Ok((mut model, cube)) = game.play(graph, &mut solver, part, &[]) {
        let cube = project(graph, &mut model, cube, graph.vars(part)).cube;
        solver.clause(graph, cube.iter().map(|literal| !*literal));
        cubes.push(graph.and(cube));
    }
    graph.or(cubes)
}

/// The shadow of one polyhedron is one polyhedron, which projections would cut into many pieces.
fn polyhedron_shadow(graph: &mut Graph, part: Ref) -> Option<Ref> {
    let Node::Exists(bound, body) = graph.node(part).clone() else { return None };
    let is_number = |literal: &Ref| {
        let Some(Atom::Shape(path, Shape::Number)) = graph.atom(*literal) else { return false };
        literal.is_positive() && bound.contains(path)
    };
    let (numbers, bounds): (Vec<Ref>, Vec<Ref>) = graph.conjuncts(body).into_iter().partition(is_number);
    let rows: Vec<Constraint> = bounds.iter().map(|literal| graph.inequality(*literal)).collect::<Option<_>>()?;
    let ranges_freely = |path: Path| {
        let typed = graph.is_number(path)
            || graph.known_atom(&Atom::Shape(path, Shape::Number)).is_some_and(|test| numbers.contains(&test));
        !graph.is_product(path) && (!bound.contains(&graph.root(path)) || typed)
    };
    if !part.is_positive() || !rows.iter().flat_map(|row| row.expr.vars()).map(Path).all(ranges_freely) {
        return None;
    } else if !feasible(&rows) {
        return Some(Ref::FALSE);
    }
    let rows = shadow(rows, &bound.iter().map(|var| var.0).collect::<Vec<_>>());
    let literals: Vec<Ref> = rows.into_iter().map(|row| graph.compare(row.expr, row.cmp)).collect();
    Some(graph.and(literals))
}
