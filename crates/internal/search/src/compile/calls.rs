//! Calls. A definition is compiled once over variables, and each call substitutes its arguments.

use std::rc::Rc;

use fo_budget::{Fallible, TryIterator, tick};
use fo_core::rewrite::calls_in;
use fo_core::{Call, Sort};

use super::members::condense;
use super::{Compiler, Meaning};
use crate::graph::{Image, Kind, Path, Ref};
use fo_arithmetic::Linear;
use fo_basis::scope::resolve_call;

/// A definition at one index, over variables for its parameters.
pub(super) struct Instance {
    parameters: Vec<(Path, Sort)>,
    body: Ref,
    /// Never set for a member of a family.
    has_whole_products: bool,
}

impl Compiler<'_> {
    pub(super) fn call(&mut self, call: &Call) -> Fallible<Ref> {
        let instance = self.instance(call)?;
        let (mut parts, mut images, mut helpers) = (Vec::new(), Vec::new(), Vec::new());
        for (&(parameter, sort), argument) in instance.parameters.iter().zip(&call.arguments) {
            let image = match self.argument(argument)? {
                Meaning::Formula(formula) => Image::Formula(formula),
                Meaning::Value(value, defined) => {
                    parts.extend([defined, self.has_sort(value, sort)?]);
                    Image::Value(if sort == Sort::Num {
                        let (_, expr) = self.graph.numeric(value)?;
                        self.graph.number(expr)
                    } else if self.graph.is_settled(value) {
                        value
                    } else {
                        let helper = self.graph.variable(Kind::Value);
                        let named = self.graph.path_value(helper);
                        helpers.push(helper);
                        parts.push(self.graph.equal(named, value)?);
                        named
                    })
                }
            };
            images.push((parameter, image));
        }
        parts.push(if self.gains_by_constants(&instance, &images)? {
            self.on_arguments(call, images.into_iter().map(|(_, image)| image).collect())?
        } else {
            self.graph.substitute(instance.body, images)?
        });
        let body = self.graph.and(parts);
        self.graph.exists(helpers, body)
    }

    /// Whether a call gives a constant to a definition with products of whole numbers. Such a product is
    /// split into cases where its quantifier is compiled, and only if a factor's range is known by then.
    fn gains_by_constants(&mut self, instance: &Instance, images: &[(Path, Image)]) -> Fallible<bool> {
        let mut is_constant = |image: Image| -> Fallible<_> {
            Ok(match image {
                Image::Value(value) => matches!(self.graph.numeric(value)?, (Ref::TRUE, expr) if expr.terms.is_empty()),
                Image::Formula(_) => false,
            })
        };
        Ok(instance.has_whole_products && images.iter().try_any(|(_, image)| is_constant(*image))?)
    }

    /// The body of a plain definition, compiled with `arguments` for its parameters.
    fn on_arguments(&mut self, call: &Call, arguments: Vec<Image>) -> Fallible<Ref> {
        let key = (call.name.clone(), arguments);
        if let Some(known) = self.special.get(&key) {
            return Ok(*known);
        }
        let (_, clause) = resolve_call(self.query, call, None)?;
        let outer = std::mem::take(&mut self.scope);
        for (parameter, argument) in clause.parameters.iter().zip(&key.1) {
            let meaning = match *argument {
                Image::Value(value) => Meaning::Value(value, Ref::TRUE),
                Image::Formula(formula) => Meaning::Formula(formula),
            };
            self.scope.push(&parameter.name, meaning);
        }
        let body = self.formula(&clause.body)?;
        self.scope = outer;
        self.special.insert(key, body);
        Ok(body)
    }

    fn has_whole_products(&self, formula: Ref) -> bool {
        let is_product = |path: &Path| self.graph.application(*path).is_some_and(|it| !it.function.whole);
        self.graph.has_wholes()
            && self.graph.has_applications()
            && self.graph.applications_in(formula).iter().any(is_product)
    }

    fn instance(&mut self, call: &Call) -> Fallible<Rc<Instance>> {
        tick()?;
        let (index, clause) = resolve_call(self.query, call, self.scope.index)?;
        let key = (call.name.clone(), index);
        if let Some(known) = self.instances.get(&key) {
            return Ok(known.clone());
        }
        let outer = std::mem::take(&mut self.scope);
        self.scope.index = index;
        if let (Some(name), Some(index)) = (&clause.index, index) {
            let value = self.graph.number(Linear::constant((index as i64).into()));
            self.scope.push(name, Meaning::Value(value, Ref::TRUE));
        }
        // What the clause calls is built first, while no variable of its own is taken.
        for call in calls_in(&clause.body) {
            self.instance(call)?;
        }
        // A call replaces every parameter, so instances can share them; quantifiers must not take them.
        std::mem::swap(&mut self.spare, &mut self.parameters);
        let declared = self.declare(&clause.parameters).inspect(|(vars, _)| self.release(vars));
        std::mem::swap(&mut self.spare, &mut self.parameters);
        let (vars, _) = declared?;
        let mut body = self.formula(&clause.body)?;
        self.scope = outer;
        if index.is_some() {
            body = condense(&mut self.graph, self.theories, body)?;
        }
        let has_whole_products = index.is_none() && self.has_whole_products(body);
        let parameters = vars.into_iter().zip(clause.parameters.iter().map(|parameter| parameter.sort)).collect();
        Ok(self.instances.entry(key).or_insert(Rc::new(Instance { parameters, body, has_whole_products })).clone())
    }
}
