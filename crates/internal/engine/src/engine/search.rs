//! The search as an engine: the query is compiled to the graph, and each side gets a model.

use fo_budget::{Fallible, Phase, TryOption, attempt, on_products, some};
use fo_core::{Binder, Formula, Quantifier};

use crate::{Note, Reason};
use fo_basis::present::Names;
use fo_basis::question::{Question, Side};
use fo_basis::solutions::Solutions;
use fo_forms::values::assignment;
use fo_search::compile::Compiler;
use fo_search::graph::{Atom, Graph, Path, Ref, Shape};
use fo_search::search::{self, Model, Theories};
use fo_search::theory;

/// With more variables than this, an example makes no effort to be numeric.
const FEW_VARIABLES: usize = 16;

/// The search for the values of one side.
struct Quest {
    /// The leading binders that get values too.
    leading: Vec<(Binder, Path)>,
    /// What the values must satisfy.
    goal: Ref,
    found: Result<Option<Model>, Reason>,
    /// The model as text, once it has been asked for.
    text: Option<Formula>,
}

impl Quest {
    fn new(leading: Vec<(Binder, Path)>, goal: Ref, found: Result<Option<Model>, Reason>) -> Quest {
        Quest { leading, goal, found, text: None }
    }
}

/// A compiled query, with both searches done.
pub(super) struct Search {
    graph: Graph,
    theories: Theories,
    names: Names,
    free: Vec<(Binder, Path)>,
    /// What is declared about the free variables.
    domain: Ref,
    formula: Ref,
    example: Quest,
    counterexample: Quest,
}

impl Search {
    /// `resolved`, if given, is the query without its quantifiers, as the rules found it.
    ///
    /// The query is read as `exists leading. body`, or with a leading `forall` as the negation of that.
    /// The side that satisfies this goes first, since its model also gives the leading variables.
    pub fn new(question: &Question, resolved: Option<&Formula>) -> Fallible<Search> {
        let _phase = Phase::Search.enter();
        let compiling = Phase::Compile.enter();
        let universal = matches!(question.query.formula, Formula::Quantified(Quantifier::Forall, ..));
        let first_side = if universal { Side::Counterexample } else { Side::Example };
        let (leading, body) = question.leading(first_side);
        let theories = theory::all();
        let mut compiler = Compiler::new(&question.query, &theories);
        let (free_vars, declared_sorts) = compiler.declare_where(&question.free, &question.domain, true)?;
        let guards = compiler.formula(&question.domain)?;
        let resolved = resolved.try_map(|formula| Ok(compiler.formula(formula)?.is(first_side.truth())))?;
        let (leading_vars, sorts) = compiler.declare_where(&leading, body, first_side.truth())?;
        let body = match resolved {
            Some(resolved) if leading.is_empty() => resolved,
            _ => compiler.formula(body)?.is(first_side.truth()),
        };
        let mut graph = compiler.graph;
        drop(compiling);

        let domain = graph.and([declared_sorts, guards]);
        let domain = search::eliminate(&mut graph, &theories, domain)?;

        let goal = graph.and([sorts, body]);
        let goal = theory::integers::split_factors(&mut graph, goal, domain)?;
        let goal = search::eliminate_conjunctive(&mut graph, &theories, goal)?;
        let found = satisfy(&mut graph, &theories, domain, goal)?;
        let is_closed = free_vars.is_empty();
        let existential = match (resolved, &found) {
            (Some(resolved), _) => resolved,
            (None, Ok(model)) if is_closed || model.is_none() => Ref::from_bool(model.is_some()),
            (None, _) => {
                let existential = graph.exists(leading_vars.clone(), goal)?;
                search::eliminate_conjunctive(&mut graph, &theories, existential)?
            }
        };
        let found_opposite = match &found {
            Err(reason) if is_closed => Err(reason.clone()),
            _ => satisfy(&mut graph, &theories, domain, !existential)?,
        };

        let first = Quest::new(leading.into_iter().zip(leading_vars).collect(), goal, found);
        let second = Quest::new(Vec::new(), !existential, found_opposite);
        let (example, counterexample) = if universal { (second, first) } else { (first, second) };
        Ok(Search {
            graph,
            theories,
            names: question.names.clone(),
            free: question.free.iter().cloned().zip(free_vars).collect(),
            domain,
            formula: existential.is(first_side.truth()),
            example,
            counterexample,
        })
    }

    fn quest(&mut self, side: Side) -> &mut Quest {
        if side.truth() { &mut self.example } else { &mut self.counterexample }
    }

