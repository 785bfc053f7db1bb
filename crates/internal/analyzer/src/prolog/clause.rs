//! One clause or goal as a formula.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::Names;
use super::reader::Clause;
use super::term::{CELL, EMPTY, Refusal, Term, TermKind};

/// How tightly a text binds. Formulas and numbers each have their own scale.
type Level = u8;
const QUANTIFIED: Level = 0;
pub(super) const DISJUNCTION: Level = 1;
const CONJUNCTION: Level = 2;
const SUM: Level = 0;
const PRODUCT: Level = 1;
const SIGNED: Level = 2;
const ATOM: Level = 3;

/// A division repeats its operands, so a nest of them must stop somewhere.
const LONGEST_TERM: usize = 10_000;

/// The predicates that act, or that look at the state of the search.
const IMPURE: &str = "write writeln print nl format read halt assert asserta assertz retract call once findall bagof \
    setof var nonvar atom atomic compound is_list functor arg copy_term =.. @< @> @=< @>=";

/// What Prolog's lists become.
#[derive(Clone, Copy)]
pub(super) enum Lists {
    Trees,
    Queues,
}

pub(super) struct Text {
    pub text: String,
    level: Level,
}

impl Text {
    fn new(level: Level, text: impl Into<String>) -> Text {
        Text { text: text.into(), level }
    }

    /// As an operand that must bind at least so tightly.
    pub fn within(self, level: Level) -> String {
        if self.level < level { format!("({})", self.text) } else { self.text }
    }

    fn all(mut parts: Vec<Text>) -> Text {
        match parts.len() {
            0 => Text::new(ATOM, "true"),
            1 => parts.remove(0),
            _ => Text::new(
                CONJUNCTION,
                parts.into_iter().map(|it| it.within(CONJUNCTION)).collect::<Vec<_>>().join(" & "),
            ),
        }
    }

    fn exists(variables: &[String], body: Text) -> Text {
        if variables.is_empty() {
            body
        } else {
            Text::new(QUANTIFIED, format!("exists {}. {}", variables.join(", "), body.text))
        }
    }
}

pub(super) fn applied(name: String, arguments: &[String]) -> String {
    if arguments.is_empty() { name } else { format!("{name}({})", arguments.join(", ")) }
}

/// What `clause` says of the `parameters` of its definition.
pub(super) fn case(clause: &Clause, parameters: &[String], names: &mut Names, lists: Lists) -> Result<Text, Refusal> {
    let (arguments, body) = (clause.head.iter().flat_map(|head| &head.arguments), clause.body.as_ref());
    let mut writer = Writer::new(names, lists);
    writer.taken = parameters.iter().cloned().collect();
    let mut patterns = Vec::new();
    for (argument, parameter) in arguments.zip(parameters) {
        match argument.as_variable() {
            Some(name) if !writer.scope.contains_key(name) => {
                _ = writer.scope.insert(name.to_owned(), parameter.clone())
            }
            None if argument.kind == TermKind::Variable => {}
            _ => patterns.push((parameter, argument)),
        }
    }
    writer.seen = writer.scope.keys().cloned().collect();
    let in_head = patterns.iter().flat_map(|(_, pattern)| pattern.variables());
    let bound = writer.bind(in_head.chain(body.into_iter().flat_map(unnegated_variables)));
    let mut parts = Vec::new();
    for (parameter, pattern) in patterns {
        parts.push(Text::new(ATOM, format!("{parameter} = {}", writer.data(pattern))));
    }
    parts.extend(body.map(|body| writer.goal(body)).transpose()?);
    Ok(Text::exists(&bound, Text::all(parts)))
}

/// A goal's variables stay free, but for those whose name starts with `_`.
pub(super) fn query(goal: &Term, names: &mut Names, lists: Lists) -> Result<String, Refusal> {
    let mut writer = Writer::new(names, lists);
    let mut hidden = writer.bind(unnegated_variables(goal).into_iter());
    hidden.retain(|name| name.starts_with('_'));
    Ok(Text::exists(&hidden, writer.goal(goal)?).text)
}

