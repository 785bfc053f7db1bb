//! Which variables a formula confines to the numbers, so that they can be declared `Real`.

use fo_core::rewrite::links;
use fo_core::{
    Argument, Domain, Formula, FormulaSugar, Index, Name, Quantifier, Query, Relation, Sort, Term, TermSugar, Test,
};
use rustc_hash::FxHashSet;

type Set<'a> = FxHashSet<&'a Name>;

/// Variables such that, if one of them is no number, the formula is false (first) or true (second).
pub(super) fn deciding<'a>(query: &Query, formula: &'a Formula) -> [Set<'a>; 2] {
    let flipped = |[falsify, verify]: [Set<'a>; 2]| [verify, falsify];
    let falsifying = |set| [set, Set::default()];
    let of = |formula| deciding(query, formula);
    match formula {
        Formula::Bool(_) | Formula::Prop(_) | Formula::Iff(..) => Default::default(),
        Formula::Test(Test::Num | Test::Int, term) => falsifying(operands(term)),
        Formula::Test(..) => Default::default(),
        Formula::Compare(first, rest) => both(links(first, rest).map(|(left, relation, right)| {
            let equation = matches!(relation, Relation::Eq | Relation::Ne);
            let numeric = !equation || is_number(left) || is_number(right);
            let set = if numeric { &operands(left) | &operands(right) } else { Set::default() };
            if relation == Relation::Ne { flipped(falsifying(set)) } else { falsifying(set) }
        })),
        Formula::Call(call) => {
            let index = if let Some(Index::Literal(index)) = call.index { Some(index) } else { None };
            let known = index.is_some() || call.index.is_none();
            let clause = query.definitions.get(&call.name).filter(|_| known).and_then(|it| it.clause(index));
            let pairs = clause.into_iter().flat_map(|clause| clause.parameters.iter().zip(&call.arguments));
            let numbers = pairs.filter_map(|(parameter, argument)| match argument {
                Argument::Term(term) if parameter.sort == Sort::Num => Some(operands(term)),
                _ => None,
            });
            falsifying(numbers.flatten().collect())
        }
        Formula::Not(inner) => flipped(of(inner)),
        Formula::And(parts) => both(parts.iter().map(of)),
        Formula::Or(parts) => flipped(both(parts.iter().map(of).map(flipped))),
        Formula::Implies(premise, conclusion) => flipped(both([of(premise), flipped(of(conclusion))].into_iter())),
        Formula::Quantified(Quantifier::Forall | Quantifier::Exists, binders, body) => of(body).map(|mut set| {
            binders.iter().for_each(|binder| _ = set.remove(&binder.name));
            set
        }),
        Formula::Quantified(..) => Default::default(),
        Formula::Sugar(FormulaSugar::Member(term, domain)) => match domain {
            Domain::Nat | Domain::Range(..) => falsifying(formula.terms().into_iter().flat_map(operands).collect()),
            Domain::Set(elements) if elements.iter().all(is_number) => falsifying(operands(term)),
            Domain::Any | Domain::Set(_) => Default::default(),
        },
        Formula::Sugar(FormulaSugar::If(_, yes, no)) => {
            let (yes, no) = (of(yes), of(no));
            [&yes[0] & &no[0], &yes[1] & &no[1]]
        }
        Formula::Sugar(FormulaSugar::Wildcard | FormulaSugar::Parity(..) | FormulaSugar::Distinct(_)) => {
            Default::default()
        }
        Formula::Let(name, value, body) => of(body).map(|mut set| {
            if let (true, Argument::Term(term)) = (set.remove(name), &**value) {
                set.extend(operands(term));
            }
            set
        }),
    }
}

/// The sets of a conjunction, from those of its parts.
fn both<'a>(parts: impl Iterator<Item = [Set<'a>; 2]>) -> [Set<'a>; 2] {
    let join = |[mut falsify, mut verify]: [Set<'a>; 2], [more, also]: [Set<'a>; 2]| {
        falsify.extend(more);
        verify.retain(|name| also.contains(name));
        [falsify, verify]
    };
    parts.reduce(join).unwrap_or_default()
}

/// The variables that have to be numbers for `term` to be one.
fn operands(term: &Term) -> Set<'_> {
    match term {
        Term::Var(name) => Set::from_iter([name]),
        Term::Sugar(TermSugar::If(_, yes, no)) => &operands(yes) & &operands(no),
        _ => term.children().into_iter().flat_map(operands).collect(),
    }
}

/// Whether `term` is a number wherever it is defined.
fn is_number(term: &Term) -> bool {
    match term {
        Term::Number(_) | Term::Product(..) | Term::Operation(..) => true,
        Term::Sugar(TermSugar::Abs(_) | TermSugar::Ceil(_) | TermSugar::Extreme(..) | TermSugar::Power(..)) => true,
        Term::Sum(_) | Term::Negate(_) | Term::Sugar(TermSugar::If(..)) => term.children().into_iter().all(is_number),
        Term::Var(_) | Term::Apply(..) | Term::Queue { .. } | Term::Sugar(TermSugar::Wildcard) => false,
    }
}
