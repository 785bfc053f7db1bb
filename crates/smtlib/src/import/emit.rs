//! From the graph to a formula of about the same size.
//!
//! A node that is used twice, or that nests deeply, gets a name, just inside the innermost
//! quantifier that it depends on. A term with no counterpart (`ite`, a call) becomes one more
//! variable of that quantifier, with a condition that leaves it exactly one value.

use fo_logic::{Argument, Binder, Call, Factor, Formula, Name, Quantifier, Relation, Sort, Term};
use fo_syntax::MAX_NESTING;
use rustc_hash::FxHashMap;

use super::graph::{GLOBAL, Graph, Id, Names, Op, Scope};

/// A node this deep gets a name.
const CUT_DEPTH: usize = 50;

/// Each `let` is a level of nesting, so a scope with more names makes them variables.
const MOST_LETS: usize = 100;

pub(super) enum Top {
    /// The assertions, closed over the declared constants.
    Query(Vec<Binder>),
    /// The body of a function. If that is a number, the name that it is to equal.
    Definition(Option<Name>),
}

/// What has been named in one scope.
#[derive(Default)]
struct Locals {
    lets: Vec<(Name, Argument)>,
    variables: Vec<Binder>,
    conditions: Vec<Formula>,
    depth: usize,
}

struct Built {
    value: Argument,
    depth: usize,
}

pub(super) struct Emitter<'a> {
    graph: &'a Graph,
    names: &'a mut Names,
    outermost: Scope,
    locals: FxHashMap<Scope, Locals>,
    built: FxHashMap<Id, Built>,
}

fn reference(name: &Name, sort: Sort) -> Argument {
    if sort == Sort::Num {
        Argument::Term(Term::Var(name.clone()))
    } else {
        Argument::Formula(Formula::Prop(name.clone()))
    }
}

fn equals(name: &Name, value: Argument) -> Formula {
    match value {
        Argument::Term(term) => Formula::compare(Term::Var(name.clone()), Relation::Eq, term),
        Argument::Formula(formula) => Formula::Prop(name.clone()).iff(formula),
    }
}

/// `parts`, with the conjunctions among them opened.
fn conjunction(parts: impl IntoIterator<Item = Formula>) -> Formula {
    let opened = parts.into_iter().flat_map(|part| if let Formula::And(inner) = part { inner } else { vec![part] });
    Formula::all(opened.collect())
}

