//! The elimination of numbers.

use fo_budget::{Fallible, some};

use crate::graph::{Atom, Graph, Node, Path, Ref, Shape};
use crate::search::Projection;
use fo_arithmetic::{Constraint, Point, System, feasible, shadow};

/// Eliminates the hidden rational unknowns that occur in no application.
pub(super) fn project(projection: &mut Projection) -> Fallible {
    let operands = projection.hidden_operands()?;
    let mut unknowns = projection.hidden_unknowns();
    unknowns.retain(|path| !projection.graph.is_application(*path) && operands.binary_search(path).is_err());
    unknowns.retain(|path| !projection.graph.is_whole(*path));
    let Projection { graph, model, rows, exact, .. } = projection;
    let point: Point = rows
        .iter()
        .flat_map(|row| row.expr.vars())
        .map(|var| Ok((var, model.number(graph, Path(var))?)))
        .collect::<Fallible<_>>()?;
    let mut system = System::new(std::mem::take(rows));
    let (defined, mut bounded): (Vec<Path>, Vec<Path>) =
        unknowns.into_iter().partition(|path| system.has_equation(path.0));
    bounded.sort_by_cached_key(|path| system.growth(path.0));
    for Path(var) in defined.into_iter().chain(bounded) {
        if system.growth(var) <= 0 {
            system.eliminate(var)?;
        } else {
            system.eliminate_near(var, &point);
            *exact = false;
        }
    }
    *rows = system.into_constraints();
    Ok(())
}

/// The shadow of one polyhedron is one polyhedron, which projections would cut into many pieces.
pub(super) fn polyhedron_shadow(graph: &mut Graph, part: Ref) -> Fallible<Option<Ref>> {
    let Node::Exists(bound, body) = graph.node(part).clone() else { return Ok(None) };
    let is_number = |literal: &Ref| {
        let Some(Atom::Shape(path, Shape::Number)) = graph.atom(*literal) else { return false };
        literal.is_positive() && bound.contains(path)
    };
    let (numbers, bounds): (Vec<Ref>, Vec<Ref>) = graph.conjuncts(body).into_iter().partition(is_number);
    let rows: Vec<Constraint> = some!(bounds.iter().map(|literal| graph.inequality(*literal)).collect::<Option<_>>());
    let ranges_freely = |path: Path| {
        let typed = (graph.is_number(path) && !graph.is_whole(path))
            || graph.known_atom(&Atom::Shape(path, Shape::Number)).is_some_and(|test| numbers.contains(&test));
        !graph.is_application(path) && (!bound.contains(&graph.root(path)) || typed)
    };
    if !part.is_positive() || !rows.iter().flat_map(|row| row.expr.vars()).map(Path).all(ranges_freely) {
        return Ok(None);
    } else if !feasible(&rows)? {
        return Ok(Some(Ref::FALSE));
    }
    let rows = shadow(rows, &bound.iter().map(|var| var.0).collect::<Vec<_>>())?;
    let literals: Vec<Ref> = rows.into_iter().map(|row| graph.compare(row.expr, row.cmp)).collect();
    Ok(Some(graph.and(literals)))
}
