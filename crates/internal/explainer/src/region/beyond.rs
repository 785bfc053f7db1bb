//! Where solutions lie outside the window, though nothing that is drawn leads to them.

use fo_core::{Formula, Name, Query, Relation, Term};
use fo_engine::{Engine, Form, Limits, Verdict};

use super::shapes::Shapes;
use super::window::{self, Window};

/// Gives an exit to each side of the window that has none, unless no solution of `formula` lies beyond it.
pub(super) fn add_exits(shapes: &mut Shapes, formula: &Formula, axes: &[Name], window: &Window, limits: &Limits) {
    let drawn = shapes.clone();
    for (corner, relation, outwards) in [(&window[0], Relation::Lt, -1.0), (&window[1], Relation::Gt, 1.0)] {
        for (axis, name) in axes.iter().enumerate() {
            if drawn.has_exit_at(axis, &corner[axis]) {
                continue;
            }
            let outside = Formula::compare(Term::Var(name.clone()), relation, Term::Number(corner[axis].clone()));
            let query = Query::new(Formula::And(vec![formula.clone(), outside]));
            let answer = fo_engine::solve_for(&query, Engine::Auto, Form::Short, limits);
            if answer.verdict == Verdict::False {
                continue;
            }
            // The exit is the point of the frame that is nearest to a solution out there.
            let mut at = if axes.len() == 1 { Default::default() } else { window::centre(window) };
            for (along, name) in axes.iter().enumerate() {
                if let Some(value) = answer.example.as_ref().and_then(|model| model.number(model.value_of(name)?)) {
                    at[along] = value.clone().clamp(window[0][along].clone(), window[1][along].clone());
                }
            }
            at[axis] = corner[axis].clone();
            shapes.add_exit(&at, if axis == 0 { [outwards, 0.0] } else { [0.0, outwards] });
        }
    }
}
