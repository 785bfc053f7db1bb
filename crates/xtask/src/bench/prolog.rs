//! A file of plain definitions and queries as a program for SWI-Prolog, which finds all the
//! solutions of each query. Arithmetic goes to CLP(Q), and `!=` to `dif`.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail};
use fo_core::{Argument, Factor, Formula, Name, Quantifier, Relation, Term, Test};

/// The first goal loads the libraries' lazy parts, which no query should be charged for.
const PRELUDE: &str = "\
:- style_check(-singleton).
:- use_module(library(clpq)).
:- {X >= 0, Y = 3*X + 1}, dif(X, _), Y = 4.
timed(Goal) :-
    statistics(cputime, Before), aggregate_all(count, Goal, Count), statistics(cputime, After),
    Seconds is After - Before, format('~d ~9f~n', [Count, Seconds]).
";

/// The program. It prints a line for each query: how many solutions it has, and the seconds they took.
pub fn program(text: &str) -> Result<String> {
    let file = fo_analyzer::analyse_text(text);
    let (mut clauses, mut goals) = (BTreeMap::new(), String::new());
    for item in file.queries() {
        let query = item.query().context("a query has an error")?.desugared(|| anyhow::Ok(()))?.into_owned();
        for (name, definition) in &query.definitions {
            let clause = definition.general.as_ref().filter(|clause| clause.index.is_none());
            let clause = clause.with_context(|| format!("{name} is a family"))?;
            let mut writer = Writer::default();
            let parameters: Vec<String> = clause.parameters.iter().map(|binder| writer.bind(&binder.name)).collect();
            clauses
                .insert(name.clone(), format!("{} :- {}.\n", predicate(name, &parameters), writer.goal(&clause.body)?));
        }
        goals += &format!(":- timed({}).\n", Writer::default().goal(&query.formula)?);
    }
    Ok(PRELUDE.to_owned() + &clauses.into_values().collect::<String>() + &goals)
}

/// The prefix keeps it apart from Prolog's own.
fn predicate(name: &str, arguments: &[String]) -> String {
    compound(&format!("fo_{name}"), arguments)
}

fn compound(functor: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { format!("'{functor}'") } else { format!("'{functor}'({})", arguments.join(", ")) }
}

fn is_arithmetic(term: &Term) -> bool {
    matches!(term, Term::Sum(_) | Term::Negate(_) | Term::Product(..))
}

/// Writes one clause or query.
#[derive(Default)]
struct Writer {
    variables: BTreeMap<Name, String>,
    serial: usize,
    /// The constraints that compute the arithmetic inside the terms of the current atom.
    pending: Vec<String>,
}

impl Writer {
    fn fresh(&mut self) -> String {
        self.serial += 1;
        format!("V{}", self.serial)
    }

    fn bind(&mut self, name: &Name) -> String {
        let variable = self.fresh();
        self.variables.insert(name.clone(), variable.clone());
        variable
    }

    fn goal(&mut self, formula: &Formula) -> Result<String> {
        let atom = match formula {
            Formula::And(parts) => return self.goals(parts, ", "),
            Formula::Or(parts) => return self.goals(parts, " ; "),
            Formula::Quantified(Quantifier::Exists, binders, body) => {
                let hidden: Vec<_> = binders.iter().filter_map(|it| self.variables.remove_entry(&it.name)).collect();
                let goal = self.goal(body)?;
                self.variables.retain(|name, _| binders.iter().all(|binder| binder.name != *name));
                self.variables.extend(hidden);
                return Ok(goal);
            }
            // A variable of CLP(Q) is a number by its use.
            Formula::Test(Test::Num, _) => "true".to_owned(),
            Formula::Compare(left, links) if links.len() == 1 => self.comparison(left, links[0].0, &links[0].1)?,
            Formula::Call(call) => {
                let argument = |argument: &Argument| match argument {
                    Argument::Term(term) => self.term(term),
                    Argument::Formula(formula) => bail!("Prolog takes no formula as an argument: {formula}"),
                };
                predicate(&call.name, &call.arguments.iter().map(argument).collect::<Result<Vec<_>>>()?)
            }
            other => bail!("Prolog has no goal for {other}"),
        };
        self.pending.push(atom);
        Ok(std::mem::take(&mut self.pending).join(", "))
    }

    fn goals(&mut self, parts: &[Formula], connective: &str) -> Result<String> {
        let goals = parts.iter().map(|part| self.goal(part)).collect::<Result<Vec<_>>>()?;
        Ok(format!("({})", goals.join(connective)))
    }

    fn comparison(&mut self, left: &Term, relation: Relation, right: &Term) -> Result<String> {
        let on_trees = !is_arithmetic(left) && !is_arithmetic(right);
        let operator = match relation {
            Relation::Eq if on_trees => return Ok(format!("{} = {}", self.term(left)?, self.term(right)?)),
            Relation::Ne if on_trees => return Ok(format!("dif({}, {})", self.term(left)?, self.term(right)?)),
            Relation::Eq => "=",
            Relation::Ne => "=\\=",
            Relation::Lt => "<",
            Relation::Le => "=<",
            Relation::Gt => ">",
            Relation::Ge => ">=",
        };
        Ok(format!("{{{} {operator} {}}}", self.expression(left)?, self.expression(right)?))
    }

    fn term(&mut self, term: &Term) -> Result<String> {
        Ok(match term {
            Term::Var(name) => self.variables.get(name).cloned().unwrap_or_else(|| self.bind(name)),
            Term::Number(number) => number.to_string().replace('/', "r"),
            Term::Apply(symbol, children) => {
                compound(symbol, &children.iter().map(|child| self.term(child)).collect::<Result<Vec<_>>>()?)
            }
            Term::Queue { .. } | Term::Operation(..) | Term::Sugar(_) => bail!("Prolog has no term for {term}"),
            Term::Sum(_) | Term::Negate(_) | Term::Product(..) => {
                let (result, expression) = (self.fresh(), self.expression(term)?);
                self.pending.push(format!("{{{result} = {expression}}}"));
                result
            }
        })
    }

    fn expression(&mut self, term: &Term) -> Result<String> {
        let inside = match term {
            Term::Sum(operands) => {
                operands.iter().map(|operand| self.expression(operand)).collect::<Result<Vec<_>>>()?.join(" + ")
            }
            Term::Negate(operand) => format!("- {}", self.expression(operand)?),
            Term::Product(first, factors) => {
                let mut product = self.expression(first)?;
                for factor in factors {
                    product += if let Factor::Times(_) = factor { " * " } else { " / " };
                    product += &self.expression(factor.term())?;
                }
                product
            }
            _ => return self.term(term),
        };
        Ok(format!("({inside})"))
    }
}
