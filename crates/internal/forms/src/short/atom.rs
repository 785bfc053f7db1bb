//! Which atoms a person would leave as they are.

use fo_core::rewrite::links;
use fo_core::{Factor, Formula, Name, Rational, Relation, Term};

use super::text::{Junction, is_numeric};
use fo_basis::present::Names;

/// A product with more factors after its first, such as a high power, is not searched for one to cancel.
const FEW_FACTORS: usize = 4;

/// What is to be done with an atom of the query.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Need {
    None,
    /// Its solved form is better unless it is longer.
    Tidying,
    /// It is a problem, and its solved form is the answer: `f(x, 1) = f(2, y)`, or `x*x = 4`.
    Solving,
}

/// The sums and products at the top of some terms.
#[derive(Default)]
struct Arithmetic<'a> {
    variables: Vec<&'a Name>,
    constants: usize,
    has_structure: bool,
    is_non_linear: bool,
}

impl<'a> Arithmetic<'a> {
    fn add(&mut self, term: &'a Term) {
        match term {
            Term::Var(name) => self.variables.push(name),
            Term::Number(number) => self.constants += usize::from(!number.is_zero()),
            Term::Sum(_) | Term::Negate(_) => term.children().into_iter().for_each(|operand| self.add(operand)),
            Term::Product(..) => {
                let unknown: Vec<&Term> = term.children().into_iter().filter(|it| value(it).is_none()).collect();
                self.is_non_linear |= unknown.len() > 1;
                unknown.into_iter().for_each(|factor| self.add(factor));
            }
            Term::Operation(_, operands) => self.add(&operands[0]),
            Term::Apply(..) | Term::Queue { .. } => self.has_structure = true,
            Term::Sugar(_) => fo_basis::scope::no_sugar(),
        }
    }

    fn distinct_variables(&self) -> usize {
        self.variables.iter().collect::<rustc_hash::FxHashSet<_>>().len()
    }
}

/// The value of a term without variables or trees.
fn value(term: &Term) -> Option<Rational> {
    match term {
        Term::Number(number) => Some(number.clone()),
        Term::Negate(operand) => Some(-&value(operand)?),
        Term::Sum(operands) => operands.iter().try_fold(Rational::ZERO, |sum, operand| Some(&sum + &value(operand)?)),
        Term::Product(first, factors) => factors.iter().try_fold(value(first)?, |product, factor| match factor {
            Factor::Times(term) => Some(&product * &value(term)?),
            Factor::Over(term) => Some(&product / &value(term).filter(|divisor| !divisor.is_zero())?),
        }),
        _ => None,
    }
}

/// The term with its constant parts computed, and without a factor of one.
fn folded(term: &Term, names: &Names) -> Term {
    let all = |terms: &[Term]| terms.iter().map(|term| folded(term, names)).collect();
    match (term, value(term)) {
        (_, Some(number)) => Term::Number(number),
        (Term::Apply(name, children), _) => Term::Apply(name.clone(), all(children)),
        (Term::Operation(operation, operands), _) => Term::Operation(*operation, all(operands)),
        (Term::Negate(operand), _) => Term::Negate(Box::new(folded(operand, names))),
        (Term::Sum(operands), _) => {
            let later = all(&operands[1..]);
            let later = Vec::into_iter(later).map(fo_basis::present::as_operand);
            Term::Sum(std::iter::once(folded(&operands[0], names)).chain(later).collect())
        }
        (Term::Product(first, factors), _) => match (value(first), &factors[..]) {
            (Some(one), [Factor::Times(only)]) if one.abs() == Rational::ONE && is_numeric(only, names) => {
                if one.is_positive() { only.clone() } else { Term::Negate(Box::new(only.clone())) }
            }
            _ => term.clone(),
        },
        _ => term.clone(),
    }
}

/// The atom with its constants computed, a variable that it defines on the left, and a number on the right.
pub(super) fn polished(atom: &Formula, names: &Names) -> Formula {
    let Formula::Compare(first, links) = atom else { return atom.clone() };
    let first = folded(first, names);
    let mut links: Vec<(Relation, Term)> =
        links.iter().map(|(relation, term)| (*relation, folded(term, names))).collect();
    let turned = match (&first, &links[..]) {
        (Term::Var(_), _) => return Formula::Compare(first, links),
        (_, [(relation @ (Relation::Eq | Relation::Ne), Term::Var(_))]) => *relation,
        (Term::Number(_), [(relation, _)]) => converse(*relation),
        _ => return Formula::Compare(first, links),
    };
    Formula::compare(links.remove(0).1, turned, first)
}

