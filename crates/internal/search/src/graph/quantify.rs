//! Building `exists`: the quantifier moves inward, to each group of parts that share its variables, and variables
//! that an equation defines go by substitution. What remains is a node for the search to deal with.

use fo_budget::{Fallible, TryIterator, TryOption, count, some, tick};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Atom, Graph, Image, Kind, Node, Path, Ref, Shape, Step, Value};
use fo_arithmetic::Linear;
use fo_basis::groups::independent;

/// Substitution takes a pass over the formula for each variable at worst, so it is for few.
const FEW_VARIABLES: usize = 32;
/// How many cases one quantifier may split into while looking for definitions.
const SPLITS: usize = 128;
/// A case this light may keep a quantifier.
const LIGHT: usize = 24;

impl Graph {
    pub fn exists(&mut self, mut vars: Vec<Path>, body: Ref) -> Fallible<Ref> {
        vars.sort_unstable();
        let (vars, body) = self.substitute_defined(vars, body)?;
        if vars.is_empty() {
            return Ok(body);
        }
        let (inside, mut parts): (Vec<Ref>, Vec<Ref>) =
            self.conjuncts(body).into_iter().partition(|part| self.mentions(*part, &vars));
        let groups = independent(inside.iter().map(|part| self.occurring(&vars, *part)));
        if groups.len() > 1 {
            for group in groups {
                let group = self.and(group.into_iter().map(|at| inside[at]));
                parts.push(self.exists(self.occurring(&vars, group), group)?);
            }
            return Ok(self.and(parts));
        }
        let inner = self.and(inside);
        let cases = self.disjuncts(inner);
        parts.push(if cases.len() > 1 {
            let (dependent, mut cases): (Vec<Ref>, Vec<Ref>) =
                cases.into_iter().partition(|case| self.mentions(*case, &vars));
            cases.extend(
                dependent
                    .into_iter()
                    .map(|case| self.exists(self.occurring(&vars, case), case))
                    .collect::<Fallible<Vec<_>>>()?,
            );
            self.or(cases)
        } else {
            let mut splits = SPLITS;
            self.by_cases(&vars, inner, &mut splits)?.try_unwrap_or_else(|| self.bind(vars, inner))?
        });
        Ok(self.and(parts))
    }

    fn mentions(&self, formula: Ref, vars: &[Path]) -> bool {
        self.members(self.vars(formula)).iter().any(|var| vars.binary_search(var).is_ok())
    }

    fn occurring(&self, vars: &[Path], formula: Ref) -> Vec<Path> {
        self.members(self.vars(formula)).iter().copied().filter(|var| vars.binary_search(var).is_ok()).collect()
    }

    fn bind(&mut self, vars: Vec<Path>, body: Ref) -> Fallible<Ref> {
        let taken = vars.iter().any(|var| self.bound.contains(var));
        let (vars, body) = if taken { self.rename(&vars, body)? } else { (vars, body) };
        self.bound.extend(&vars);
        Ok(self.intern(Node::Exists(vars.into(), body)))
    }

    /// Substitutes while some conjunct defines a variable. Returns the variables that are left.
    fn substitute_defined(&mut self, mut vars: Vec<Path>, mut body: Ref) -> Fallible<(Vec<Path>, Ref)> {
        loop {
            tick()?;
            vars = self.occurring(&vars, body);
            if vars.is_empty() || vars.len() > FEW_VARIABLES {
                return Ok((vars, body));
            }
            let mut finder = Definitions::new(self, body, &vars);
            let images: Vec<_> =
                vars.iter().try_flat_map(|var| Ok(Some((*var, some!(finder.image(self, *var)?)))))?.collect();
            if images.is_empty() {
                return Ok((vars, body));
            }
            finder.conditions.push(self.substitute(body, images)?);
            body = self.and(finder.conditions);
        }
    }

    /// Splits on disjunctions whose every case helps define a variable, as the moves of a game
    /// do. Fails unless that removes the quantifier from all but light cases.
    fn by_cases(&mut self, vars: &[Path], body: Ref, splits: &mut usize) -> Fallible<Option<Ref>> {
        let mut parts = self.conjuncts(body);
        let splittable =
            |part: &Ref| self.disjuncts(*part).len() > 1 && self.weight(*part) < 4096 && self.defines(*part, vars);
        let Some(chosen) = parts.iter().copied().filter(splittable).min_by_key(|part| self.weight(*part)) else {
            return Ok(None);
        };
        parts.retain(|part| *part != chosen);
        let mut results = Vec::new();
        for case in self.disjuncts(chosen) {
            *splits = some!(splits.checked_sub(1).filter(|_| vars.len() <= FEW_VARIABLES));
            let case = self.and(parts.iter().copied().chain([case]));
            let (left, case) = self.substitute_defined(vars.to_vec(), case)?;
            results.push(match left.is_empty().then_some(case).try_or_else(|| self.by_cases(&left, case, splits))? {
                Some(result) => result,
                None if self.weight(case) <= LIGHT => self.bind(left, case)?,
                None => return Ok(None),
            });
        }
        Ok(Some(self.or(results)))
    }

