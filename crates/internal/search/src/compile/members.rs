//! The members of a family, each of which is solved before the next is built.

use fo_budget::{Fallible, Reason};

use crate::cover::shrink;
use crate::graph::{Graph, Ref};
use crate::search::{self, Theories};

/// A member of a family with more nodes than this has no solved form that anyone could use.
const LARGEST_MEMBER: usize = 200_000;

/// Replaces a member of a family by something small without quantifiers.
pub(super) fn condense(graph: &mut Graph, theories: &Theories, body: Ref) -> Fallible<Ref> {
    if theories.needs_context(graph, body) {
        return Ok(body);
    }
    let plain = search::eliminate(graph, theories, body)?;
    let compact = graph.compact(plain)?;
    if graph.weight(compact) == usize::from(u16::MAX) && graph.nodes_of(compact).len() > LARGEST_MEMBER {
        return Err(Reason::Size(format!("a member of a family needs more than {LARGEST_MEMBER} tests")).into());
    } else if graph.is_diagram(compact) || (plain == body && graph.weight(compact) < 256) {
        return Ok(compact);
    }
    shrink(graph, theories, compact)
}
