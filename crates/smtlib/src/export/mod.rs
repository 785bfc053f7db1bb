//! From a query to a script that is satisfiable exactly when the query is.
//!
//! If every variable is confined to the numbers, the script is plain LRA. Otherwise values are a
//! codatatype with a constructor for numbers, one for each symbol of the query, and one for the
//! infinitely many other symbols.

mod guards;
mod terms;

use std::collections::BTreeSet;

use fo_logic::{Argument, Binder, Call, Formula, Index, Name, Quantifier, Query, Rational, Relation, Sort, Term, Test};
use rustc_hash::{FxHashMap, FxHashSet};

use terms::{Typed, constructor};

const MOST_INSTANCES: usize = 10_000;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ExportError {
    #[error("SMT-LIB has no faithful counterpart of queues")]
    Queues,
    #[error("SMT-LIB cannot say that a tree is `finite`")]
    Finite,
    #[error("`{0}` is a product of unknowns, which SMT-LIB reads over the reals and not the rationals")]
    Product(String),
    #[error("the query passes the limit of {MOST_INSTANCES} instances of definitions")]
    TooLarge,
    #[error("the query needs trees")]
    Trees,
    #[error("no clause of `{0}` answers the call")]
    Unanswered(Name),
}

type Result<T> = std::result::Result<T, ExportError>;

/// A script that is `sat` if some values make the query true, and `unsat` if none do.
pub fn export(query: &Query) -> Result<String> {
    match Writer::new(query, false).script() {
        Err(ExportError::Trees) if query.queues => Err(ExportError::Queues),
        Err(ExportError::Trees) => Writer::new(query, true).script(),
        result => result,
    }
}

enum Binding {
    Constant(Rational),
    /// A `partial` name stands for a term that may be undefined, and has a flag that tells.
    Variable {
        real: bool,
        partial: bool,
    },
}

struct Writer<'a> {
    query: &'a Query,
    trees: bool,
    quantified: bool,
    scope: FxHashMap<Name, Vec<Binding>>,
    symbols: BTreeSet<(Name, usize)>,
    instances: FxHashSet<String>,
    functions: String,
}

/// A name that no SMT-LIB theory uses, and different for different names.
fn symbol(name: &str) -> String {
    let plain = name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.bytes().skip(1).all(|b| b.is_ascii_digit());
    let escape =
        |c: char| if c.is_ascii_alphanumeric() || c == '_' { c.to_string() } else { format!("%{:x}%", c as u32) };
    if plain { name.to_owned() } else { format!("${}", name.chars().map(escape).collect::<String>()) }
}

/// An associative operator on any number of operands.
fn apply(operator: &str, operands: &[String], unit: &str) -> String {
    match operands {
        [] => unit.to_owned(),
        [only] => only.clone(),
        _ => format!("({operator} {})", operands.join(" ")),
    }
}

fn guarded(mut guards: Vec<String>, formula: String) -> String {
    guards.push(formula);
    apply("and", &guards, "true")
}

