//! A general solved formula for a person: nested terms in place of helper variables, the user's
//! own names, and no sort that the rest implies.

use fo_budget::{Fallible, count};
use fo_core::{Binder, Formula, Name, Quantifier, Rational, Relation, Sort, Term, Test};
use rustc_hash::{FxHashMap, FxHashSet};

use super::arithmetic::{kept_from_numbers, ranges, sum};
use super::layout::Layout;
use super::names::Namer;
use super::statement::{evident_numbers, instantiate};
use super::{Names, queue_term, sort_test, structure_term};
use crate::flat::{Atom, Nested, Sorts, Statement, Structure, Var, Vars};
use crate::symbol::Symbols;
use fo_arithmetic::{Gauss, Linear};

/// `case` must be a core with cores as negations. Its free variables have names in `vars`.
pub fn write_case(case: &Nested, vars: &Vars, symbols: &Symbols, names: &Names, queues: bool) -> Fallible<Formula> {
    let mut writer = Writer {
        vars,
        symbols,
        names,
        universe: Sorts::universe(queues),
        namer: Namer::default(),
        given: FxHashMap::default(),
        inlined: FxHashMap::default(),
        constants: FxHashMap::default(),
        structures: FxHashMap::default(),
        sorts: FxHashMap::default(),
        whole: Vec::new(),
    };
    let assumed = |var: Var| Some((var, Sorts::of(names.assumed_sort(vars.name(var)?)?)?));
    writer.sorts.extend(case.all_atoms().into_iter().flat_map(Atom::vars).filter_map(assumed));
    let written = writer.block(case)?;
    Ok(both_values(case, vars, &written).unwrap_or(written))
}

/// For a case that only gives a whole number a range of two, `n = 1 | n = 2`.
fn both_values(case: &Nested, vars: &Vars, written: &Formula) -> Option<Formula> {
    let (range, is_tested) = match written {
        Formula::And(parts) => match &parts[..] {
            [test, range] if test.as_int_test().is_some_and(|term| range.terms().contains(&term)) => (range, true),
            _ => return None,
        },
        range => (range, false),
    };
    let Formula::Compare(Term::Number(low), links) = range else { return None };
    let [(Relation::Le, var @ Term::Var(_)), (Relation::Le, Term::Number(high))] = &links[..] else { return None };
    let is_whole = is_tested || case.atoms.iter().flat_map(Atom::vars).all(|var| vars.whole.contains(&var));
    let value = |value: &Rational| Formula::compare(var.clone(), Relation::Eq, Term::Number(value.clone()));
    (is_whole && low.is_integer() && high - low == Rational::ONE).then(|| Formula::Or(vec![value(low), value(high)]))
}

struct Writer<'a> {
    vars: &'a Vars,
    symbols: &'a Symbols,
    names: &'a Names,
    universe: Sorts,
    namer: Namer,
    given: FxHashMap<Var, Name>,
    /// The bound variables that are written as their definitions.
    inlined: FxHashMap<Var, &'a Atom>,
    /// The named variables with small values that have no variable, which stand in for them.
    constants: FxHashMap<Var, &'a Atom>,
    structures: FxHashMap<Var, &'a Structure>,
    /// What the text so far says about sorts.
    sorts: FxHashMap<Var, Sorts>,
    /// The variables that the enclosing blocks say are whole.
    whole: Vec<Var>,
}

/// Puts the binders in order of their sorts. The tests that make some of them whole go first, where
/// they are printed as `k: int`.
fn with_whole_binders(binders: &mut [Binder], mut parts: Vec<Formula>) -> Vec<Formula> {
    let tested = |part: &Formula| match part.as_int_test() {
        Some(Term::Var(name)) => binders.iter().position(|binder| binder.name == *name),
        _ => None,
    };
    let whole: FxHashSet<usize> = parts.iter().filter_map(tested).collect();
    parts.retain(|part| tested(part).is_none());
    let whole: FxHashSet<Name> = whole.into_iter().map(|at| binders[at].name.clone()).collect();
    binders.iter_mut().filter(|binder| whole.contains(&binder.name)).for_each(|binder| binder.sort = Sort::Num);
    binders.sort_by_key(|binder| (!whole.contains(&binder.name), binder.sort == Sort::Any, binder.sort));
    let tests = binders[..whole.len()].iter().map(|binder| Formula::is_int(Term::Var(binder.name.clone())));
    tests.chain(parts).collect()
}

