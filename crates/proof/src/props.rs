//! The formulas of a proof.

use fo_logic::Printer;
use fo_logic::internal::Lift;

use crate::{Node, Prop, Quantified, Signed};

/// Propositional formulas, each stored once.
#[derive(Clone, Debug, Default)]
pub struct Props(pub(crate) fo_prover::Props);

impl Props {
    /// The hypotheses of `goal`, and for each the implication that it is the premise of. Then the conclusion.
    pub fn sequent(&self, goal: Prop) -> (Vec<(Prop, Prop)>, Prop) {
        self.0.sequent(goal)
    }

    /// The premises of `goal`, and its conclusion.
    pub fn argument(&self, goal: Prop) -> (Vec<Prop>, Prop) {
        self.0.argument(goal)
    }

    /// What refuting `goal` starts from: its premises are true, and its conclusion is false.
    pub fn denial(&self, goal: Prop) -> Vec<Signed> {
        self.0.denial(goal)
    }

    pub fn node(&self, prop: Prop) -> Node {
        self.0.node(prop)
    }

    /// How many atoms and connectives it takes to write `prop` out.
    pub fn size(&self, prop: Prop) -> usize {
        self.0.size(prop)
    }

    /// Whether some atom is more than a propositional variable, so that the theory has a say in it.
    pub fn has_opaque_atoms(&self) -> bool {
        self.0.has_opaque_atoms()
    }

    pub fn quantified(&self, prop: Prop) -> Option<Quantified> {
        self.0.quantified(prop)
    }

    /// The two sides, if `prop` was written as `a <-> b`. That abbreviates `(a -> b) & (b -> a)`.
    pub fn equivalence(&self, prop: Prop) -> Option<(Prop, Prop)> {
        self.0.equivalence(prop)
    }

    /// The name by which [`Props::text`] writes the variable of `prop`, if that is quantified.
    pub fn bound_name(&self, prop: Prop) -> Option<String> {
        self.0.bound_name(prop)
    }

    pub fn text(&self, prop: Prop, printer: &Printer) -> String {
        self.0.text(prop, &printer.lift())
    }

    /// The same formulas with each opaque atom of `goal` written as a capital letter, and those atoms.
    pub fn with_letters(&self, goal: Prop) -> (Props, Vec<Prop>) {
        let (props, letters) = self.0.with_letters(goal);
        (Props(props), letters)
    }
}
