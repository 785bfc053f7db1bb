//! Satisfiability of formulas of the graph.
//!
//! The SAT solver runs with the simplex as its theory. Trees and products are checked on each of
//! its answers and reply with lemmas. A quantified part `exists xs. body` is taken for `body`
//! with `xs` free, which is exact where it is asserted and optimistic where it is denied.

use batsat::{BasicCallbacks, Lit, SolverInterface, SolverOpts, lbool};
use rustc_hash::FxHashMap;

use super::bounds::Bounds;
use super::model::Model;
use super::{products, trees};
use crate::arith::{Cmp, Constraint, LARGE, polish, sparse_point};
use crate::budget::{spend, tick};
use crate::graph::{Atom, Graph, Node, Path, Ref, Shape};

struct Encoding {
    literal: Lit,
    /// Whether the negation, and the node itself, imply their meaning. Only what occurs does.
    active: [bool; 2],
}

pub(crate) struct Solver {
    sat: batsat::Solver<BasicCallbacks>,
    bounds: Bounds,
    encodings: FxHashMap<Ref, Encoding>,
    /// Every atom, in order of arrival.
    atoms: Vec<Ref>,
    /// The active literals, by who reads them.
    tree_literals: Vec<(Ref, Lit)>,
    bound_literals: Vec<(Ref, Lit)>,
    /// Propositions and quantified parts, without their signs.
    flags: Vec<(Ref, Lit)>,
    /// The last shapes seen for each path.
    shapes: FxHashMap<Path, Vec<Lit>>,
    products: Vec<Path>,
    searched: bool,
    /// Whether a product may take any value that the lemmas so far allow.
    pub relaxed: bool,
    /// Whether models should have simple numbers.
    pub polished: bool,
}

/// Beyond this many shapes of one path, their clashes are left to the tree check.
const EXCLUSIVE_SHAPES: usize = 8;

impl Solver {
    pub fn new() -> Solver {
        Solver {
            sat: batsat::Solver::new(
                SolverOpts { min_learnts_lim: 2000, ..SolverOpts::default() },
                BasicCallbacks::new(),
            ),
            bounds: Bounds::default(),
            encodings: FxHashMap::default(),
            atoms: Vec::new(),
            tree_literals: Vec::new(),
            bound_literals: Vec::new(),
            flags: Vec::new(),
            shapes: FxHashMap::default(),
            products: Vec::new(),
            searched: false,
            relaxed: false,
            polished: false,
        }
    }

    pub fn of(graph: &mut Graph, formula: Ref) -> Solver {
        let mut solver = Solver::new();
        solver.assert(graph, formula);
        solver
    }

    pub(super) fn atoms(&self) -> &[Ref] {
        &self.atoms
    }

    pub fn assert(&mut self, graph: &mut Graph, formula: Ref) {
        for part in graph.conjuncts(formula) {
            self.clause(graph, graph.disjuncts(part));
        }
    }

    pub(super) fn clause(&mut self, graph: &mut Graph, parts: impl IntoIterator<Item = Ref>) {
        self.implied(graph, None, parts);
    }

    /// Adds the clause `premise -> parts`.
    fn implied(&mut self, graph: &mut Graph, premise: Option<Lit>, parts: impl IntoIterator<Item = Ref>) {
        let parts = parts.into_iter().filter(|part| *part != Ref::FALSE).map(|part| self.encode(graph, part));
        let mut clause = parts.chain(premise.map(|premise| !premise)).collect();
        self.sat.add_clause_reuse(&mut clause);
    }

    /// A literal that implies the formula.
    fn encode(&mut self, graph: &mut Graph, formula: Ref) -> Lit {
        tick();
        let sign = formula.is_positive();
        let new = !self.encodings.contains_key(&formula.positive());
        let encoding = self.encodings.entry(formula.positive()).or_insert_with(|| {
            // The solver tries false first, which then asks for nothing.
            Encoding { literal: Lit::new(self.sat.new_var_default(), sign), active: [false; 2] }
        });
        let literal = encoding.literal ^ !sign;
        if std::mem::replace(&mut encoding.active[usize::from(sign)], true) {
            return literal;
        }
        match graph.node(formula).clone() {
            Node::True => drop(self.sat.add_clause_reuse(&mut vec![literal ^ !sign])),
            Node::Atom(atom) => {
                if new {
                    self.atoms.push(formula.positive());
                    self.introduce(graph, &atom, literal ^ !sign);
                }
                self.activate(&atom, formula, literal);
            }
            Node::And(parts) if sign => {
                parts.iter().for_each(|part| self.implied(graph, Some(literal), graph.disjuncts(*part)));
            }
            Node::And(parts) => self.implied(graph, Some(literal), parts.iter().map(|part| !*part)),
            Node::Branch(test, yes, no) => {
                for (test, side) in [(test, yes.if_not(sign)), (!test, no.if_not(sign))] {
                    if side != Ref::TRUE {
                        self.implied(graph, Some(literal), [!test, side]);
                    }
                }
            }
            Node::Exists(_, body) => {
                self.flags.extend(new.then_some((formula.positive(), literal ^ !sign)));
                self.implied(graph, Some(literal), [body.if_not(sign)]);
            }
        }
        literal
    }