fn statements(block: &Nested) -> impl Iterator<Item = &Statement> {
    block.atoms.iter().filter_map(|atom| if let Atom::Statement(statement) = atom { Some(statement) } else { None })
}

impl<'a> Writer<'a> {
    fn block(&mut self, block: &'a Nested) -> Fallible<Formula> {
        let layout = Layout::of(block)?;
        let declared: FxHashMap<Var, Sorts> = block
            .atoms
            .iter()
            .filter_map(|atom| if let Atom::Sort(var, sorts) = atom { Some((*var, *sorts)) } else { None })
            .collect();
        // A binder hides what is declared about its name.
        block.vars.iter().for_each(|var| _ = self.sorts.remove(var));
        let mut bound = Vec::new();
        for (&var, &atom) in &layout.definitions {
            if let Atom::Is(_, structure) = atom {
                self.structures.insert(var, structure);
            }
        }
        for &(var, place) in &layout.order {
            if layout.named.contains(&var) {
                let name = self.choose_name(var, place, declared.get(&var).copied());
                self.given.insert(var, name);
                bound.push(var);
            } else {
                self.inlined.insert(var, layout.definitions[&var]);
            }
        }
        for (&var, &atom) in layout.definitions.iter().filter(|(var, _)| !self.inlined.contains_key(var)) {
            if layout.is_small_constant(var) {
                self.constants.insert(var, atom);
            }
        }
        let unsaid = [self.infer_sorts(block), self.unsaid_trees(block, &layout)].concat();
        let mut parts = self.equations(block, &layout);
        let mut binder_sorts = FxHashMap::default();
        for (var, sorts) in unsaid {
            let is_bound = layout.named.contains(&var);
            match sorts {
                Sorts::NUM if is_bound => _ = binder_sorts.insert(var, Sort::Num),
                Sorts::ARBRE if is_bound => _ = binder_sorts.insert(var, Sort::Arbre),
                Sorts::QUEUE if is_bound => _ = binder_sorts.insert(var, Sort::Queue),
                _ => parts.push(sort_test(self.term(var), sorts, self.universe)),
            }
        }
        let outer_wholes = self.whole.len();
        self.whole.extend(statements(block).filter_map(Statement::whole_var));
        let mut named_wholes = Vec::new();
        let (whole_tests, others): (Vec<_>, Vec<_>) = statements(block).partition(|it| it.whole_var().is_some());
        whole_tests.into_iter().for_each(|test| self.statement(test, &mut named_wholes, &mut parts));
        parts.extend(self.tests(block));
        others.into_iter().for_each(|statement| self.statement(statement, &mut named_wholes, &mut parts));
        let mut negations: Vec<&Nested> = block.negations.iter().collect();
        negations
            .sort_by_cached_key(|negation| negation.atoms.iter().filter_map(|atom| atom.vars().first().copied()).min());
        let negations: Vec<Formula> =
            negations.into_iter().map(|negation| self.negation(negation)).collect::<Fallible<_>>()?;
        for term in negations.iter().filter_map(kept_from_numbers) {
            let implied = sort_test(term.clone(), self.universe.without(Sorts::NUM), self.universe);
            parts.retain(|part| *part != implied);
        }
        parts.extend(negations);
        let binder =
            |var: &Var| Binder::new(self.given[var].clone(), binder_sorts.get(var).copied().unwrap_or(Sort::Any));
        let mut binders: Vec<Binder> = bound.iter().map(binder).collect();
        binders.extend(named_wholes);
        self.whole.truncate(outer_wholes);
        let parts = with_whole_binders(&mut binders, parts);
        binders.iter().for_each(|binder| self.namer.release(&binder.name));
        for var in layout.definitions.keys() {
            self.structures.remove(var);
            self.inlined.remove(var);
            self.constants.remove(var);
        }
        Ok(Formula::quantified(Quantifier::Exists, binders, Formula::all(parts)))
    }

