//! Numeric functions that are not linear. An application of one is a path, which linear reasoning
//! takes for one more unknown. The theory that owns the function sees to its meaning.

use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};

use fo_budget::Fallible;
use fo_core::{Name, Rational, Term};

use super::{Atom, Form, Graph, Path, Ref, Step};
use fo_arithmetic::Linear;

/// A total function of two numbers.
#[derive(Debug)]
pub struct Function {
    /// No two functions share it.
    pub name: &'static str,
    /// Whether its values are whole numbers.
    pub whole: bool,
    /// Its value on two expressions, folded as far as they allow.
    pub apply: fn(&mut Graph, Linear, Linear) -> Fallible<Linear>,
    pub value: fn(&Rational, &Rational) -> Rational,
    pub write: fn(Term, Term) -> Term,
}

impl PartialEq for Function {
    fn eq(&self, other: &Function) -> bool {
        self.name == other.name
    }
}

impl Eq for Function {}

impl Hash for Function {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Application {
    pub function: &'static Function,
    pub left: Form,
    pub right: Form,
}

impl Graph {
    /// The unknown for an application that does not fold.
    pub fn applied(&mut self, application: Application) -> Linear {
        self.has_applications = true;
        self.path(Step::Applied(application)).linear()
    }

    pub fn application(&self, path: Path) -> Option<Application> {
        if let Step::Applied(application) = self.step(path) { Some(application) } else { None }
    }

    pub fn is_application(&self, path: Path) -> bool {
        self.application(path).is_some()
    }

    /// Whether any formula has had an application.
    pub fn has_applications(&self) -> bool {
        self.has_applications
    }

    /// The unknowns that an application is made of.
    pub fn operands(&self, application: Application) -> impl Iterator<Item = Path> + '_ {
        self.expr(application.left).vars().chain(self.expr(application.right).vars()).map(Path)
    }

    /// The paths that this one is made of and that are no applications: itself, if it is none.
    pub fn leaves(&self, path: Path) -> BTreeSet<Path> {
        let (mut found, mut todo) = (BTreeSet::new(), vec![path]);
        while let Some(path) = todo.pop() {
            if let (true, Some(application)) = (found.insert(path), self.application(path)) {
                todo.extend(self.operands(application));
            }
        }
        found.retain(|path| !self.is_application(*path));
        found
    }

    /// The outermost applications in a literal.
    pub fn applications_of(&self, literal: Ref) -> Vec<Path> {
        let Some(Atom::Bound { form, .. }) = self.atom(literal) else { return Vec::new() };
        self.expr(*form).vars().map(Path).filter(|path| self.is_application(*path)).collect()
    }

    /// The applications in a formula, at any depth.
    pub fn applications_in(&self, formula: Ref) -> BTreeSet<Path> {
        let mut found = BTreeSet::new();
        if !self.has_applications {
            return found;
        }
        let mut todo: Vec<Path> =
            self.nodes_of(formula).into_iter().flat_map(|node| self.applications_of(node)).collect();
        while let Some(path) = todo.pop() {
            if let Some(application) = self.application(path)
                && found.insert(path)
            {
                todo.extend(self.operands(application));
            }
        }
        found
    }

    /// Replaces the paths of `expr`, also inside applications, where `image` has something for them.
    pub fn rewrite(
        &mut self,
        expr: &Linear,
        image: &mut dyn FnMut(&mut Graph, Path) -> Fallible<Option<Linear>>,
    ) -> Fallible<Linear> {
        expr.try_map(|var| {
            let path = Path(var);
            if let Some(found) = image(self, path)? {
                return Ok(found);
            }
            let Some(Application { function, left, right }) = self.application(path) else { return Ok(path.linear()) };
            let [left, right] =
                [self.rewrite(&self.expr(left).clone(), image)?, self.rewrite(&self.expr(right).clone(), image)?];
            let result = (function.apply)(self, left, right)?;
            fo_arithmetic::check_size(&result)?;
            if let Some(label) = self.labels.get(&path).cloned() {
                self.label_applications(&result, || label.clone());
            }
            Ok(result)
        })
    }

    /// Rewrites every bound of the formula in that way.
    pub fn replace_in_bounds(&mut self, formula: Ref, image: &dyn Fn(Path) -> Option<Linear>) -> Fallible<Ref> {
        self.transform(formula, &mut |graph, part| {
            let Some(bound) = graph.inequality(part) else { return Ok(None) };
            let expr = graph.rewrite(&bound.expr, &mut |_, path| Ok(image(path)))?;
            Ok(Some(graph.compare(expr, bound.cmp)))
        })
    }

    pub fn labels(&self) -> impl Iterator<Item = &Name> {
        self.labels.values()
    }

    /// How the user wrote an application.
    pub fn label(&self, path: Path) -> Option<&Name> {
        self.labels.get(&path)
    }

    /// Labels those applications in `expr`, at any depth, that have no label.
    pub fn label_applications(&mut self, expr: &Linear, label: impl Fn() -> Name) {
        let mut todo: Vec<Path> = expr.vars().map(Path).collect();
        while let Some(path) = todo.pop() {
            if let Some(application) = self.application(path).filter(|_| !self.labels.contains_key(&path)) {
                self.labels.insert(path, label());
                todo.extend(self.operands(application));
            }
        }
    }
}
