//! What holds of the store between two tasks.

use super::{Cell, Id, Range, Store};
use fo_basis::flat::Sorts;

impl Store {
    pub fn audit(&self) {
        self.auditor.audit(|| {
            (0..).zip(&self.cells).for_each(|(id, cell)| self.assert_cell(id, cell));
            let exists = |id: Id| (id as usize) < self.cells.len();
            assert!(self.parts.iter().all(|id| exists(*id)), "a part outlives its cell");
            assert!(self.trail.iter().all(|(id, _)| exists(*id)), "the trail outlives a cell");
            assert!(self.protected <= self.cells.len() && self.barrier <= self.waiting.len(), "a mark is lost");
            assert!(self.woken.iter().all(|at| !self.waiting[*at].asleep), "a woken task sleeps");
            for (at, watch) in (0..).zip(&self.watches) {
                assert!(watch.waiting < self.waiting.len() && watch.next < Some(at), "a watch outlives its task");
            }
            self.cells.len() + self.trail.len() + self.watches.len()
        });
    }

    /// It refers to nothing that an undo has taken away, and says no less than is known.
    fn assert_cell(&self, id: Id, cell: &Cell) {
        assert!(self.children(id).iter().all(|child| (*child as usize) < self.cells.len()), "{id} has lost a child");
        match cell {
            Cell::Unknown(unknown) => {
                assert!(unknown.watch < Some(self.watches.len() as u32), "{id} has lost a watch");
                let is_open = |range: &Range| unknown.sorts == Sorts::NUM && range.has_several_values();
                assert!(unknown.range.as_deref().is_none_or(is_open), "{id} is no unknown in its range");
            }
            Cell::Link(next) => assert!(*next != id && (*next as usize) < self.cells.len(), "{id} leads nowhere"),
            Cell::Linear(expr) => assert!(!expr.terms.is_empty(), "{id} is a plain number"),
            Cell::Queue(queue) => assert!(queue.rest.is_some() || queue.back.len == 0, "{id} has a back and no rest"),
            Cell::Truth(_) | Cell::Number(_) | Cell::Tree(..) => {}
        }
    }
}
