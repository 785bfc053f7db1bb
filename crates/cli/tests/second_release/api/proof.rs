//! All that `fo-proof` offers.

use fo_logic::Printer;
use fo_logic::Query;
use fo_proof::*;
use std::collections::BTreeMap;
use std::collections::BTreeSet;
use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::rc::Rc;
use std::str::FromStr;

use super::is;

fn attempt_fields(Attempt { props, goal, outcome }: Attempt) -> (Props, Prop, Outcome) {
    (props, goal, outcome)
}
fn attempt_traits()
where
    Attempt: Clone + Debug,
{
}

fn dpll_variants(value: Dpll) {
    match value {
        Dpll::Conflict(a) => is::<usize>(a),
        Dpll::Unit(a, b, c) => is::<(Literal, usize, Box<Dpll>)>((a, b, c)),
        Dpll::Split(a, b) => is::<(Prop, Box<[Dpll; 2]>)>((a, b)),
    }
}
fn dpll_traits()
where
    Dpll: Send + Sync + Clone + Debug,
{
}

fn hilbert_line_fields(HilbertLine { formula, rule }: HilbertLine) -> (Prop, HilbertRule) {
    (formula, rule)
}
fn hilbert_line_traits()
where
    HilbertLine: Send + Sync + Clone + Copy + Debug,
{
}

fn outcome_variants(value: Outcome) {
    match value {
        Outcome::Proved(a) => is::<Proof>(a),
        Outcome::Falsified(a, b) => is::<(Assignment, Option<Diagram>)>((a, b)),
    }
}
fn outcome_traits()
where
    Outcome: Clone + Debug,
{
}

fn proof_variants(value: Proof) {
    match value {
        Proof::Tableau(a) => is::<Tableau>(a),
        Proof::Sequent(a) => is::<Sequent>(a),
        Proof::Natural(a) => is::<Deduction>(a),
        Proof::Hilbert(a) => is::<Vec<HilbertLine>>(a),
        Proof::Resolution(a) => is::<Vec<Resolvent>>(a),
        Proof::Dpll(a, b) => is::<(Vec<Clause>, Dpll)>((a, b)),
        Proof::Bdd(a) => is::<Diagram>(a),
    }
}
fn proof_traits()
where
    Proof: Clone + Debug,
{
}

fn sequent_fields(Sequent { formulas, principal, premises }: Sequent) -> (Vec<Signed>, Signed, Vec<Sequent>) {
    (formulas, principal, premises)
}
fn sequent_traits()
where
    Sequent: Send + Sync + Clone + Debug,
{
}

fn prove(query: &Query, method: Method) -> Result<Attempt, Refusal> {
    fo_proof::prove(query, method)
}

fn decision_variants(value: Decision) {
    match value {
        Decision::Leaf(a) => is::<bool>(a),
        Decision::Test(a, b, c) => is::<(Prop, usize, usize)>((a, b, c)),
    }
}
fn decision_traits()
where
    Decision: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash,
{
}

fn diagram_fields(Diagram { nodes, roots }: Diagram) -> (Vec<Decision>, Vec<(Prop, usize)>) {
    (nodes, roots)
}
fn diagram_traits()
where
    Diagram: Send + Sync + Clone + Debug,
{
}

fn clause_alias(value: Clause) -> BTreeSet<Literal> {
    value
}

fn clauses_fields(Clauses { given, omits_tautologies }: Clauses) -> (Vec<(Clause, Origin)>, bool) {
    (given, omits_tautologies)
}
fn clauses_traits()
where
    Clauses: Send + Sync + Clone + Debug,
{
}

fn literal_alias(value: Literal) -> Signed {
    value
}

fn origin_variants(value: Origin) {
    match value {
        Origin::Premise(a) => is::<Prop>(a),
        Origin::Antecedent(a) => is::<Prop>(a),
        Origin::Negation(a) => is::<Prop>(a),
    }
}
fn origin_traits()
where
    Origin: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn action_variants(value: Action) {
    match value {
        Action::Tautology(a) => is::<usize>(a),
        Action::Pure(a) => is::<Literal>(a),
        Action::Unit(a, b) => is::<(Literal, usize)>((a, b)),
        Action::Split(a) => is::<Literal>(a),
        Action::Conflict(a) => is::<usize>(a),
        Action::Unexplored(a) => is::<Literal>(a),
        Action::Start | Action::Satisfied => {}
    }
}
fn action_traits()
where
    Action: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn run_fields(Run { action, left, next }: Run) -> (Action, Option<Vec<Clause>>, Vec<Run>) {
    (action, left, next)
}
fn run_traits()
where
    Run: Send + Sync + Clone + Debug,
{
}

fn hilbert_rule_variants(value: HilbertRule) {
    match value {
        HilbertRule::ModusPonens(a, b) => is::<(usize, usize)>((a, b)),
        HilbertRule::K | HilbertRule::S | HilbertRule::C => {}
    }
}
fn hilbert_rule_traits()
where
    HilbertRule: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn skc_line_fields(SkcLine { written, formula, rule }: SkcLine) -> (Prop, Prop, SkcRule) {
    (written, formula, rule)
}
fn skc_line_traits()
where
    SkcLine: Send + Sync + Clone + Copy + Debug,
{
}

