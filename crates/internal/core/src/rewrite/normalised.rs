//! The thesis's normalised form: only `~`, `&`, `exists` and flat atoms.

use rustc_hash::FxHashSet;

use super::{Outer, Rewriter, Rewritten, chain, links, sort_test};
use crate::{Binder, Formula, Name, Quantifier, Relation, Sort, Term};

/// `exists binders. conjuncts`
#[derive(Default)]
struct Block {
    binders: Vec<Binder>,
    conjuncts: Vec<Formula>,
}

impl Block {
    fn finish(self) -> Formula {
        Formula::quantified(Quantifier::Exists, self.binders, chain(true, self.conjuncts))
    }
}

struct Normaliser<'a> {
    rewriter: &'a mut Rewriter,
    /// The free variables and all binders so far. Blocks merge, so no two may share a name.
    names: FxHashSet<Name>,
}

impl Rewriter {
    /// Definitions are expanded. In a flat atom, every operand of a symbol is a variable.
    pub fn normalised_form(&mut self, formula: &Formula) -> Rewritten {
        let formula = self.expanded(formula)?;
        let names = formula.free_variables().into_iter().map(|binder| binder.name).collect();
        let mut block = Block::default();
        Normaliser { rewriter: self, names }.add(&formula, true, &mut block)?;
        Ok(block.finish())
    }
}

impl Normaliser<'_> {
    /// Conjoins `formula`, or its negation, to `block`.
    fn add(&mut self, formula: &Formula, positive: bool, block: &mut Block) -> Rewritten<()> {
        self.rewriter.spend(1)?;
        match (formula, positive) {
            (Formula::Not(inner), _) => self.add(inner, !positive, block)?,
            (Formula::Bool(value), _) => block.conjuncts.push(Formula::Bool(*value == positive)),
            (Formula::And(parts), true) | (Formula::Or(parts), false) => {
                parts.iter().try_for_each(|part| self.add(part, positive, block))?;
            }
            (Formula::Implies(premise, conclusion), false) => {
                self.add(premise, true, block)?;
                self.add(conclusion, false, block)?;
            }
            (Formula::Iff(left, right), _) => {
                for side in [true, false] {
                    let mut excluded = Block::default();
                    self.add(left, side, &mut excluded)?;
                    self.add(right, side != positive, &mut excluded)?;
                    block.conjuncts.push(!excluded.finish());
                }
            }
            (Formula::Quantified(Quantifier::Exists, binders, body), true)
            | (Formula::Quantified(Quantifier::Forall, binders, body), false) => {
                let body = self.open(binders, body, block)?;
                self.add(&body, positive, block)?;
            }
            (Formula::Compare(left, rest), _) if matches!(rest[..], [(Relation::Ne, _)]) => {
                self.add(&Formula::compare(left.clone(), Relation::Eq, rest[0].1.clone()), !positive, block)?;
            }
            (Formula::Compare(first, rest), true) => {
                links(first, rest)
                    .try_for_each(|(left, relation, right)| self.comparison(left, relation, right, block))?;
            }
            (Formula::Test(test, term), true) => {
                let variable = self.variable(term, block)?;
                block.conjuncts.push(Formula::Test(*test, variable));
            }
            (Formula::Prop(_) | Formula::Call(_) | Formula::Let(..) | Formula::Sugar(_), true) => {
                block.conjuncts.push(formula.clone())
            }
            _ => {
                let mut inner = Block::default();
                self.add(formula, !positive, &mut inner)?;
                block.conjuncts.push(!inner.finish());
            }
        }
        Ok(())
    }

    /// Moves `binders` into `block`, with their sorts as atoms, and returns the body to go with them.
    fn open(&mut self, binders: &[Binder], body: &Formula, block: &mut Block) -> Rewritten {
        let mut apart = binders.to_vec();
        for binder in &mut apart {
            let outer = self.rewriter.names.get(&binder.name).is_some_and(|known| *known != Outer::Reserved);
            if outer || !self.names.insert(binder.name.clone()) {
                binder.name = self.rewriter.fresh(&binder.name);
            }
            let test = sort_test(binder.sort, Term::Var(binder.name.clone()));
            block.binders.push(Binder::new(binder.name.clone(), if test.is_some() { Sort::Any } else { binder.sort }));
            block.conjuncts.extend(test);
        }
        self.rewriter.rename(body, binders, &apart)
    }

    fn comparison(&mut self, left: &Term, relation: Relation, right: &Term, block: &mut Block) -> Rewritten<()> {
        let atom = match relation {
            Relation::Ne => return self.add(&Formula::compare(left.clone(), relation, right.clone()), true, block),
            Relation::Gt => return self.comparison(right, Relation::Lt, left, block),
            Relation::Ge => return self.comparison(right, Relation::Le, left, block),
            Relation::Eq => {
                let (left, right) = if matches!((left, right), (Term::Var(_), _)) || !matches!(right, Term::Var(_)) {
                    (left, right)
                } else {
                    (right, left)
                };
                Formula::compare(self.variable(left, block)?, relation, self.flat(right, block)?)
            }
            Relation::Lt | Relation::Le => {
                Formula::compare(self.operand(left, block)?, relation, self.operand(right, block)?)
            }
        };
        block.conjuncts.push(atom);
        Ok(())
    }

    /// `term` with one symbol at most. The numbers in a product stay, so that it is still linear.
    fn flat(&mut self, term: &Term, block: &mut Block) -> Rewritten<Term> {
        match term {
            Term::Sum(operands) => {
                let Some((first, rest)) = operands.split_first() else { return Ok(term.clone()) };
                rest.iter().try_fold(first.clone(), |sum, next| {
                    Ok(Term::Sum(vec![self.variable(&sum, block)?, self.variable(next, block)?]))
                })
            }
            Term::Product(first, factors) => factors.iter().try_fold((**first).clone(), |product, factor| {
                Term::Product(Box::new(product), vec![factor.clone()]).try_map(|it| self.operand(it, block))
            }),
            _ => term.try_map(|child| self.variable(child, block)),
        }
    }

    fn operand(&mut self, term: &Term, block: &mut Block) -> Rewritten<Term> {
        if matches!(term, Term::Number(_)) { Ok(term.clone()) } else { self.variable(term, block) }
    }

    /// A variable equal to `term`. Where the term is undefined there is none, and the atom is false.
    fn variable(&mut self, term: &Term, block: &mut Block) -> Rewritten<Term> {
        if matches!(term, Term::Var(_)) {
            return Ok(term.clone());
        }
        self.rewriter.spend(4)?;
        let flat = self.flat(term, block)?;
        let name = self.rewriter.fresh("u");
        block.binders.push(Binder::new(name.clone(), Sort::Any));
        block.conjuncts.push(Formula::compare(Term::Var(name.clone()), Relation::Eq, flat));
        Ok(Term::Var(name))
    }
}
