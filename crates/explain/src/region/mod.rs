//! The solutions of a query with one or two numeric unknowns, as shapes to plot.
//!
//! The unknowns may sit inside a tree, as `i` and `j` do in `x = c(i, j)`. The solver projects the
//! solved form onto them, and the geometry is exact until the last step.

mod linear;
mod shapes;

use fo_logic::{Binder, Formula, Name, Printer, Quantifier, Query, Relation, Sort, Term, Test};
use fo_solver::{Engine, Limits};
use serde::Serialize;

use crate::values::{equation, open_up};

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Region {
    /// The names of the one or two axes.
    axes: Vec<String>,
    /// The equations that place the axes in the free variables, if any are needed.
    within: Option<String>,
    #[serde(flatten)]
    shapes: shapes::Shapes,
}

/// The disjuncts of a solved form.
pub(crate) fn cases(solved: &Formula) -> &[Formula] {
    if let Formula::Or(cases) = solved { cases } else { std::slice::from_ref(solved) }
}

pub(crate) fn region(query: &Query, solved: &Formula, printer: &Printer, limits: &Limits) -> Option<Region> {
    let free = query.formula.free_variables();
    if free.iter().any(|variable| variable.sort == Sort::Prop) {
        return None;
    }
    let frames = cases(solved).iter().filter(|case| is_numeric(case)).map(|case| Frame::of(case, &free));
    let frame = frames.filter(|frame| matches!(frame.axes.len(), 1 | 2)).max_by_key(|frame| frame.named)?;
    let numbers = frame.axes.iter().map(|axis| Formula::Test(Test::Num, Term::Var(axis.clone())));
    let parts = numbers.chain(frame.equations.iter().cloned()).chain([solved.clone()]).collect();
    let hidden = free.into_iter().filter(|variable| !frame.axes.contains(&variable.name)).collect();
    let projection = query.with_formula(Formula::quantified(Quantifier::Exists, hidden, Formula::all(parts)));
    let projected = fo_solver::solve(&projection, Engine::Auto, limits).solved?;
    let pieces = linear::pieces(&projected, &frame.axes, limits).filter(|pieces| !pieces.is_empty())?;
    Some(Region {
        axes: frame.axes.iter().map(Name::to_string).collect(),
        within: (!frame.equations.is_empty()).then(|| printer.formula(&Formula::all(frame.equations))),
        shapes: shapes::of(pieces, frame.axes.len() == 1),
    })
}

/// Whether a case says something about numbers.
fn is_numeric(case: &Formula) -> bool {
    match case {
        Formula::Quantified(_, binders, body) => binders.iter().any(|it| it.sort == Sort::Num) || is_numeric(body),
        Formula::And(parts) => parts.iter().any(is_numeric),
        Formula::Test(test, _) => *test == Test::Num,
        Formula::Compare(_, links) => links.iter().any(|(relation, term)| {
            !matches!(relation, Relation::Eq | Relation::Ne) || matches!(term, Term::Number(_) | Term::Product(..))
        }),
        Formula::Not(inner) => matches!(**inner, Formula::Compare(..) | Formula::And(_)) && is_numeric(inner),
        _ => false,
    }
}

/// The shape that one case gives the free variables, with an axis for each number in it.
#[derive(Default)]
struct Frame {
    axes: Vec<Name>,
    equations: Vec<Formula>,
    /// How many axes have a name from the solved form.
    named: usize,
}

impl Frame {
    fn of(case: &Formula, free: &[Binder]) -> Frame {
        let mut frame = Frame::default();
        let trees: Vec<_> =
            open_up(case).1.iter().filter_map(equation).filter(|(_, term)| matches!(term, Term::Apply(..))).collect();
        for variable in free {
            if let Some((name, term)) = trees.iter().find(|(name, _)| **name == variable.name) {
                let shape = frame.shape(term, free);
                frame.equations.push(Formula::compare(Term::Var((*name).clone()), Relation::Eq, shape));
            } else {
                frame.axes.push(variable.name.clone());
                frame.named += 1;
            }
        }
        frame
    }

    fn shape(&mut self, term: &Term, free: &[Binder]) -> Term {
        let is_free = |name: &Name| free.iter().any(|variable| variable.name == *name);
        let axis = match term {
            Term::Apply(name, children) => {
                return Term::Apply(name.clone(), children.iter().map(|child| self.shape(child, free)).collect());
            }
            Term::Var(name) if is_free(name) => return term.clone(),
            Term::Var(name) if !self.axes.contains(name) => {
                self.named += 1;
                name.clone()
            }
            _ => {
                let mut names = (self.axes.len() + 1..).map(|number| Name::from(format!("n{number}")));
                names.find(|name| !is_free(name) && !self.axes.contains(name)).unwrap_or_default()
            }
        };
        self.axes.push(axis.clone());
        Term::Var(axis)
    }
}
