//! Rules 8 to 14 and 20: the numeric section of a block, and its products.

use fo_budget::{Fallible, count};

use super::{Act, Extension, Progress};
use fo_arithmetic::check_size;
use fo_arithmetic::{Cmp, Constraint, Gauss, Linear, feasible, implied_equation, irredundant};
use fo_basis::flat::{Atom, Statement, Var};

#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Stage {
    #[default]
    Unsolved,
    Equations,
    Inequalities,
    Consistency,
    Solved,
}

#[derive(Clone, Default)]
pub(super) struct Numbers {
    /// Unsolved, the next one last.
    equations: Vec<Linear>,
    /// Once solved, no expression mentions a pivot.
    pub solved: indexmap::IndexMap<Var, Linear, rustc_hash::FxBuildHasher>,
    pub inequalities: Vec<Constraint>,
    pub products: Vec<Atom>,
    statements: Vec<Statement>,
    gauss: Gauss,
    /// How readily each local variable becomes a pivot, before its age counts.
    distance: rustc_hash::FxHashMap<Var, u8>,
    stage: Stage,
}

impl Numbers {
    pub fn add(&mut self, atom: Atom) {
        self.unsettle();
        match atom {
            Atom::Linear(Constraint { expr, cmp: Cmp::Eq }) => self.equations.push(expr),
            Atom::Linear(inequality) => self.inequalities.push(inequality),
            Atom::Statement(statement) => self.statements.push(statement),
            product => self.products.push(product),
        }
    }

    /// What is reachable may have changed, so the pivots must be chosen again.
    pub fn unsettle(&mut self) {
        if self.is_underway() {
            self.equations.extend(self.solved.drain(..).map(|(var, expr)| Linear::var(var).minus(&expr)));
            (self.gauss, self.stage) = Default::default();
        }
    }

    pub fn is_underway(&self) -> bool {
        self.stage != Stage::Unsolved
    }

    pub fn definition(&self, var: Var) -> Option<&Linear> {
        self.solved.get(&var)
    }

    pub fn atoms(&self) -> impl Iterator<Item = Atom> + '_ {
        let solved = self.solved.iter().map(|(var, expr)| Atom::Number(*var, expr.clone()));
        let equations = self.equations.iter().map(|expr| Constraint::new(expr.clone(), Cmp::Eq));
        solved
            .chain(equations.chain(self.inequalities.iter().cloned()).map(Atom::Linear))
            .chain(self.products.iter().cloned())
            .chain(self.statements.iter().cloned().map(Atom::Statement))
    }
}