    /// Adds the conjuncts of a statement to `parts`, and the variables that it names to `binders`.
    fn statement(&mut self, statement: &Statement, binders: &mut Vec<Binder>, parts: &mut Vec<Formula>) {
        let mut namer = std::mem::take(&mut self.namer);
        let formula =
            instantiate(statement, &mut |var| self.term(var), &mut || namer.pick(self.names, &["k", "j", "i"]));
        self.namer = namer;
        let body = match formula {
            Formula::Quantified(Quantifier::Exists, named, body) => {
                binders.extend(named);
                *body
            }
            other => other,
        };
        parts.extend(if let Formula::And(conjuncts) = body { conjuncts } else { vec![body] });
    }

    fn negation(&mut self, negation: &'a Nested) -> Fallible<Formula> {
        let before: Vec<(Var, Option<Sorts>)> =
            negation.mentions().into_iter().map(|var| (var, self.sorts.get(&var).copied())).collect();
        let formula = self.block(negation)?;
        for (var, sorts) in before {
            self.sorts.remove(&var);
            self.sorts.extend(sorts.map(|sorts| (var, sorts)));
        }
        Ok(match formula {
            Formula::Compare(left, mut links) if matches!(links[..], [(Relation::Eq, _)]) => {
                Formula::compare(left, Relation::Ne, links.remove(0).1)
            }
            Formula::Compare(left, mut links) if matches!(links[..], [(Relation::Ne, _)]) => {
                Formula::compare(left, Relation::Eq, links.remove(0).1)
            }
            Formula::Not(inner) => *inner,
            other => !other,
        })
    }

    /// Whether a definition with fractions is written as `2*y = 7*x + 1`. One that the user wrote alone
    /// on a side stays alone.
    fn is_multiplied_out(&self, var: Var, expr: &Linear) -> bool {
        let is_subject = self.vars.name(var).is_some_and(|name| self.names.is_subject(name));
        !expr.content().is_integer() && !self.inlined.contains_key(&var) && !is_subject
    }

    /// The only equation of a block, `3*x = y - 1`, as `y = 3*x + 1`. The other coefficients must not be
    /// 1, since a product is what says that its variable is a number.
    fn isolate_another(&self, block: &Nested, zero: Linear) -> Option<(Linear, Linear)> {
        let equations = block.atoms.iter().filter(|atom| matches!(atom, Atom::Number(..))).count();
        let units: Vec<Var> =
            zero.terms.iter().filter(|(_, c)| c.abs() == Rational::ONE).map(|(var, _)| *var).collect();
        let [only] = units[..] else { return None };
        (equations == 1 && !self.inlined.contains_key(&only)).then(|| (Linear::var(only), zero.solved_for(only)))
    }

    fn choose_name(&mut self, var: Var, place: Option<(&Structure, usize)>, sorts: Option<Sorts>) -> Name {
        let hint = |structure: &Structure, position| match structure {
            Structure::Node(root, _) => self.names.hint(self.symbols.name(*root), position),
            Structure::Queue(_) => None,
        };
        let own = self.structures.get(&var).and_then(|structure| hint(structure, None));
        let written = self.vars.name(var).filter(|name| !fo_core::is_auxiliary(name));
        let wish = written.or(own).or_else(|| place.and_then(|(parent, position)| hint(parent, Some(position))));
        let usual = match sorts {
            Some(Sorts::NUM) => ["i", "j", "k"],
            Some(Sorts::QUEUE) => ["q", "r", "s"],
            _ if self.structures.contains_key(&var) => ["t", "u", "v"],
            _ => ["u", "v", "w"],
        };
        let wishes: Vec<&str> = wish.map(Name::as_str).into_iter().chain(usual).collect();
        self.namer.pick(self.names, &wishes)
    }

