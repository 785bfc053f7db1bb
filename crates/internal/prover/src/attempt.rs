//! [`prove`]: a proof alone, as a theorem with no premises and in the fewest rules. It is cut down from a checked working.

use fo_core::Query;

use crate::bdd::Diagram;
use crate::clauses::{Clause, Literal};
use crate::dpll::{Action, Run};
use crate::hilbert::{HilbertRule, SkcLine, SkcRule};
use crate::limits::Refusal;
use crate::natural::Deduction;
use crate::props::{Assignment, Prop, Props, Signed};
use crate::resolution::Resolvent;
use crate::sequent::Inference;
use crate::system::Method;
use crate::tableau::Tableau;
use crate::working::{Worked, Working};
use crate::{search, skeleton};

/// A skeleton, and what a method made of it.
#[derive(Clone, Debug)]
pub struct Attempt {
    pub props: Props,
    pub goal: Prop,
    pub outcome: Outcome,
}

#[derive(Clone, Debug)]
pub enum Outcome {
    Proved(Proof),
    /// The assignment makes the skeleton false. The diagram is there for [`Method::Bdd`].
    Falsified(Assignment, Option<Diagram>),
}

#[derive(Clone, Debug)]
pub enum Proof {
    /// A closed tableau whose root is the goal, signed false.
    Tableau(Tableau),
    Sequent(Sequent),
    Natural(Deduction),
    /// The last line is the goal, written with `->` and `false` alone.
    Hilbert(Vec<HilbertLine>),
    /// Clauses of the negated goal and their resolvents, down to the empty clause.
    Resolution(Vec<Resolvent>),
    /// Clauses of the negated goal, and a search whose every branch falsifies one of them.
    Dpll(Vec<Clause>, Dpll),
    Bdd(Diagram),
}

/// A sequent with its proof.
#[derive(Clone, Debug)]
pub struct Sequent {
    /// The formulas on the left hold; those on the right do not.
    pub formulas: Vec<Signed>,
    /// The formula that the rule introduces. With no premises, the one that makes it an axiom.
    pub principal: Signed,
    pub premises: Vec<Sequent>,
}

#[derive(Clone, Copy, Debug)]
pub struct HilbertLine {
    pub formula: Prop,
    pub rule: HilbertRule,
}

/// A search in which every branch ends in a conflict. Clauses are named by their positions.
#[derive(Clone, Debug)]
pub enum Dpll {
    /// Every literal of the clause is false.
    Conflict(usize),
    /// Every other literal of the clause is false.
    Unit(Literal, usize, Box<Dpll>),
    /// The atom is tried true, then false.
    Split(Prop, Box<[Dpll; 2]>),
}

/// Proves or falsifies the propositional skeleton of `query`. [`work_out`](crate::work_out) tells more.
pub fn prove(query: &Query, method: Method) -> Result<Attempt, Refusal> {
    let (mut props, goal) = skeleton::of(query)?;
    let hypotheses = std::mem::take(&mut props.hypotheses);
    let Worked { mut props, working, assignment, .. } = search::by_search(props, goal, method.into(), &[])?;
    props.hypotheses = hypotheses;
    let outcome = match (assignment, working) {
        (Some(values), Working::Bdd(diagram, _)) if method == Method::Bdd => Outcome::Falsified(values, Some(diagram)),
        (Some(values), _) => Outcome::Falsified(values, None),
        (None, working) => Outcome::Proved(proof(working)),
    };
    Ok(Attempt { props, goal, outcome })
}

fn proof(working: Working) -> Proof {
    match working {
        Working::Table(_) => unreachable!("no method makes a table"),
        Working::Tableau(tableau) => Proof::Tableau(tableau),
        Working::Sequent(inference) => Proof::Sequent(sequent(inference)),
        Working::Natural(fitch) => Proof::Natural(fitch.tree),
        Working::Hilbert(lines) => Proof::Hilbert(unabbreviated(&lines)),
        Working::Resolution(mut resolution) => {
            resolution.lines.truncate(resolution.needed().last().map_or(0, |empty| empty + 1));
            Proof::Resolution(resolution.lines)
        }
        Working::Dpll(clauses, run) => Proof::Dpll(clauses.given.into_iter().map(|it| it.0).collect(), dpll(&run)),
        Working::Bdd(diagram, _) => Proof::Bdd(diagram),
    }
}

fn sequent(Inference { formulas, principal, premises, .. }: Inference) -> Sequent {
    Sequent { formulas, principal, premises: premises.into_iter().map(sequent).collect() }
}

fn unabbreviated(lines: &[SkcLine]) -> Vec<HilbertLine> {
    let (mut kept, mut moved) = (Vec::new(), Vec::<usize>::new());
    for line in lines {
        let rule = match line.rule {
            SkcRule::Premise => unreachable!("a theorem has no premise"),
            SkcRule::Definition(same) => {
                moved.push(moved[same]);
                continue;
            }
            SkcRule::Hilbert(HilbertRule::ModusPonens(minor, major)) => {
                HilbertRule::ModusPonens(moved[minor], moved[major])
            }
            SkcRule::Hilbert(axiom) => axiom,
        };
        moved.push(kept.len());
        kept.push(HilbertLine { formula: line.formula, rule });
    }
    kept.truncate(moved.last().map_or(0, |last| last + 1));
    kept
}

/// Tautologies and pure literals only drop clauses, so a refutation does without those steps.
fn dpll(run: &Run) -> Dpll {
    let below = match (run.action, &run.next[..]) {
        (Action::Conflict(clause), _) => return Dpll::Conflict(clause),
        (_, [first @ Run { action: Action::Split(literal), .. }, second]) => {
            let cases = if literal.holds { [first, second] } else { [second, first] };
            Dpll::Split(literal.prop, Box::new(cases.map(dpll)))
        }
        (_, next) => dpll(&next[0]),
    };
    if let Action::Unit(literal, clause) = run.action { Dpll::Unit(literal, clause, Box::new(below)) } else { below }
}
