//! From flat formulas to ones that a person reads.

mod arithmetic;
mod layout;
mod names;
mod statement;
mod values;
mod verbatim;
mod writer;

pub(crate) use arithmetic::{comparison, sum};
pub(crate) use names::Names;
pub(crate) use statement::{as_statement, whole_test};
pub(crate) use values::assignment;
pub(crate) use verbatim::Verbatim;
pub(crate) use writer::write_case;

use fo_logic::{Formula, Term, Test};

use crate::flat::{Seq, Sorts, Structure, Var};
use crate::symbol::{Symbol, Symbols};

/// A formula as a list of conjuncts.
pub(crate) fn conjuncts(formula: &Formula) -> &[Formula] {
    match formula {
        Formula::And(parts) => parts,
        Formula::Bool(true) => &[],
        other => std::slice::from_ref(other),
    }
}

fn queue_term(seq: &Seq, term: &mut dyn FnMut(Var) -> Term) -> Term {
    let mut front: Vec<Term> = seq.front.iter().map(|var| term(*var)).collect();
    let mut rest = seq.rest.map(|var| Box::new(term(var)));
    let mut back: Vec<Term> = seq.back.iter().map(|var| term(*var)).collect();
    if let Some(Term::Queue { front: first, rest: inner, back: last }) = rest.as_deref().cloned() {
        front.extend(first);
        back.splice(0..0, last);
        rest = inner;
    }
    if rest.is_none() {
        front.append(&mut back);
    }
    Term::Queue { front, rest, back }
}

fn structure_term(structure: &Structure, symbols: &Symbols, term: &mut dyn FnMut(Var) -> Term) -> Term {
    match structure {
        Structure::Queue(seq) => queue_term(seq, term),
        Structure::Node(Symbol::MINUS, operand) => Term::Negate(Box::new(term(operand[0]))),
        Structure::Node(Symbol::PLUS, operands) => {
            let first = match term(operands[0]) {
                Term::Sum(operands) => operands,
                other => vec![other],
            };
            Term::Sum([first, vec![arithmetic::as_operand(term(operands[1]))]].concat())
        }
        Structure::Node(root, children) => {
            Term::Apply(symbols.name(*root).clone(), children.iter().map(|var| term(*var)).collect())
        }
    }
}

/// That a term has one of `sorts`.
fn sort_test(term: Term, sorts: Sorts, universe: Sorts) -> Formula {
    let test = |sort| match sort {
        Sorts::NUM => Formula::Test(Test::Num, term.clone()),
        Sorts::ARBRE => Formula::Test(Test::Arbre, term.clone()),
        _ => Formula::Test(Test::Queue, term.clone()),
    };
    match sorts.and(universe).each().collect::<Vec<_>>()[..] {
        [] => Formula::Bool(false),
        [only] => test(only),
        _ => Formula::all(universe.without(sorts).each().map(|other| !test(other)).collect()),
    }
}
