//! Commands, and the file that they add up to.

use fo_core::Name;

use super::emit::{Emitter, Top, binders};
use super::functions::Function;
use super::graph::{GLOBAL, Id, Op, Type, Variable};
use super::script::Script;
use super::sexp::{ImportError, Result, Sexp, Shape};

/// They change nothing, or ask for what an answer's example gives.
const HARMLESS: [&str; 9] = [
    "set-logic",
    "set-info",
    "set-option",
    "echo",
    "declare-sort",
    "get-model",
    "get-value",
    "get-info",
    "get-objectives",
];

/// They ask for more about an answer than `fo` gives. The file says that they were left out.
const LEFT_OUT: [&str; 6] =
    ["get-assertions", "get-assignment", "get-option", "get-proof", "get-unsat-assumptions", "get-unsat-core"];

#[derive(Default)]
struct Translation<'a> {
    script: Script<'a>,
    /// Whether there has been a `reset`, which is harmless only if nothing follows.
    is_reset: bool,
    declared: Vec<Variable>,
    assertions: Vec<Id>,
    checks: bool,
    /// `minimize` or `maximize`, and its term.
    objective: Option<(&'a str, Id)>,
    /// The formulas of `get-qe`.
    open: Vec<Id>,
    notes: String,
    definitions: String,
}

pub(super) fn translate(commands: &[Sexp]) -> Result<String> {
    let mut translation = Translation::default();
    for command in commands {
        let [head, arguments @ ..] = command.list()? else { return command.fail("expected a command") };
        if head.symbol()? == "exit" {
            break;
        }
        translation.command(head, arguments)?;
    }
    translation.file().map_err(|message| ImportError { message, span: 0..0 })
}

