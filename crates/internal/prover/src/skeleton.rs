//! The propositional skeleton of a query.
//!
//! Comparisons, sort tests, calls that take a term, and quantifiers over values are atoms. `let`, `if`, `in`,
//! `distinct`, `<->`, `xor`, quantifiers over propositions and calls that take only formulas are expanded, unless they
//! lead to a recursive definition. The sequent `φ, ψ ⊢ χ` is `φ -> ψ -> χ`.
//!
//! The sequent calculus has rules for quantifiers over propositions, so its skeleton keeps them.

use fo_core::rewrite::calls_in;
use fo_core::{
    Argument, Binder, Call, Formula, Index, Name, Quantifier, Query, Rational, Relation, Sort, Term, TermSugar,
};

use rustc_hash::FxHashMap;

use crate::limits::{MOST_SYMBOLS, Refusal};
use crate::props::{Atom, Leaf, Meaning, Node, Prop, Props, Quantified};

/// A quantifier inside this many others is not kept.
const MOST_NESTED: usize = 64;

pub(crate) fn of(query: &Query) -> Result<(Props, Prop), Refusal> {
    // Validity ranges over every assignment already, so a leading `forall` needs no expanding.
    let (premises, mut conclusion) = query.sequent();
    while let Formula::Quantified(Quantifier::Forall, binders, body) = conclusion
        && premises.is_empty()
        && propositional(binders)
    {
        conclusion = body;
    }
    build(query, conclusion, false)
}

/// The skeleton with `forall` and `exists` over propositions kept. There is none if an opaque atom holds the
/// variable of one, since no rule could look inside that atom.
pub(crate) fn with_quantifiers(query: &Query) -> Option<(Props, Prop)> {
    build(query, query.sequent().1, true).ok()
}

fn build(query: &Query, conclusion: &Formula, keeps_quantifiers: bool) -> Result<(Props, Prop), Refusal> {
    let mut builder = Builder {
        query,
        props: Props::default(),
        scope: Vec::new(),
        keeps_quantifiers,
        nested: 0,
        has_recursion: query.recursive_definition().is_some(),
        recursive: FxHashMap::default(),
        fuel: 4 * MOST_SYMBOLS,
    };
    let premises = query.sequent().0.iter().map(|premise| builder.formula(premise)).collect::<Result<Vec<_>, _>>()?;
    let conclusion = builder.formula(conclusion)?;
    let mut props = builder.props;
    props.hypotheses = premises.len();
    let goal = premises.into_iter().rfold(conclusion, |goal, premise| props.add(Node::Implies(premise, goal)));
    if props.size(goal) > MOST_SYMBOLS { Err(Refusal::Skeleton) } else { Ok((props, goal)) }
}

fn propositional(binders: &[Binder]) -> bool {
    binders.iter().all(|binder| binder.sort == Sort::Prop)
}

/// The `k` of some call such as `p[k - 1]` in `formula`, which `free_variables` does not count.
fn index_name(formula: &Formula) -> Option<&Name> {
    calls_in(formula).into_iter().find_map(|call| match &call.index {
        Some(Index::Shifted(name, _)) => Some(name),
        _ => None,
    })
}

/// Whether an atom has a term that holds a formula or binds a variable, which no rule can look into.
fn has_closed_terms(formula: &Formula) -> bool {
    formula.has_wildcard() || formula.has_term(|term| matches!(term, Term::Sugar(TermSugar::If(..))))
}

fn term_size(term: &Term) -> usize {
    1 + term.children().into_iter().map(term_size).sum::<usize>()
}

struct Builder<'a> {
    query: &'a Query,
    props: Props,
    scope: Vec<(Name, Meaning)>,
    keeps_quantifiers: bool,
    /// How many kept quantifiers are open.
    nested: usize,
    has_recursion: bool,
    /// Whether each plain definition that was met leads to a recursive one.
    recursive: FxHashMap<Name, bool>,
    /// Bounds the work that leaves no trace in the skeleton, such as a long chain of calls.
    fuel: usize,
}