    /// Whether each way to make the formula true has an equation about one of `vars`.
    fn defines(&self, formula: Ref, vars: &[Path]) -> bool {
        count(1);
        self.mentions(formula, vars)
            && match self.node(formula) {
                Node::And(parts) if formula.is_positive() => parts.iter().any(|part| {
                    self.defines(*part, vars) || (self.mentions(*part, vars) && self.equation(*part, parts).is_some())
                }),
                Node::And(parts) => parts.iter().all(|part| self.defines(!*part, vars)),
                Node::Atom(Atom::Equal(..)) => formula.is_positive(),
                Node::Atom(Atom::Shape(_, Shape::Root(root))) => {
                    formula.is_positive() && self.symbols.arity(*root) == 0
                }
                _ => false,
            }
    }
}

/// The value without paths that the literals of a conjunction give to its only variable.
pub(super) fn ground_value(graph: &mut Graph, conjunction: Ref, var: Path) -> Fallible<Option<Value>> {
    Ok(match some!(Definitions::new(graph, conjunction, &[var]).image(graph, var)?) {
        Image::Value(value) => Some(value),
        Image::Formula(_) => None,
    })
}

/// Reads the values of variables off the literals of a conjunction.
#[derive(Default)]
struct Definitions {
    equal: FxHashMap<Path, Vec<Path>>,
    shapes: FxHashMap<Path, Shape>,
    equations: Vec<Linear>,
    props: FxHashMap<Path, bool>,
    /// The substitution is simultaneous, so no variable is both replaced and used in an image.
    replaced: FxHashSet<Path>,
    used: FxHashSet<Path>,
    /// What the images need in order to be values: a tree with root `+` or `-` is no sum of numbers.
    conditions: Vec<Ref>,
}

impl Definitions {
    fn new(graph: &Graph, body: Ref, vars: &[Path]) -> Definitions {
        let mut found = Definitions::default();
        let parts = graph.conjuncts(body);
        for &part in parts.iter().filter(|part| graph.mentions(**part, vars)) {
            match graph.atom(part) {
                Some(Atom::Prop(var)) => drop(found.props.insert(*var, part.is_positive())),
                Some(Atom::Shape(path, shape)) if part.is_positive() => drop(found.shapes.insert(*path, *shape)),
                Some(Atom::Equal(left, right)) if part.is_positive() => {
                    found.equal.entry(*left).or_default().push(*right);
                    found.equal.entry(*right).or_default().push(*left);
                }
                _ => found.equations.extend(graph.equation(part, &parts)),
            }
        }
        found.equations.sort_by_key(|equation| equation.terms.len());
        found
    }

    fn image(&mut self, graph: &mut Graph, var: Path) -> Fallible<Option<Image>> {
        if matches!(graph.step(var), Step::Variable(Kind::Prop, _)) {
            return Ok(self.props.get(&var).map(|value| Image::Formula(Ref::from_bool(*value))));
        } else if self.used.contains(&var) {
            return Ok(None);
        }
        self.replaced.insert(var);
        let (mut used, mut conditions) = (Vec::new(), Vec::new());
        let Some(value) = self.value(graph, var, &mut used, &mut conditions)? else {
            self.replaced.remove(&var);
            return Ok(None);
        };
        self.used.extend(used.into_iter().flat_map(|path| graph.path_vars(path)));
        self.conditions.extend(conditions);
        Ok(Some(Image::Value(value)))
    }

    fn value(
        &self,
        graph: &mut Graph,
        path: Path,
        used: &mut Vec<Path>,
        conditions: &mut Vec<Ref>,
    ) -> Fallible<Option<Value>> {
        tick()?;
        let usable = |other: Path| !graph.path_vars(other).iter().any(|var| self.replaced.contains(var));
        if let Some(&other) = self.equal.get(&path).into_iter().flatten().find(|other| usable(**other)) {
            used.push(other);
            return Ok(Some(graph.path_value(other)));
        }
        Ok(match if graph.is_number(path) { Shape::Number } else { *some!(self.shapes.get(&path)) } {
            Shape::Queue => None,
            Shape::Number => {
                let solves = |equation: &&Linear| {
                    equation.coefficient(path.0).is_some()
                        && equation.vars().all(|var| var == path.0 || usable(Path(var)))
                        && (!graph.is_whole(path) || graph.is_whole_sum(&equation.solved_for(path.0)))
                };
                let expr = some!(self.equations.iter().find(solves)).solved_for(path.0);
                used.extend(expr.vars().map(Path));
                Some(graph.number(expr))
            }
            Shape::Root(root) => {
                let children = graph.children_of(path, root).into_iter();
                let Some(children) = children
                    .map(|child| self.value(graph, child, used, conditions))
                    .collect::<Fallible<Option<Vec<_>>>>()?
                else {
                    return Ok(None);
                };
                if root.is_arithmetic() {
                    let numbers: Vec<Ref> =
                        children.iter().map(|child| graph.has_shape(*child, Shape::Number)).collect::<Fallible<_>>()?;
                    conditions.push(!graph.and(numbers));
                }
                Some(graph.tree(root, children))
            }
        })
    }
}
