//! A proof, or the working that falsifies a formula, as plain data. Every format is written from it.
//!
//! A *position* is an index into [`ProofView::lines`], from 0. The reader sees it as a number from 1.
//!
//! | method | sections | `links` of a line in them |
//! |---|---|---|
//! | `table` | none: see [`ProofView::table`] | |
//! | `tableau` | `steps`, root first | the next line of its branch, or the first lines of two branches |
//! | `sequent` | `steps`, root first | its premises |
//! | `natural`, `hilbert` | `steps`, conclusion last | its premises; for a box, the line with the box's result |
//! | `resolution` | `clauses`, then a `level` for each level, or else `steps` | its two parents |
//! | `dpll` | `clauses`, then `steps`, root first | as in a tableau |
//! | `bdd` | `diagram`, root first, then `construction` | for a node, its children for true and for false |
//!
//! A formula that is not valid has no natural deduction and no Hilbert proof. Those two then show the tableau
//! with its open branch, and `method` is `tableau`.

use fo_core::Notation;
use fo_prover::System;
use serde::{Serialize, Serializer};

#[derive(Clone, Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct ProofView {
    /// The method that the lines follow, under its name in `fo prove --method`.
    #[serde(serialize_with = "by_name")]
    pub(super) method: System,
    #[serde(skip)]
    pub(super) notation: Notation,
    pub(super) status: Status,
    /// The skeleton is falsified, and yet the query is true: the theory rules the assignment out. Opaque atoms are
    /// then written as letters, which the summary explains, so nothing that is true is shown as false.
    pub(super) by_theory: bool,
    /// What was found, in a sentence or two.
    pub(super) summary: String,
    pub(super) skeleton: Option<String>,
    /// Each atom with the value that makes the skeleton false.
    pub(super) assignment: Vec<(String, bool)>,
    pub(super) lines: Vec<Line>,
    /// Consecutive runs of lines, which cover them all.
    pub(super) sections: Vec<Section>,
    pub(super) table: Option<TruthTable>,
    /// For the side panel's Copy button: the same as plain text. Only the panel's view has it.
    pub(super) text: Option<String>,
    /// For its LaTeX button: the same as a whole document.
    pub(super) latex: Option<String>,
}

fn by_name<S: Serializer>(method: &System, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(method.name())
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Status {
    Proved,
    Falsified,
    #[default]
    Refused,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(super) struct Line {
    /// How many branches or boxes are open around it.
    pub depth: usize,
    /// A formula, a signed formula or a sequent. Where a branch of a tableau or of DPLL ends, a word or a sign.
    pub text: String,
    /// Prose, which may hold formulas.
    pub rule: String,
    /// The formula that `rule` ends with, if it names one.
    pub subject: Option<String>,
    /// The numbers of the lines that the rule refers to, as `3, 5-7`.
    pub cites: String,
    /// The positions of its neighbours, away from the root of the proof's tree or graph.
    pub links: Vec<usize>,
    /// It is a hypothesis that opens a box. The box lasts until a line of less depth, or one of the
    /// same depth that opens another.
    pub opens: bool,
    /// The positions of the hypotheses whose boxes its rule closes.
    pub discharges: Vec<usize>,
    /// For a leaf of a tableau, a sequent tree or a DPLL run, how its branch ends.
    pub end: Option<End>,
    /// For a node of a decision diagram, the atom that it tests; for a leaf, `true` or `false`.
    pub decision: Option<String>,
    /// Formulas to show under it, separated by commas: the clauses that a step of DPLL leaves.
    pub note: Option<String>,
    /// It is shown only on request: text and LaTeX leave it out, and `--all` clears the mark. Folded lines come
    /// last, and no other line refers to one.
    pub folded: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum End {
    /// A contradiction, an axiom or a conflict.
    Closed,
    /// No rule applies and nothing clashes, so the branch gives the assignment.
    Open,
    /// It was not followed, since an earlier branch is open.
    Unexplored,
}

/// The lines at the positions `start..end`.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Section {
    pub kind: SectionKind,
    /// Prose, such as `Level 2`. It is empty where the section is the only one.
    pub title: String,
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum SectionKind {
    /// The clauses of the premises and of the negated conclusion. The `rule` of each says where it comes from.
    Clauses,
    /// The resolvents that one level of a saturation adds. The last level may have none.
    Level,
    /// The proof or the search itself.
    Steps,
    /// The nodes of the skeleton's decision diagram.
    Diagram,
    /// Each subformula, linked to its diagram, and the further nodes of those. Its lines are all folded.
    Construction,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct TruthTable {
    /// The atoms, then each subformula after its parts.
    pub columns: Vec<String>,
    /// How many of the columns are atoms.
    pub atoms: usize,
    /// The indices of the columns that are premises.
    pub premises: Vec<usize>,
    /// The index of the column that is the conclusion, or the whole formula.
    pub conclusion: usize,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct Row {
    /// One for each column.
    pub values: Vec<bool>,
    /// Every premise is true in it, and the conclusion false.
    pub falsifies: bool,
}