/// A variable that stands only under negations belongs to each of them: `\+ p(X)` says that there is no such `X`.
fn unnegated_variables(goal: &Term) -> Vec<&str> {
    goal.variables_outside(|term| matches!(term.parts(), ("\\+" | "not", [_]) | ("\\=" | "forall", [_, _])))
}

struct Writer<'a> {
    names: &'a mut Names,
    lists: Lists,
    /// The `.fo` name of each variable in scope.
    scope: FxHashMap<String, String>,
    taken: FxHashSet<String>,
    /// The variables of the head and of the goals so far.
    seen: FxHashSet<String>,
    /// Those that the goals so far make numbers.
    numbers: FxHashSet<String>,
}

impl<'a> Writer<'a> {
    fn new(names: &'a mut Names, lists: Lists) -> Writer<'a> {
        let (scope, taken, seen, numbers) = Default::default();
        Writer { names, lists, scope, taken, seen, numbers }
    }

    /// Brings into scope those of `variables` that are not, and gives their names.
    fn bind<'t>(&mut self, variables: impl Iterator<Item = &'t str>) -> Vec<String> {
        let mut bound = Vec::new();
        for variable in variables {
            if !self.scope.contains_key(variable) {
                let mut name = variable.to_owned();
                while !self.taken.insert(name.clone()) {
                    name.push('\'');
                }
                self.scope.insert(variable.to_owned(), name.clone());
                bound.push(name);
            }
        }
        bound
    }

    /// Writes one of several alternatives, which tells nothing of what follows it.
    fn apart(&mut self, write: impl FnOnce(&mut Self) -> Result<Text, Refusal>) -> Result<Text, Refusal> {
        let outer = (self.scope.clone(), self.taken.clone(), self.numbers.clone());
        let text = write(self);
        (self.scope, self.taken, self.numbers) = outer;
        text
    }

    fn goal(&mut self, goal: &Term) -> Result<Text, Refusal> {
        let apply = |name, parts: &[Term]| Term::apply(name, parts.to_vec(), goal.range);
        match goal.parts() {
            (",", [first, second]) => Ok(Text::all(vec![self.goal(first)?, self.goal(second)?])),
            (";", [first, no]) if let ("->", [condition, yes]) = first.parts() => self.conditional(condition, yes, no),
            ("->", [condition, yes]) => self.conditional(condition, yes, &apply("fail", &[])),
            (";", [first, second]) => {
                let (first, second) = (self.apart(|it| it.goal(first))?, self.apart(|it| it.goal(second))?);
                Ok(Text::new(DISJUNCTION, format!("{} | {}", first.within(DISJUNCTION), second.within(DISJUNCTION))))
            }
            ("\\+" | "not", [inner]) => self.negation(inner),
            ("\\=", sides @ [_, _]) => self.negation(&apply("=", sides)),
            ("forall", [each, claim]) => {
                self.negation(&apply(",", &[each.clone(), apply("\\+", std::slice::from_ref(claim))]))
            }
            _ => self.atom(goal),
        }
    }

    fn negation(&mut self, goal: &Term) -> Result<Text, Refusal> {
        self.apart(|this| {
            let bound = this.bind(unnegated_variables(goal).into_iter());
            Ok(Text::new(
                ATOM,
                match goal.parts() {
                    ("=", [left, right]) if bound.is_empty() => format!("{} != {}", this.data(left), this.data(right)),
                    (name, _) if bound.is_empty() && this.names.is_defined(&goal.indicator()) && !name.is_empty() => {
                        format!("~{}", this.goal(goal)?.text)
                    }
                    _ => format!("~({})", Text::exists(&bound, this.goal(goal)?).text),
                },
            ))
        })
    }

