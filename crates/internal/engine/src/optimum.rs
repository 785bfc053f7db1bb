//! Optima. The objective becomes one more variable, the *goal*, and the search raises it. No solved
//! form is needed, and theories are seen only through their interface.

use fo_budget::Fallible;
use fo_core::{Binder, Direction, Formula, Name, Objective, Quantifier, Query, Rational, Relation, Sort, Term, Test};
use rustc_hash::FxHashSet;

use crate::engine;
use crate::{Engine, Optimum};
use fo_basis::question::{Question, Side};
use fo_forms::values::assignment;
use fo_search::ascent::{Supremum, supremum};
use fo_search::compile::Compiler;
use fo_search::graph::{Graph, Kind, Path, Ref};
use fo_search::search::{Theories, satisfy};
use fo_search::theory;

/// An optimum, with values that reach it if any do.
pub(crate) struct Best {
    pub optimum: Optimum,
    pub example: Option<Formula>,
}

/// `None` if no solution makes the objective a number.
pub(crate) fn optimise(question: &Question, objective: &Objective) -> Fallible<Option<Best>> {
    Problem { question, objective, goal: Binder::new(fo_core::auxiliary("goal", 0), Sort::Num) }.solve()
}

struct Problem<'a> {
    question: &'a Question<'a>,
    objective: &'a Objective,
    /// The objective, or its opposite if that is to be minimised.
    goal: Binder,
}

/// A query in which the goal is free, as a formula of the graph.
struct Compiled {
    graph: Graph,
    theories: Theories,
    formula: Ref,
    goal: Path,
    /// The variables that an example gives.
    shown: Vec<(Binder, Path)>,
}

/// If an equation makes the goal a whole number, a whole variable takes its place. Its bounds are then tight.
fn with_whole_goal(graph: &mut Graph, formula: Ref, goal: Path) -> Fallible<(Ref, Path)> {
    let conjuncts = graph.conjuncts(formula);
    let equations = conjuncts.iter().filter_map(|part| graph.equation(*part, &conjuncts));
    let mut definitions = equations.filter(|equation| equation.coefficient(goal.0).is_some());
    if !graph.has_wholes() || !definitions.any(|equation| graph.is_whole_sum(&equation.solved_for(goal.0))) {
        return Ok((formula, goal));
    }
    let whole = graph.variable(Kind::Whole);
    let image = graph.image(whole);
    Ok((graph.substitute(formula, [(goal, image)])?, whole))
}