    /// Adds the axioms about a new atom.
    fn introduce(&mut self, graph: &mut Graph, atom: &Atom, literal: Lit) {
        if let Atom::Bound { form, limit, strict } = atom {
            let new: Vec<Path> = graph.paths_of(atom).into_iter().filter(|path| !self.bounds.knows(*path)).collect();
            let [tighter, looser] = self.bounds.register(graph, literal, *form, limit, *strict);
            for (from, to) in tighter.zip(Some(literal)).into_iter().chain(Some(literal).zip(looser)) {
                self.sat.add_clause_reuse(&mut vec![!from, to]);
            }
            return new.into_iter().for_each(|path| self.introduce_number(graph, path));
        }
        for guard in graph.paths_of(atom).into_iter().map(|path| graph.guard(path)).collect::<Vec<_>>() {
            if guard != Ref::TRUE {
                // Both signs of a guard count, so that a path exists just when its guard is true.
                self.implied(graph, Some(literal), [guard]);
                self.encode(graph, !guard);
            }
        }
        if let Atom::Shape(path, shape) = *atom {
            let others = self.shapes.entry(path).or_default();
            for other in others.iter().take(EXCLUSIVE_SHAPES) {
                self.sat.add_clause_reuse(&mut vec![!literal, !*other]);
            }
            others.push(literal);
            if let Shape::Root(root) = shape
                && root.is_arithmetic()
            {
                let children = graph.children_of(path, root);
                let trees: Vec<Ref> = children.into_iter().map(|child| !graph.shape(child, Shape::Number)).collect();
                self.implied(graph, Some(literal), trees);
            }
        }
    }

    fn introduce_number(&mut self, graph: &mut Graph, path: Path) {
        if graph.is_product(path) {
            self.products.push(path);
            products::axioms(graph, path).into_iter().for_each(|axiom| self.clause(graph, axiom));
        } else if !graph.is_number(path) {
            let number = graph.shape(path, Shape::Number);
            let known = self.encode(graph, number);
            if self.sat.value_lvl_0(known) != lbool::TRUE {
                let zero = graph.compare(path.linear(), Cmp::Eq);
                self.clause(graph, [number, zero]);
            }
        }
    }

    fn activate(&mut self, atom: &Atom, formula: Ref, literal: Lit) {
        match atom {
            Atom::Prop(_) => self.flags.push((formula.positive(), literal ^ !formula.is_positive())),
            Atom::Bound { form, limit, strict } => {
                self.bounds.activate(literal, *form, limit, *strict, formula.is_positive());
                self.bound_literals.push((formula, literal));
            }
            _ => self.tree_literals.push((formula, literal)),
        }
    }

    /// A model of what was asserted and of `assumptions`, or those of them that have none.
    pub fn solve(&mut self, graph: &mut Graph, assumptions: &[Ref]) -> Result<Model, Vec<Ref>> {
        let mut refiner = products::Refiner::default();
        loop {
            let all = [assumptions, &refiner.guesses].concat();
            let mut model = match self.solve_linear(graph, &all) {
                Err(core) if refiner.retract(graph, &core) => continue,
                outcome => outcome?,
            };
            if self.products.is_empty() || self.relaxed {
                return Ok(model);
            }
            let literals: Vec<Ref> = self.holding(&self.bound_literals).collect();
            match refiner.check(graph, &mut model, &self.products, &literals) {
                Ok(()) => return Ok(model),
                Err(lemmas) => lemmas.into_iter().for_each(|lemma| self.clause(graph, lemma)),
            }
        }
    }

    fn holding<'a>(&'a self, literals: &'a [(Ref, Lit)]) -> impl Iterator<Item = Ref> + 'a {
        literals.iter().filter(|(_, literal)| self.sat.value_lit(*literal) == lbool::TRUE).map(|(formula, _)| *formula)
    }

    /// Takes products for unknowns.
    fn solve_linear(&mut self, graph: &mut Graph, assumptions: &[Ref]) -> Result<Model, Vec<Ref>> {
        let literals: Vec<Lit> = assumptions.iter().map(|assumption| self.encode(graph, *assumption)).collect();
        self.presolve(graph);
        loop {
            spend(self.encodings.len() / 4);
            let satisfiable = self.sat.solve_limited_preserving_trail_th(&mut self.bounds, &literals) == lbool::TRUE;
            let mut point = if satisfiable { self.bounds.point() } else { Default::default() };
            self.sat.pop_model(&mut self.bounds);
            if !satisfiable {
                let blamed = assumptions
                    .iter()
                    .zip(&literals)
                    .filter(|(_, literal)| self.sat.unsat_core_contains_lit(!**literal));
                return Err(blamed.map(|(assumption, _)| *assumption).collect());
            }
            if self.polished || !self.products.is_empty() {
                let bounds = self.holding(&self.bound_literals).filter_map(|literal| graph.inequality(literal));
                polish(&bounds.collect::<Vec<Constraint>>(), &mut point);
            }
            let mut model = Model::new(point, self.holding(&self.flags).collect());
            match trees::check(graph, &mut model, &self.holding(&self.tree_literals).collect::<Vec<_>>()) {
                Ok(()) => return Ok(model),
                Err(lemmas) => lemmas.into_iter().for_each(|lemma| self.clause(graph, lemma)),
            }
        }
    }

    /// Starts the simplex at a solution of a large sparse system, which spares it the pivots.
    fn presolve(&mut self, graph: &mut Graph) {
        if std::mem::replace(&mut self.searched, true) {
            return;
        }
        let certain = self.bound_literals.iter().filter(|(_, literal)| self.sat.value_lvl_0(*literal) == lbool::TRUE);
        let facts: Vec<Ref> = certain.map(|(fact, _)| *fact).collect();
        if facts.len() >= LARGE {
            match sparse_point(facts.iter().filter_map(|fact| graph.inequality(*fact))) {
                Some(Some(point)) => self.bounds.suggest(point),
                Some(None) => self.clause(graph, []),
                None => {}
            }
        }
    }
}
