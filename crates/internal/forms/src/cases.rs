//! From cases over paths to general solved formulas, and on to text.

use fo_budget::{Fallible, TryIterator, some};
use fo_core::{Binder, Formula, Sort};
use rustc_hash::{FxHashMap, FxHashSet};

use fo_arithmetic::{Cmp, Linear};
use fo_basis::flat::{Atom, Nested, Sorts, Structure, Var, Vars};
use fo_basis::present::{Names, write_case};
use fo_rules::block::{Block, Extension, Progress};
use fo_search::cover::{Case, cover, is_plain};
use fo_search::graph::{self, Graph, Path, Ref, Shape};
use fo_search::search::{Theories, Wording};

/// What a solved form is about.
pub struct Wanted<'a> {
    /// It need only be right where this holds.
    pub domain: Ref,
    pub free: &'a [(Binder, Path)],
    pub names: &'a Names,
    /// How many cases it may have.
    pub most: usize,
}

/// The solved form of a formula without quantifiers, as text and in the graph.
pub fn solved_form(
    graph: &mut Graph,
    theories: &Theories,
    formula: Ref,
    wanted: &Wanted,
) -> Fallible<Option<(Formula, Ref)>> {
    let Wanted { domain, names, most, .. } = *wanted;
    // An equation is solved for its first variable.
    let mut places: Vec<usize> = (0..wanted.free.len()).collect();
    places.sort_by_key(|place| !names.is_subject(&wanted.free[*place].0.name));
    let free: Vec<&(Binder, Path)> = places.iter().map(|place| &wanted.free[*place]).collect();
    let formula = theories.shorten(graph, formula, domain)?;
    let Some(mut cases) = cover(graph, theories, formula, domain, most)? else { return Ok(None) };
    let short = if graph.is_diagram(formula) {
        formula
    } else {
        let parts: Vec<Ref> = cases.iter().map(|case| case.formula(graph)).collect();
        graph.or(parts)
    };
    sort(graph, &mut cases);
    let mut vars = Vars::default();
    let roots: FxHashMap<Path, Var> =
        free.iter().map(|(binder, path)| (*path, vars.named(&binder.name, binder.sort == Sort::Prop))).collect();
    vars.places = places;
    vars.whole.extend(roots.iter().filter(|(path, _)| graph.is_whole(**path)).map(|(_, var)| *var));
    let context = Block::new(graph.queues, &(0..free.len() as Var).collect::<Vec<_>>());
    let write = |case: &Case| -> Fallible<_> {
        let parts = FxHashMap::with_capacity_and_hasher(case.literals.len(), Default::default());
        let nested = Flattener { graph, theories, domain, names, vars: &mut vars, roots: &roots, parts }.case(case)?;
        let tidy = if has_only_roots(&nested) { nested } else { some!(tidy(&context, nested, &mut vars)?) };
        Ok(Some(write_case(&tidy.with_cycles_folded(), &vars, &graph.symbols, names, graph.queues)?))
    };
    Ok(Some((Formula::any(cases.iter().try_flat_map(write)?.flat_map(disjuncts).collect()), short)))
}

fn disjuncts(formula: Formula) -> Vec<Formula> {
    if let Formula::Or(cases) = formula { cases } else { vec![formula] }
}

/// Simple trees first, and ranges from left to right.
fn sort(graph: &Graph, cases: &mut Vec<Case>) {
    let key = |case: Case| {
        let mut literals = case.literals.clone();
        literals.sort_by(|a, b| graph.order(*a, *b));
        let is_root = |literal: &&Ref| matches!(graph.atom(**literal), Some(graph::Atom::Shape(_, Shape::Root(_))));
        (literals.iter().filter(is_root).count(), literals, case)
    };
    let mut keyed: Vec<_> = cases.drain(..).map(key).collect();
    keyed.sort_by(|a, b| {
        let differing = a.1.iter().zip(&b.1).find(|(a, b)| a != b);
        let by_literal = differing.map(|(a, b)| graph.order(*a, *b).then(b.is_positive().cmp(&a.is_positive())));
        a.0.cmp(&b.0).then(by_literal.unwrap_or(a.1.len().cmp(&b.1.len())))
    });
    cases.extend(keyed.into_iter().map(|entry| entry.2));
}

/// Paths form a tree, so such a case is solved as it stands.
fn has_only_roots(case: &Nested) -> bool {
    let is_root = |atom: &Atom| matches!(atom, Atom::Is(_, Structure::Node(root, _)) if !root.is_arithmetic());
    case.negations.is_empty() && case.atoms.iter().all(is_root)
}

