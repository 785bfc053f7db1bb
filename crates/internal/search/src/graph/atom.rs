//! Atoms, and their constructors, which fold what is known without search.

use fo_core::Rational;
use smallvec::{SmallVec, smallvec};

use super::{Graph, Node, Path, Ref};
use fo_arithmetic::{Cmp, Constraint, Linear};
use fo_basis::symbol::Symbol;

type Few<T> = SmallVec<[T; 4]>;

/// An interned linear expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Form(pub(super) u32);

/// A value has at most one shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Shape {
    Number,
    Queue,
    Root(Symbol),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Prop(Path),
    Shape(Path, Shape),
    Equal(Path, Path),
    Finite(Path),
    /// `form < limit` if strict, else `form <= limit`. The form has no constant, and coprime
    /// integer coefficients of which the first is positive. If its unknowns are whole, so is the
    /// limit, and the bound is not strict.
    Bound {
        form: Form,
        limit: Rational,
        strict: bool,
    },
}

impl Graph {
    pub fn expr(&self, form: Form) -> &Linear {
        &self.forms[form.0 as usize]
    }

    pub fn form(&mut self, expr: Linear) -> Form {
        Form(self.forms.insert_full(expr).0 as u32)
    }

    pub fn paths_of(&self, atom: &Atom) -> Few<Path> {
        match atom {
            Atom::Prop(path) | Atom::Shape(path, _) | Atom::Finite(path) => smallvec![*path],
            Atom::Equal(left, right) => smallvec![*left, *right],
            Atom::Bound { form, .. } => self.expr(*form).vars().map(Path).collect(),
        }
    }

    /// The atom, if some formula has had it.
    pub fn known_atom(&self, atom: &Atom) -> Option<Ref> {
        self.nodes.find(&Node::Atom(atom.clone()))
    }

    pub fn prop(&mut self, var: Path) -> Ref {
        self.intern(Node::Atom(Atom::Prop(var)))
    }

    pub fn shape(&mut self, path: Path, shape: Shape) -> Ref {
        if self.is_number(path) || (shape == Shape::Queue && !self.queues) {
            return Ref::from_bool(shape == Shape::Number);
        }
        self.intern(Node::Atom(Atom::Shape(path, shape)))
    }

    /// Neither path may be a number by construction.
    pub fn same(&mut self, left: Path, right: Path) -> Ref {
        if left == right {
            self.guard(left)
        } else {
            self.intern(Node::Atom(Atom::Equal(left.min(right), left.max(right))))
        }
    }

    pub fn finite(&mut self, path: Path) -> Ref {
        self.intern(Node::Atom(Atom::Finite(path)))
    }

    /// `expr cmp 0`: a literal, or for an equation two of them.
    pub fn compare(&mut self, expr: Linear, cmp: Cmp) -> Ref {
        if let Some(value) = expr.as_constant() {
            return Ref::from_bool(cmp.accepts(value.sign()));
        }
        let (factor, mut expr) = expr.factored();
        let limit = -&std::mem::take(&mut expr.constant);
        let form = self.form(expr);
        if cmp == Cmp::Eq && !limit.is_integer() && self.is_whole_form(form) {
            return Ref::FALSE;
        }
        let mut bound = |strict| self.intern(Node::Atom(self.bound_atom(form, &limit, strict)));
        match cmp {
            Cmp::Eq => {
                let sides = [bound(false), !bound(true)];
                self.and(sides)
            }
            _ if factor.is_positive() => bound(cmp == Cmp::Lt),
            _ => !bound(cmp == Cmp::Le),
        }
    }

    /// Whether the form takes whole values only.
    pub fn is_whole_form(&self, form: Form) -> bool {
        self.has_wholes && self.is_whole_sum(self.expr(form))
    }

    fn bound_atom(&self, form: Form, limit: &Rational, strict: bool) -> Atom {
        if !self.is_whole_form(form) {
            return Atom::Bound { form, limit: limit.clone(), strict };
        }
        let limit = if strict && limit.is_integer() { limit - &Rational::ONE } else { limit.floor() };
        Atom::Bound { form, limit, strict: false }
    }

    /// The inequality that a literal states, if it is a bound. On a whole form it is never strict.
    pub fn inequality(&self, literal: Ref) -> Option<Constraint> {
        let Atom::Bound { form, limit, strict } = self.atom(literal)? else { return None };
        let below =
            Constraint::new(Linear { terms: self.expr(*form).terms.clone(), constant: -limit }, Cmp::below(*strict));
        if literal.is_positive() {
            return Some(below);
        }
        let mut above = below.opposite();
        if self.is_whole_form(*form) {
            above.expr.constant += &Rational::ONE;
            above.cmp = Cmp::Le;
        }
        Some(above)
    }

    /// If `literal` is `form <= limit`, and `form >= limit` is in the sorted `others`: the
    /// expression that the two make zero.
    pub fn equation(&self, literal: Ref, others: &[Ref]) -> Option<Linear> {
        let Atom::Bound { form, limit, strict: false } = self.atom(literal)? else { return None };
        let below = self.known_atom(&self.bound_atom(*form, limit, true))?;
        let paired = literal.is_positive() && others.binary_search(&!below).is_ok();
        paired.then(|| self.inequality(literal)).flatten().map(|constraint| constraint.expr)
    }

    /// The literals without which an atom says nothing about real parts: its paths exist, and
    /// those in a bound are numbers. Each has guards in turn.
    pub fn guards(&mut self, literal: Ref) -> Few<Ref> {
        let Some(atom) = self.atom(literal) else { return Few::new() };
        let numeric = matches!(atom, Atom::Bound { .. });
        let mut paths = self.paths_of(atom);
        if self.has_applications {
            paths = paths.into_iter().flat_map(|path| self.leaves(path)).collect();
        }
        let guards =
            paths.into_iter().map(|path| if numeric { self.shape(path, Shape::Number) } else { self.guard(path) });
        guards.filter(|guard| *guard != Ref::TRUE).collect()
    }
}