impl<'a> Translation<'a> {
    fn command(&mut self, head: &Sexp<'a>, arguments: &[Sexp<'a>]) -> Result<()> {
        let name = head.symbol()?;
        let incremental =
            || head.fail(format!("this `{name}` makes the script incremental; only one check can be imported"));
        match (name, arguments) {
            ("set-info", [Sexp { shape: Shape::Literal(":status"), .. }, status]) => {
                if let Shape::Symbol(status @ ("sat" | "unsat")) = status.shape {
                    self.notes += &format!("// It states the status {status}.\n");
                }
            }
            _ if HARMLESS.contains(&name) => {}
            _ if LEFT_OUT.contains(&name) => self.notes += &format!("// Its `{name}` is left out.\n"),
            ("reset", []) if self.script.is_empty() => *self = Translation::default(),
            ("reset" | "reset-assertions", []) if self.checks || !self.open.is_empty() => self.is_reset = true,
            ("push" | "pop" | "reset" | "reset-assertions", _) => return incremental(),
            _ if self.is_reset => return incremental(),
            ("assert" | "check-sat" | "check-sat-assuming" | "minimize" | "maximize", _) if self.checks => {
                return incremental();
            }
            ("check-sat", assumptions) => self.check(assumptions)?,
            ("check-sat-assuming", [assumptions]) => self.check(assumptions.list()?)?,
            ("assert", [formula]) => self.assertions.push(self.script.sorted(formula, Type::Bool)?),
            ("get-qe", [formula]) => self.open.push(self.script.sorted(formula, Type::Bool)?),
            ("minimize" | "maximize", [_]) if self.objective.is_some() => {
                return head.fail("only one objective can be imported");
            }
            ("minimize" | "maximize", [term]) => self.objective = Some((name, self.script.sorted(term, Type::Real)?)),
            _ => self.declaration(head, arguments)?,
        }
        Ok(())
    }

    fn check(&mut self, assumptions: &[Sexp<'a>]) -> Result<()> {
        for assumption in assumptions {
            self.assertions.push(self.script.sorted(assumption, Type::Bool)?);
        }
        self.checks = true;
        Ok(())
    }

    fn declaration(&mut self, head: &Sexp<'a>, arguments: &[Sexp<'a>]) -> Result<()> {
        let (name, script) = (head.symbol()?, &mut self.script);
        match (name, arguments) {
            ("define-sort", [symbol, parameters, body]) => script.sorts.define(symbol, parameters, body),
            ("declare-fun", [_, parameters, _]) if !parameters.list()?.is_empty() => {
                parameters.fail("uninterpreted functions cannot be imported")
            }
            ("declare-const", [symbol, sort]) | ("declare-fun", [symbol, _, sort]) => {
                let variable = Variable { name: script.names.fresh(symbol.symbol()?), sort: script.sorts.read(sort)? };
                let id = script.graph.add(Op::Variable(variable.clone(), GLOBAL), []);
                self.declared.push(variable);
                script.define(symbol, id)
            }
            ("define-fun", [symbol, parameters, result, body]) if !parameters.list()?.is_empty() => {
                let result = script.sorts.read(result)?;
                self.function(symbol, parameters, result, body)
            }
            ("define-const", [symbol, result, body]) | ("define-fun", [symbol, _, result, body]) => {
                let value = script.sorted(body, script.sorts.read(result)?)?;
                script.define(symbol, value)
            }
            (
                "assert" | "check-sat-assuming" | "get-qe" | "minimize" | "maximize" | "define-sort" | "declare-fun"
                | "declare-const" | "define-fun" | "define-const",
                _,
            ) => head.fail(format!("wrong number of arguments for `{name}`")),
            _ => head.fail(format!("the command `{name}` cannot be imported")),
        }
    }

    fn function(&mut self, symbol: &Sexp<'a>, parameters: &Sexp<'a>, result: Type, body: &Sexp<'a>) -> Result<()> {
        let script = &mut self.script;
        let name = script.names.fresh(script.unused(symbol)?);
        script.in_function = true;
        let (parameters, scope, body) = script.scoped(parameters, body, result)?;
        script.in_function = false;
        let (mut all, mut constants) = (parameters.clone(), Vec::new());
        for id in script.graph.uses(body).into_keys() {
            if let Op::Variable(variable, GLOBAL) = &script.graph.node(id).0 {
                constants.push(id);
                all.push(variable.clone());
            }
        }
        let value: Option<Name> = (result != Type::Bool).then(|| script.names.fresh("result"));
        all.extend(value.clone().map(|name| Variable { name, sort: Type::Real }));
        // Every argument for an `Int` is whole, so the definition need not test it.
        all.iter_mut().filter(|it| it.sort == Type::Int).for_each(|it| it.sort = Type::Real);
        let top = value.map_or(Top::Closed(&[]), Top::Value);
        let formula = Emitter::new(&script.graph, &mut script.names, scope).top(body, top);
        self.definitions += &format!("def {name}({}) := {};\n", binders(&all), formula.or_else(|it| symbol.fail(it))?);
        script.functions.add(symbol.symbol()?, Function { name, parameters, result, body, constants });
        Ok(())
    }

    fn file(mut self) -> std::result::Result<String, String> {
        let asks_satisfiability = self.checks || !self.assertions.is_empty() || self.open.is_empty();
        let has_free_variables = self.objective.is_some() || !self.open.is_empty();
        let assertions = self.script.graph.add(Op::And, std::mem::take(&mut self.assertions));
        let (mut heading, mut queries) = (String::new(), String::new());
        if let Some((keyword, term)) = self.objective {
            heading += "// The script's objective, over the values that satisfy its assertions.\n";
            queries += &format!("{keyword} script: {};\n", self.optimum(term, assertions)?);
        } else if asks_satisfiability {
            heading += "// True if the script is satisfiable, and false if it is not.\n";
            let Script { graph, names, .. } = &mut self.script;
            let formula = Emitter::new(graph, names, GLOBAL).top(assertions, Top::Closed(&self.declared))?;
            queries += &format!("solve script: {formula};\n");
        }
        for formula in std::mem::take(&mut self.open) {
            let name = self.script.names.fresh("qe");
            heading += &format!("// The answer to `{name}` is the formula of a `get-qe`, without quantifiers.\n");
            queries += &format!("solve {name}: {};\n", self.open_formula(formula)?);
        }
        let std = if self.script.needs_std { "use std;\n" } else { "" };
        let declared = Some(&self.declared).filter(|declared| has_free_variables && !declared.is_empty());
        let variables = declared.map_or(String::new(), |declared| format!("var {};\n", binders(declared)));
        Ok(format!("{heading}{}{std}{variables}{}{queries}", self.notes, self.definitions))
    }

    fn open_formula(&mut self, formula: Id) -> std::result::Result<String, String> {
        let Script { graph, names, .. } = &mut self.script;
        Ok(Emitter::new(graph, names, GLOBAL).top(formula, Top::Closed(&[]))?.to_string())
    }

    /// `term where assertions`. A term that needs names becomes a variable, which the formula defines.
    fn optimum(&mut self, term: Id, assertions: Id) -> std::result::Result<String, String> {
        let Script { graph, names, .. } = &mut self.script;
        if let Some(plain) = Emitter::new(graph, names, GLOBAL).plain_term(term) {
            return Ok(format!("{plain} where {}", self.open_formula(assertions)?));
        }
        let variable = Variable { name: names.fresh("objective"), sort: Type::Real };
        let value = graph.add(Op::Variable(variable.clone(), GLOBAL), []);
        let defined = graph.add(Op::Compare(" = "), [value, term]);
        let formula = graph.add(Op::And, [defined, assertions]);
        self.declared.push(variable.clone());
        Ok(format!("{} where {}", variable.name, self.open_formula(formula)?))
    }
}
