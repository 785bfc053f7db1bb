//! Commands.

use fo_logic::{Binder, Name, Sort};
use rustc_hash::FxHashMap;

use super::emit::{Emitter, Top};
use super::graph::{GLOBAL, Graph, Id, Names, Op, Scope};
use super::sexp::{Sexp, Shape};
use super::{ImportError, Result};

/// A `define-fun` with parameters. It becomes a `def`, so calls are never expanded.
pub(super) struct Function {
    pub(super) name: Name,
    pub(super) parameters: Vec<Sort>,
    pub(super) result: Sort,
    /// The declared constants in its body, which a `def` has to take as further parameters.
    pub(super) constants: Vec<Id>,
}

#[derive(Default)]
pub(super) struct Script<'a> {
    pub(super) graph: Graph,
    pub(super) names: Names,
    /// What each symbol stands for, innermost last.
    pub(super) symbols: FxHashMap<&'a str, Vec<Id>>,
    pub(super) functions: FxHashMap<&'a str, Function>,
    /// In a function, a product may have a parameter that each call makes a constant.
    pub(super) in_function: bool,
    declared: Vec<Binder>,
    assertions: Vec<Id>,
    checked: bool,
    text: String,
}

pub(super) fn translate(commands: &[Sexp]) -> Result<String> {
    let mut script = Script::default();
    for command in commands {
        let [head, arguments @ ..] = command.list()? else { return command.fail("expected a command") };
        if head.symbol()? == "exit" {
            break;
        }
        script.command(head, arguments)?;
    }
    let Script { mut graph, mut names, declared, assertions, text, .. } = script;
    let all = graph.add(Op::And, assertions);
    let formula = Emitter::new(&graph, &mut names, GLOBAL).top(all, Top::Query(declared));
    let formula = formula.map_err(|message| ImportError { message, span: 0..0 })?;
    Ok(format!("// True if the script is satisfiable, and false if it is not.\n{text}solve script: {formula};\n"))
}

pub(super) fn sort(sexp: &Sexp) -> Result<Sort> {
    let mut head = sexp;
    while let Shape::List(items) = &head.shape
        && let Some(first) = items.iter().find(|item| !matches!(item.shape, Shape::Symbol("_")))
    {
        head = first;
    }
    match (&sexp.shape, head.symbol()?) {
        (Shape::Symbol(_), "Real") => Ok(Sort::Num),
        (Shape::Symbol(_), "Bool") => Ok(Sort::Prop),
        (_, name) => sexp.fail(format!("the sort `{name}` cannot be imported: only `Real` and `Bool` can")),
    }
}

/// What a logic has that linear real arithmetic lacks.
fn beyond_lra(logic: &str) -> Option<String> {
    const FEATURES: [(&[&str], &str); 8] = [
        (&["IA", "IRA", "IDL"], "integers"),
        (&["NRA", "NIA", "NIRA"], "non-linear arithmetic"),
        (&["UF"], "uninterpreted functions"),
        (&["BV"], "bit vectors"),
        (&["FP"], "floating-point numbers"),
        (&["DT"], "datatypes"),
        (&["^A"], "arrays"),
        (&["^S"], "strings"),
    ];
    let theories = format!("^{}", logic.trim_start_matches("QF_"));
    if ["^LRA", "^RDL", "^ALL"].contains(&theories.as_str()) {
        return None;
    }
    let found = FEATURES.iter().filter(|(marks, _)| marks.iter().any(|mark| theories.contains(mark)));
    let found: Vec<&str> = found.map(|(_, feature)| *feature).collect();
    Some(if found.is_empty() { "other theories".to_owned() } else { found.join(" and ") })
}

