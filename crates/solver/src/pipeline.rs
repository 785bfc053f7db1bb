//! From a query to its answer, by way of the graph. The rules engine joins in through its result.

use fo_logic::{Binder, Formula, Quantifier, Query};

use crate::budget::{attempt, give_up};
use crate::graph::{Atom, Compiler, Graph, Path, Ref, Shape};
use crate::present::{Names, assignment};
use crate::search::{self, Model};
use crate::{Answer, Reason, Verdict, simplify};

/// How much of an answer is asked for.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Detail {
    Verdict,
    SolvedForm,
    Examples,
}

/// A query with what is read off its text.
pub(crate) struct Question<'a> {
    pub query: &'a Query,
    pub free: Vec<Binder>,
    pub names: Names,
    pub detail: Detail,
}

impl<'a> Question<'a> {
    pub fn new(query: &'a Query, detail: Detail) -> Question<'a> {
        let free = query.formula.free_variables();
        Question { query, names: Names::of(query, &free), free, detail }
    }

    /// The binders of the leading quantifiers of one kind, without those that others hide, and what follows them.
    pub fn leading(&self, kind: Quantifier) -> (Vec<Binder>, &'a Formula) {
        let (mut binders, mut body) = (Vec::new(), &self.query.formula);
        while let Formula::Quantified(quantifier, more, inner) = body
            && *quantifier == kind
        {
            binders.extend(more);
            body = inner;
        }
        let mut seen = rustc_hash::FxHashSet::default();
        let mut visible: Vec<Binder> =
            binders.into_iter().rev().filter(|binder| seen.insert(&binder.name)).cloned().collect();
        visible.reverse();
        (visible, body)
    }

    /// Names for an example that also gives values to `binders`.
    pub fn names_with(&self, binders: &[Binder]) -> Names {
        let mut names = self.names.clone();
        binders.iter().for_each(|binder| names.reserve(&binder.name));
        names
    }
}

/// The search for values that make the query true, or for values that make it false.
struct Side {
    /// The leading binders that get values too.
    leading: Vec<(Binder, Path)>,
    /// What the values must satisfy.
    goal: Ref,
}

/// Replaces a member of a family by something small without quantifiers.
fn condense(graph: &mut Graph, body: Ref) -> Ref {
    if search::has_products(graph, body) {
        return body;
    }
    let plain = search::eliminate(graph, body);
    let compact = graph.compact(plain);
    if graph.is_diagram(compact) || (plain == body && graph.weight(compact) < 256) {
        return compact;
    }
    simplify::shrink(graph, compact)
}

/// `resolved`, if given, is the query without its quantifiers, as the rules found it.
pub(crate) fn answer(question: &Question, resolved: Option<&Formula>) -> Answer {
    let mut compiler = Compiler::new(question.query, condense);
    let free: Vec<(Binder, Path)> = question.free.iter().cloned().zip(compiler.declare(&question.free).0).collect();
    let universal = matches!(question.query.formula, Formula::Quantified(Quantifier::Forall, ..));
    let (binders, body) = question.leading(if universal { Quantifier::Forall } else { Quantifier::Exists });
    let resolved = resolved.map(|formula| compiler.formula(formula));

    // The query is `exists binders. inner`, or with a leading `forall` the negation of that.
    let (vars, sorts) = compiler.declare(&binders);
    let inner = match resolved {
        Some(resolved) if binders.is_empty() => resolved,
        _ => compiler.formula(body).if_not(!universal),
    };
    let mut graph = compiler.graph;
    let inner = graph.and([sorts, inner]);
    let near = Side {
        leading: binders.iter().cloned().zip(vars.iter().copied()).collect(),
        goal: search::eliminate_conjunctive(&mut graph, inner),
    };
    let near_model = satisfy(&mut graph, near.goal);
    let outer = match (resolved, &near_model) {
        (Some(resolved), _) => resolved.if_not(!universal),
        (None, Ok(model)) if free.is_empty() || model.is_none() => Ref::from_bool(model.is_some()),
        (None, _) => {
            let outer = graph.exists(vars, near.goal);
            search::eliminate_conjunctive(&mut graph, outer)
        }
    };
    let far = Side { leading: Vec::new(), goal: !outer };
    let far_model = if free.is_empty() && near_model.is_err() {
        near_model.as_ref().map(|_| None).map_err(Clone::clone)
    } else {
        satisfy(&mut graph, far.goal)
    };
    if resolved.is_some()
        && let Ok(model) = &near_model
    {
        assert_eq!(
            model.is_some(),
            search::satisfy(&mut graph, outer, Vec::new()).is_some(),
            "the two engines disagree"
        );
    }

    let mut sides = [(near, near_model), (far, far_model)];
    if universal {
        sides.reverse();
    }
    let formula = outer.if_not(!universal);
    let verdict = match (&sides[0].1, &sides[1].1) {
        (Ok(None), _) => Verdict::False,
        (_, Ok(None)) => Verdict::True,
        (Err(reason), _) | (_, Err(reason)) => Verdict::Unknown(reason.clone()),
        _ => Verdict::Contingent,
    };
    let mut answer = Answer::of(verdict);
    let truth = (sides[0].0.leading.iter().map(|entry| entry.1).collect(), sides[0].0.goal);
    if question.detail == Detail::Examples {
        [answer.example, answer.counterexample] = sides.map(|(side, model)| {
            let names = question.names_with(if side.leading.is_empty() { &[] } else { &binders });
            let wanted = [free.clone(), side.leading].concat();
            let mut model = model.ok().flatten().filter(|_| !wanted.is_empty())?;
            Some(assignment(&mut graph, &mut model, &wanted, &names))
        });
    }
    if answer.verdict == Verdict::Contingent
        && (question.detail > Detail::Verdict || search::has_products(&graph, formula))
    {
        // The examples are worth having even if the solved form is out of reach.
        match attempt(|| solved_form(&mut graph, formula, &free, &question.names)) {
            Ok(solved) => answer.solved = Some(solved),
            Err(reason) => answer.verdict = Verdict::Unknown(reason),
        }
    }
    if question.detail == Detail::Examples && matches!(answer.verdict, Verdict::Unknown(Reason::Products(_))) {
        let derived = attempt(|| {
            let known = search::linear_consequence(&mut graph, truth.1);
            let known = graph.exists(truth.0, known);
            solved_form(&mut graph, known, &free, &question.names)
        });
        answer.derived = derived.ok().filter(|derived| *derived != Formula::Bool(true));
    }
    answer
}

/// Runs `work`, and catches its giving up on products but on nothing else.
pub(crate) fn on_products<T>(work: impl FnOnce() -> T) -> Result<T, Reason> {
    attempt(work).map_err(|reason| if matches!(reason, Reason::Products(_)) { reason } else { give_up(reason) })
}

fn satisfy(graph: &mut Graph, formula: Ref) -> Result<Option<Model>, Reason> {
    // Where a variable is compared with numbers, a numeric example teaches more than a tree.
    let vars = graph.members(graph.vars(formula)).to_vec();
    let wishes: Vec<Ref> = vars
        .iter()
        .filter(|_| vars.len() <= 16)
        .filter_map(|var| graph.known_atom(&Atom::Shape(*var, Shape::Number)))
        .collect();
    let mut search = |wishes: Vec<Ref>| {
        graph.guesses = 0;
        on_products(|| search::satisfy(graph, formula, wishes))
    };
    search(wishes.clone()).or_else(|reason| if wishes.is_empty() { Err(reason) } else { search(Vec::new()) })
}

fn solved_form(graph: &mut Graph, formula: Ref, free: &[(Binder, Path)], names: &Names) -> Formula {
    graph.guesses = 0;
    let plain = search::eliminate(graph, formula);
    let linear = search::linearise(graph, plain);
    simplify::solved_form(graph, linear, free, names)
}