    /// The cases of a formula, as text and in the graph.
    fn cover(&mut self, formula: Ref) -> Fallible<(Formula, Ref)> {
        self.theories.restart();
        let plain = search::eliminate(&mut self.graph, &self.theories, formula)?;
        let settled = self.theories.settle(&mut self.graph, plain)?;
        let wanted =
            fo_forms::cases::Wanted { domain: self.domain, free: &self.free, names: &self.names, most: usize::MAX };
        Ok(fo_forms::cases::solved_form(&mut self.graph, &self.theories, settled, &wanted)?
            .expect("any number of cases will do"))
    }

    /// The game finds its values in some narrow region. The solved form leaves room for smaller ones.
    fn seek_smaller_values(&mut self, solved: Ref) -> Fallible {
        for side in Side::BOTH {
            let Quest { leading, goal, .. } = self.quest(side);
            let (has_leading, goal) = (!leading.is_empty(), *goal);
            if !has_leading
                && self.graph.is_quantified(goal)
                && let Ok(Some(model)) = satisfy(&mut self.graph, &self.theories, self.domain, solved.is(side.truth()))?
            {
                *self.quest(side) = Quest::new(Vec::new(), goal, Ok(Some(model)));
            }
        }
        Ok(())
    }
}

impl Solutions for Search {
    fn has_values(&mut self, side: Side) -> Fallible<Result<bool, Reason>> {
        Ok(self.quest(side).found.as_ref().map(Option::is_some).map_err(Reason::clone))
    }

    fn values(&mut self, side: Side) -> Fallible<Option<Formula>> {
        let quest = if side.truth() { &mut self.example } else { &mut self.counterexample };
        let wanted = [&self.free[..], &quest.leading].concat();
        if let (None, Ok(Some(model))) = (&quest.text, &mut quest.found)
            && !wanted.is_empty()
        {
            let names = self.names.reserving(quest.leading.iter().map(|(binder, _)| binder));
            quest.text = Some(assignment(&mut self.graph, model, &wanted, &names)?);
        }
        Ok(quest.text.clone())
    }

    fn cases(&mut self) -> Fallible<Formula> {
        let _phase = Phase::Cases.enter();
        let (text, solved) = self.cover(self.formula)?;
        _ = attempt(|| self.seek_smaller_values(solved))?;
        Ok(text)
    }

    fn note(&self) -> Option<Note> {
        self.theories.note()
    }

    fn derived(&mut self) -> Fallible<Option<Formula>> {
        let _phase = Phase::Cases.enter();
        let whole = self.graph.exists(self.example.leading.iter().map(|(_, var)| *var).collect(), self.example.goal)?;
        let known = self.theories.weaken(&mut self.graph, whole)?;
        Ok(Some(self.cover(known)?.0).filter(|derived| *derived != Formula::Bool(true)))
    }
}

/// Values for the free variables that make a question true, where nothing else is asked of it.
pub(super) fn example(question: &Question) -> Fallible<Option<Formula>> {
    let theories = theory::all();
    let mut compiler = Compiler::new(&question.query, &theories);
    let (vars, sorts) = compiler.declare_where(&question.free, &question.query.formula, true)?;
    let parts = [compiler.formula(&question.domain)?, compiler.formula(&question.query.formula)?];
    let mut graph = compiler.graph;
    let goal = graph.and(parts);
    let Some(mut model) = some!(satisfy(&mut graph, &theories, sorts, goal)?.ok()) else { return Ok(None) };
    let wanted: Vec<(Binder, Path)> = question.free.iter().cloned().zip(vars).collect();
    Ok(Some(assignment(&mut graph, &mut model, &wanted, &question.names)?))
}

fn satisfy(graph: &mut Graph, theories: &Theories, domain: Ref, goal: Ref) -> Fallible<Result<Option<Model>, Reason>> {
    let formula = graph.and([domain, goal]);
    // Where a variable is compared with numbers, a numeric example teaches more than a tree.
    let vars = graph.members(graph.vars(formula));
    let is_number = |var: &Path| graph.known_atom(&Atom::Shape(*var, Shape::Number));
    let wishes: Vec<Ref> =
        if vars.len() <= FEW_VARIABLES { vars.iter().filter_map(is_number).collect() } else { Vec::new() };
    let mut search = |wishes: Vec<Ref>| {
        theories.restart();
        on_products(|| search::satisfy(graph, theories, formula, wishes))
    };
    match search(wishes.clone())? {
        Err(_) if !wishes.is_empty() => search(Vec::new()),
        outcome => Ok(outcome),
    }
}
