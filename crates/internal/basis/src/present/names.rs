//! Names for bound variables, taken from the query where it has some to offer.

use fo_budget::count;
use fo_core::{Argument, Binder, Formula, Name, Operation, Query, Relation, Sort, Term, is_auxiliary};
use rustc_hash::{FxHashMap, FxHashSet};

/// What the query calls things, and what it uses.
#[derive(Clone, Default)]
pub struct Names {
    /// A bound variable that stands at a position under a symbol; for `None`, one that equals a
    /// tree with that root.
    hints: FxHashMap<(Name, Option<usize>), Name>,
    /// Symbols, definitions, free variables and the names that the query's file has taken.
    reserved: FxHashSet<Name>,
    /// The sorts of free variables that an answer need not state.
    sorts: FxHashMap<Name, Sort>,
    /// The variables that the user wrote alone on a side of an equation, in the query or through a call.
    subjects: FxHashSet<Name>,
    /// Whether `floor` occurs, so that an answer may have it too.
    pub has_floor: bool,
}

impl Names {
    pub fn of(query: &Query, free: &[Binder]) -> Names {
        let mut names = Names::default();
        names.reserved.extend(free.iter().map(|binder| &binder.name).chain(query.definitions.keys()).cloned());
        names.reserved.extend(query.taken.iter().cloned());
        free.iter().for_each(|var| names.assume(var));
        names.subjects = subjects(query, &query.formula, true);
        names.formula(&query.formula);
        query.bodies().for_each(|body| names.formula(body));
        query.roots().iter().skip(1).for_each(|root| names.formula(root));
        names
    }

    /// Takes the sort of a free variable for granted.
    pub fn assume(&mut self, var: &Binder) {
        if !matches!(var.sort, Sort::Any | Sort::Prop) {
            self.sorts.insert(var.name.clone(), var.sort);
        }
    }

    pub fn assumed_sort(&self, name: &Name) -> Option<Sort> {
        self.sorts.get(name).copied()
    }

    pub fn is_subject(&self, name: &Name) -> bool {
        self.subjects.contains(name)
    }

    pub fn is_reserved(&self, name: &Name) -> bool {
        self.reserved.contains(name)
    }

    pub fn reserve(&mut self, name: &Name) {
        self.reserved.insert(name.clone());
    }

    /// Names for an example that also gives values to `binders`.
    pub fn reserving<'a>(&self, binders: impl IntoIterator<Item = &'a Binder>) -> Names {
        let mut names = self.clone();
        binders.into_iter().for_each(|binder| names.reserve(&binder.name));
        names
    }

    pub fn hint(&self, symbol: &Name, position: Option<usize>) -> Option<&Name> {
        self.hints.get(&(symbol.clone(), position))
    }

    fn offer(&mut self, symbol: &Name, position: Option<usize>, term: &Term) {
        if let Term::Var(name) = term
            && !self.reserved.contains(name)
            && !is_auxiliary(name)
        {
            self.hints.entry((symbol.clone(), position)).or_insert_with(|| name.clone());
        }
    }

    fn term(&mut self, term: &Term) {
        match term {
            Term::Var(_) | Term::Number(_) => return,
            Term::Operation(Operation::Floor, _) => self.has_floor = true,
            Term::Apply(symbol, children) => {
                self.reserve(symbol);
                children.iter().enumerate().for_each(|(position, child)| self.offer(symbol, Some(position), child));
            }
            _ => {}
        }
        term.children().into_iter().for_each(|child| self.term(child));
    }

    fn argument(&mut self, argument: &Argument) {
        if let Argument::Term(term) = argument {
            self.term(term);
        }
    }

    fn formula(&mut self, formula: &Formula) {
        fo_core::rewrite::visit(formula, &mut |part| self.own_terms(part));
    }

    fn own_terms(&mut self, formula: &Formula) {
        count(1);
        match formula {
            Formula::Compare(first, links) => {
                if let [(Relation::Eq | Relation::Ne, Term::Apply(symbol, _))] = &links[..] {
                    self.offer(symbol, None, first);
                }
                self.term(first);
                links.iter().for_each(|(_, term)| self.term(term));
            }
            Formula::Test(_, term) => self.term(term),
            Formula::Call(call) => call.arguments.iter().for_each(|argument| self.argument(argument)),
            Formula::Let(_, value, _) => self.argument(value),
            _ => {}
        }
    }
}

/// The variables that a formula defines by others, and with `into_calls` those that its calls do.
fn subjects(query: &Query, formula: &Formula, into_calls: bool) -> FxHashSet<Name> {
    let mut found = FxHashSet::default();
    fo_core::rewrite::visit(formula, &mut |part| match part {
        Formula::Compare(left, links) => match (left, &links[..]) {
            (_, [(_, Term::Number(_))]) | (Term::Number(_), _) => {}
            (Term::Var(name), [(Relation::Eq, _)]) | (_, [(Relation::Eq, Term::Var(name))]) => {
                _ = found.insert(name.clone())
            }
            _ => {}
        },
        Formula::Call(call) if into_calls => {
            let definition = query.definitions.get(&call.name);
            for clause in definition.into_iter().flat_map(|it| it.clauses()) {
                let defined = subjects(query, &clause.body, false);
                for (parameter, argument) in clause.parameters.iter().zip(&call.arguments) {
                    if let (true, Argument::Term(Term::Var(name))) = (defined.contains(&parameter.name), argument) {
                        found.insert(name.clone());
                    }
                }
            }
        }
        _ => {}
    });
    found
}

/// Hands out names that are neither reserved nor in use.
#[derive(Clone, Default)]
pub struct Namer {
    used: FxHashSet<Name>,
    /// The last number tried after each stem.
    counters: FxHashMap<Name, usize>,
}

impl Namer {
    /// The first free one of `wishes`, or else the first of them with a number.
    pub fn pick(&mut self, names: &Names, wishes: &[&str]) -> Name {
        let mut take = |name: &Name| !names.is_reserved(name) && self.used.insert(name.clone());
        if let Some(name) = wishes.iter().map(Name::new).find(&mut take) {
            return name;
        }
        let stem = wishes[0].trim_end_matches(|c: char| c == '\'' || c.is_ascii_digit());
        let counter = self.counters.entry(stem.into()).or_default();
        loop {
            *counter += 1;
            let name = Name::from(format!("{stem}{counter}"));
            if take(&name) {
                return name;
            }
        }
    }

    /// Keeps a name from being handed out.
    pub fn hold(&mut self, name: &Name) {
        self.used.insert(name.clone());
    }

    pub fn release(&mut self, name: &Name) {
        self.used.remove(name);
    }
}
