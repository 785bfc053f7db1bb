//! What each system makes of a skeleton, whether it is valid or not.

use crate::bdd::Diagram;
use crate::clauses::Clauses;
use crate::dpll::Run;
use crate::hilbert::SkcLine;
use crate::natural::Fitch;
use crate::props::{Assignment, Prop, Props};
use crate::resolution::Resolution;
use crate::sequent::Inference;
use crate::system::System;
use crate::table::TruthTable;
use crate::tableau::Tableau;

/// A proof from the premises, or the search that ends in a counterexample.
#[derive(Clone, Debug)]
pub enum Working {
    Table(TruthTable),
    /// What grows under [`Props::denial`].
    Tableau(Tableau),
    Sequent(Inference),
    Natural(Fitch),
    Hilbert(Vec<SkcLine>),
    Resolution(Resolution),
    Dpll(Clauses, Run),
    /// With the order of its atoms.
    Bdd(Diagram, Vec<Prop>),
}

impl Working {
    pub fn system(&self) -> System {
        match self {
            Working::Table(_) => System::Table,
            Working::Tableau(_) => System::Tableau,
            Working::Sequent(_) => System::Sequent,
            Working::Natural(_) => System::Natural,
            Working::Hilbert(_) => System::Hilbert,
            Working::Resolution(_) => System::Resolution,
            Working::Dpll(..) => System::Dpll,
            Working::Bdd(..) => System::Bdd,
        }
    }
}

/// A skeleton with its working, which a checker has accepted.
#[derive(Clone, Debug)]
pub struct Worked {
    pub props: Props,
    pub goal: Prop,
    /// For a skeleton that is not valid it may be of another system: one that has no working for such a formula, or
    /// that meets a limit, gives way.
    pub working: Working,
    /// Values that make the skeleton false, unless it is valid.
    pub assignment: Option<Assignment>,
}