impl<'a> Script<'a> {
    fn command(&mut self, head: &Sexp<'a>, arguments: &[Sexp<'a>]) -> Result<()> {
        let name = head.symbol()?;
        let incremental =
            || head.fail(format!("this `{name}` makes the script incremental; only one check can be imported"));
        match (name, arguments) {
            ("set-logic", [logic]) => {
                if let Some(features) = beyond_lra(logic.symbol()?) {
                    return logic.fail(format!("this logic has {features}; only LRA and QF_LRA can be imported"));
                }
            }
            ("set-info", [Sexp { shape: Shape::Literal(":status"), .. }, status]) => {
                if let Shape::Symbol(status @ ("sat" | "unsat")) = status.shape {
                    self.text += &format!("// It states the status {status}.\n");
                }
            }
            ("set-info" | "set-option" | "echo", _) => {}
            _ if name.starts_with("get-") => {}
            ("push" | "pop" | "reset" | "reset-assertions" | "check-sat-assuming", _) => return incremental(),
            ("assert" | "check-sat", _) if self.checked => return incremental(),
            ("check-sat", []) => self.checked = true,
            ("assert", [formula]) => {
                let formula = self.sorted(formula, Sort::Prop)?;
                self.assertions.push(formula);
            }
            ("declare-fun", [_, parameters, _]) if !parameters.list()?.is_empty() => {
                return parameters.fail("uninterpreted functions cannot be imported");
            }
            ("declare-const", [symbol, result]) | ("declare-fun", [symbol, _, result]) => {
                let binder = Binder::new(self.names.fresh(symbol.symbol()?), sort(result)?);
                let variable = self.graph.add(Op::Variable(binder.clone(), GLOBAL), []);
                self.declared.push(binder);
                self.define(symbol, variable)?;
            }
            ("define-fun", [symbol, parameters, result, body]) if !parameters.list()?.is_empty() => {
                self.function(symbol, parameters, sort(result)?, body)?;
            }
            ("define-const", [symbol, result, body]) | ("define-fun", [symbol, _, result, body]) => {
                let value = self.sorted(body, sort(result)?)?;
                self.define(symbol, value)?;
            }
            (
                "set-logic" | "check-sat" | "assert" | "declare-fun" | "declare-const" | "define-fun" | "define-const",
                _,
            ) => {
                return head.fail(format!("wrong number of arguments for `{name}`"));
            }
            _ => return head.fail(format!("the command `{name}` cannot be imported")),
        }
        Ok(())
    }

    fn unused(&self, symbol: &Sexp<'a>) -> Result<&'a str> {
        let name = symbol.symbol()?;
        let taken = self.symbols.get(name).is_some_and(|ids| !ids.is_empty()) || self.functions.contains_key(name);
        if taken { symbol.fail(format!("`{name}` is already declared")) } else { Ok(name) }
    }

    pub(super) fn define(&mut self, symbol: &Sexp<'a>, value: Id) -> Result<()> {
        self.symbols.insert(self.unused(symbol)?, vec![value]);
        Ok(())
    }

    /// Reads `body` with `bindings` in scope.
    pub(super) fn under(&mut self, bindings: &[(&'a str, Id)], body: &Sexp<'a>) -> Result<Id> {
        bindings.iter().for_each(|(name, id)| self.symbols.entry(name).or_default().push(*id));
        let id = self.term(body)?;
        bindings.iter().for_each(|(name, _)| _ = self.symbols.entry(name).or_default().pop());
        Ok(id)
    }

    /// Reads `body`, of the sort `result`, under a new scope for `((name Sort) …)`.
    pub(super) fn scoped(
        &mut self,
        list: &Sexp<'a>,
        body: &Sexp<'a>,
        result: Sort,
    ) -> Result<(Vec<Binder>, Scope, Id)> {
        let scope = self.graph.new_scope();
        let (mut binders, mut bindings) = (Vec::new(), Vec::new());
        for (name, written) in list.pairs()? {
            let binder = Binder::new(self.names.fresh(name), sort(written)?);
            bindings.push((name, self.graph.add(Op::Variable(binder.clone(), scope), [])));
            binders.push(binder);
        }
        let id = self.under(&bindings, body)?;
        Ok((binders, scope, self.expect(id, result, body)?))
    }

    fn function(&mut self, symbol: &Sexp<'a>, parameters: &Sexp<'a>, result: Sort, body: &Sexp<'a>) -> Result<()> {
        let name = self.names.fresh(self.unused(symbol)?);
        self.in_function = true;
        let (mut binders, scope, root) = self.scoped(parameters, body, result)?;
        self.in_function = false;
        let parameters = binders.iter().map(|binder| binder.sort).collect();
        let mut constants = Vec::new();
        for id in self.graph.uses(root).into_keys() {
            if let Op::Variable(binder, GLOBAL) = &self.graph.node(id).0 {
                constants.push(id);
                binders.push(binder.clone());
            }
        }
        let value = (result == Sort::Num).then(|| self.names.fresh("result"));
        binders.extend(value.clone().map(|value| Binder::new(value, Sort::Num)));
        let formula = Emitter::new(&self.graph, &mut self.names, scope).top(root, Top::Definition(value));
        let formula = formula.or_else(|message| symbol.fail(message))?;
        let binders: Vec<String> = binders.iter().map(|binder| format!("{}: {}", binder.name, binder.sort)).collect();
        self.text += &format!("def {name}({}) := {formula};\n", binders.join(", "));
        self.functions.insert(symbol.symbol()?, Function { name, parameters, result, constants });
        Ok(())
    }
}
