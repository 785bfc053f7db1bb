//! The script's `define-fun`s with parameters. Each becomes a `def`, so calls are never expanded.

use fo_core::Name;
use rustc_hash::FxHashMap;

use super::graph::{Graph, Id, Op, Type, Variable};

pub(super) struct Function {
    pub name: Name,
    pub parameters: Vec<Variable>,
    pub result: Type,
    pub body: Id,
    /// The declared constants in its body, which a `def` has to take as further parameters.
    pub constants: Vec<Id>,
}

/// A product of two unknown reals, which means something else over the rationals.
#[derive(Clone, Copy)]
pub(super) struct NonLinear;

#[derive(Default)]
pub(super) struct Functions<'a> {
    by_symbol: FxHashMap<&'a str, Name>,
    by_name: FxHashMap<Name, Function>,
    /// What [`Functions::is_unknown`] has answered.
    checked: FxHashMap<(Name, Vec<bool>), Result<bool, NonLinear>>,
}

impl<'a> Functions<'a> {
    pub fn get(&self, symbol: &str) -> Option<&Function> {
        self.by_name.get(self.by_symbol.get(symbol)?)
    }

    pub fn add(&mut self, symbol: &'a str, function: Function) {
        self.by_symbol.insert(symbol, function.name.clone());
        self.by_name.insert(function.name.clone(), function);
    }

    /// Whether a call's result is an unknown, given which of its arguments are. A product in a function
    /// is linear only in the calls that make a factor constant.
    pub fn is_unknown(&mut self, graph: &Graph, name: &Name, arguments: Vec<bool>) -> Result<bool, NonLinear> {
        let key = (name.clone(), arguments);
        if !self.checked.contains_key(&key) {
            let Function { parameters, body, .. } = &self.by_name[name];
            let given = parameters.iter().map(|it| it.name.clone()).zip(key.1.iter().copied()).collect();
            let outcome = self.evaluate(graph, *body, &given);
            self.checked.insert(key.clone(), outcome);
        }
        self.checked[&key]
    }

    /// Whether a term without parameters is linear. One that is named in a function was not checked as it was read.
    pub fn is_linear(&mut self, graph: &Graph, term: Id) -> bool {
        self.evaluate(graph, term, &FxHashMap::default()).is_ok()
    }

    /// Whether `body` is an unknown. A variable is one, unless `given` says that it is not.
    fn evaluate(&mut self, graph: &Graph, body: Id, given: &FxHashMap<Name, bool>) -> Result<bool, NonLinear> {
        let mut unknown = FxHashMap::<Id, bool>::default();
        for id in graph.uses(body).into_keys() {
            let (op, operands) = graph.node(id);
            let unknowns: Vec<Id> = operands.iter().copied().filter(|operand| unknown[operand]).collect();
            let is_unknown = match op {
                Op::Variable(variable, _) => given.get(&variable.name).copied().unwrap_or(true),
                Op::Call(callee, _) => {
                    self.is_unknown(graph, callee, operands.iter().map(|it| unknown[it]).collect())?
                }
                Op::Choice => operands[1..].iter().any(|branch| unknown[branch]),
                Op::Product(_) if !graph.can_multiply(&unknowns) => return Err(NonLinear),
                _ => !unknowns.is_empty(),
            };
            unknown.insert(id, is_unknown);
        }
        Ok(unknown[&body])
    }
}
