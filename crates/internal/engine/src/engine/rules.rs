//! The rules as an engine. They hand their cases to the search where paths can express them, so
//! that both engines share the simplifier.

use fo_budget::{Fallible, Phase, TryIterator, TryVec, on_products, some};
use fo_core::{Formula, Query, Rational, Sort, Term};

use super::search::Search;
use crate::{Note, Reason, closed_queues};
use fo_basis::flat::{Atom, Nested, Structure, Var, product_names};
use fo_basis::present::{Names, Verbatim, write_case};
use fo_basis::question::{Question, Side};
use fo_basis::solutions::Solutions;
use fo_rules::narrate::{HandOver, Recorder};
use fo_rules::rules::{Arithmetic, Members, Products, Run};
use fo_rules::rules::{shorten, witness};

/// Runs the rules, and reports their steps to `recorder`. Whole numbers go to the search, unless
/// queue terms need the rules.
pub(crate) fn open<'a>(
    question: &Question<'a>,
    mut recorder: Option<&mut Recorder>,
) -> Fallible<Box<dyn Solutions + 'a>> {
    if question.has_whole_numbers() && !question.has_queue_terms() {
        hand_over(recorder, HandOver::WholeNumbers);
        return Ok(Box::new(Search::new(question, None)?));
    }
    let mut members = Members::new(solve_member);
    if !question.has_queue_terms() {
        return resolve(question, &mut members, Products::Awaited, recorder);
    }
    let resolved = on_products(|| resolve(question, &mut members, Products::Awaited, recorder.as_deref_mut()))?
        .or_else(|_| {
            hand_over(recorder, HandOver::Products);
            resolve(question, &mut members, Products::Stated, None)
        })?;
    Ok(Box::new(WithQueueTerms { question: question.clone(), members, resolved, values: Vec::new() }))
}

fn hand_over(recorder: Option<&mut Recorder>, reason: HandOver) {
    if let Some(recorder) = recorder {
        recorder.hand_over(reason);
    }
}

const SEARCH: Arithmetic = Arithmetic {
    solved_form: |formula| Ok(search_numbers(formula)?.solved_form()??),
    solution: |formula| Ok(sole_number(&some!(search_numbers(formula)?.values(Side::Example)?))),
};

/// Has the search read a formula whose free variables are numbers.
fn search_numbers(formula: Formula) -> Fallible<Search> {
    let mut question = Question::undeclared(Query::new(formula));
    for var in &mut question.free {
        var.sort = Sort::Num;
        question.names.assume(var);
    }
    Search::new(&question, None)
}

/// The value that an example gives its first variable.
fn sole_number(example: &Formula) -> Option<Rational> {
    match example {
        Formula::And(parts) => sole_number(parts.first()?),
        Formula::Compare(_, links) => {
            if let [(_, Term::Number(value))] = &links[..] {
                Some(value.clone())
            } else {
                None
            }
        }
        _ => None,
    }
}

fn solve_member(query: &Query, members: &mut Members) -> Fallible<Option<Formula>> {
    Ok(some!(
        on_products(|| resolve(&Question::undeclared(query.clone()), members, Products::Awaited, None)?.solved_form())?
            .ok()
    )
    .ok())
}

/// With queue terms, the result knows the free variables only, so its values are of no use.
fn resolve(
    question: &Question,
    members: &mut Members,
    products: Products,
    mut recorder: Option<&mut Recorder>,
) -> Fallible<Box<dyn Solutions>> {
    let _phase = Phase::Rules.enter();
    let mut run = Run::new(question.query.queues, SEARCH);
    let (free, mut formula) = run.normalise(&question.query, &question.free, &question.query.formula, members)?;
    products.apply(&mut formula);
    let domain = run.normalise_over(&question.query, &question.free, &free, &question.domain, members)?;
    run.narrator = recorder.as_deref_mut().map(|recorder| recorder.start(question, &formula, &run.vars, &run.symbols));
    let cases = match on_products(|| run.cases(&free, formula))? {
        Ok(cases) => cases,
        Err(reason) if question.has_queue_terms() => return Err(reason.into()),
        // The search goes further with products than the rules do.
        Err(_) => {
            hand_over(recorder, HandOver::Products);
            return Ok(Box::new(Search::new(question, None)?));
        }
    };
    run.show_final_check(&free, &domain, &cases)?;
    let run = Run { vars: run.vars, symbols: run.symbols, queues: run.queues, arithmetic: SEARCH, narrator: None };
    let is_queue = |atom: &Atom| matches!(atom, Atom::Is(_, Structure::Queue(_)) | Atom::Periodic(..));
    if cases.iter().chain([&domain]).flat_map(Nested::all_atoms).any(is_queue) {
        return Ok(Box::new(QueueCases::new(run, free, domain, cases, question.names.clone())?));
    }
    let mut writer = Verbatim::new(question.names.clone(), &question.free, run.queues);
    let resolved = Formula::any(cases.iter().map(|case| writer.formula(case, &run.vars, &run.symbols)).collect());
    if question.has_queue_terms() {
        Ok(Box::new(Search::new(&question.with_formula(resolved.clone()), Some(&resolved))?))
    } else {
        Ok(Box::new(Search::new(question, Some(&resolved))?))
    }
}

