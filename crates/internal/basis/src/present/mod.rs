//! From flat formulas to ones that a person reads.

mod arithmetic;
mod layout;
mod names;
mod statement;

mod verbatim;
mod writer;

pub use arithmetic::{as_operand, comparison, ranges, sum};
pub use names::{Namer, Names};
pub use statement::{as_statement, whole_test};

pub use verbatim::{Verbatim, flat_atom, unsaid_sorts};
pub use writer::write_case;

use fo_core::{Binder, Formula, Term, Test};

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

/// The binders and the conjuncts of an assignment.
pub fn equations(values: &Formula) -> (&[Binder], &[Formula]) {
    match values {
        Formula::Quantified(_, binders, body) => (binders, conjuncts(body)),
        _ => (&[], conjuncts(values)),
    }
}

fn queue_term(seq: &Seq, term: &mut dyn FnMut(Var) -> Term) -> Term {
    let front = seq.front.iter().map(|var| term(*var)).collect();
    let rest = seq.rest.map(&mut *term);
    join_queue(front, rest, seq.back.iter().map(|var| term(*var)).collect())
}

/// `[front, ..rest, back]`, with the elements of a rest that is a queue term written out.
pub fn join_queue(mut front: Vec<Term>, rest: Option<Term>, mut back: Vec<Term>) -> Term {
    let rest = match rest {
        Some(Term::Queue { front: first, rest: inner, back: last }) => {
            front.extend(first);
            back.splice(0..0, last);
            inner
        }
        other => other.map(Box::new),
    };
    if rest.is_none() {
        front.append(&mut back);
    }
    Term::Queue { front, rest, back }
}

fn structure_term(structure: &Structure, symbols: &Symbols, term: &mut dyn FnMut(Var) -> Term) -> Term {
    match structure {
        Structure::Queue(seq) => queue_term(seq, term),
        Structure::Node(root, children) => tree_term(*root, children.iter().map(|var| term(*var)).collect(), symbols),
    }
}

pub fn tree_term(root: Symbol, mut children: Vec<Term>, symbols: &Symbols) -> Term {
    match root {
        Symbol::MINUS => Term::Negate(Box::new(children.remove(0))),
        Symbol::PLUS => {
            let mut operands = match children.remove(0) {
                Term::Sum(operands) => operands,
                other => vec![other],
            };
            operands.extend(children.into_iter().map(arithmetic::as_operand));
            Term::Sum(operands)
        }
        _ => Term::Apply(symbols.name(root).clone(), children),
    }
}

/// That a term has one of `sorts`.
pub fn sort_test(term: Term, sorts: Sorts, universe: Sorts) -> Formula {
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
