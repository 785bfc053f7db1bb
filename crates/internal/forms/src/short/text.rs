//! Formulas as text: their length, and connectives that fold constants.

use fo_core::rewrite::visit;
use fo_core::{Formula, Relation, Sort, Term};

use fo_basis::present::Names;

/// Which of the two chains a formula is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Junction {
    And,
    Or,
}

impl Junction {
    pub fn of(formula: &Formula) -> Option<Junction> {
        match formula {
            Formula::And(_) => Some(Junction::And),
            Formula::Or(_) => Some(Junction::Or),
            _ => None,
        }
    }

    /// The truth value of a part that changes nothing.
    pub fn neutral(self) -> bool {
        self == Junction::And
    }

    pub fn dual(self) -> Junction {
        if self == Junction::And { Junction::Or } else { Junction::And }
    }

    /// The parts of a formula, through nested chains of this kind.
    pub fn parts(self, formula: &Formula) -> Vec<&Formula> {
        match formula {
            Formula::And(parts) | Formula::Or(parts) if Junction::of(formula) == Some(self) => {
                parts.iter().flat_map(|part| self.parts(part)).collect()
            }
            Formula::Bool(value) if *value == self.neutral() => Vec::new(),
            _ => vec![formula],
        }
    }

    pub fn join(self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        let mut flat = Vec::new();
        for part in parts {
            let is_same_kind = Junction::of(&part) == Some(self);
            match part {
                Formula::Bool(value) if value == self.neutral() => {}
                Formula::Bool(value) => return Formula::Bool(value),
                Formula::And(inner) | Formula::Or(inner) if is_same_kind => flat.extend(inner),
                other => flat.push(other),
            }
        }
        if self == Junction::And { Formula::all(flat) } else { Formula::any(flat) }
    }
}

/// A chain of comparisons counts one for each link.
pub(crate) fn atoms(formula: &Formula) -> usize {
    let mut count = 0;
    visit(formula, &mut |part| match part {
        Formula::Compare(_, links) => count += links.len(),
        Formula::Bool(_) | Formula::Prop(_) | Formula::Test(..) | Formula::Call(_) => count += 1,
        _ => {}
    });
    count
}

/// Whether the term is a number, or else undefined, for all values of the declared sorts.
pub(super) fn is_numeric(term: &Term, names: &Names) -> bool {
    match term {
        Term::Var(name) => names.assumed_sort(name) == Some(Sort::Num),
        Term::Number(_) => true,
        Term::Sum(_) | Term::Negate(_) => term.children().into_iter().all(|operand| is_numeric(operand, names)),
        Term::Product(first, factors) => {
            let is_defined = |factor: &fo_core::Factor| match factor {
                fo_core::Factor::Times(term) => is_numeric(term, names),
                fo_core::Factor::Over(term) => matches!(term, Term::Number(divisor) if !divisor.is_zero()),
            };
            is_numeric(first, names) && factors.iter().all(is_defined)
        }
        Term::Apply(..) | Term::Operation(..) | Term::Queue { .. } | Term::Sugar(_) => false,
    }
}

/// The negation, written without `~` where a relation can say it.
pub(super) fn opposite(formula: Formula, names: &Names) -> Formula {
    match formula {
        Formula::Bool(value) => Formula::Bool(!value),
        Formula::Not(inner) => *inner,
        Formula::Iff(left, right) if matches!(*left, Formula::Not(_)) => opposite(*left, names).iff(*right),
        Formula::Iff(left, right) if matches!(*right, Formula::Not(_)) => left.iff(opposite(*right, names)),
        Formula::Compare(left, mut links) if links.len() == 1 => {
            let (relation, right) = links.remove(0);
            let opposite = match relation {
                Relation::Eq => Relation::Ne,
                Relation::Ne => Relation::Eq,
                _ if !is_numeric(&left, names) || !is_numeric(&right, names) => {
                    return !Formula::compare(left, relation, right);
                }
                Relation::Lt => Relation::Ge,
                Relation::Le => Relation::Gt,
                Relation::Gt => Relation::Le,
                Relation::Ge => Relation::Lt,
            };
            Formula::compare(left, opposite, right)
        }
        other => !other,
    }
}

