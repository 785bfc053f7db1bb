//! Substitution of values and formulas for variables.

use fo_budget::{Fallible, TryOption, tick};
use rustc_hash::FxHashMap;

use super::nodes::NodeMap;
use super::{Atom, Graph, Kind, Node, Path, Ref, Step, Value, VarSet};
use fo_arithmetic::Cmp;

/// What replaces a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Image {
    /// A settled value; a number if the variable is one.
    Value(Value),
    Formula(Ref),
}

#[derive(Default)]
pub(super) struct Substitution {
    images: FxHashMap<Path, Image>,
    formulas: NodeMap,
    touched: FxHashMap<VarSet, bool>,
    /// The literals among the conjuncts of the whole formula that stay as they are, sorted.
    /// They decide tests of diagrams, whose other sides then need no visit.
    known: Vec<Ref>,
}

/// The substitutions that were applied to heavy formulas, with what they have done. Each member of a
/// family undergoes the same ones as the last, and has most of its parts.
#[derive(Default)]
pub(super) struct Memo {
    substitutions: FxHashMap<Key, Substitution>,
    /// The room in their maps, together.
    room: usize,
}

#[derive(PartialEq, Eq, Hash)]
struct Key {
    images: Vec<(Path, Image)>,
    known: Vec<Ref>,
}

/// A lighter formula is not worth remembering.
const HEAVY: usize = 256;
/// The memo starts afresh once it has this many entries for each node of the graph.
const ROOM_PER_NODE: usize = 16;

impl Graph {
    /// A variable as the image of another.
    pub fn image(&mut self, var: Path) -> Image {
        match self.step(var) {
            Step::Variable(Kind::Prop, _) => Image::Formula(self.prop(var)),
            _ => Image::Value(self.path_value(var)),
        }
    }

    /// A new variable of the same kind.
    pub(super) fn twin(&mut self, var: Path) -> Path {
        self.variable(self.kind(var))
    }

    /// Replaces all the variables at once.
    pub fn substitute(&mut self, formula: Ref, images: impl IntoIterator<Item = (Path, Image)>) -> Fallible<Ref> {
        let images: Vec<(Path, Image)> = images.into_iter().collect();
        let mut substitution = Substitution { images: images.iter().copied().collect(), ..Substitution::default() };
        let stays = |part: &Ref| {
            self.atom(*part).is_some()
                && !self.members(self.vars(*part)).iter().any(|var| substitution.images.contains_key(var))
        };
        substitution.known = self.conjuncts(formula).into_iter().filter(stays).collect();
        // A quantifier needs new variables each time.
        if self.weight(formula) < HEAVY || self.is_quantified(formula) {
            return substitution.formula(self, formula);
        }
        let key = Key { images, known: substitution.known.clone() };
        let mut substitution = self.substitutions.substitutions.remove(&key).unwrap_or(substitution);
        let room_before = substitution.formulas.room();
        let result = substitution.formula(self, formula)?;
        self.substitutions.room += substitution.formulas.room() - room_before;
        self.substitutions.substitutions.insert(key, substitution);
        if self.substitutions.room > ROOM_PER_NODE * self.nodes.len() {
            self.substitutions = Memo::default();
        }
        Ok(result)
    }

    /// Rebuilds the formula with the replacements that `replace` has for its parts, which it sees
    /// from the outside in, each with the sign under which it occurs.
    pub fn transform(
        &mut self,
        formula: Ref,
        replace: &mut dyn FnMut(&mut Graph, Ref) -> Fallible<Option<Ref>>,
    ) -> Fallible<Ref> {
        Transformation { replace, done: FxHashMap::default() }.formula(self, formula)
    }

    /// The formula over new variables in place of `vars`, and those variables.
    pub fn rename(&mut self, vars: &[Path], formula: Ref) -> Fallible<(Vec<Path>, Ref)> {
        let twins: Vec<Path> = vars.iter().map(|var| self.twin(*var)).collect();
        let images: Vec<_> = vars.iter().zip(&twins).map(|(var, twin)| (*var, self.image(*twin))).collect();
        Ok((twins, self.substitute(formula, images)?))
    }
}

impl Substitution {
    /// No formula that it has been applied to so far may have the variable.
    pub fn insert(&mut self, var: Path, image: Image) {
        self.images.insert(var, image);
    }

    pub fn formula(&mut self, graph: &mut Graph, formula: Ref) -> Fallible<Ref> {
        if formula.is_constant() {
            return Ok(formula);
        } else if let Some(known) = self.formulas.get(formula) {
            return Ok(known);
        }
        let vars = graph.vars(formula);
        let touches = || graph.members(vars).iter().any(|var| self.images.contains_key(var));
        if !*self.touched.entry(vars).or_insert_with(touches) {
            return Ok(formula);
        }
        let result = self.node(graph, formula.positive())?.is(formula.is_positive());
        self.formulas.insert(formula, result);
        Ok(result)
    }