    fn conditional(&mut self, condition: &Term, yes: &Term, no: &Term) -> Result<Text, Refusal> {
        if let Some(new) = unnegated_variables(condition).into_iter().find(|name| !self.seen.contains(*name)) {
            return condition.refuse(format!("this condition keeps only the first `{new}` that it finds"));
        }
        let mut part = |goal| self.apart(|this| this.goal(goal)).map(|it| it.text);
        Ok(Text::new(QUANTIFIED, format!("if {} then {} else {}", part(condition)?, part(yes)?, part(no)?)))
    }

    fn atom(&mut self, goal: &Term) -> Result<Text, Refusal> {
        let is_defined = goal.kind == TermKind::Symbol && self.names.is_defined(&goal.indicator());
        let text = match goal.parts() {
            _ if is_defined => self.call(goal),
            ("true", []) => "true".to_owned(),
            ("fail" | "false", []) => "false".to_owned(),
            ("=" | "==", [left, right]) => format!("{} = {}", self.data(left), self.data(right)),
            ("\\==" | "dif", [left, right]) => format!("{} != {}", self.data(left), self.data(right)),
            ("is" | "=:=" | "=\\=" | "<" | ">" | "=<" | "<=" | ">=", [left, right]) => {
                return self.comparison(goal, left, right);
            }
            ("number", [term]) => format!("num({})", self.data(term)),
            ("integer", [term]) => format!("int({})", self.data(term)),
            ("between", [low, high, term]) => {
                let range = format!("{} in {}..{}", self.data(term), self.number(low)?.text, self.number(high)?.text);
                self.numbers.extend(goal.variables().into_iter().map(String::from));
                range
            }
            ("!", []) => {
                return goal.refuse(
                    "the order of cases never matters here, so replace the cut by a condition on the later clauses",
                );
            }
            (name, _) if IMPURE.split_whitespace().any(|impure| impure == name) => {
                return goal.refuse(format!("`{name}` is not a logical relation"));
            }
            (name, [_, ..]) if name.starts_with(char::is_alphabetic) => self.call(goal),
            _ => return goal.refuse(format!("`{}` is not a predicate with clauses", goal.name)),
        };
        Ok(Text::new(ATOM, text))
    }

    fn call(&mut self, goal: &Term) -> String {
        let arguments: Vec<String> = goal.arguments.iter().map(|argument| self.data(argument)).collect();
        applied(self.names.predicate(goal), &arguments)
    }

    /// On anything but numbers, `=` and `!=` would compare trees, and `!=` holds of an undefined term. So those get a test.
    fn comparison(&mut self, goal: &Term, left: &Term, right: &Term) -> Result<Text, Refusal> {
        let (first, second) = (self.number(left)?.text, self.number(right)?.text);
        let (relation, tested) = match goal.name.as_str() {
            "is" | "=:=" if self.is_number_where_defined(left) || self.is_number_where_defined(right) => {
                ("=", Vec::new())
            }
            "is" | "=:=" => ("=", vec![if left.as_variable().is_some() { &first } else { &second }]),
            "=\\=" => {
                let sides = [(left, &first), (right, &second)].into_iter();
                ("!=", sides.filter(|(side, _)| !self.is_number(side)).map(|(_, text)| text).collect())
            }
            "=<" => ("<=", Vec::new()),
            order => (order, Vec::new()),
        };
        self.numbers.extend(goal.variables().into_iter().map(String::from));
        let atoms =
            tested.into_iter().map(|side| format!("num({side})")).chain([format!("{first} {relation} {second}")]);
        Ok(Text::all(atoms.map(|atom| Text::new(ATOM, atom)).collect()))
    }

    fn is_number(&self, term: &Term) -> bool {
        match term.parts() {
            ("+" | "-" | "*", operands) => operands.iter().all(|operand| self.is_number(operand)),
            _ => term.kind == TermKind::Number || term.as_variable().is_some_and(|name| self.numbers.contains(name)),
        }
    }

    fn is_number_where_defined(&self, term: &Term) -> bool {
        match term.parts() {
            ("+" | "-", operands) => operands.iter().all(|operand| self.is_number_where_defined(operand)),
            _ => term.kind == TermKind::Symbol || self.is_number(term),
        }
    }