/// Cases that paths cannot express.
struct QueueCases {
    run: Run<'static>,
    free: Vec<Var>,
    domain: Nested,
    /// Each has a solution in the domain.
    cases: Vec<Nested>,
    names: Names,
}

impl QueueCases {
    fn new(
        mut run: Run<'static>,
        free: Vec<Var>,
        domain: Nested,
        mut cases: Vec<Nested>,
        names: Names,
    ) -> Fallible<QueueCases> {
        let products = product_names(cases.iter().flat_map(Nested::all_atoms));
        if !products.is_empty() {
            return Err(Reason::Products(products).into());
        }
        cases.try_retain(|case| {
            Ok((case.is_solved_block() && domain.is_true()) || run.is_satisfiable(&free, case.and(domain.clone()))?)
        })?;
        Ok(QueueCases { run, free, domain, cases, names })
    }
}

impl Solutions for QueueCases {
    fn has_values(&mut self, side: Side) -> Fallible<Result<bool, Reason>> {
        Ok(Ok(match side {
            Side::Example => !self.cases.is_empty(),
            Side::Counterexample => {
                self.run.is_satisfiable(&self.free, self.domain.and(Nested::denying(self.cases.clone())))?
            }
        }))
    }

    fn values(&mut self, _: Side) -> Fallible<Option<Formula>> {
        Ok(None)
    }

    fn cases(&mut self) -> Fallible<Formula> {
        let _phase = Phase::Cases.enter();
        let cases = shorten(&mut self.run, &self.free, self.cases.clone())?;
        let write = |case: &Nested| write_case(case, &self.run.vars, &self.run.symbols, &self.names, true);
        Ok(Formula::any(cases.iter().map(write).collect::<Fallible<_>>()?))
    }
}

/// A query with queue terms, whose values only the rules can find.
struct WithQueueTerms<'a> {
    question: Question<'a>,
    members: Members,
    resolved: Box<dyn Solutions>,
    /// The values that were sought before.
    values: Vec<(Side, Option<Formula>)>,
}

impl WithQueueTerms<'_> {
    fn seek(&mut self, side: Side) -> Fallible<Option<Formula>> {
        let (leading, body) = self.question.leading(side);
        let names = self.question.names.reserving(&leading);
        let wanted = [self.question.free.clone(), leading].concat();
        if wanted.is_empty() {
            return Ok(None);
        }
        let goal = if side.truth() { body.clone() } else { !body.clone() };
        let mut opened = self.question.with_formula(goal.clone());
        (opened.free, opened.names) = (wanted.clone(), names.clone());
        if let Some(values) = values_over_trees(&opened)? {
            return Ok(Some(values));
        }
        let query = &self.question.query;
        let mut run = Run::new(query.queues, SEARCH);
        let (vars, mut formula) = run.normalise(query, &wanted, &goal, &mut self.members)?;
        let free = &self.question.free;
        formula.absorb(run.normalise_over(
            query,
            free,
            &vars[..free.len()],
            &self.question.domain,
            &mut self.members,
        )?);
        let Some(case) = some!([Products::Awaited, Products::Stated].into_iter().try_find_map(|products| {
            products.apply(&mut formula);
            Ok(on_products(|| witness(&mut run, &vars, formula.clone(), &names))?.ok())
        })?) else {
            return Ok(None);
        };
        Ok(Some(write_case(&case, &run.vars, &run.symbols, &names, true)?))
    }
}

/// The rules choose whole numbers slowly, one at a time. So the search proposes values, and the rules check them.
fn values_over_trees(question: &Question) -> Fallible<Option<Formula>> {
    let has_structure_sorts = question.free.iter().any(|var| matches!(var.sort, Sort::Arbre | Sort::Queue));
    if !question.has_whole_numbers() || has_structure_sorts {
        return Ok(None);
    }
    let proposed = some!(super::search::example(&some!(closed_queues::as_trees(question)))?);
    let values = closed_queues::map_terms(&proposed, &closed_queues::restore);
    let pinned = question.with_formula(Formula::And(vec![values.clone(), question.query.formula.clone()]));
    Ok((open(&pinned, None)?.has_values(Side::Example)? == Ok(true)).then_some(values))
}

impl Solutions for WithQueueTerms<'_> {
    fn has_values(&mut self, side: Side) -> Fallible<Result<bool, Reason>> {
        self.resolved.has_values(side)
    }

    fn values(&mut self, side: Side) -> Fallible<Option<Formula>> {
        if let Some((_, known)) = self.values.iter().find(|(sought, _)| *sought == side) {
            return Ok(known.clone());
        }
        let found = self.seek(side)?;
        self.values.push((side, found.clone()));
        Ok(found)
    }

    fn cases(&mut self) -> Fallible<Formula> {
        self.resolved.cases()
    }

    fn note(&self) -> Option<Note> {
        self.resolved.note()
    }
}