    fn node(&mut self, graph: &mut Graph, formula: Ref) -> Fallible<Ref> {
        tick()?;
        match graph.node(formula).clone() {
            Node::True => Ok(formula),
            Node::Atom(atom) => self.atom(graph, &atom),
            Node::And(parts) => {
                let mut results = Vec::with_capacity(parts.len());
                for part in parts.iter() {
                    match self.formula(graph, *part)? {
                        Ref::FALSE => return Ok(Ref::FALSE),
                        result => results.push(result),
                    }
                }
                Ok(graph.and(results))
            }
            Node::Branch(test, yes, no) => match self.formula(graph, test)? {
                Ref::TRUE => self.formula(graph, yes),
                Ref::FALSE => self.formula(graph, no),
                test if self.known.binary_search(&test).is_ok() => self.formula(graph, yes),
                test if self.known.binary_search(&!test).is_ok() => self.formula(graph, no),
                test => {
                    let (yes, no) = (self.formula(graph, yes)?, self.formula(graph, no)?);
                    Ok(graph.branch_or_ite(test, yes, no))
                }
            },
            Node::Exists(bound, body) => {
                // The bound variables occur in this node alone, so the memo tables stay valid.
                let twins: Vec<Path> = bound.iter().map(|var| graph.twin(*var)).collect();
                self.images.extend(bound.iter().zip(&twins).map(|(var, twin)| (*var, graph.image(*twin))));
                let body = self.formula(graph, body)?;
                graph.exists(twins, body)
            }
        }
    }

    fn atom(&mut self, graph: &mut Graph, atom: &Atom) -> Fallible<Ref> {
        Ok(match atom {
            Atom::Prop(var) => match self.images[var] {
                Image::Formula(formula) => formula,
                Image::Value(_) => unreachable!("a proposition is replaced by a formula"),
            },
            Atom::Shape(path, shape) => {
                let value = self.path(graph, *path)?;
                graph.has_shape(value, *shape)?
            }
            Atom::Equal(left, right) => {
                let (left, right) = (self.path(graph, *left)?, self.path(graph, *right)?);
                graph.equal(left, right)?
            }
            Atom::Finite(path) => {
                let value = self.path(graph, *path)?;
                graph.is_finite(value)
            }
            Atom::Bound { form, limit, strict } => {
                let mut expr = graph.rewrite(&graph.expr(*form).clone(), &mut |graph, path| {
                    self.images
                        .contains_key(&graph.root(path))
                        .then(|| {
                            let value = self.path(graph, path)?;
                            Ok(graph.numeric(value)?.1)
                        })
                        .transpose()
                })?;
                expr.constant += &-limit;
                graph.compare(expr, Cmp::below(*strict))
            }
        })
    }

    fn path(&mut self, graph: &mut Graph, path: Path) -> Fallible<Value> {
        tick()?;
        Ok(match (self.images.get(&path), graph.step(path)) {
            (Some(Image::Value(value)), _) => *value,
            (_, Step::Child(parent, symbol, position)) if self.images.contains_key(&graph.root(path)) => {
                let parent = self.path(graph, parent)?;
                let value = graph.value_child(parent, symbol, position as usize);
                self.images.insert(path, Image::Value(value));
                value
            }
            _ => graph.path_value(path),
        })
    }
}

struct Transformation<'a> {
    replace: &'a mut dyn FnMut(&mut Graph, Ref) -> Fallible<Option<Ref>>,
    done: FxHashMap<Ref, Ref>,
}

impl Transformation<'_> {
    fn formula(&mut self, graph: &mut Graph, formula: Ref) -> Fallible<Ref> {
        tick()?;
        if let Some(known) = self.done.get(&formula) {
            return Ok(*known);
        }
        let sign = formula.is_positive();
        let result = (self.replace)(graph, formula)?.try_unwrap_or_else(|| {
            Ok(match graph.node(formula).clone() {
                Node::True | Node::Atom(_) => formula,
                Node::And(parts) => {
                    let parts: Vec<Ref> = parts
                        .iter()
                        .map(|part| Ok(self.formula(graph, part.is(sign))?.is(sign)))
                        .collect::<Fallible<_>>()?;
                    graph.and(parts).is(sign)
                }
                Node::Branch(test, yes, no) => {
                    let mut side = |test: Ref, side: Ref| -> Fallible<Ref> {
                        let parts = [self.formula(graph, test)?, self.formula(graph, side.is(sign))?];
                        Ok(graph.and(parts))
                    };
                    let sides = [side(test, yes)?, side(!test, no)?];
                    graph.or(sides)
                }
                Node::Exists(bound, body) => match self.formula(graph, body.is(sign))?.is(sign) {
                    same if same == body => formula,
                    body => graph.exists(bound.to_vec(), body)?.is(sign),
                },
            })
        })?;
        self.done.insert(formula, result);
        Ok(result)
    }
}
