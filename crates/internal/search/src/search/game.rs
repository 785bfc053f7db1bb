//! Quantifiers as a game. Each `exists` has a player with a solver of its own. When a model relies
//! on a quantified part being false, that part's player answers with a cube around the model:
//! one in which the part is true, which becomes a lemma, or one in which it is false.

use fo_budget::{Fallible, TryIterator, TryOption, at_most, on_products, tick};
use rustc_hash::FxHashMap;

use super::model::{Cube, Implicant, Model};
use super::solver::Solver;
use super::theory::{Quality, Theories};
use crate::graph::{Graph, Node, Ref, VarSet};

/// Steps for the theories to reduce a formula before the game is tried on it as it is.
const REDUCTION: u64 = 3_000_000;

/// A cube, and whether a quantified part holds throughout it.
#[derive(Clone, Default)]
struct Reply {
    cube: Vec<Ref>,
    holds: bool,
}

struct Player {
    solver: Solver,
    body: Ref,
    /// The atoms over the outer variables, whose values describe the position to the player.
    watched: Cube,
    /// How many of the solver's atoms have been considered for watching.
    examined: usize,
    replies: Vec<Reply>,
}

pub(crate) struct Game<'a> {
    pub(super) theories: &'a Theories,
    players: FxHashMap<Ref, Player>,
}

impl<'a> Game<'a> {
    pub fn new(theories: &'a Theories) -> Game<'a> {
        Game { theories, players: FxHashMap::default() }
    }

    /// A true model of `formula`, which `solver` has asserted, with a cube that implies the formula
    /// once its asserted quantifiers are dropped; or the assumptions that leave none.
    pub fn play(
        &mut self,
        graph: &mut Graph,
        solver: &mut Solver,
        formula: Ref,
        assumptions: &[Ref],
    ) -> Fallible<Result<(Model, Cube), Vec<Ref>>> {
        'search: loop {
            let mut model = match solver.solve(graph, assumptions)? {
                Ok(model) => model,
                Err(core) => return Ok(Err(core)),
            };
            let mut found = Implicant::default();
            model.implicant(graph, formula, &mut found)?;
            found.denied.sort_by_key(|part| graph.weight(*part));
            for part in found.denied {
                let Reply { cube, holds } = self.challenge(graph, part, &mut model)?;
                if holds {
                    solver.clause(graph, cube.into_iter().map(|literal| !literal).chain([part]))?;
                    continue 'search;
                }
                cube.into_iter().try_for_each(|literal| model.justify(graph, literal, &mut found.literals))?;
            }
            return Ok(Ok((model, found.literals)));
        }
    }

    /// The reply about a quantified part, in a cube that `position` satisfies.
    fn challenge(&mut self, graph: &mut Graph, part: Ref, position: &mut Model) -> Fallible<Reply> {
        let mut player = self.players.remove(&part).try_unwrap_or_else(|| Player::new(graph, self.theories, part))?;
        let covers = |reply: &&Reply| reply.cube.iter().try_all(|literal| position.holds(graph, *literal));
        let earlier = player.replies.iter().rev().try_first(covers)?.cloned();
        let reply = earlier.try_unwrap_or_else(|| self.think(graph, &mut player, graph.vars(part), position))?;
        self.players.insert(part, player);
        Ok(reply)
    }

    /// Finds replies, over the `outer` variables, until one covers the position.
    fn think(
        &mut self,
        graph: &mut Graph,
        player: &mut Player,
        outer: VarSet,
        position: &mut Model,
    ) -> Fallible<Reply> {
        loop {
            tick()?;
            player.watch_new_atoms(graph, outer);
            let assumptions: Vec<Ref> =
                player.watched.iter().map(|atom| position.literal(graph, *atom)).collect::<Fallible<_>>()?;
            let reply = match self.play(graph, &mut player.solver, player.body, &assumptions)? {
                Err(core) => Reply { cube: core, holds: false },
                Ok((mut model, cube)) => {
                    Reply { cube: self.theories.project(graph, &mut model, cube, outer)?.cube, holds: true }
                }
            };
            // The player may have moved the outer variables. Then the position gets a finer description.
            let missed: Vec<Ref> =
                reply.cube.iter().copied().try_filter(|literal| Ok(!position.holds(graph, *literal)?))?.collect();
            player.watched.extend(missed.iter().map(|literal| literal.positive()));
            player.replies.push(reply.clone());
            if missed.is_empty() {
                return Ok(reply);
            }
        }
    }
}

impl Player {
    fn new(graph: &mut Graph, theories: &Theories, part: Ref) -> Fallible<Player> {
        let Node::Exists(_, body) = *graph.node(part) else { unreachable!("only quantified parts are denied") };
        let solver = Solver::of(graph, theories, body)?;
        Ok(Player { solver, body, watched: Cube::default(), examined: 0, replies: Vec::new() })
    }

    fn watch_new_atoms(&mut self, graph: &Graph, outer: VarSet) {
        let outer = graph.members(outer);
        let is_outer =
            |atom: &&Ref| graph.members(graph.vars(**atom)).iter().all(|var| outer.binary_search(var).is_ok());
        self.watched.extend(self.solver.atoms()[self.examined..].iter().filter(is_outer));
        self.examined = self.solver.atoms().len();
    }
}

/// A model of the formula, with simple numbers. It grants the `wishes` that it easily can.
pub fn satisfy(graph: &mut Graph, theories: &Theories, formula: Ref, wishes: Vec<Ref>) -> Fallible<Option<Model>> {
    if let Some(reduced) = at_most(REDUCTION, || theories.reduce(graph, formula))? {
        return find_model(graph, theories, reduced, wishes);
    }
    // The game may well be quicker than a long reduction, but it can give up.
    on_products(|| find_model(graph, theories, formula, wishes.clone()))?.or_else(|_| {
        theories.restart();
        let reduced = theories.reduce(graph, formula)?;
        find_model(graph, theories, reduced, wishes)
    })
}

fn find_model(graph: &mut Graph, theories: &Theories, formula: Ref, wishes: Vec<Ref>) -> Fallible<Option<Model>> {
    let inlined = graph.inline_definitions(formula)?;
    let Some(mut model) = search(graph, theories, inlined.rest, wishes)? else { return Ok(None) };
    model.define(graph, &inlined)?;
    Ok(Some(model))
}

fn search(graph: &mut Graph, theories: &Theories, formula: Ref, mut wishes: Vec<Ref>) -> Fallible<Option<Model>> {
    if formula == Ref::FALSE {
        return Ok(None);
    }
    let (mut game, mut solver) = (Game::new(theories), Solver::of(graph, theories, formula)?);
    loop {
        let outcome = if graph.is_quantified(formula) {
            let played = game.play(graph, &mut solver, formula, &wishes)?;
            match played {
                Ok((model, cube)) => Ok(polish(graph, theories, cube, &wishes)?.unwrap_or(model)),
                Err(core) => Err(core),
            }
        } else {
            solver.quality = Quality::Polished;
            solver.solve(graph, &wishes)?
        };
        match outcome {
            Ok(model) => return Ok(Some(model)),
            Err(core) => {
                let Some(refused) = core.last() else { return Ok(None) };
                wishes.retain(|wish| wish != refused);
            }
        }
    }
}

/// A model of the cube with simple numbers, unless an application could make that a hard search.
fn polish(graph: &mut Graph, theories: &Theories, cube: Cube, wishes: &[Ref]) -> Fallible<Option<Model>> {
    let cube = graph.and(cube);
    if graph.has_applications() { Ok(None) } else { satisfy(graph, theories, cube, wishes.to_vec()) }
}