impl Builder<'_> {
    fn burn(&mut self, amount: usize) -> Result<(), Refusal> {
        self.fuel = self.fuel.checked_sub(amount).ok_or(Refusal::Skeleton)?;
        Ok(())
    }

    fn lookup(&self, name: &Name) -> Option<&Meaning> {
        self.scope.iter().rev().find(|(bound, _)| bound == name).map(|(_, meaning)| meaning)
    }

    fn chain(&mut self, parts: Vec<Prop>, conjunction: bool) -> Prop {
        let join = if conjunction { Node::And } else { Node::Or };
        let joined = parts.into_iter().reduce(|left, right| {
            let prop = self.props.add(join(left, right));
            self.props.equivalences.insert(prop, false);
            prop
        });
        joined.unwrap_or_else(|| self.props.add(Node::Bool(conjunction)))
    }

    fn formula(&mut self, formula: &Formula) -> Result<Prop, Refusal> {
        self.burn(1)?;
        let prop = match formula {
            Formula::Bool(value) => self.props.add(Node::Bool(*value)),
            Formula::Prop(name) => match self.lookup(name) {
                Some(Meaning::Prop(prop)) => *prop,
                _ => self.props.atom(formula.clone()),
            },
            Formula::Compare(left, links)
                if has_closed_terms(formula)
                    && let [(Relation::Ne, right)] = &links[..] =>
            {
                self.formula(&!Formula::compare(left.clone(), Relation::Eq, right.clone()))?
            }
            _ if has_closed_terms(formula) => self.opaque(formula.clone())?,
            Formula::Compare(first, links) => self.comparisons(first, links)?,
            Formula::Sugar(_) if formula.is_atom() && formula.has_term(|term| matches!(term, Term::Sugar(_))) => {
                self.opaque(formula.clone())?
            }
            Formula::Sugar(_) => {
                let opened = formula.try_opened(|| self.burn(1))?;
                self.formula(&opened)?
            }
            Formula::Test(test, term) => {
                let term = self.term(term)?;
                self.props.atom(Formula::Test(*test, term))
            }
            Formula::Call(call) => self.call(call)?,
            Formula::Not(inner) => {
                let inner = self.formula(inner)?;
                self.props.add(Node::Not(inner))
            }
            Formula::And(parts) | Formula::Or(parts) => {
                let parts = parts.iter().map(|part| self.formula(part)).collect::<Result<_, _>>()?;
                self.chain(parts, matches!(formula, Formula::And(_)))
            }
            Formula::Implies(left, right) => {
                let node = Node::Implies(self.formula(left)?, self.formula(right)?);
                self.props.add(node)
            }
            Formula::Iff(left, right) => {
                let (left, right) = (self.formula(left)?, self.formula(right)?);
                self.props.add_equivalence(left, right)
            }
            Formula::Quantified(quantifier @ (Quantifier::Forall | Quantifier::Exists), binders, body)
                if self.keeps_quantifiers && propositional(binders) =>
            {
                self.kept(*quantifier == Quantifier::Forall, binders, body)?
            }
            Formula::Quantified(quantifier, binders, body) if propositional(binders) => {
                let mut instances = Vec::new();
                self.instances(binders, body, &mut instances)?;
                self.quantified(*quantifier, instances)?
            }
            Formula::Quantified(..) => self.opaque(formula.clone())?,
            Formula::Let(name, value, body) => {
                let meaning = self.argument(value)?;
                self.scope.push((name.clone(), meaning));
                let prop = self.formula(body)?;
                self.scope.pop();
                prop
            }
        };
        if self.props.size(prop) > MOST_SYMBOLS { Err(Refusal::Skeleton) } else { Ok(prop) }
    }

    fn kept(&mut self, universal: bool, binders: &[Binder], body: &Formula) -> Result<Prop, Refusal> {
        let Some((binder, rest)) = binders.split_first() else { return self.formula(body) };
        if self.nested == MOST_NESTED {
            return Err(Refusal::Skeleton);
        }
        let variable = self.props.add_leaf(Leaf::Bound(binder.name.clone(), self.nested));
        self.scope.push((binder.name.clone(), Meaning::Prop(variable)));
        self.nested += 1;
        let body = self.kept(universal, rest, body)?;
        self.nested -= 1;
        self.scope.pop();
        Ok(self.props.add_leaf(Leaf::Quantified(Quantified { universal, variable, body })))
    }

    /// An atom for a formula that may use names of the scope, which tell its instances apart.
    fn opaque(&mut self, formula: Formula) -> Result<Prop, Refusal> {
        let mut names: Vec<Name> = formula.free_variables().into_iter().map(|binder| binder.name).collect();
        names.extend(index_name(&formula).filter(|index| !names.contains(index)).cloned());
        let bound = |name: Name| self.lookup(&name).cloned().map(|meaning| (name, meaning));
        let bindings: Vec<_> = names.into_iter().filter_map(bound).collect();
        let is_loose =
            |meaning: &Meaning| matches!(meaning, Meaning::Prop(it) if !self.props.loose_variables(*it).is_empty());
        if self.nested > 0 && bindings.iter().any(|(_, meaning)| is_loose(meaning)) {
            return Err(Refusal::Skeleton);
        }
        let shown = bindings.iter().map(|(_, meaning)| match meaning {
            Meaning::Prop(prop) => self.props.size(*prop),
            Meaning::Term(term) => term_size(term),
        });
        let size = 1 + formula.to_string().len() / 100 + shown.sum::<usize>();
        let atom = self.props.add_leaf(Leaf::Atom(Atom { formula, bindings }));
        self.props.weigh(atom, size);
        Ok(atom)
    }

    fn comparisons(&mut self, first: &Term, links: &[(Relation, Term)]) -> Result<Prop, Refusal> {
        let mut left = self.term(first)?;
        let mut parts = Vec::new();
        for (relation, right) in links {
            let right = self.term(right)?;
            let negated = *relation == Relation::Ne;
            let atom =
                self.props.atom(Formula::compare(left, if negated { Relation::Eq } else { *relation }, right.clone()));
            parts.push(if negated { self.props.add(Node::Not(atom)) } else { atom });
            left = right;
        }
        Ok(self.chain(parts, true))
    }

    fn instances(&mut self, binders: &[Binder], body: &Formula, found: &mut Vec<Prop>) -> Result<(), Refusal> {
        let Some((binder, rest)) = binders.split_first() else {
            found.push(self.formula(body)?);
            return Ok(());
        };
        for value in [true, false] {
            self.burn(1)?;
            let meaning = Meaning::Prop(self.props.add(Node::Bool(value)));
            self.scope.push((binder.name.clone(), meaning));
            self.instances(rest, body, found)?;
            self.scope.pop();
        }
        Ok(())
    }

    fn quantified(&mut self, quantifier: Quantifier, instances: Vec<Prop>) -> Result<Prop, Refusal> {
        if let Quantifier::Forall | Quantifier::Exists = quantifier {
            return Ok(self.chain(instances, quantifier == Quantifier::Forall));
        }
        let mut parts = Vec::new();
        if quantifier == Quantifier::ExactlyOne {
            parts.push(self.chain(instances.clone(), false));
        }
        for (position, first) in instances.iter().enumerate() {
            for second in &instances[position + 1..] {
                self.burn(1)?;
                let both = self.props.add(Node::And(*first, *second));
                parts.push(self.props.add(Node::Not(both)));
            }
        }
        Ok(self.chain(parts, true))
    }

    fn call(&mut self, call: &Call) -> Result<Prop, Refusal> {
        let index = call.index.as_ref().and_then(|index| match index {
            Index::Literal(index) => Some(*index),
            Index::Shifted(name, by) => match self.lookup(name)? {
                Meaning::Term(Term::Number(index)) => index.to_string().parse::<u64>().ok()?.checked_add_signed(*by),
                _ => None,
            },
        });
        let clause = self.query.definitions.get(&call.name).and_then(|definition| definition.clause(index));
        let Some(clause) = clause.filter(|clause| propositional(&clause.parameters) && !self.is_recursive(call)) else {
            let index = index.map(Index::Literal).or_else(|| call.index.clone());
            return self.opaque(Formula::Call(Call { index, ..call.clone() }));
        };
        let mut scope = Vec::new();
        if let (Some(name), Some(index)) = (&clause.index, index) {
            let number = Rational::from(i64::try_from(index).map_err(|_| Refusal::Skeleton)?);
            scope.push((name.clone(), Meaning::Term(Term::Number(number))));
        }
        for (parameter, argument) in clause.parameters.iter().zip(&call.arguments) {
            scope.push((parameter.name.clone(), self.argument(argument)?));
        }
        let outer = std::mem::replace(&mut self.scope, scope);
        let prop = self.formula(&clause.body);
        self.scope = outer;
        prop
    }

    /// Every cycle passes through a plain definition, so stopping at those ends the expansion.
    fn is_recursive(&mut self, call: &Call) -> bool {
        let find = || {
            let alone = Call { arguments: Vec::new(), ..call.clone() };
            self.query.with_formula(Formula::Call(alone)).recursive_definition().is_some()
        };
        call.index.is_none() && self.has_recursion && *self.recursive.entry(call.name.clone()).or_insert_with(find)
    }

    fn argument(&mut self, argument: &Argument) -> Result<Meaning, Refusal> {
        Ok(match argument {
            Argument::Term(term) => Meaning::Term(self.term(term)?),
            Argument::Formula(formula) => Meaning::Prop(self.formula(formula)?),
        })
    }

    /// `term` with the names of the scope replaced. It has no `if`, and so no binder that could capture one.
    fn term(&mut self, term: &Term) -> Result<Term, Refusal> {
        Ok(match term {
            Term::Var(name) => match self.lookup(name).cloned() {
                Some(Meaning::Term(value)) => {
                    self.burn(term_size(&value))?;
                    value
                }
                _ => term.clone(),
            },
            _ => term.try_map(|child| self.term(child))?,
        })
    }
}
