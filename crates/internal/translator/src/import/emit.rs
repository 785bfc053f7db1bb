//! From the graph to `.fo` text of about the same size.
//!
//! A node that is used twice, or that nests deeply, gets a name, just inside the innermost
//! quantifier that it depends on. A call that gives a number becomes one more variable of that
//! quantifier, with a condition that leaves it exactly one value.

use std::collections::BTreeMap;

use fo_core::{Name, Quantifier};
use fo_parser::MAX_NESTING;
use rustc_hash::FxHashMap;

use super::graph::{GLOBAL, Graph, Id, Op, Scope, Type, Variable};
use super::names::Names;
use super::text::{Level, Text};

/// A node this deep gets a name.
const CUT_DEPTH: usize = 50;

/// Each `let` is a level of nesting, so a scope with more names makes them variables.
const MOST_LETS: usize = 100;

/// A formula with more `ite`s on numbers gets a variable for each. Left in place, each would be a
/// quantifier under whatever negations are around it.
const MOST_INLINE_CHOICES: usize = 8;

pub(super) enum Top<'a> {
    /// A formula, closed over those of these variables that it uses.
    Closed(&'a [Variable]),
    /// A number, and the name that it is to equal.
    Value(Name),
}

/// What has been named in one scope.
#[derive(Default)]
struct Locals {
    lets: Vec<(Variable, Text)>,
    variables: Vec<Variable>,
    conditions: Vec<Text>,
    depth: usize,
}

#[derive(Clone)]
struct Built {
    text: Text,
    depth: usize,
}

pub(super) struct Emitter<'a> {
    graph: &'a Graph,
    names: &'a mut Names,
    outermost: Scope,
    inline_choices: bool,
    locals: FxHashMap<Scope, Locals>,
    built: FxHashMap<Id, Built>,
}

fn equals(variable: &Variable, value: Text) -> Text {
    let sides = vec![Text::tight(variable.name.as_str()), value];
    match variable.sort {
        Type::Bool => Text::chain(Level::Iff, " <-> ", Level::Implies, sides),
        _ => Text::compare(" = ", sides),
    }
}

/// `x, y: num, p: prop`
pub(super) fn binders(variables: &[Variable]) -> String {
    let group = |group: &[Variable]| {
        let names: Vec<&str> = group.iter().map(|variable| variable.name.as_str()).collect();
        format!("{}: {}", names.join(", "), group[0].sort.in_fo())
    };
    variables.chunk_by(|a, b| a.sort == b.sort).map(group).collect::<Vec<_>>().join(", ")
}

fn too_deep() -> String {
    format!("the translation would pass the limit of {MAX_NESTING} levels of nesting")
}