fn skc_rule_variants(value: SkcRule) {
    match value {
        SkcRule::Hilbert(a) => is::<HilbertRule>(a),
        SkcRule::Definition(a) => is::<usize>(a),
        SkcRule::Premise => {}
    }
}
fn skc_rule_traits()
where
    SkcRule: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

const _: usize = MOST_SATURATED;

const _: usize = MOST_STEPS;

const _: usize = MOST_SYMBOLS;

fn obstacle_variants(value: Obstacle) {
    match value {
        Obstacle::Refused(a) => is::<Refusal>(a),
        Obstacle::TableAtoms(a) => is::<usize>(a),
        Obstacle::TableColumns(a) => is::<usize>(a),
        _ => {}
    }
}
fn obstacle_traits()
where
    Obstacle: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + std::error::Error + Display + From<Refusal>,
{
}

fn refusal_variants(value: Refusal) {
    match value {
        Refusal::Skeleton | Refusal::Steps | Refusal::Rejected => {}
    }
}
fn refusal_traits()
where
    Refusal: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + std::error::Error + Display,
    Obstacle: From<Refusal>,
{
}

fn cited_variants(value: Cited) {
    match value {
        Cited::Line(a) => is::<usize>(a),
        Cited::Box(a, b) => is::<(usize, usize)>((a, b)),
    }
}
fn cited_traits()
where
    Cited: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn deduction_fields(
    Deduction { conclusion, rule, premises, .. }: Deduction,
) -> (Prop, NaturalRule, Rc<[(Option<Prop>, Deduction)]>) {
    (conclusion, rule, premises)
}
fn deduction_traits()
where
    Deduction: Clone + Debug,
{
}

fn fitch_fields(Fitch { lines, .. }: Fitch) -> (Vec<FitchLine>,) {
    (lines,)
}
fn fitch_traits()
where
    Fitch: Clone + Debug,
{
}

fn fitch_line_fields(FitchLine { formula, depth, rule, from }: FitchLine) -> (Prop, usize, FitchRule, Vec<Cited>) {
    (formula, depth, rule, from)
}
fn fitch_line_traits()
where
    FitchLine: Send + Sync + Clone + Debug,
{
}

fn fitch_rule_variants(value: FitchRule) {
    match value {
        FitchRule::Natural(a) => is::<NaturalRule>(a),
        FitchRule::Premise | FitchRule::DoubleNegationIntro | FitchRule::Repeat => {}
    }
}
fn fitch_rule_traits()
where
    FitchRule: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn natural_rule_variants(value: NaturalRule) {
    match value {
        NaturalRule::Hypothesis
        | NaturalRule::TrueIntro
        | NaturalRule::FalseElim
        | NaturalRule::AndIntro
        | NaturalRule::AndElimLeft
        | NaturalRule::AndElimRight
        | NaturalRule::OrIntroLeft
        | NaturalRule::OrIntroRight
        | NaturalRule::OrElim
        | NaturalRule::ImpliesIntro
        | NaturalRule::ImpliesElim
        | NaturalRule::NotIntro
        | NaturalRule::NotElim
        | NaturalRule::DoubleNegationElim => {}
    }
}
fn natural_rule_traits()
where
    NaturalRule: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn assignment_alias(value: Assignment) -> BTreeMap<Prop, bool> {
    value
}

fn node_variants(value: Node) {
    match value {
        Node::Bool(a) => is::<bool>(a),
        Node::Atom(a) => is::<usize>(a),
        Node::Not(a) => is::<Prop>(a),
        Node::And(a, b) => is::<(Prop, Prop)>((a, b)),
        Node::Or(a, b) => is::<(Prop, Prop)>((a, b)),
        Node::Implies(a, b) => is::<(Prop, Prop)>((a, b)),
    }
}
fn node_traits()
where
    Node: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash,
{
}

fn prop_traits()
where
    Prop: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash + PartialOrd + Ord,
{
}

fn props_traits()
where
    Props: Send + Sync + Clone + Debug + Default,
{
}
fn props_sequent(this: &Props, goal: Prop) -> (Vec<(Prop, Prop)>, Prop) {
    Props::sequent(this, goal)
}
fn props_argument(this: &Props, goal: Prop) -> (Vec<Prop>, Prop) {
    Props::argument(this, goal)
}
fn props_denial(this: &Props, goal: Prop) -> Vec<Signed> {
    Props::denial(this, goal)
}
fn props_node(this: &Props, prop: Prop) -> Node {
    Props::node(this, prop)
}
fn props_size(this: &Props, prop: Prop) -> usize {
    Props::size(this, prop)
}
fn props_has_opaque_atoms(this: &Props) -> bool {
    Props::has_opaque_atoms(this)
}
fn props_quantified(this: &Props, prop: Prop) -> Option<Quantified> {
    Props::quantified(this, prop)
}
fn props_equivalence(this: &Props, prop: Prop) -> Option<(Prop, Prop)> {
    Props::equivalence(this, prop)
}
fn props_text(this: &Props, prop: Prop, printer: &Printer) -> String {
    Props::text(this, prop, printer)
}
fn props_bound_name(this: &Props, prop: Prop) -> Option<String> {
    Props::bound_name(this, prop)
}
fn props_with_letters(this: &Props, goal: Prop) -> (Props, Vec<Prop>) {
    Props::with_letters(this, goal)
}

