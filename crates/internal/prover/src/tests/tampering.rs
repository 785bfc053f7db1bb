//! A working with any one step changed is rejected.

use fo_core::{Binder, Formula, Quantifier, Query, Sort};

use super::var;
use crate::*;

/// `p | q, p -> r, q -> r, r -> p, last |= p & q`, with a tautology and a pure literal among its premises.
/// It needs a split in every system.
fn sample(last: Formula) -> Query {
    let either = |a, b| Formula::Or(vec![var(a), var(b)]);
    let arrows = [("p", "r"), ("q", "r"), ("r", "p"), ("q", "q")].map(|(a, b)| var(a).implies(var(b)));
    let premises: Vec<Formula> = [either("p", "q"), either("p", "s"), last].into_iter().chain(arrows).collect();
    let count = premises.len();
    Query { premises: count, ..Query::new(Formula::And(premises).implies(Formula::And(vec![var("p"), var("q")]))) }
}

/// Copies of `tree`, each with one node changed by `damage`.
fn each_node<T: Clone>(tree: &T, children: fn(&mut T) -> Vec<&mut T>, damage: &impl Fn(&mut T)) -> Vec<T> {
    let mut copies = vec![tree.clone()];
    damage(&mut copies[0]);
    for (position, child) in children(&mut tree.clone()).into_iter().enumerate() {
        for damaged in each_node(child, children, damage) {
            let mut copy = tree.clone();
            *children(&mut copy)[position] = damaged;
            copies.push(copy);
        }
    }
    copies
}

fn each_line<T: Clone>(lines: &[T], damage: impl Fn(&mut T)) -> impl Iterator<Item = Vec<T>> {
    (0..lines.len()).map(move |line| {
        let mut copy = lines.to_vec();
        damage(&mut copy[line]);
        copy
    })
}

fn below(step: &mut Tableau) -> Vec<&mut Tableau> {
    step.branches.iter_mut().map(|(_, below)| below).collect()
}

fn premises(step: &mut Inference) -> Vec<&mut Inference> {
    step.premises.iter_mut().collect()
}

fn tables(table: &TruthTable) -> Vec<TruthTable> {
    let cells =
        (0..table.columns.len()).flat_map(|column| each_line(&table.rows, move |row| row.values[column] ^= true));
    let marks = each_line(&table.rows, |row| row.falsifies ^= true);
    cells.chain(marks).chain([table.rows[1..].to_vec()]).map(|rows| TruthTable { rows, ..table.clone() }).collect()
}

fn tableaux(tableau: &Tableau, foreign: Signed) -> Vec<Tableau> {
    let shorten = |step: &mut Tableau| {
        if step.branches.pop().is_none() {
            (step.principal, step.fate) = (foreign, Fate::Closed);
        }
    };
    let refate = |step: &mut Tableau| step.fate = if step.fate == Fate::Closed { Fate::Open } else { Fate::Closed };
    [each_node(tableau, below, &shorten), each_node(tableau, below, &refate)].concat()
}

fn deductions(fitch: &Fitch, stranger: Prop) -> Vec<Fitch> {
    fn premises(step: &mut Deduction) -> Vec<&mut Deduction> {
        std::rc::Rc::make_mut(&mut step.premises).iter_mut().map(|(_, premise)| premise).collect()
    }
    let trees = each_node(&fitch.tree, premises, &|step| step.conclusion = stranger);
    let move_out = |line: &mut FitchLine| line.depth = if line.depth == 0 { 1 } else { line.depth - 1 };
    let lines = each_line(&fitch.lines, |line| line.formula = stranger).chain(each_line(&fitch.lines, move_out));
    let lines = lines.map(|lines| Fitch { lines, ..fitch.clone() });
    lines.chain(trees.into_iter().map(|tree| Fitch { tree, ..fitch.clone() })).collect()
}

fn hilbert_proofs(lines: &[SkcLine], stranger: Prop) -> Vec<Vec<SkcLine>> {
    let relabel = |line: &mut SkcLine| {
        let [c, s] = [HilbertRule::C, HilbertRule::S].map(SkcRule::Hilbert);
        line.rule = if line.rule == c { s } else { c };
    };
    let replaced = each_line(lines, |line| (line.formula, line.written) = (stranger, stranger));
    replaced.chain(each_line(lines, |line| line.written = stranger)).chain(each_line(lines, relabel)).collect()
}

fn saturations(resolution: &Resolution) -> Vec<Resolution> {
    let shorten = |line: &mut Resolvent| {
        if line.clause.pop_first().is_none() {
            line.from = None;
        }
    };
    let mut copies: Vec<_> =
        each_line(&resolution.lines, shorten).map(|lines| Resolution { lines, ..resolution.clone() }).collect();
    let given = resolution.clauses.given.len();
    let unsaturated =
        Resolution { lines: resolution.lines[..given].to_vec(), levels: Some(vec![given]), ..resolution.clone() };
    copies.extend([unsaturated, Resolution { levels: Some(vec![resolution.lines.len()]), ..resolution.clone() }]);
    copies
}

