//! Sugar. SMT-LIB has `ite`, `xor` and `distinct`, so only a `_` needs a quantifier.

use fo_core::rewrite::links;
use fo_core::{Direction, Domain, Formula, FormulaSugar, Parity, Quantifier, Rational, Relation, Term, TermSugar};

use super::terms::Typed;
use super::writer::{ExportError, Result, Writer, apply, guarded};

/// A condition is written again where its branches may be undefined. Nests of those double, so they end here.
const LONGEST_COPY: usize = 1 << 24;

/// The SMT-LIB sort in which a number is wanted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Numbers {
    Int,
    Real,
}

impl Writer<'_> {
    /// An atom with a `_`. Each `!=` binds its own, inside its negation.
    pub(super) fn with_wildcards(&mut self, atom: &Formula) -> Result<String> {
        let link = |(left, relation, right): (&Term, Relation, &Term)| match relation {
            Relation::Ne => !Formula::compare(left.clone(), Relation::Eq, right.clone()),
            _ => Formula::compare(left.clone(), relation, right.clone()),
        };
        if let Formula::Compare(first, rest) = atom
            && rest.iter().any(|(relation, _)| *relation == Relation::Ne)
        {
            return self.formula(&Formula::all(links(first, rest).map(link).collect()));
        }
        let (wildcards, named) = atom.naming_wildcards();
        self.formula(&Formula::quantified(Quantifier::Exists, wildcards, named))
    }

    pub(super) fn formula_sugar(&mut self, sugar: &FormulaSugar) -> Result<String> {
        Ok(match sugar {
            FormulaSugar::Wildcard => "true".to_owned(),
            FormulaSugar::If(condition, yes, no) => {
                format!("(ite {} {} {})", self.formula(condition)?, self.formula(yes)?, self.formula(no)?)
            }
            // Each `<->` is a `xor` and a negation of the whole chain.
            FormulaSugar::Parity(first, rest) => {
                let parts = std::iter::once(&**first).chain(rest.iter().map(|(_, part)| part));
                let odd = apply("xor", &parts.map(|part| self.formula(part)).collect::<Result<Vec<_>>>()?, "false");
                let negations = rest.iter().filter(|(operator, _)| *operator == Parity::Iff).count();
                if negations % 2 == 1 { format!("(not {odd})") } else { odd }
            }
            FormulaSugar::Member(term, domain) => self.formula(&membership(term, domain))?,
            FormulaSugar::Distinct(terms) => self.distinct(terms)?,
        })
    }

    fn distinct(&mut self, terms: &[Term]) -> Result<String> {
        let (mut guards, are_whole) = (Vec::new(), terms.iter().all(|term| self.is_whole(term)));
        let mut typed = Vec::new();
        for term in terms {
            typed.push(if are_whole {
                Typed::Real(self.int(term, &mut guards)?)
            } else {
                self.term(term, &mut guards)?
            });
        }
        if guards.is_empty() && terms.len() > 1 {
            return Ok(format!("(distinct {})", Typed::alike(typed).join(" ")));
        }
        // An undefined term differs from all others, which only the pairs can say.
        let mut pairs = Vec::new();
        for (position, left) in terms.iter().enumerate() {
            for right in &terms[position + 1..] {
                pairs.push(self.comparison(left, Relation::Ne, right)?);
            }
        }
        Ok(apply("and", &pairs, "true"))
    }

    /// Any term but a `_`, as a number.
    pub(super) fn number_sugar(
        &mut self,
        term: &Term,
        sugar: &TermSugar,
        numbers: Numbers,
        guards: &mut Vec<String>,
    ) -> Result<String> {
        let number = |this: &mut Self, term: &Term, guards: &mut Vec<String>| match numbers {
            Numbers::Int => this.int(term, guards),
            Numbers::Real => this.real(term, guards),
        };
        let (zero, one) = if numbers == Numbers::Int { ("0", "1") } else { ("0.0", "1.0") };
        Ok(match sugar {
            TermSugar::Wildcard => unreachable!("its atom has named it"),
            TermSugar::Abs(operand) => {
                format!("(let ((a! {})) (ite (< a! {zero}) (- a!) a!))", number(self, operand, guards)?)
            }
            TermSugar::Ceil(operand) => format!("(- (to_int (- {})))", self.real(operand, guards)?),
            TermSugar::Extreme(direction, operands) => {
                let order = if *direction == Direction::Minimize { "<" } else { ">" };
                let operands = operands.iter().map(|it| number(self, it, guards)).collect::<Result<Vec<_>>>()?;
                let better = |a, b| format!("(let ((a! {a}) (b! {b})) (ite ({order} a! b!) a! b!))");
                operands.into_iter().reduce(better).unwrap_or_default()
            }
            TermSugar::Power(base, exponent) => match (number(self, base, guards)?, exponent) {
                (_, 0) => one.to_owned(),
                (base, 1) => base,
                (base, _) if numbers == Numbers::Int => {
                    self.logic.non_linear = true;
                    format!("(let ((a! {base})) (*{}))", " a!".repeat(*exponent))
                }
                _ => return Err(ExportError::Product(term.to_string())),
            },
            TermSugar::If(condition, yes, no) => {
                let (condition, [yes, no]) = self.branches(condition, [yes, no], guards, number)?;
                format!("(ite {condition} {yes} {no})")
            }
        })
    }

    /// `if condition then yes else no`, which is a number only if both branches are.
    pub(super) fn choice(
        &mut self,
        condition: &Formula,
        branches: [&Term; 2],
        guards: &mut Vec<String>,
    ) -> Result<Typed> {
        let (condition, branches) = self.branches(condition, branches, guards, Self::term)?;
        let is_real = branches.iter().all(|branch| matches!(branch, Typed::Real(_)));
        let text = format!("(ite {condition} {})", Typed::alike(branches.into()).join(" "));
        Ok(if is_real { Typed::Real(text) } else { Typed::Value(text) })
    }

    /// The condition and the branches of an `if`. Only the branch that is taken needs to be defined.
    fn branches<T>(
        &mut self,
        condition: &Formula,
        [yes, no]: [&Term; 2],
        guards: &mut Vec<String>,
        write: impl Fn(&mut Self, &Term, &mut Vec<String>) -> Result<T>,
    ) -> Result<(String, [T; 2])> {
        let (condition, mut own) = (self.formula(condition)?, [Vec::new(), Vec::new()]);
        let branches = [write(self, yes, &mut own[0])?, write(self, no, &mut own[1])?];
        if own.iter().any(|guards| !guards.is_empty()) {
            if condition.len() > LONGEST_COPY {
                return Err(ExportError::TooLarge);
            }
            let [yes, no] = own.map(|guards| guarded(guards, "true".to_owned()));
            guards.push(format!("(ite {condition} {yes} {no})"));
        }
        Ok((condition, branches))
    }
}

/// `term in domain` as comparisons, which keep the sugar of their terms.
pub(super) fn membership(term: &Term, domain: &Domain) -> Formula {
    let related = |relation, other: &Term| Formula::compare(term.clone(), relation, other.clone());
    let is_int = Formula::is_int(term.clone());
    match domain {
        Domain::Any => related(Relation::Eq, term),
        Domain::Nat => Formula::And(vec![is_int, related(Relation::Ge, &Term::Number(Rational::ZERO))]),
        Domain::Range(low, high) => {
            let links = vec![(Relation::Le, term.clone()), (Relation::Le, (**high).clone())];
            Formula::And(vec![is_int, Formula::Compare((**low).clone(), links)])
        }
        Domain::Set(elements) => Formula::any(elements.iter().map(|element| related(Relation::Eq, element)).collect()),
    }
}