impl Problem<'_> {
    fn solve(&self) -> Fallible<Option<Best>> {
        let query = self.with_goal();
        let mut question = Question::new(&query)?;
        // Unfolding may have left a variable out of the formula, and an example still gives it.
        let known: FxHashSet<Name> = question.free.iter().map(|var| var.name.clone()).collect();
        question.free.extend(self.question.free.iter().filter(|var| !known.contains(&var.name)).cloned());
        question.names = question.names.reserving(&question.free);
        let question = fo_machine::without_recursion(question, crate::Engine::Auto.into())?;
        if question.has_queue_terms() {
            return self.solve_with_queues(&question);
        }
        let Compiled { mut graph, theories, formula, goal, shown } = self.compile(&question)?;
        let Some(supremum) = supremum(&mut graph, &theories, formula, goal)? else { return Ok(None) };
        let mut example = None;
        if let Supremum::Attained(_, witness) = supremum
            && !shown.is_empty()
        {
            theories.restart();
            let mut model = satisfy(&mut graph, &theories, witness, Vec::new())?.expect("the peak is a solution");
            let names = question.names.reserving(shown.iter().map(|(binder, _)| binder));
            example = Some(assignment(&mut graph, &mut model, &shown, &names)?);
        }
        Ok(Some(Best { optimum: self.optimum(&supremum)?, example }))
    }

    /// Only the rules know queue terms. They find the range of the goal, which has none.
    fn solve_with_queues(&self, question: &Question) -> Fallible<Option<Best>> {
        let others = self.variables(question).into_iter().filter(|binder| *binder != self.goal).collect();
        let body = question.formula_in_domain();
        let projected = question.query.with_formula(Formula::quantified(Quantifier::Exists, others, body));
        let range = engine::open(&Question::new(&projected)?, Engine::Auto)?.solved_form()?;
        let is_number = Formula::Test(Test::Num, Term::Var(self.goal.name.clone()));
        let range = Formula::And(vec![is_number, range?]);
        let range = Query { queues: true, ..Query::new(range) };
        let Compiled { mut graph, theories, formula, goal, .. } = self.compile(&Question::new(&range)?)?;
        let Some(supremum) = supremum(&mut graph, &theories, formula, goal)? else { return Ok(None) };
        let mut example = None;
        if let Supremum::Attained(height, _) = &supremum {
            let (leading, body) = question.leading(Side::Example);
            let reached =
                Formula::compare(Term::Var(self.goal.name.clone()), Relation::Eq, Term::Number(height.clone()));
            let at_peak = Formula::quantified(Quantifier::Exists, leading, Formula::And(vec![body.clone(), reached]));
            example = engine::open(&question.with_formula(at_peak), Engine::Auto)?.values(Side::Example)?;
        }
        Ok(Some(Best { optimum: self.optimum(&supremum)?, example }))
    }

    /// The query, and that the goal is its objective. Leading binders stay in the lead, so that an
    /// example gives them, unless one would capture a variable of the objective.
    fn with_goal(&self) -> Query {
        let goal = Term::Var(self.goal.name.clone());
        let Objective { direction, term, given } = self.objective;
        let signed = match direction {
            Direction::Maximize => term.clone(),
            Direction::Minimize => Term::Negate(Box::new(term.clone())),
        };
        let is_number = Formula::Test(Test::Num, term.clone());
        let relation = Formula::And(vec![given.clone(), is_number, Formula::compare(signed, Relation::Eq, goal)]);
        let mut helpers = relation.free_variables();
        helpers.retain(|binder| fo_core::is_auxiliary(&binder.name) && binder.name != self.goal.name);
        let relation = Formula::quantified(Quantifier::Exists, helpers, relation);

        let (query, used) = (&*self.question.query, relation.free_variables());
        let (mut leading, mut body) = self.question.leading(Side::Example);
        if leading.iter().any(|binder| used.iter().any(|other| other.name == binder.name)) {
            (leading, body) = (Vec::new(), &query.formula);
        }
        query.with_formula(Formula::quantified(Quantifier::Exists, leading, Formula::And(vec![body.clone(), relation])))
    }

    /// The free variables, of which the goal is a number.
    fn variables(&self, question: &Question) -> Vec<Binder> {
        question.free.iter().map(|var| if var.name == self.goal.name { &self.goal } else { var }).cloned().collect()
    }

    fn compile(&self, question: &Question) -> Fallible<Compiled> {
        let theories = theory::all();
        let mut compiler = Compiler::new(&question.query, &theories);
        let free = self.variables(question);
        let required = question.formula_in_domain();
        let (free_vars, free_sorts) = compiler.declare_where(&free, &required, true)?;
        let guards = compiler.formula(&question.domain)?;
        let (leading, body) = question.leading(Side::Example);
        let (leading_vars, leading_sorts) = compiler.declare_where(&leading, body, true)?;
        let body = compiler.formula(body)?;
        let mut graph = compiler.graph;
        let formula = graph.and([free_sorts, guards, leading_sorts, body]);

        let mut shown: Vec<_> = free.into_iter().zip(free_vars).chain(leading.into_iter().zip(leading_vars)).collect();
        let (_, goal) = *shown.iter().find(|(binder, _)| *binder == self.goal).expect("the goal is free");
        shown.retain(|(binder, _)| !fo_core::is_auxiliary(&binder.name));
        let (formula, goal) = with_whole_goal(&mut graph, formula, goal)?;
        let formula = theory::integers::split_factors(&mut graph, formula, Ref::TRUE)?;
        let formula = theories.reduce(&mut graph, formula)?;
        Ok(Compiled { graph, theories, formula, goal, shown })
    }

    fn optimum(&self, supremum: &Supremum) -> Fallible<Optimum> {
        Ok(match supremum {
            Supremum::Attained(height, _) => Optimum::Attained(self.objective_at(height)),
            Supremum::Approached(height) => Optimum::Approached(self.objective_at(height)),
            Supremum::Between(low, high) => {
                let [low, high] = [low, high].map(|height| self.objective_at(height));
                return Err(crate::Reason::Between(low.clone().min(high.clone()), low.max(high)).into());
            }
            Supremum::Unbounded => Optimum::Unbounded,
        })
    }

    fn objective_at(&self, goal: &Rational) -> Rational {
        if self.objective.direction == Direction::Maximize { goal.clone() } else { -goal }
    }
}