fn runs(clauses: &Clauses, run: &Run, stranger: Prop) -> Vec<Working> {
    let change = |step: &mut Run| {
        step.action = match step.action {
            Action::Tautology(_) => Action::Tautology(0),
            Action::Pure(literal) => Action::Pure(literal.opposite()),
            Action::Unit(literal, clause) => Action::Unit(literal.opposite(), clause),
            Action::Split(literal) | Action::Unexplored(literal) => Action::Pure(literal),
            Action::Conflict(_) | Action::Start => Action::Satisfied,
            Action::Satisfied => Action::Conflict(0),
        };
    };
    let runs = each_node(run, |step| step.next.iter_mut().collect(), &change);
    let lists = each_line(&clauses.given, |(_, origin)| *origin = Origin::Premise(stranger));
    let lists = lists.map(|given| Working::Dpll(Clauses { given, ..clauses.clone() }, run.clone()));
    runs.into_iter().map(|run| Working::Dpll(clauses.clone(), run)).chain(lists).collect()
}

fn damaged(working: &Working, stranger: Prop) -> Vec<Working> {
    let foreign = Signed { prop: stranger, holds: true };
    match working {
        Working::Table(table) => tables(table).into_iter().map(Working::Table).collect(),
        Working::Tableau(tableau) => tableaux(tableau, foreign).into_iter().map(Working::Tableau).collect(),
        Working::Sequent(root) => {
            each_node(root, premises, &|step| step.formulas.push(foreign)).into_iter().map(Working::Sequent).collect()
        }
        Working::Natural(fitch) => deductions(fitch, stranger).into_iter().map(Working::Natural).collect(),
        Working::Hilbert(lines) => hilbert_proofs(lines, stranger).into_iter().map(Working::Hilbert).collect(),
        Working::Resolution(resolution) => saturations(resolution).into_iter().map(Working::Resolution).collect(),
        Working::Dpll(clauses, run) => runs(clauses, run, stranger),
        Working::Bdd(diagram, order) => each_line(&diagram.roots, |(_, node)| *node = usize::from(*node != 1))
            .map(|roots| Working::Bdd(Diagram { roots, ..diagram.clone() }, order.clone()))
            .chain([Working::Bdd(diagram.clone(), order.iter().rev().copied().collect())])
            .collect(),
    }
}

#[test]
fn checkers_reject_damaged_proofs_and_workings() {
    for (last, is_valid) in [(var("r").implies(var("q")), true), (var("r").implies(var("s")), false)] {
        for &system in System::ALL {
            let mut worked = work_out(&sample(last.clone()), Some(system), &[]).unwrap();
            assert_eq!(worked.assignment.is_none(), is_valid);
            let stranger = worked.props.add(Node::Atom(99));
            assert!(!check::accepts(&Worked { goal: stranger, ..worked.clone() }), "{system} fits another formula");
            let claim = if is_valid { Some(Assignment::new()) } else { None };
            assert!(!check::accepts(&Worked { assignment: claim, ..worked.clone() }), "{system} shows both verdicts");
            let copies = damaged(&worked.working, stranger);
            assert!(copies.len() > 5, "{system}");
            for working in copies {
                worked.working = working;
                assert!(!check::accepts(&worked), "{system} accepts {:?}", worked.working);
            }
        }
    }
}

/// A derivation of one step, which instantiates the quantified `conclusion`, and is said to end in `fate`.
fn forged(premise: Formula, conclusion: Formula, witness: Formula, fate: Fate) -> Worked {
    let query = Query { premises: 1, ..Query::new(premise.implies(conclusion)) };
    let (mut props, goal) = skeleton::with_quantifiers(&query).unwrap();
    let formulas = props.denial(goal);
    let (left, principal) = (formulas[0], formulas[1]);
    let quantified = props.quantified(principal.prop).unwrap();
    let witness = if let Formula::Bool(value) = witness { props.add(Node::Bool(value)) } else { props.atom(witness) };
    let instance = Signed { prop: props.substitute(quantified.body, quantified.variable, witness), holds: false };
    let leaf =
        Inference { formulas: vec![left, instance], principal: instance, witness: None, premises: Vec::new(), fate };
    let root = Inference { formulas, principal, witness: Some(witness), premises: vec![leaf], fate };
    let assignment = (fate == Fate::Open).then(|| Assignment::from([(left.prop, true)]));
    Worked { props, goal, working: Working::Sequent(root), assignment }
}

#[test]
fn the_side_conditions_of_the_quantifier_rules_are_checked() {
    let over_q = |quantifier| Formula::quantified(quantifier, vec![Binder::new("q", Sort::Prop)], var("q"));
    let accepts = |quantifier, witness, fate| check::accepts(&forged(var("p"), over_q(quantifier), witness, fate));
    assert!(accepts(Quantifier::Exists, var("p"), Fate::Closed));
    assert!(!accepts(Quantifier::Forall, var("p"), Fate::Closed), "the variable is not fresh");
    assert!(!accepts(Quantifier::Forall, Formula::Bool(true), Fate::Closed), "a constant is no variable");
    assert!(!accepts(Quantifier::Exists, Formula::Bool(false), Fate::Open), "one bad witness shows nothing");
}

#[test]
fn a_line_in_a_closed_box_cannot_be_cited() {
    let mut worked = work_out(&Query::new(var("p").implies(var("p"))), Some(System::Natural), &[]).unwrap();
    let Working::Natural(fitch) = &mut worked.working else { panic!("no deduction") };
    let leak = FitchLine { depth: 0, rule: FitchRule::Repeat, from: vec![Cited::Line(0)], ..fitch.lines[0].clone() };
    fitch.lines.insert(1, leak);
    assert!(!check::accepts(&worked));
}