/// The negation of a list of cases, as a list of clauses.
pub(super) fn clauses(cases: &Formula, names: &Names) -> Formula {
    let clause = |case: &Formula| {
        let literals = links(case);
        let denials: Vec<Formula> = literals.iter().map(|literal| opposite(literal.clone(), names)).collect();
        // `~(0 < x < 1)` reads better than two negations.
        let is_awkward =
            |denial: &Formula| matches!(denial, Formula::Not(inner) if matches!(**inner, Formula::Compare(..)));
        if denials.iter().filter(|denial| is_awkward(denial)).count() > 1 {
            !case.clone()
        } else {
            Junction::Or.join(denials)
        }
    };
    Junction::And.join(Junction::Or.parts(cases).into_iter().map(clause))
}

pub(super) fn implication(premise: Formula, conclusion: Formula, names: &Names) -> Formula {
    match (premise, conclusion) {
        (Formula::Bool(false), _) | (_, Formula::Bool(true)) => Formula::Bool(true),
        (Formula::Bool(true), conclusion) => conclusion,
        (premise, Formula::Bool(false)) => opposite(premise, names),
        (premise, conclusion) => premise.implies(conclusion),
    }
}

pub(super) fn equivalence(left: Formula, right: Formula, names: &Names) -> Formula {
    match (left, right) {
        (Formula::Bool(true), other) | (other, Formula::Bool(true)) => other,
        (Formula::Bool(false), other) | (other, Formula::Bool(false)) => opposite(other, names),
        (Formula::Not(left), Formula::Not(right)) => Formula::Iff(left, right),
        (left, right) => left.iff(right),
    }
}

/// The conjuncts of a formula, with each chain of comparisons in its links.
pub(super) fn links(formula: &Formula) -> Vec<Formula> {
    let split = |conjunct: &Formula| match conjunct {
        Formula::Compare(first, rest) if rest.len() > 1 => {
            let link = |(left, relation, right): (&Term, Relation, &Term)| match (left, relation) {
                (Term::Number(_), Relation::Lt) => Formula::compare(right.clone(), Relation::Gt, left.clone()),
                (Term::Number(_), Relation::Le) => Formula::compare(right.clone(), Relation::Ge, left.clone()),
                _ => Formula::compare(left.clone(), relation, right.clone()),
            };
            fo_core::rewrite::links(first, rest).map(link).collect()
        }
        other => vec![other.clone()],
    };
    Junction::And.parts(formula).into_iter().flat_map(split).collect()
}

/// The conjunction of links, in which a lower bound and an upper one after it make a chain again.
pub(super) fn chained(links: impl IntoIterator<Item = Formula>) -> Formula {
    let mut parts: Vec<Formula> = Vec::new();
    for link in links {
        match parts.iter().enumerate().find_map(|(at, earlier)| Some((at, range(earlier, &link)?))) {
            Some((at, chain)) => parts[at] = chain,
            None => parts.push(link),
        }
    }
    Junction::And.join(parts)
}

fn range(one: &Formula, other: &Formula) -> Option<Formula> {
    let (Formula::Compare(term, first), Formula::Compare(same, second)) = (one, other) else { return None };
    let ([first @ (_, Term::Number(_))], [second @ (_, Term::Number(_))]) = (&first[..], &second[..]) else {
        return None;
    };
    let chain = |(above, low): &(Relation, Term), high: &(Relation, Term)| {
        let relation = match above {
            Relation::Gt => Relation::Lt,
            Relation::Ge => Relation::Le,
            _ => return None,
        };
        let links = vec![(relation, term.clone()), high.clone()];
        (term == same && matches!(high.0, Relation::Lt | Relation::Le)).then(|| Formula::Compare(low.clone(), links))
    };
    chain(first, second).or_else(|| chain(second, first))
}