impl<'a> Emitter<'a> {
    pub(super) fn new(graph: &'a Graph, names: &'a mut Names, outermost: Scope) -> Emitter<'a> {
        let (locals, built) = Default::default();
        Emitter { graph, names, outermost, inline_choices: true, locals, built }
    }

    pub(super) fn top(mut self, root: Id, top: Top) -> Result<Text, String> {
        let uses = self.graph.uses(root);
        let Built { text, depth } = self.build_all(root, &uses)?;
        let used = |variable: &&Variable| self.graph.find_global(variable).is_some_and(|id| uses.contains_key(&id));
        let (variables, body) = match top {
            Top::Closed(declared) => (declared.iter().filter(used).cloned().collect(), text),
            Top::Value(name) => (Vec::new(), equals(&Variable { name, sort: Type::Real }, text)),
        };
        let closed = self.close(Quantifier::Exists, variables, self.outermost, Built { text: body, depth });
        if closed.depth < MAX_NESTING { Ok(closed.text) } else { Err(too_deep()) }
    }

    /// A term, if it needs no names.
    pub(super) fn plain_term(mut self, root: Id) -> Option<Text> {
        let built = self.build_all(root, &self.graph.uses(root)).ok()?;
        self.locals.is_empty().then_some(built.text)
    }

    fn build_all(&mut self, root: Id, uses: &BTreeMap<Id, usize>) -> Result<Built, String> {
        let is_choice = |id: &&Id| self.graph.node(**id).0 == Op::Choice && self.graph.sort(**id) != Type::Bool;
        self.inline_choices = uses.keys().filter(is_choice).count() <= MOST_INLINE_CHOICES;
        for (id, count) in uses {
            let built = Some(self.build(*id)).filter(|built| built.depth < MAX_NESTING).ok_or_else(too_deep)?;
            let named = built.depth > 0 && *count > 1 || built.depth >= CUT_DEPTH;
            let built = if named { self.name(*id, built) } else { built };
            self.built.insert(*id, built);
        }
        Ok(self.take(root))
    }

    fn locals(&mut self, id: Id, depth: usize) -> &mut Locals {
        let scope = Some(self.graph.scope(id)).filter(|scope| *scope != GLOBAL).unwrap_or(self.outermost);
        let locals = self.locals.entry(scope).or_default();
        locals.depth = locals.depth.max(depth);
        locals
    }

    fn name(&mut self, id: Id, built: Built) -> Built {
        let (wish, sort) = if self.graph.sort(id) == Type::Bool { ("part", Type::Bool) } else { ("term", Type::Real) };
        let name = self.names.fresh(wish);
        self.locals(id, built.depth).lets.push((Variable { name: name.clone(), sort }, built.text));
        Built { text: Text::tight(name), depth: 0 }
    }

    /// Names and leaves are copied. Anything else has one user, which takes it.
    fn take(&mut self, id: Id) -> Built {
        match &self.built[&id] {
            leaf @ Built { depth: 0, .. } => leaf.clone(),
            _ => self.built.remove(&id).expect("it was just seen"),
        }
    }

    fn build(&mut self, id: Id) -> Built {
        let (op, operands) = self.graph.node(id);
        let parts: Vec<Built> = operands.iter().map(|operand| self.take(*operand)).collect();
        let depth = parts.iter().map(|part| part.depth + 1).max().unwrap_or(0);
        let mut parts: Vec<Text> = parts.into_iter().map(|part| part.text).collect();
        let is_number = self.graph.sort(id) != Type::Bool;
        let text = match op {
            Op::Call(name, _) if is_number => {
                return self.variable(id, "value", depth, |value| {
                    parts.push(Text::tight(value.name.as_str()));
                    Text::applied(name, parts)
                });
            }
            Op::Choice if is_number && !self.inline_choices => {
                return self.variable(id, "choice", depth + 2, |choice| {
                    Text::conditional(parts.remove(0), equals(choice, parts.remove(0)), equals(choice, parts.remove(0)))
                });
            }
            Op::Quantified(quantifier, variables, scope) => {
                return self.close(*quantifier, variables.clone(), *scope, Built { text: parts.remove(0), depth });
            }
            Op::Variable(variable, _) => Text::tight(variable.name.as_str()),
            Op::Number(number) if number.is_integer() => Text::tight(number.to_string()),
            Op::Number(number) => Text::new(Level::Product, number.to_string()),
            Op::Bool(value) => Text::tight(value.to_string()),
            Op::Call(name, _) => Text::applied(name, parts),
            Op::Builtin(name, _) => Text::applied(name, parts),
            Op::Choice => Text::conditional(parts.remove(0), parts.remove(0), parts.remove(0)),
            Op::Sum => Text::sum(parts),
            Op::Negate => Text::tight(format!("-{}", parts.remove(0).at(Level::Tight))),
            Op::Product(operator) => {
                let first = Text::tight(parts.remove(0).at(Level::Product));
                parts.insert(0, first);
                Text::chain(Level::Product, operator, Level::Tight, parts)
            }
            Op::Compare(operator) => Text::compare(operator, parts),
            Op::Not => Text::new(Level::Comparison, format!("~{}", parts.remove(0).at(Level::Tight))),
            Op::And => Text::all(parts),
            Op::Or if parts.is_empty() => Text::tight("false"),
            Op::Or => Text::chain(Level::Or, " | ", Level::Or, parts),
            Op::Implies => Text::chain(Level::Implies, " -> ", Level::Or, parts),
            Op::Parity(operator) => Text::chain(Level::Iff, operator, Level::Implies, parts),
        };
        Built { text, depth }
    }

    /// A new number, of which `condition` holds.
    fn variable(&mut self, id: Id, wish: &str, depth: usize, condition: impl FnOnce(&Variable) -> Text) -> Built {
        let variable = Variable { name: self.names.fresh(wish), sort: Type::Real };
        let (locals, text) = (self.locals(id, depth), Text::tight(variable.name.as_str()));
        locals.conditions.push(condition(&variable));
        locals.variables.push(variable);
        Built { text, depth: 0 }
    }

    /// Binds `variables` and the names of `scope` around `body`.
    fn close(&mut self, quantifier: Quantifier, mut variables: Vec<Variable>, scope: Scope, body: Built) -> Built {
        let mut locals = self.locals.remove(&scope).unwrap_or_default();
        if locals.lets.len() > MOST_LETS {
            for (variable, value) in locals.lets.drain(..) {
                locals.conditions.push(equals(&variable, value));
                variables.push(variable);
            }
        }
        variables.extend(locals.variables);
        let depth = body.depth.max(locals.depth + 1) + locals.lets.len() + usize::from(!locals.conditions.is_empty());
        let (keyword, mut conditions) =
            (if quantifier == Quantifier::Forall { "forall" } else { "exists" }, locals.conditions);
        let body = if quantifier == Quantifier::Forall && !conditions.is_empty() {
            Text::chain(Level::Implies, " -> ", Level::Or, vec![Text::all(conditions), body.text])
        } else {
            conditions.push(body.text);
            Text::all(conditions)
        };
        let mut head =
            if variables.is_empty() { String::new() } else { format!("{keyword} {}. ", binders(&variables)) };
        head.extend(locals.lets.into_iter().map(|(variable, value)| format!("let {} := {value} in ", variable.name)));
        Built { text: if head.is_empty() { body } else { Text::new(Level::Open, format!("{head}{body}")) }, depth }
    }
}