/// Variables with their SMT-LIB sorts, and what their own sorts ask of them beyond that.
#[derive(Default)]
struct Declared {
    variables: Vec<(String, &'static str)>,
    guards: Vec<String>,
}

impl Declared {
    fn list(&self, suffix: &str) -> String {
        self.variables.iter().map(|(name, sort)| format!("({name}{suffix} {sort})")).collect::<Vec<_>>().join(" ")
    }
}

impl<'a> Writer<'a> {
    fn new(query: &'a Query, trees: bool) -> Writer<'a> {
        let (scope, symbols, instances, functions) = Default::default();
        Writer { query, trees, quantified: false, scope, symbols, instances, functions }
    }

    fn need_trees(&self) -> Result<()> {
        if self.trees { Ok(()) } else { Err(ExportError::Trees) }
    }

    fn binding(&self, name: &Name) -> &Binding {
        self.scope.get(name).and_then(|stack| stack.last()).unwrap_or(&Binding::Variable { real: true, partial: false })
    }

    fn bind(&mut self, name: &Name, binding: Binding) {
        self.scope.entry(name.clone()).or_default().push(binding);
    }

    fn unbind(&mut self, name: &Name) {
        self.scope.get_mut(name).and_then(Vec::pop);
    }

    fn script(mut self) -> Result<String> {
        // Leading quantifiers that ask for some values become declarations.
        let (mut body, mut positive, mut sorts) = (&self.query.formula, true, FxHashMap::default());
        loop {
            match (body, positive) {
                (Formula::Not(inner), _) => (body, positive) = (inner, !positive),
                (Formula::Quantified(Quantifier::Exists, binders, inner), true)
                | (Formula::Quantified(Quantifier::Forall, binders, inner), false) => {
                    sorts.extend(binders.iter().map(|binder| (&binder.name, binder.sort)));
                    body = inner;
                }
                _ => break,
            }
        }
        let mut free = body.free_variables();
        free.iter_mut().for_each(|binder| binder.sort = sorts.get(&binder.name).copied().unwrap_or(binder.sort));
        let declared = self.declare(&free, Some((body, !positive)))?;
        let formula = self.formula(body)?;
        let formula = guarded(declared.guards, if positive { formula } else { format!("(not {formula})") });
        let mut text = match (self.trees, self.quantified) {
            (true, _) => self.universe(),
            (false, true) => "(set-logic LRA)\n".to_owned(),
            (false, false) => "(set-logic QF_LRA)\n".to_owned(),
        };
        text += &self.functions;
        text.extend(declared.variables.iter().map(|(name, sort)| format!("(declare-const {name} {sort})\n")));
        Ok(format!("{text}(assert {formula})\n(check-sat)\n"))
    }

    /// A `plus` or `minus` of numbers alone is no value of ours. No term builds one, so it is
    /// just one more tree with an unknown root.
    fn universe(&self) -> String {
        let declare = |(name, arity): &(Name, usize)| {
            let head = constructor(name, *arity);
            format!("\n  ({head}{})", (1..=*arity).map(|child| format!(" ({head}.{child} Value)")).collect::<String>())
        };
        let symbols: String = self.symbols.iter().map(declare).collect();
        format!(
            "; Codatatypes are an extension that cvc5 reads and Z3 does not.\n(set-logic ALL)\n\
             (declare-codatatypes ((Value 0)) ((\n  (number (amount Real))\n  (other (other.1 Int))\n  \
             (plus (plus.1 Value) (plus.2 Value))\n  (minus (minus.1 Value)){symbols})))\n\
             (define-fun add ((a Value) (b Value)) Value\n  \
             (ite (and ((_ is number) a) ((_ is number) b)) (number (+ (amount a) (amount b))) (plus a b)))\n\
             (define-fun negate ((a Value)) Value (ite ((_ is number) a) (number (- (amount a))) (minus a)))\n"
        )
    }

    /// Brings `binders` into scope. An untyped one is `Real` if its being no number would give
    /// the formula of `settled` the value there, which the quantifier ignores. Parameters have no
    /// `settled`: they are `Real` if all values are.
    fn declare(&mut self, binders: &[Binder], settled: Option<(&Formula, bool)>) -> Result<Declared> {
        let untyped = binders.iter().any(|binder| binder.sort == Sort::Any);
        let numbers = settled
            .filter(|_| untyped)
            .map(|(body, value)| std::mem::take(&mut guards::deciding(self.query, body)[usize::from(value)]));
        let mut declared = Declared::default();
        let mut seen = FxHashSet::default();
        let last_of_each: Vec<&Binder> = binders.iter().rev().filter(|binder| seen.insert(&binder.name)).collect();
        for Binder { name, sort } in last_of_each.into_iter().rev() {
            let real = numbers.as_ref().map_or(!self.trees, |numbers| numbers.contains(name));
            let written = match sort {
                Sort::Prop => "Bool",
                Sort::Num => "Real",
                Sort::Any if real => "Real",
                Sort::Queue => return Err(ExportError::Queues),
                Sort::Any | Sort::Arbre => self.need_trees().map(|()| "Value")?,
            };
            declared.guards.extend((*sort == Sort::Arbre).then(|| format!("(not ((_ is number) {}))", symbol(name))));
            declared.variables.push((symbol(name), written));
            self.bind(name, Binding::Variable { real: written == "Real", partial: false });
        }
        Ok(declared)
    }

    fn formulas(&mut self, formulas: &[Formula]) -> Result<Vec<String>> {
        formulas.iter().map(|formula| self.formula(formula)).collect()
    }

    fn formula(&mut self, formula: &Formula) -> Result<String> {
        Ok(match formula {
            Formula::Bool(value) => value.to_string(),
            Formula::Prop(name) => symbol(name),
            Formula::Compare(first, links) => {
                let lefts = std::iter::once(first).chain(links.iter().map(|(_, term)| term));
                let links = lefts.zip(links).map(|(left, (relation, right))| self.comparison(left, *relation, right));
                apply("and", &links.collect::<Result<Vec<_>>>()?, "true")
            }
            Formula::Test(test, term) => {
                let mut guards = Vec::new();
                let holds = match (test, self.term(term, &mut guards)?) {
                    (_, Typed::Real(_)) => matches!(test, Test::Num | Test::Finite).to_string(),
                    (Test::Num, Typed::Value(text)) => format!("((_ is number) {text})"),
                    (Test::Arbre, Typed::Value(text)) => format!("(not ((_ is number) {text}))"),
                    (Test::Queue, _) => return Err(ExportError::Queues),
                    (Test::Finite, _) => return Err(ExportError::Finite),
                };
                guarded(guards, holds)
            }
            Formula::Call(call) => self.call(call)?,
            Formula::Not(inner) => format!("(not {})", self.formula(inner)?),
            Formula::And(parts) => apply("and", &self.formulas(parts)?, "true"),
            Formula::Or(parts) => apply("or", &self.formulas(parts)?, "false"),
            Formula::Implies(left, right) => format!("(=> {} {})", self.formula(left)?, self.formula(right)?),
            Formula::Iff(left, right) => format!("(= {} {})", self.formula(left)?, self.formula(right)?),
            Formula::Quantified(quantifier, binders, body) => self.quantified(*quantifier, binders, body)?,
            Formula::Let(name, value, body) => self.abbreviation(name, value, body)?,
        })
    }

    fn comparison(&mut self, left: &Term, relation: Relation, right: &Term) -> Result<String> {
        let mut guards = Vec::new();
        let operator = match relation {
            Relation::Ne => return Ok(format!("(not {})", self.comparison(left, Relation::Eq, right)?)),
            Relation::Eq => "=",
            Relation::Lt => "<",
            Relation::Le => "<=",
            Relation::Gt => ">",
            Relation::Ge => ">=",
        };
        let (left, right) = match relation {
            Relation::Eq => match (self.term(left, &mut guards)?, self.term(right, &mut guards)?) {
                (Typed::Real(left), Typed::Real(right)) => (left, right),
                (left, right) => (left.into_value(), right.into_value()),
            },
            _ => (self.real(left, &mut guards)?, self.real(right, &mut guards)?),
        };
        Ok(guarded(guards, format!("({operator} {left} {right})")))
    }

    fn quantified(&mut self, quantifier: Quantifier, binders: &[Binder], body: &Formula) -> Result<String> {
        self.quantified = true;
        let declared = self.declare(binders, Some((body, quantifier == Quantifier::Forall)))?;
        let body = self.formula(body)?;
        binders
            .iter()
            .map(|binder| &binder.name)
            .collect::<FxHashSet<_>>()
            .into_iter()
            .for_each(|name| self.unbind(name));
        let (variables, guards) = (declared.list(""), declared.guards.clone());
        Ok(match quantifier {
            Quantifier::Exists => format!("(exists ({variables}) {})", guarded(guards, body)),
            Quantifier::Forall if guards.is_empty() => format!("(forall ({variables}) {body})"),
            Quantifier::Forall => format!("(forall ({variables}) (=> {} {body}))", apply("and", &guards, "true")),
            // The body is written once: some tuple is the only one that it may hold of.
            Quantifier::ExactlyOne | Quantifier::AtMostOne => {
                let same: Vec<String> =
                    declared.variables.iter().map(|(name, _)| format!("(= {name} {name}.only)")).collect();
                let connective = if quantifier == Quantifier::ExactlyOne { "=" } else { "=>" };
                let claim = format!("({connective} {} {})", guarded(guards, body), apply("and", &same, "true"));
                format!("(exists ({}) (forall ({variables}) {claim}))", declared.list(".only"))
            }
        })
    }

    fn abbreviation(&mut self, name: &Name, value: &Argument, body: &Formula) -> Result<String> {
        let mut guards = Vec::new();
        let (text, binding) = match value {
            Argument::Formula(formula) => (self.formula(formula)?, Binding::Variable { real: false, partial: false }),
            Argument::Term(term) => match (self.term(term, &mut guards)?, self.constant(term)) {
                (Typed::Real(text), Some(value)) => (text, Binding::Constant(value)),
                (Typed::Real(text), None) => (text, Binding::Variable { real: true, partial: !guards.is_empty() }),
                (Typed::Value(text), _) => (text, Binding::Variable { real: false, partial: !guards.is_empty() }),
            },
        };
        self.bind(name, binding);
        let body = self.formula(body)?;
        self.unbind(name);
        let name = symbol(name);
        let flag = if guards.is_empty() {
            String::new()
        } else {
            format!(" ({name}.defined {})", apply("and", &guards, "true"))
        };
        Ok(format!("(let (({name} {text}){flag}) {body})"))
    }

    fn call(&mut self, call: &Call) -> Result<String> {
        let unanswered = || ExportError::Unanswered(call.name.clone());
        let index = call.index.as_ref().map(|index| match index {
            Index::Literal(index) => Some(*index),
            Index::Shifted(name, by) => {
                self.constant(&Term::Var(name.clone()))?.to_string().parse::<u64>().ok()?.checked_add_signed(*by)
            }
        });
        let index = index.map(|index| index.ok_or_else(unanswered)).transpose()?;
        let clause = self.query.definitions.get(&call.name).and_then(|it| it.clause(index)).ok_or_else(unanswered)?;
        let function =
            format!("{}.def{}", symbol(&call.name), index.map(|index| format!(".{index}")).unwrap_or_default());
        if self.instances.insert(function.clone()) {
            if self.instances.len() > MOST_INSTANCES {
                return Err(ExportError::TooLarge);
            }
            let outer = std::mem::take(&mut self.scope);
            if let (Some(name), Some(index)) = (&clause.index, index) {
                self.bind(name, Binding::Constant(i64::try_from(index).map_err(|_| ExportError::TooLarge)?.into()));
            }
            let declared = self.declare(&clause.parameters, None)?;
            let body = guarded(declared.guards.clone(), self.formula(&clause.body)?);
            self.functions += &format!("(define-fun {function} ({}) Bool {body})\n", declared.list(""));
            self.scope = outer;
        }
        let mut guards = Vec::new();
        let arguments = clause.parameters.iter().zip(&call.arguments).map(|(parameter, argument)| match argument {
            Argument::Formula(formula) => self.formula(formula),
            Argument::Term(term) if parameter.sort == Sort::Num => self.real(term, &mut guards),
            Argument::Term(term) => match self.term(term, &mut guards)? {
                Typed::Real(text) if !self.trees => Ok(text),
                typed => Ok(typed.into_value()),
            },
        });
        let arguments = arguments.collect::<Result<Vec<_>>>()?;
        Ok(guarded(
            guards,
            if arguments.is_empty() { function } else { format!("({function} {})", arguments.join(" ")) },
        ))
    }
}