    /// A term that is not computed. There `1 + 2` is a tree, so it gets a symbol's name.
    fn data(&mut self, term: &Term) -> String {
        match (term.kind, term.parts(), self.lists) {
            (TermKind::Number, ..) => term.name.clone(),
            (TermKind::Variable, ..) => {
                self.seen.insert(term.name.clone());
                self.names.needs_std |= term.name == "_";
                self.scope.get(&term.name).unwrap_or(&term.name).clone()
            }
            (_, (CELL, [_, _]) | (EMPTY, []), Lists::Queues) => {
                let (mut elements, mut rest) = (Vec::new(), term);
                while let (CELL, [head, tail]) = rest.parts() {
                    elements.push(self.data(head));
                    rest = tail;
                }
                elements.extend((rest.parts().0 != EMPTY).then(|| format!("..{}", self.data(rest))));
                format!("[{}]", elements.join(", "))
            }
            (_, (_, arguments), _) => {
                let symbol = self.names.symbol(term);
                applied(symbol, &arguments.iter().map(|argument| self.data(argument)).collect::<Vec<_>>())
            }
        }
    }

    fn number(&mut self, term: &Term) -> Result<Text, Refusal> {
        let text = match term.parts() {
            _ if term.kind != TermKind::Symbol => {
                Text::new(if term.name.starts_with('-') { SIGNED } else { ATOM }, self.data(term))
            }
            ("-", [inner]) => Text::new(SIGNED, format!("-{}", self.number(inner)?.within(ATOM))),
            (sign @ ("+" | "-"), [left, right]) => {
                Text::new(SUM, format!("{} {sign} {}", self.number(left)?.text, self.number(right)?.within(PRODUCT)))
            }
            (sign @ ("*" | "/"), [left, right]) => Text::new(
                PRODUCT,
                format!("{}{sign}{}", self.number(left)?.within(PRODUCT), self.number(right)?.within(SIGNED)),
            ),
            ("**" | "^", [base, exponent]) if is_natural(exponent) => {
                Text::new(SIGNED, format!("{}^{}", self.number(base)?.within(ATOM), exponent.name))
            }
            ("mod" | "rem" | "div" | "//", [left, right]) => self.division(&term.name, left, right)?,
            (name @ ("abs" | "floor" | "ceiling"), operands @ [_]) | (name @ ("min" | "max"), operands @ [_, _]) => {
                self.names.needs_std = true;
                let operands: Result<Vec<String>, Refusal> =
                    operands.iter().map(|it| Ok(self.number(it)?.text)).collect();
                Text::new(ATOM, applied(name.trim_end_matches("ing").to_owned(), &operands?))
            }
            _ => return term.refuse(format!("there is no way to compute this `{}`", term.name)),
        };
        if text.text.len() > LONGEST_TERM { term.refuse("this term is too long") } else { Ok(text) }
    }

    /// Here a remainder is never negative. Prolog's `mod` has the sign of the divisor, and its `rem` that of the dividend.
    fn division(&mut self, operator: &str, left: &Term, right: &Term) -> Result<Text, Refusal> {
        let (dividend, divisor) = (self.number(left)?.within(ATOM), self.number(right)?.within(ATOM));
        let own = if matches!(operator, "mod" | "rem") { "mod" } else { "div" };
        let (signed, text) = if matches!(operator, "mod" | "div") { (right, &divisor) } else { (left, &dividend) };
        let plain = format!("{dividend} {own} {divisor}");
        Ok(match is_natural(signed) {
            true => Text::new(PRODUCT, plain),
            false => Text::new(ATOM, format!("(if {text} >= 0 then {plain} else -(-{plain}))")),
        })
    }
}

fn is_natural(term: &Term) -> bool {
    term.kind == TermKind::Number && term.name.bytes().all(|digit| digit.is_ascii_digit())
}