/// Solves the block of a case and those of its negations, which merges equal variables and
/// finds the equations that inequalities imply. None of them needs a case split.
fn tidy(context: &Block, case: Nested, vars: &mut Vars) -> Fallible<Option<Nested>> {
    let mut block: Extension = context.extend(case.vars, case.atoms);
    block.trusted = true;
    loop {
        match block.step(vars)? {
            Progress::Did(_) => {}
            Progress::Done => break,
            Progress::Clash(_) => return Ok(None),
            Progress::Split(..) => unreachable!("the atoms of paths need no split"),
        }
    }
    let solved = block.decompose();
    let mut negations = Vec::new();
    if !case.negations.is_empty() {
        let inner = block.commit(&solved);
        for mut negation in case.negations {
            solved.hand_down(&mut negation);
            negations.extend(tidy(&inner, negation, vars)?);
        }
    }
    Ok(Some(Nested { negations, ..solved.core }))
}

/// Gives each path of one case a variable.
struct Flattener<'a> {
    graph: &'a mut Graph,
    theories: &'a Theories,
    domain: Ref,
    names: &'a Names,
    vars: &'a mut Vars,
    roots: &'a FxHashMap<Path, Var>,
    parts: FxHashMap<Path, Var>,
}

impl Flattener<'_> {
    fn var(&self, path: Path) -> Var {
        *self.parts.get(&path).or(self.roots.get(&path)).expect("a guard comes before the literals that need it")
    }

    fn case(&mut self, case: &Case) -> Fallible<Nested> {
        let stated = |literal: &Ref| {
            let sort_or_prop = matches!(
                self.graph.atom(*literal),
                Some(graph::Atom::Prop(_) | graph::Atom::Shape(_, Shape::Number | Shape::Queue))
            );
            sort_or_prop || is_plain(self.graph, *literal)
        };
        let (stated, denied): (Vec<Ref>, Vec<Ref>) = case.literals.iter().copied().partition(stated);
        let mut nested = self.block(&stated, &[])?;
        nested.negations.extend(denied.into_iter().try_map(|literal| self.block(&[!literal], &stated))?);
        nested.negations.extend(case.exceptions.iter().try_map(|exception| self.block(exception, &stated))?);
        Ok(nested)
    }

    /// `context` is the block that this one is an exception to.
    fn block(&mut self, literals: &[Ref], context: &[Ref]) -> Fallible<Nested> {
        let (mut nested, mut rows) = (Nested::default(), Vec::new());
        let mut sorted = literals.to_vec();
        sorted.sort_unstable();
        for &literal in literals {
            let sorts = |sort| if literal.is_positive() { sort } else { Sorts::universe(true).without(sort) };
            nested.atoms.push(match self.graph.atom(literal).cloned().expect("a case is made of literals") {
                graph::Atom::Prop(var) => Atom::Prop(self.var(var), literal.is_positive()),
                graph::Atom::Shape(path, Shape::Number) => Atom::Sort(self.var(path), sorts(Sorts::NUM)),
                graph::Atom::Shape(path, Shape::Queue) => Atom::Sort(self.var(path), sorts(Sorts::QUEUE)),
                graph::Atom::Shape(path, Shape::Root(root)) => {
                    let children = self.graph.children_of(path, root);
                    let vars = self.vars.many(children.len());
                    self.parts.extend(children.into_iter().zip(vars.iter().copied()));
                    nested.vars.extend(&vars);
                    Atom::Is(self.var(path), Structure::Node(root, vars))
                }
                graph::Atom::Equal(left, right) => Atom::Equal(self.var(left), self.var(right)),
                graph::Atom::Finite(path) => Atom::Finite(self.var(path)),
                graph::Atom::Bound { .. } => {
                    let mut row = self.graph.inequality(literal).expect("the literal is a bound");
                    if self.graph.equation(literal, &sorted).is_some() {
                        row.cmp = Cmp::Eq;
                    }
                    rows.push(row);
                    continue;
                }
            });
        }
        // The other half of an equation says nothing more.
        let mirrors: FxHashSet<Linear> =
            rows.iter().filter(|row| row.cmp == Cmp::Eq).map(|row| row.expr.negated()).collect();
        rows.retain(|row| row.cmp != Cmp::Le || !mirrors.contains(&row.expr));
        let given = &[literals, context].concat();
        let (graph, domain, may_floor) = (&mut *self.graph, self.domain, self.names.has_floor);
        let mut wording = Wording { graph, rows, statements: Vec::new(), given, domain, may_floor };
        self.theories.write(&mut wording)?;
        let Wording { rows, statements, .. } = wording;
        let numeric = rows.into_iter().map(Atom::Linear).chain(statements.into_iter().map(Atom::Statement));
        nested.atoms.extend(numeric.map(|atom| atom.map(&|path| self.var(Path(path)))));
        Ok(nested)
    }
}