    fn term(&self, var: Var) -> Term {
        count(1);
        match self.inlined.get(&var).or(self.constants.get(&var)) {
            Some(atom) => self.definition(atom),
            None => self.name(var),
        }
    }

    fn name(&self, var: Var) -> Term {
        Term::Var(self.given.get(&var).or(self.vars.name(var)).expect("a free variable has a name").clone())
    }

    /// The right-hand side of a definition.
    fn definition(&self, atom: &Atom) -> Term {
        match atom {
            Atom::Is(_, structure) => structure_term(structure, self.symbols, &mut |var| self.term(var)),
            Atom::Number(_, expr) => sum(expr, &mut |var| self.term(var)),
            Atom::Equal(_, other) => self.term(*other),
            _ => unreachable!("{atom:?} defines nothing"),
        }
    }

    /// Notes the sorts that the atoms of the block imply as they are written, and returns those
    /// that must be spelt out.
    fn infer_sorts(&mut self, block: &Nested) -> Vec<(Var, Sorts)> {
        let (mut numbers, mut equations) = (Vec::new(), Vec::<(Var, &Linear)>::new());
        for atom in &block.atoms {
            match atom {
                Atom::Linear(row) => numbers.extend(row.expr.vars()),
                Atom::Statement(statement) => numbers.extend(evident_numbers(statement)),
                Atom::Number(var, expr) if self.is_multiplied_out(*var, expr) => numbers.extend(atom.vars()),
                Atom::Number(var, expr) => {
                    numbers.extend(expr.terms.iter().filter(|term| term.1.abs() != Rational::ONE).map(|term| term.0));
                    equations.extend((!self.inlined.contains_key(var)).then_some((*var, expr)));
                }
                Atom::Is(_, Structure::Queue(seq)) => self.sorts.extend(seq.rest.map(|rest| (rest, Sorts::QUEUE))),
                Atom::Periodic(var, _) => _ = self.sorts.insert(*var, Sorts::QUEUE),
                _ => {}
            }
        }
        self.sorts.extend(numbers.into_iter().map(|var| (var, Sorts::NUM)));
        // A solved number has a sort just when all of its right-hand side has.
        let pivots: FxHashSet<Var> = equations.iter().map(|equation| equation.0).collect();
        for (_, expr) in
            equations.iter().filter(|(var, _)| self.sorts.get(var) == Some(&Sorts::NUM)).collect::<Vec<_>>()
        {
            self.sorts.extend(expr.vars().map(|var| (var, Sorts::NUM)));
        }
        let mut unsaid = Vec::new();
        for atom in &block.atoms {
            if let Atom::Sort(var, sorts) = atom
                && self.sorts.insert(*var, *sorts) != Some(*sorts)
                && !pivots.contains(var)
                && !self.inlined.contains_key(var)
            {
                unsaid.push((*var, *sorts));
            }
        }
        unsaid
    }

    /// Propositions and definitions: those of the free variables first, in their order.
    fn equations(&self, block: &Nested, layout: &Layout) -> Vec<Formula> {
        let position: FxHashMap<Var, usize> = layout.order.iter().map(|entry| entry.0).zip(1..).collect();
        let mut aliases: FxHashMap<Var, usize> = FxHashMap::default();
        for atom in &block.atoms {
            if let Atom::Equal(_, other) = atom {
                *aliases.entry(*other).or_default() += 1;
            }
        }
        let mut written = Vec::new();
        for atom in &block.atoms {
            let (var, formula) = match atom {
                Atom::Prop(var, value) => {
                    let prop = Formula::Prop(self.vars.name(*var).expect("a proposition has a name").clone());
                    (var, if *value { prop } else { !prop })
                }
                // `x = y` names the earlier variable first, unless that would define it twice.
                Atom::Equal(var, other)
                    if other < var
                        && aliases[other] == 1
                        && !self.inlined.contains_key(other)
                        && !self.constants.contains_key(other)
                        && !self.given.contains_key(other) =>
                {
                    (other, Formula::compare(self.term(*other), Relation::Eq, self.term(*var)))
                }
                Atom::Number(var, expr) if self.is_multiplied_out(*var, expr) => {
                    let scale = expr.content().gcd(&expr.constant).denominator();
                    let (left, right) = (Linear::var(*var).scaled(&scale), expr.scaled(&scale));
                    let (left, right) = self.isolate_another(block, left.minus(&right)).unwrap_or((left, right));
                    let left = sum(&left, &mut |var| self.name(var));
                    (var, Formula::compare(left, Relation::Eq, sum(&right, &mut |var| self.term(var))))
                }
                Atom::Equal(var, _) | Atom::Is(var, _) | Atom::Number(var, _) if !self.inlined.contains_key(var) => {
                    (var, Formula::compare(self.name(*var), Relation::Eq, self.definition(atom)))
                }
                _ => continue,
            };
            written.push(((position.get(var).copied(), self.vars.place(*var)), formula));
        }
        written.sort_by_key(|entry| entry.0);
        written.into_iter().map(|entry| entry.1).collect()
    }