fn quantified_fields(Quantified { universal, variable, body }: Quantified) -> (bool, Prop, Prop) {
    (universal, variable, body)
}
fn quantified_traits()
where
    Quantified: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash,
{
}

fn signed_fields(Signed { prop, holds }: Signed) -> (Prop, bool) {
    (prop, holds)
}
fn signed_traits()
where
    Signed: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash + PartialOrd + Ord,
{
}
fn signed_opposite(this: Signed) -> Signed {
    Signed::opposite(this)
}

fn resolution_fields(
    Resolution { clauses, lines, levels }: Resolution,
) -> (Clauses, Vec<Resolvent>, Option<Vec<usize>>) {
    (clauses, lines, levels)
}
fn resolution_traits()
where
    Resolution: Send + Sync + Clone + Debug,
{
}
fn resolution_needed(this: &Resolution) -> BTreeSet<usize> {
    Resolution::needed(this)
}

fn resolvent_fields(Resolvent { clause, from }: Resolvent) -> (Clause, Option<(Prop, usize, usize)>) {
    (clause, from)
}
fn resolvent_traits()
where
    Resolvent: Send + Sync + Clone + Debug,
{
}

fn atom_names(query: &Query) -> Result<Vec<String>, Refusal> {
    fo_proof::atom_names(query)
}

fn work_out(query: &Query, system: Option<System>, order: &[String]) -> Result<Worked, Obstacle> {
    fo_proof::work_out(query, system, order)
}

fn inference_fields(
    Inference { formulas, principal, witness, premises, fate }: Inference,
) -> (Vec<Signed>, Signed, Option<Prop>, Vec<Inference>, Fate) {
    (formulas, principal, witness, premises, fate)
}
fn inference_traits()
where
    Inference: Send + Sync + Clone + Debug,
{
}

fn method_variants(value: Method) {
    match value {
        Method::Tableau
        | Method::Sequent
        | Method::Natural
        | Method::Hilbert
        | Method::Resolution
        | Method::Dpll
        | Method::Bdd => {}
    }
}
fn method_traits()
where
    Method: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + Hash + Display + FromStr,
    System: From<Method>,
{
}
const _: [Method; 7] = Method::ALL;
fn method_name(this: Method) -> &'static str {
    Method::name(this)
}

fn system_variants(value: System) {
    match value {
        System::Table
        | System::Tableau
        | System::Sequent
        | System::Natural
        | System::Hilbert
        | System::Resolution
        | System::Dpll
        | System::Bdd => {}
        _ => {}
    }
}
fn system_traits()
where
    System: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + Hash + From<Method> + Display + FromStr,
{
}
const _: &[System] = System::ALL;
fn system_name(this: System) -> &'static str {
    System::name(this)
}

fn row_fields(Row { values, falsifies }: Row) -> (Vec<bool>, bool) {
    (values, falsifies)
}
fn row_traits()
where
    Row: Send + Sync + Clone + Debug,
{
}

fn truth_table_fields(TruthTable { columns, atoms, rows }: TruthTable) -> (Vec<Prop>, usize, Vec<Row>) {
    (columns, atoms, rows)
}
fn truth_table_traits()
where
    TruthTable: Send + Sync + Clone + Debug,
{
}

fn fate_variants(value: Fate) {
    match value {
        Fate::Closed | Fate::Open | Fate::Unexplored => {}
    }
}
fn fate_traits()
where
    Fate: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn tableau_fields(Tableau { principal, branches, fate, .. }: Tableau) -> (Signed, Vec<(Vec<Signed>, Tableau)>, Fate) {
    (principal, branches, fate)
}
fn tableau_traits()
where
    Tableau: Send + Sync + Clone + Debug,
{
}

fn worked_fields(Worked { props, goal, working, assignment }: Worked) -> (Props, Prop, Working, Option<Assignment>) {
    (props, goal, working, assignment)
}
fn worked_traits()
where
    Worked: Clone + Debug,
{
}

fn working_variants(value: Working) {
    match value {
        Working::Table(a) => is::<TruthTable>(a),
        Working::Tableau(a) => is::<Tableau>(a),
        Working::Sequent(a) => is::<Inference>(a),
        Working::Natural(a) => is::<Fitch>(a),
        Working::Hilbert(a) => is::<Vec<SkcLine>>(a),
        Working::Resolution(a) => is::<Resolution>(a),
        Working::Dpll(a, b) => is::<(Clauses, Run)>((a, b)),
        Working::Bdd(a, b) => is::<(Diagram, Vec<Prop>)>((a, b)),
    }
}
fn working_traits()
where
    Working: Clone + Debug,
{
}
fn working_system(this: &Working) -> System {
    Working::system(this)
}