fn converse(relation: Relation) -> Relation {
    match relation {
        Relation::Lt => Relation::Gt,
        Relation::Le => Relation::Ge,
        Relation::Gt => Relation::Lt,
        Relation::Ge => Relation::Le,
        symmetric => symmetric,
    }
}

/// Simpler atoms that may say the same as a polished one: without the minus on both sides, or without a factor of a
/// product that is compared with zero. Whoever takes one must check it.
pub(super) fn cancellations(atom: &Formula) -> Vec<Formula> {
    let Formula::Compare(left, links) = atom else { return Vec::new() };
    let [(relation, right)] = &links[..] else { return Vec::new() };
    let compare = |left: &Term, relation, right: &Term| Formula::compare(left.clone(), relation, right.clone());
    match (left, right) {
        (Term::Negate(left), Term::Negate(right)) => vec![compare(left, converse(*relation), right)],
        (Term::Negate(left), Term::Number(right)) => vec![compare(left, converse(*relation), &Term::Number(-right))],
        (Term::Product(first, factors), Term::Number(zero)) if zero.is_zero() && factors.len() <= FEW_FACTORS => {
            let relations = [*relation, converse(*relation)];
            let rests = without_a_factor(first, factors);
            rests.iter().flat_map(|rest| relations.map(|relation| compare(rest, relation, right))).collect()
        }
        _ => Vec::new(),
    }
}

/// The products that are left when one operand is taken out.
fn without_a_factor(first: &Term, factors: &[Factor]) -> Vec<Term> {
    let all: Vec<Factor> = std::iter::once(Factor::Times(first.clone())).chain(factors.iter().cloned()).collect();
    let without = |at: usize| match &[&all[..at], &all[at + 1..]].concat()[..] {
        [Factor::Times(only)] => Some(only.clone()),
        [Factor::Times(first), rest @ ..] => Some(Term::Product(Box::new(first.clone()), rest.to_vec())),
        _ => None,
    };
    (0..all.len()).filter_map(without).collect()
}

/// For an atom that is polished.
pub(super) fn need(atom: &Formula) -> Need {
    let (first, rest) = match atom {
        Formula::Compare(first, rest) => (first, rest),
        _ if atom.terms().iter().all(|term| matches!(term, Term::Var(_))) => return Need::None,
        _ => return Need::Tidying,
    };
    let needs: Vec<Need> = links(first, rest).map(|(left, relation, right)| link_need(left, relation, right)).collect();
    [Need::Solving, Need::Tidying].into_iter().find(|need| needs.contains(need)).unwrap_or(Need::None)
}

fn link_need(left: &Term, relation: Relation, right: &Term) -> Need {
    let mut both = Arithmetic::default();
    both.add(left);
    both.add(right);
    let is_alone = matches!(left, Term::Var(_)) || matches!(right, Term::Var(_));
    let variables = both.distinct_variables();
    let has_repeats = variables < both.variables.len();
    if both.has_structure {
        match (is_alone, relation) {
            (true, Relation::Eq | Relation::Ne) => Need::None,
            (false, Relation::Eq) => Need::Solving,
            _ => Need::Tidying,
        }
    } else if both.is_non_linear && (variables == 1 || (relation == Relation::Eq && both.constants == 0 && !is_alone)) {
        Need::Solving
    } else if has_repeats || both.constants > 1 || (variables < 2 && !is_alone) {
        Need::Tidying
    } else {
        Need::None
    }
}

/// How much solving is left in a formula: equations that define no variable, and uses of a variable
/// beside the equation that defines it.
pub(super) fn unsolved(formula: &Formula) -> usize {
    let mut count = 0;
    fo_core::rewrite::visit(formula, &mut |part| match part {
        Formula::Compare(left, links) => {
            count += usize::from(matches!(links[..], [(Relation::Eq, _)]) && !matches!(left, Term::Var(_)));
        }
        Formula::And(_) => {
            let conjuncts = Junction::And.parts(part);
            let mut uses: rustc_hash::FxHashMap<Name, usize> = Default::default();
            conjuncts.iter().flat_map(|it| it.free_variables()).for_each(|var| *uses.entry(var.name).or_default() += 1);
            count += conjuncts.iter().filter_map(|it| definition(it)).map(|(name, _)| uses[name] - 1).sum::<usize>();
        }
        _ => {}
    });
    count
}

/// The two sides of `x = term`.
pub(super) fn definition(formula: &Formula) -> Option<(&Name, &Term)> {
    let Formula::Compare(Term::Var(name), links) = formula else { return None };
    if let [(Relation::Eq, term)] = &links[..] { Some((name, term)) } else { None }
}
