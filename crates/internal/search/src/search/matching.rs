//! The comparison of values that may be cyclic.

use fo_budget::count;
use rustc_hash::FxHashMap;

/// The pairs already taken for equal while two possibly cyclic values are compared.
#[derive(Default)]
pub(crate) struct Matching(FxHashMap<usize, usize>);

impl Matching {
    /// Joins the two, and says whether they were apart.
    pub fn join(&mut self, left: usize, right: usize) -> bool {
        count(1);
        let (left, right) = (self.find(left), self.find(right));
        left != right && self.0.insert(left, right).is_none()
    }

    fn find(&mut self, mut item: usize) -> usize {
        while let Some(&next) = self.0.get(&item) {
            if let Some(&further) = self.0.get(&next) {
                self.0.insert(item, further);
            }
            item = next;
        }
        item
    }
}