impl<'a> Emitter<'a> {
    pub(super) fn new(graph: &'a Graph, names: &'a mut Names, outermost: Scope) -> Emitter<'a> {
        Emitter { graph, names, outermost, locals: FxHashMap::default(), built: FxHashMap::default() }
    }

    pub(super) fn top(mut self, root: Id, top: Top) -> Result<Formula, String> {
        let too_deep = || format!("the translation would pass the limit of {MAX_NESTING} levels of nesting");
        let uses = self.graph.uses(root);
        for (id, count) in &uses {
            let built = Some(self.build(*id)).filter(|built| built.depth < MAX_NESTING).ok_or_else(too_deep)?;
            let named = built.depth > 0 && *count > 1 || built.depth >= CUT_DEPTH;
            let built = if named { self.name(*id, built) } else { built };
            self.built.insert(*id, built);
        }
        let Built { value, depth } = self.take(root);
        let used = |binder: &Binder| self.graph.find_global(binder).is_some_and(|id| uses.contains_key(&id));
        let (binders, body) = match (top, value) {
            (Top::Query(declared), Argument::Formula(body)) => (declared.into_iter().filter(used).collect(), body),
            (Top::Definition(Some(result)), value) => (Vec::new(), equals(&result, value)),
            (_, Argument::Formula(body)) => (Vec::new(), body),
            (_, Argument::Term(_)) => unreachable!("sorts are checked as terms are read"),
        };
        let (formula, depth) = self.close(Quantifier::Exists, binders, self.outermost, body, depth);
        if depth < MAX_NESTING { Ok(formula) } else { Err(too_deep()) }
    }

    fn locals(&mut self, id: Id, depth: usize) -> &mut Locals {
        let scope = Some(self.graph.scope(id)).filter(|scope| *scope != GLOBAL).unwrap_or(self.outermost);
        let locals = self.locals.entry(scope).or_default();
        locals.depth = locals.depth.max(depth);
        locals
    }

    fn name(&mut self, id: Id, built: Built) -> Built {
        let sort = self.graph.sort(id);
        let name = self.names.fresh(if sort == Sort::Num { "term" } else { "part" });
        self.locals(id, built.depth).lets.push((name.clone(), built.value));
        Built { value: reference(&name, sort), depth: 0 }
    }

    /// Names and leaves are copied. Anything else has one user, which takes it.
    fn take(&mut self, id: Id) -> Built {
        match &self.built[&id] {
            Built { value, depth: 0 } => Built { value: value.clone(), depth: 0 },
            _ => self.built.remove(&id).expect("it was just seen"),
        }
    }

    fn build(&mut self, id: Id) -> Built {
        let (op, operands) = self.graph.node(id);
        let mut parts: Vec<Built> = operands.iter().map(|operand| self.take(*operand)).collect();
        if *op == Op::Choice && parts[0].depth > 1 {
            // The condition is written twice.
            let condition = parts.remove(0);
            parts.insert(0, self.name(operands[0], condition));
        }
        let mut depth = parts.iter().map(|part| part.depth + 1).max().unwrap_or(0);
        let mut arguments: Vec<Argument> = parts.into_iter().map(|part| part.value).collect();
        if let Op::Call(name, sort) = op {
            let result = (*sort == Sort::Num).then(|| self.names.fresh("value"));
            arguments.extend(result.as_ref().map(|result| reference(result, Sort::Num)));
            let call = Formula::Call(Call { name: name.clone(), index: None, arguments });
            return match result {
                Some(result) => self.variable(id, result, call, depth),
                None => Built { value: Argument::Formula(call), depth },
            };
        }
        let (mut terms, mut formulas) = (Vec::new(), Vec::new());
        for argument in arguments {
            match argument {
                Argument::Term(term) => terms.push(term),
                Argument::Formula(formula) => formulas.push(formula),
            }
        }
        let term = |term| Built { value: Argument::Term(term), depth };
        let formula = match op {
            Op::Variable(binder, _) => return Built { value: reference(&binder.name, binder.sort), depth },
            Op::Number(number) => return term(Term::Number(number.clone())),
            Op::Sum => return term(Term::Sum(terms)),
            Op::Negate => return term(Term::Negate(Box::new(terms.remove(0)))),
            Op::Product => {
                return term(Term::Product(Box::new(terms.remove(0)), terms.into_iter().map(Factor::Times).collect()));
            }
            Op::Choice => {
                let name = self.names.fresh("choice");
                let tests = [formulas[0].clone(), !formulas.remove(0)];
                let case = |(test, value)| Formula::And(vec![test, equals(&name, Argument::Term(value))]);
                let cases = Formula::Or(tests.into_iter().zip(terms).map(case).collect());
                return self.variable(id, name, cases, depth + 3);
            }
            Op::Call(..) => unreachable!("calls were built above"),
            Op::Bool(value) => Formula::Bool(*value),
            Op::Compare(relation) => Formula::compare(terms.remove(0), *relation, terms.remove(0)),
            Op::Not => !formulas.remove(0),
            Op::And => conjunction(formulas),
            Op::Or => Formula::any(formulas),
            Op::Implies => formulas.remove(0).implies(formulas.remove(0)),
            Op::Iff => formulas.remove(0).iff(formulas.remove(0)),
            Op::Quantified(quantifier, binders, scope) => {
                let formula;
                (formula, depth) = self.close(*quantifier, binders.clone(), *scope, formulas.remove(0), depth);
                formula
            }
        };
        Built { value: Argument::Formula(formula), depth }
    }

    /// A new number, of which `condition` holds.
    fn variable(&mut self, id: Id, name: Name, condition: Formula, depth: usize) -> Built {
        let locals = self.locals(id, depth);
        locals.variables.push(Binder::new(name.clone(), Sort::Num));
        locals.conditions.push(condition);
        Built { value: reference(&name, Sort::Num), depth: 0 }
    }

    /// Binds `binders` and the names of `scope` around `body`, and gives the depth of the result.
    fn close(
        &mut self,
        quantifier: Quantifier,
        mut binders: Vec<Binder>,
        scope: Scope,
        body: Formula,
        depth: usize,
    ) -> (Formula, usize) {
        let mut locals = self.locals.remove(&scope).unwrap_or_default();
        if locals.lets.len() > MOST_LETS {
            for (name, value) in locals.lets.drain(..) {
                locals.conditions.push(equals(&name, value.clone()));
                binders
                    .push(Binder::new(name, if matches!(value, Argument::Term(_)) { Sort::Num } else { Sort::Prop }));
            }
        }
        binders.extend(locals.variables);
        let depth = depth.max(locals.depth + 1) + locals.lets.len() + usize::from(!locals.conditions.is_empty());
        let body = match quantifier {
            _ if locals.conditions.is_empty() => body,
            Quantifier::Forall => conjunction(locals.conditions).implies(body),
            _ => conjunction(locals.conditions.into_iter().chain([body])),
        };
        let wrap = |body, (name, value)| Formula::Let(name, Box::new(value), Box::new(body));
        (Formula::quantified(quantifier, binders, locals.lets.into_iter().rfold(body, wrap)), depth)
    }
}