    fn tests(&self, block: &Nested) -> Vec<Formula> {
        let term = &mut |var| self.term(var);
        let rows: Vec<_> =
            block.atoms.iter().filter_map(|atom| if let Atom::Linear(row) = atom { Some(row) } else { None }).collect();
        let mut tests = ranges(&rows, &|var| self.vars.whole.contains(&var) || self.whole.contains(&var), term);
        for atom in &block.atoms {
            tests.push(match atom {
                Atom::Finite(var) => Formula::Test(Test::Finite, term(*var)),
                Atom::Periodic(var, period) => {
                    let (left, right) = period.sides(*var);
                    Formula::compare(queue_term(&left, term), Relation::Eq, queue_term(&right, term))
                }
                _ => continue,
            });
        }
        tests
    }

    /// A tree with root `+` or `-` is written like a number. Returns the variables that must be
    /// called trees so that none of those is taken for one.
    fn unsaid_trees(&mut self, block: &Nested, layout: &Layout) -> Vec<(Var, Sorts)> {
        let mut unsaid = Vec::new();
        for atom in block.atoms.iter().rev() {
            let Atom::Is(var, Structure::Node(root, operands)) = atom else { continue };
            if root.is_arithmetic() && self.could_be_number(*var, layout) {
                // Of `x + 1`, it is `x` that must be a tree.
                let open: Vec<Var> =
                    operands.iter().copied().filter(|operand| self.sorts.get(operand) != Some(&Sorts::NUM)).collect();
                let culprit = match open[..] {
                    [only] if !self.universe.has(Sorts::QUEUE) => only,
                    _ => *var,
                };
                self.sorts.insert(culprit, Sorts::ARBRE);
                unsaid.push((culprit, Sorts::ARBRE));
            }
            self.sorts.insert(*var, Sorts::ARBRE);
        }
        unsaid
    }

    /// Whether the text so far lets a sum be a number: its operands can be, and their equations agree.
    fn could_be_number(&self, sum: Var, layout: &Layout) -> bool {
        let (mut todo, mut seen, mut gauss) = (vec![sum], FxHashSet::default(), Gauss::default());
        while let Some(var) = todo.pop() {
            let value = match (self.structures.get(&var), layout.definitions.get(&var)) {
                _ if self.sorts.get(&var).is_some_and(|sorts| !sorts.has(Sorts::NUM)) => return false,
                _ if !seen.insert(var) => continue,
                (Some(Structure::Node(root, operands)), _) if root.is_arithmetic() => {
                    todo.extend(operands);
                    root.apply(operands)
                }
                (Some(_), _) => return false,
                (None, Some(Atom::Number(_, expr))) => expr.clone(),
                _ => continue,
            };
            let equation = gauss.reduce(&Linear::var(var).minus(&value));
            match equation.terms.last() {
                Some((pivot, _)) => gauss.insert(*pivot, &equation),
                None if equation.constant.is_zero() => {}
                None => return false,
            }
        }
        true
    }
}