impl Extension<'_> {
    /// `expr` over representatives, without the pivots of the context.
    fn in_context(&self, expr: &Linear) -> Linear {
        count(1);
        if expr.vars().all(|var| self.find(var) == var && !self.base.pivots.contains_key(&var)) {
            return expr.clone();
        }
        expr.map(|var| {
            let var = self.find(var);
            self.base.pivots.get(&var).map_or_else(|| Linear::var(var), |expr| self.in_context(expr))
        })
    }

    fn reduce(&mut self, expr: &Linear) -> Linear {
        let expr = self.in_context(expr);
        self.numbers.gauss.reduce(&expr)
    }

    /// A number in terms of those that are no pivots.
    pub(super) fn value(&self, var: Var) -> Linear {
        self.numbers.gauss.clone().reduce(&self.in_context(&Linear::var(var)))
    }

    /// The inequalities of the context, without the new pivots.
    pub(super) fn outer_inequalities(&mut self) -> Vec<Constraint> {
        let base = self.base;
        base.inequalities.iter().map(|row| Constraint::new(self.numbers.gauss.reduce(&row.expr), row.cmp)).collect()
    }

    fn pivot(&self, expr: &Linear) -> Option<(u8, usize, Var)> {
        // Of the free variables the first is solved for, as it usually is where the user wrote it.
        let age = |var: Var| {
            if self.is_local(var) { self.cell(var).age } else { self.base.next_age - 1 - self.cell(var).age }
        };
        expr.vars().map(|var| (self.numbers.distance.get(&var).copied().unwrap_or(0), age(var), var)).max()
    }

    pub(super) fn solve_numbers(&mut self) -> Fallible<Option<Progress>> {
        let numbers = &self.numbers;
        let empty = numbers.equations.is_empty() && numbers.solved.is_empty() && numbers.inequalities.is_empty();
        if empty && numbers.products.is_empty() && numbers.statements.is_empty() {
            self.numbers.stage = Stage::Solved;
        }
        let outcome = match self.numbers.stage {
            Stage::Unsolved => Ok(self.order_equations()),
            Stage::Equations => self.solve_equation(),
            Stage::Inequalities => self.substitute_pivots()?,
            Stage::Consistency => self.check_consistency()?,
            Stage::Solved => return Ok(None),
        };
        Ok(Some(outcome.map_or_else(Progress::Clash, Progress::Did)))
    }

    /// Unreachable variables become pivots first (rule 21).
    fn order_equations(&mut self) -> Act {
        let reachable = self.reachable();
        let words = self.period_parts();
        let distance = |var: &Var| if reachable.contains(var) { 0 } else { 2 - u8::from(words.contains(var)) };
        self.numbers.distance = self.vars.iter().map(|var| (*var, distance(var))).collect();
        let mut equations = std::mem::take(&mut self.numbers.equations);
        equations.sort_by_cached_key(|expr| std::cmp::Reverse((self.pivot(expr), expr.terms.len())));
        (self.numbers.equations, self.numbers.stage) = (equations, Stage::Equations);
        Act::Noted
    }

    fn solve_equation(&mut self) -> Result<Act, Act> {
        let Some(written) = self.numbers.equations.pop() else {
            self.numbers.stage = Stage::Inequalities;
            let mut solved = std::mem::take(&mut self.numbers.solved);
            let mut act = Act::Noted;
            for expr in solved.values_mut().filter(|expr| !expr.terms.is_empty()) {
                let reduced = self.reduce(expr);
                act = if reduced == *expr { act } else { Act::GaussEquation };
                *expr = reduced;
            }
            self.numbers.solved = solved;
            return Ok(act);
        };
        let expr = self.reduce(&written);
        let Some((_, _, pivot)) = self.pivot(&expr) else {
            if self.base.stepwise && expr != written {
                self.numbers.equations.push(expr);
                return Ok(Act::GaussEquation);
            }
            return if expr.constant.is_zero() { Ok(Act::ZeroEquation) } else { Err(Act::Inconsistent) };
        };
        self.numbers.gauss.insert(pivot, &expr);
        self.numbers.solved.insert(pivot, expr.solved_for(pivot));
        Ok(if expr == written { Act::SolveEquation } else { Act::GaussEquation })
    }

    fn substitute_pivots(&mut self) -> Fallible<Result<Act, Act>> {
        match self.reduce_inequalities() {
            Ok(act) if !self.base.stepwise || act == Act::Noted => {}
            outcome => return Ok(outcome),
        }
        let act = self.reduce_products()?;
        self.reduce_statements();
        self.numbers.stage = if self.numbers.equations.is_empty() { Stage::Consistency } else { Stage::Equations };
        Ok(Ok(act))
    }

    fn reduce_inequalities(&mut self) -> Result<Act, Act> {
        let written = std::mem::take(&mut self.numbers.inequalities);
        let rows: Vec<Constraint> =
            written.iter().map(|row| Constraint::new(self.reduce(&row.expr), row.cmp)).collect();
        if self.base.stepwise && rows != written {
            self.numbers.inequalities = rows;
            return Ok(Act::GaussInequality);
        }
        let mut act = Act::Noted;
        for row in rows {
            match row.truth() {
                Some(false) => return Err(Act::Inconsistent),
                Some(true) => act = Act::TrueInequality,
                None => self.numbers.inequalities.push(row.normalised()),
            }
        }
        Ok(act)
    }

    /// A product with a constant factor becomes an equation.
    fn reduce_products(&mut self) -> Fallible<Act> {
        let mut act = Act::Noted;
        for atom in std::mem::take(&mut self.numbers.products) {
            let Atom::Product(exprs, name) = atom else { continue };
            let [left, right, result] = exprs.each_ref().map(|expr| self.reduce(expr));
            match left
                .as_constant()
                .map(|by| right.scaled(by))
                .or_else(|| right.as_constant().map(|by| left.scaled(by)))
            {
                Some(product) => {
                    check_size(&product)?;
                    self.numbers.equations.push(product.minus(&result));
                    act = Act::LinearProduct;
                }
                None => self.numbers.products.push(Atom::Product(Box::new([left, right, result]), name)),
            }
        }
        Ok(act)
    }

    fn reduce_statements(&mut self) {
        for statement in std::mem::take(&mut self.numbers.statements) {
            // In a finished case, a statement reads best with the outer variables that it has.
            let mut image = |var: Var| match self.find(var) {
                kept if self.trusted && !self.is_local(kept) => Linear::var(kept),
                other => self.reduce(&Linear::var(other)),
            };
            let statement = statement.map(|expr| expr.map(&mut image));
            if !self.numbers.statements.contains(&statement) {
                self.numbers.statements.push(statement);
            }
        }
    }

    fn check_consistency(&mut self) -> Fallible<Result<Act, Act>> {
        self.numbers.stage = Stage::Solved;
        let outer_pivot = self.numbers.solved.keys().any(|pivot| !self.is_local(*pivot));
        if self.numbers.inequalities.is_empty() && !outer_pivot {
            return Ok(Ok(Act::Noted));
        }
        let mut outer = self.outer_inequalities();
        if outer.iter().any(|row| row.truth() == Some(false)) {
            return Ok(Err(Act::Inconsistent));
        }
        outer.retain(|row| row.truth().is_none());
        let all = [&outer[..], &self.numbers.inequalities].concat();
        if !self.trusted && !feasible(&all)? {
            return Ok(Err(Act::Inconsistent));
        }
        let mut tight = implied_equation(&all)?;
        if self.base.stepwise {
            tight.truncate(1);
        }
        if !tight.is_empty() {
            self.numbers.equations.extend(tight.into_iter().map(|at| all[at].expr.clone()));
            self.numbers.stage = Stage::Equations;
            return Ok(Ok(Act::ImpliedEquation));
        } else if self.trusted {
            return Ok(Ok(Act::Noted));
        }
        let before = self.numbers.inequalities.len();
        self.numbers.inequalities = irredundant(&outer, std::mem::take(&mut self.numbers.inequalities))?;
        Ok(Ok(if self.numbers.inequalities.len() < before { Act::Redundant } else { Act::Noted }))
    }
}
