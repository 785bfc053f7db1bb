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
    pub fn names_with<'b>(&self, binders: impl IntoIterator<Item = &'b Binder>) -> Names {
        let mut names = self.names.clone();
        binders.into_iter().for_each(|binder| names.reserve(&binder.name));
        names
    }
}

/// The search for values that make the query true, or for values that make it false.
struct Side {
    /// The leading binders that get values too.
    leading: Vec<(Binder, Path)>,
    /// What the values must satisfy.
    goal: Ref,
    found: Result<Option<Model>, Reason>,
}

/// A compiled query, with both searches done.
struct Problem<'a> {
    question: &'a Question<'a>,
    graph: Graph,
    free: Vec<(Binder, Path)>,
    formula: Ref,
    /// For an example, then for a counterexample.
    sides: [Side; 2],
}

/// A member of a family with more nodes than this has no solved form that anyone could use.
const LARGEST_MEMBER: usize = 200_000;

/// Replaces a member of a family by something small without quantifiers.
fn condense(graph: &mut Graph, body: Ref) -> Ref {
    if search::has_products(graph, body) {
        return body;
    }
    let plain = search::eliminate(graph, body);
    let compact = graph.compact(plain);
    if graph.weight(compact) == usize::from(u16::MAX) && graph.nodes_of(compact).len() > LARGEST_MEMBER {
        give_up(Reason::Size(format!("a member of a family needs more than {LARGEST_MEMBER} tests")));
    } else if graph.is_diagram(compact) || (plain == body && graph.weight(compact) < 256) {
        return compact;
    }
    simplify::shrink(graph, compact)
}

/// `resolved`, if given, is the query without its quantifiers, as the rules found it.
pub(crate) fn answer(question: &Question, resolved: Option<&Formula>) -> Answer {
    let mut problem = Problem::new(question, resolved);
    let mut answer = Answer::of(match (&problem.sides[0].found, &problem.sides[1].found) {
        (Ok(None), _) => Verdict::False,
        (_, Ok(None)) => Verdict::True,
        (Err(reason), _) | (_, Err(reason)) => Verdict::Unknown(reason.clone()),
        _ => Verdict::Contingent,
    });
    // The examples come first: they are worth having even if the solved form is out of reach.
    problem.give_examples(&mut answer);
    let needs_form = question.detail > Detail::Verdict || search::has_products(&problem.graph, problem.formula);
    if answer.verdict == Verdict::Contingent && needs_form {
        match attempt(|| problem.solved_form(problem.formula)) {
            Ok((solved, short)) => {
                answer.solved = Some(solved);
                _ = attempt(|| problem.simplify_examples(short, &mut answer));
            }
            Err(reason) => answer.verdict = Verdict::Unknown(reason),
        }
    }
    if question.detail == Detail::Examples && matches!(answer.verdict, Verdict::Unknown(Reason::Products(_))) {
        answer.derived = attempt(|| problem.derived()).ok().filter(|derived| *derived != Formula::Bool(true));
    }
    answer
}

impl<'a> Problem<'a> {
    fn new(question: &'a Question, resolved: Option<&Formula>) -> Problem<'a> {
        let mut compiler = Compiler::new(question.query, condense);
        let free: Vec<(Binder, Path)> = question.free.iter().cloned().zip(compiler.declare(&question.free).0).collect();
        let universal = matches!(question.query.formula, Formula::Quantified(Quantifier::Forall, ..));
        let (binders, body) = question.leading(if universal { Quantifier::Forall } else { Quantifier::Exists });
        let resolved = resolved.map(|formula| compiler.formula(formula).if_not(!universal));

        // `outer` is `exists binders. inner`. With a leading `forall`, the query is its negation.
        let (vars, sorts) = compiler.declare(&binders);
        let inner =
            resolved.filter(|_| binders.is_empty()).unwrap_or_else(|| compiler.formula(body).if_not(!universal));
        let mut graph = compiler.graph;
        let inner = graph.and([sorts, inner]);
        let goal = search::eliminate_conjunctive(&mut graph, inner);
        let near = Side {
            leading: binders.into_iter().zip(vars.iter().copied()).collect(),
            goal,
            found: satisfy(&mut graph, goal),
        };
        let outer = match (resolved, &near.found) {
            (Some(resolved), found) => {
                if let (Ok(by_search), Ok(by_rules)) = (found, satisfy(&mut graph, resolved)) {
                    assert_eq!(by_search.is_some(), by_rules.is_some(), "the two engines disagree");
                }
                resolved
            }
            (None, Ok(model)) if free.is_empty() || model.is_none() => Ref::from_bool(model.is_some()),
            (None, _) => {
                let outer = graph.exists(vars, goal);
                search::eliminate_conjunctive(&mut graph, outer)
            }
        };
        let found = match &near.found {
            Err(reason) if free.is_empty() => Err(reason.clone()),
            _ => satisfy(&mut graph, !outer),
        };
        let far = Side { leading: Vec::new(), goal: !outer, found };
        Problem {
            question,
            graph,
            free,
            formula: outer.if_not(!universal),
            sides: if universal { [far, near] } else { [near, far] },
        }
    }

    fn give_examples(&mut self, answer: &mut Answer) {
        for (side, slot) in self.sides.iter_mut().zip([&mut answer.example, &mut answer.counterexample]) {
            let wanted = [&self.free[..], &side.leading].concat();
            if let Ok(Some(mut model)) = std::mem::replace(&mut side.found, Ok(None))
                && self.question.detail == Detail::Examples
                && !wanted.is_empty()
            {
                let names = self.question.names_with(side.leading.iter().map(|entry| &entry.0));
                *slot = Some(assignment(&mut self.graph, &mut model, &wanted, &names));
            }
        }
    }

    /// The game finds its values in some narrow region. The solved form, `short`, leaves room for smaller ones.
    fn simplify_examples(&mut self, short: Ref, answer: &mut Answer) {
        for (side, goal) in self.sides.iter_mut().zip([short, !short]) {
            if side.leading.is_empty() && self.graph.is_quantified(side.goal) {
                side.found = satisfy(&mut self.graph, goal);
            }
        }
        self.give_examples(answer);
    }

    /// As text, and in the graph.
    fn solved_form(&mut self, formula: Ref) -> (Formula, Ref) {
        self.graph.guesses = 0;
        let plain = search::eliminate(&mut self.graph, formula);
        let linear = search::linearise(&mut self.graph, plain);
        simplify::solved_form(&mut self.graph, linear, &self.free, &self.question.names)
    }

    /// What follows from the query once the products that stay non-linear are left out.
    fn derived(&mut self) -> Formula {
        let Side { leading, goal, .. } = &self.sides[0];
        let known = search::linear_consequence(&mut self.graph, *goal);
        let known = self.graph.exists(leading.iter().map(|entry| entry.1).collect(), known);
        self.solved_form(known).0
    }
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
