//! The sorts of terms, and what an atom needs of them to be true.

use fo_core::{Sort, Test};
use fo_parser::ast::{Expr, Shape};
use fo_parser::{Kind, SyntaxToken, TextRange};

use super::facts::{Equation, Fact, Facts, Outcomes};
use super::state::{Atom, Inference, Summand, Typed, article};
use crate::builtin::Builtin;
use crate::diagnostic::{Code, Finding, Place};
use crate::header::name_of;
use crate::scope::Global;
use crate::semantics::{Meaning, Origin};

impl Inference<'_> {
    pub(super) fn term(&mut self, expr: &Expr, atom: &mut Atom) -> Typed {
        let range = expr.range();
        let of = |fact: Fact| Typed {
            sort: Some(fact),
            summands: (fact.sort == Sort::Num).then(Vec::new),
            alone: false,
            range,
        };
        let here = |sort| of(Fact { sort, why: range });
        match expr.shape() {
            Shape::Paren(inner) => self.term(&inner, atom),
            Shape::Number(_) => here(Sort::Num),
            Shape::Name(name) => {
                let Meaning::Variable(variable) = self.semantics.meaning(&name) else { return here(Sort::Arbre) };
                let it = &self.semantics.variables[variable];
                match (it.declared, it.inferred) {
                    (Some(sort), _) if sort != Sort::Any => of(Fact { sort, why: it.range }),
                    (_, Some((sort, why))) if it.origin == Origin::Let => of(Fact { sort, why }),
                    _ => Typed { sort: None, summands: Some(vec![variable]), alone: true, range },
                }
            }
            Shape::Sum(parts) => self.sum(&parts, range, atom),
            Shape::Negate(inner) => self.sum(&[inner], range, atom),
            Shape::Product(parts) => {
                parts.iter().for_each(|part| self.operand(part, Fact { sort: Sort::Num, why: range }, atom));
                here(Sort::Num)
            }
            Shape::Apply { name, arguments, .. } if self.semantics.builtin(&name).is_some() => {
                arguments.iter().for_each(|part| self.operand(part, Fact { sort: Sort::Num, why: range }, atom));
                here(Sort::Num)
            }
            Shape::Spread(inner) => {
                self.operand(&inner, Fact { sort: Sort::Queue, why: range }, atom);
                here(Sort::Queue)
            }
            Shape::Apply { arguments: parts, .. } | Shape::Tuple(parts) | Shape::Queue(parts) => {
                parts.iter().for_each(|part| drop(self.term(part, atom)));
                here(if expr.kind() == Kind::QueueExpr { Sort::Queue } else { Sort::Arbre })
            }
            Shape::Power { base, .. } => {
                self.operand(&base, Fact { sort: Sort::Num, why: range }, atom);
                here(Sort::Num)
            }
            Shape::If { condition, yes, no } => self.choice(&condition, [yes, no]).map(here).unwrap_or_default(),
            Shape::Quantified { .. }
            | Shape::Let { .. }
            | Shape::Iff(_)
            | Shape::Implies(_)
            | Shape::Or(_)
            | Shape::And(_)
            | Shape::Not(_)
            | Shape::Compare(_)
            | Shape::Member { .. }
            | Shape::Sequent { .. }
            | Shape::Bool(_)
            | Shape::Set(_)
            | Shape::Range { .. }
            | Shape::Missing => Typed::default(),
        }
    }

    fn sum(&mut self, parts: &[Expr], range: TextRange, atom: &mut Atom) -> Typed {
        let (mut summands, mut opaque) = (Some(Vec::new()), false);
        for part in parts {
            let part = self.term(part, atom);
            opaque |= part.sort.is_none() && part.summands.is_none();
            let alone = part.summands.iter().flatten().take(usize::from(part.alone));
            self.added.extend(alone.map(|it| Summand { variable: *it, range: part.range, sum: range }));
            summands = summands.zip(part.summands).map(|(mut all, more)| {
                all.extend(more);
                all
            });
        }
        if opaque {
            return Typed::default();
        }
        let sort = summands.as_ref().map_or(Some(Sort::Arbre), |unknown| unknown.is_empty().then_some(Sort::Num));
        Typed { sort: sort.map(|sort| Fact { sort, why: range }), summands, alone: false, range }
    }

    pub(super) fn operand(&mut self, expr: &Expr, needed: Fact, atom: &mut Atom) {
        let term = self.term(expr, atom);
        self.need(&term, needed, atom);
    }

    fn need(&mut self, term: &Typed, needed: Fact, atom: &mut Atom) {
        if let Some(known) = term.sort.filter(|known| known.sort != needed.sort) {
            atom.clash.get_or_insert((known, needed));
        }
        for variable in term.summands.iter().flatten().filter(|_| term.alone || needed.sort == Sort::Num) {
            let fact = Fact { sort: needed.sort, why: atom.range };
            let earlier = *atom.needs.0.entry(*variable).or_insert(fact);
            if earlier.sort != needed.sort {
                atom.clash.get_or_insert((earlier, needed));
            } else if needed.sort == Sort::Num {
                self.numeric.0.insert(*variable, fact);
            }
        }
    }

    /// The outcomes of an atom, or of its negation if it is a disequation.
    pub(super) fn conclude(&mut self, atom: Atom, negated: bool) -> Outcomes {
        if let Some((known, needed)) = atom.clash {
            let (has, needs) = (article(known.sort), article(needed.sort));
            let message = format!("this is always {negated}: {has} stands where only {needs} could match");
            let mut finding = Finding::new(Code::SortClash, atom.range, message);
            for (fact, label) in [(known, format!("this is {has}")), (needed, format!("this needs {needs}"))] {
                if fact.why != atom.range {
                    finding = finding.label(Place::Here(fact.why), label);
                }
            }
            self.semantics.findings.push(finding);
        }
        let outcomes = Outcomes { holds: atom.needs, fails: Facts::default() };
        if negated { !outcomes } else { outcomes }
    }

    pub(super) fn comparison(&mut self, expr: &Expr, parts: &[Expr]) -> Outcomes {
        let mut links = Vec::with_capacity(parts.len() - 1);
        for (relation, sides) in expr.tokens().map(|token| token.kind()).zip(parts.windows(2)) {
            let mut atom = Atom::new(sides[0].range().cover(sides[1].range()));
            let (left, right) = (self.term(&sides[0], &mut atom), self.term(&sides[1], &mut atom));
            let equation = matches!(relation, Kind::Eq | Kind::Ne);
            for (term, other) in [(&left, &right), (&right, &left)] {
                let needed = if equation { other.sort } else { Some(Fact { sort: Sort::Num, why: atom.range }) };
                needed.inspect(|needed| self.need(term, *needed, &mut atom));
            }
            let bare = left.alone && right.alone;
            if let (true, None, None, Some(left), Some(right)) =
                (equation, left.sort, right.sort, left.summands, right.summands)
            {
                self.equations.push(Equation {
                    sides: [left, right],
                    why: atom.range,
                    asserted: relation == Kind::Eq,
                    bare,
                });
            }
            links.push(self.conclude(atom, relation == Kind::Ne));
        }
        Outcomes::all(links.into_iter(), &mut Vec::new())
    }

    pub(super) fn predicate(&mut self, expr: &Expr, name: &SyntaxToken, arguments: &[Expr]) -> Outcomes {
        if self.semantics.builtin(name) == Some(Builtin::Distinct) {
            arguments.iter().for_each(|argument| drop(self.term(argument, &mut Atom::new(expr.range()))));
            return Outcomes::default();
        }
        let meaning = self.semantics.meaning(name);
        let sorts: &[Sort] = match (meaning, self.scope.global(&name_of(name))) {
            (Meaning::Test(Test::Num), _) => &[Sort::Num],
            (Meaning::Test(Test::Arbre), _) => &[Sort::Arbre],
            (Meaning::Test(Test::Queue), _) => &[Sort::Queue],
            (Meaning::Definition, Some(Global::Definition(signature))) => &signature.parameters,
            _ => &[Sort::Any],
        };
        let mut atom = Atom::new(expr.range());
        for (argument, sort) in arguments.iter().zip(sorts) {
            match sort {
                Sort::Prop => drop(self.formula(argument)),
                Sort::Any => {
                    let summands = self.term(argument, &mut atom).summands.filter(|_| meaning == Meaning::Definition);
                    // The definition may well make them numbers.
                    let fact = Fact { sort: Sort::Num, why: atom.range };
                    self.numeric.0.extend(summands.into_iter().flatten().map(|variable| (variable, fact)));
                }
                _ => self.operand(argument, Fact { sort: *sort, why: atom.range }, &mut atom),
            }
        }
        self.conclude(atom, false)
    }
}
