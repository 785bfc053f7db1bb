//! Formulas, binders and calls.

use fo_core::rewrite::links;
use fo_core::{Argument, Binder, Call, Formula, Index, Name, Quantifier, Relation, Sort, Term, Test};
use rustc_hash::FxHashSet;

use super::terms::Typed;
use super::writer::{
    Arguments, Binding, Declared, ExportError, MOST_INSTANCES, Result, Writer, apply, guarded, symbol,
};
use super::{guards, whole};

impl Writer<'_> {
    /// Brings `binders` into scope. An untyped one is `Real` if its being no number would give
    /// `body` the truth value that their quantifier has `ignored`, and likewise for `Int`.
    pub(super) fn declare(&mut self, binders: &[Binder], body: &Formula, ignored: bool) -> Result<Declared> {
        let untyped = binders.iter().any(|binder| binder.sort == Sort::Any);
        let numbers = untyped.then(|| std::mem::take(&mut guards::deciding(self.query, body)[usize::from(ignored)]));
        let whole: FxHashSet<&Name> = whole::tested(self.query, body, !ignored).into_iter().collect();
        self.bind_all(binders, &whole, |name| numbers.as_ref().is_some_and(|numbers| numbers.contains(name)))
    }

    fn bind_all(
        &mut self,
        binders: &[Binder],
        whole: &FxHashSet<&Name>,
        is_real: impl Fn(&Name) -> bool,
    ) -> Result<Declared> {
        let mut declared = Declared::default();
        let mut seen = FxHashSet::default();
        let last_of_each: Vec<&Binder> = binders.iter().rev().filter(|binder| seen.insert(&binder.name)).collect();
        for Binder { name, sort } in last_of_each.into_iter().rev() {
            let written = match sort {
                Sort::Prop => "Bool",
                Sort::Num | Sort::Any if whole.contains(name) => "Int",
                Sort::Num => "Real",
                Sort::Any if is_real(name) => "Real",
                Sort::Queue => return Err(ExportError::Queues),
                Sort::Any | Sort::Arbre => self.need_trees().map(|()| "Value")?,
            };
            declared.guards.extend((*sort == Sort::Arbre).then(|| format!("(not ((_ is number) {}))", symbol(name))));
            declared.variables.push((symbol(name), written));
            self.logic.ints |= written == "Int";
            self.logic.reals |= written == "Real";
            let other = Binding::Variable { real: written == "Real", partial: false };
            self.bind(name, if written == "Int" { Binding::Int { partial: false } } else { other });
        }
        Ok(declared)
    }

    fn formulas(&mut self, formulas: &[Formula]) -> Result<Vec<String>> {
        formulas.iter().map(|formula| self.formula(formula)).collect()
    }

    pub(super) fn formula(&mut self, formula: &Formula) -> Result<String> {
        Ok(match formula {
            _ if formula.has_wildcard() => self.with_wildcards(formula)?,
            Formula::Bool(value) => value.to_string(),
            Formula::Prop(name) => symbol(name),
            Formula::Compare(first, rest) => {
                let parts = links(first, rest).map(|(left, relation, right)| self.comparison(left, relation, right));
                apply("and", &parts.collect::<Result<Vec<_>>>()?, "true")
            }
            Formula::Test(Test::Int, term) => {
                let mut guards = Vec::new();
                self.int(term, &mut guards)?;
                apply("and", &guards, "true")
            }
            Formula::Test(test, term) => {
                let mut guards = Vec::new();
                let typed = if self.logic.ints && self.is_whole(term) {
                    self.int(term, &mut guards).map(Typed::Real)
                } else {
                    self.term(term, &mut guards)
                };
                let holds = match (test, typed?) {
                    (_, Typed::Real(_)) => matches!(test, Test::Num | Test::Finite).to_string(),
                    (Test::Num, Typed::Value(text)) => format!("((_ is number) {text})"),
                    (Test::Arbre, Typed::Value(text)) => format!("(not ((_ is number) {text}))"),
                    (Test::Queue, _) => return Err(ExportError::Queues),
                    (Test::Finite | Test::Int, _) => return Err(ExportError::Finite),
                };
                guarded(guards, holds)
            }
            Formula::Call(call) => self.call(call)?,
            Formula::Not(inner) if let Formula::Iff(left, right) = &**inner => {
                format!("(xor {} {})", self.formula(left)?, self.formula(right)?)
            }
            Formula::Not(inner) => format!("(not {})", self.formula(inner)?),
            Formula::And(parts) => guarded(self.formulas(parts)?, "true".to_owned()),
            Formula::Or(parts) => apply("or", &self.formulas(parts)?, "false"),
            Formula::Implies(left, right) => match (self.formula(left)?, self.formula(right)?) {
                (premise, conclusion) if premise == "true" => conclusion,
                (premise, conclusion) => format!("(=> {premise} {conclusion})"),
            },
            Formula::Iff(left, right) => format!("(= {} {})", self.formula(left)?, self.formula(right)?),
            Formula::Quantified(quantifier, binders, body) => self.quantified(*quantifier, binders, body)?,
            Formula::Sugar(sugar) => self.formula_sugar(sugar)?,
            Formula::Let(name, value, body) => self.abbreviation(name, value, body)?,
        })
    }

    pub(super) fn comparison(&mut self, left: &Term, relation: Relation, right: &Term) -> Result<String> {
        let mut guards = Vec::new();
        let operator = match relation {
            Relation::Ne => return Ok(format!("(not {})", self.comparison(left, Relation::Eq, right)?)),
            Relation::Eq => "=",
            Relation::Lt => "<",
            Relation::Le => "<=",
            Relation::Gt => ">",
            Relation::Ge => ">=",
        };
        let is_constant = self.constant(left).is_some() && self.constant(right).is_some();
        let (left, right) = match relation {
            _ if (self.logic.ints || !is_constant) && self.is_whole(left) && self.is_whole(right) => {
                (self.int(left, &mut guards)?, self.int(right, &mut guards)?)
            }
            Relation::Eq => {
                let sides = vec![self.term(left, &mut guards)?, self.term(right, &mut guards)?];
                return Ok(guarded(guards, format!("(= {})", Typed::alike(sides).join(" "))));
            }
            _ => (self.real(left, &mut guards)?, self.real(right, &mut guards)?),
        };
        Ok(guarded(guards, format!("({operator} {left} {right})")))
    }

    fn quantified(&mut self, quantifier: Quantifier, binders: &[Binder], body: &Formula) -> Result<String> {
        self.logic.quantifiers = true;
        let declared = self.declare(binders, body, quantifier == Quantifier::Forall)?;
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
            Argument::Term(term) if self.is_whole(term) && self.constant(term).is_none() => {
                (self.int(term, &mut guards)?, Binding::Int { partial: !guards.is_empty() })
            }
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
        let mut whole: FxHashSet<&Name> = whole::tested(self.query, &clause.body, true).into_iter().collect();
        let mut function =
            format!("{}.def{}", symbol(&call.name), index.map(|it| format!(".{it}")).unwrap_or_default());
        for (position, (parameter, argument)) in clause.parameters.iter().zip(&call.arguments).enumerate() {
            let is_whole = self.arguments == Arguments::Whole && argument.as_term().is_some_and(|it| self.is_whole(it));
            if is_whole && whole.insert(&parameter.name) {
                function += &format!(".int{position}");
            }
        }
        if self.instances.insert(function.clone()) {
            if self.instances.len() > MOST_INSTANCES {
                return Err(ExportError::TooLarge);
            }
            let outer = std::mem::take(&mut self.scope);
            if let (Some(name), Some(index)) = (&clause.index, index) {
                self.bind(name, Binding::Constant(i64::try_from(index).map_err(|_| ExportError::TooLarge)?.into()));
            }
            let has_trees = self.has_trees();
            let declared = self.bind_all(&clause.parameters, &whole, |_| !has_trees)?;
            let body = guarded(declared.guards.clone(), self.formula(&clause.body)?);
            self.functions += &format!("(define-fun {function} ({}) Bool {body})\n", declared.list(""));
            self.scope = outer;
        }
        let mut guards = Vec::new();
        let arguments = clause.parameters.iter().zip(&call.arguments).map(|(parameter, argument)| match argument {
            Argument::Formula(formula) => self.formula(formula),
            Argument::Term(term)
                if matches!(parameter.sort, Sort::Num | Sort::Any) && whole.contains(&parameter.name) =>
            {
                self.int(term, &mut guards)
            }
            Argument::Term(term) if parameter.sort == Sort::Num => self.real(term, &mut guards),
            Argument::Term(term) => match self.term(term, &mut guards)? {
                Typed::Real(text) if !self.has_trees() => Ok(text),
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
