//! Variables and literals of the SAT solver.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Var(pub u32);

/// A variable, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Lit(pub(super) u32);

impl Var {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn positive(self) -> Lit {
        Lit(self.0 << 1)
    }
}

impl Lit {
    /// A small number that no other literal has.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Itself for `true`, and its negation for `false`.
    pub fn is(self, truth: bool) -> Lit {
        Lit(self.0 ^ u32::from(!truth))
    }

    pub(super) fn var(self) -> Var {
        Var(self.0 >> 1)
    }
}

impl std::ops::Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}
